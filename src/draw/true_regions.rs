//! The streets that are really within the bounds of some regions, and how much of each outline is slack.

use super::{Palette, Pen, Shape, View};
use crate::geometry::{Bounds, Point};
use crate::map::{Network, NodeId, lon_lat_from_grid};
use crate::planner::Solved;
use crate::scenario::Metric;
use crate::solve::trace::Region;
use crate::support::{Control, Result};

/// More would hide one another.
const MOST_REGIONS: usize = 16;
const MOST_STREETS: usize = 40_000;

#[derive(Default)]
pub struct TrueRegions {
    /// Each with the share of the junctions in its outline that are not within its bound, if it has an outline.
    pub regions: Vec<(Region, Option<f64>)>,
    /// In world coordinates, each with a bit for every region that holds it.
    streets: Vec<(u32, Vec<Point>)>,
    /// Whether a place must lie in all the regions, rather than in one.
    needs_all: bool,
}

impl TrueRegions {
    /// Of the streets in `window`. With straight lines the outlines are true already.
    pub fn new(solved: &Solved, regions: &[Region], window: Bounds, control: &Control) -> Result<Self> {
        let regions: Vec<Region> = regions.iter().filter(|region| region.most.is_some()).copied().collect();
        if solved.scenario.metric == Metric::Straight || regions.is_empty() || regions.len() > MOST_REGIONS {
            return Ok(Self::default());
        }
        let ground = solved.ground_within(window, control)?;
        let mut held_by = vec![0_u32; ground.spots.len()];
        let mut slack = Vec::new();
        for (bit, region) in regions.iter().enumerate() {
            let within = solved.true_region(region, &ground, control)?;
            for (bits, &is_within) in held_by.iter_mut().zip(&within) {
                *bits |= u32::from(is_within) << bit;
            }
            let ellipse = region.outline.as_ellipse();
            let outlined =
                (0..within.len()).filter(|&spot| region.has_an_outline() && ellipse.contains(ground.point(spot)));
            let (all, spare) =
                outlined.fold((0_u32, 0_u32), |(all, spare), spot| (all + 1, spare + u32::from(!within[spot])));
            slack.push((all > 0).then(|| f64::from(spare) / f64::from(all)));
        }

        let map = solved.dataset.map();
        let holders = |ends: [NodeId; 2]| {
            let [from, to] = [ground.spot_of(ends[0])?, ground.spot_of(ends[1])?];
            let is_shown = Bounds::around([from, to].map(|spot| ground.spots[spot].world)).meets(window);
            Some(held_by[from] & held_by[to]).filter(|&bits| bits != 0 && is_shown)
        };
        let world = |at: Point| map.frame.world_from_map(at);
        let mut streets: Vec<(u32, Vec<Point>)> = match &map.network {
            Network::Streets(streets) => {
                let line = |edge| streets.shape(edge).iter().map(|&at| world(lon_lat_from_grid(at))).collect();
                streets.edges.iter().filter_map(|edge| Some((holders(edge.ends)?, line(edge)))).collect()
            }
            Network::Research(network) => {
                let line = |ends: [NodeId; 2]| ends.map(|end| world(network.point(end))).into();
                network.links.iter().filter_map(|link| Some((holders(link.ends)?, line(link.ends)))).collect()
            }
        };
        // From so far off, the shortest are under a pixel.
        if streets.len() > MOST_STREETS {
            let span = |line: &[Point]| Bounds::around(line.iter().copied()).longer_side();
            streets.select_nth_unstable_by(MOST_STREETS, |a, b| span(&b.1).total_cmp(&span(&a.1)));
            streets.truncate(MOST_STREETS);
        }
        let needs_all = solved.kind().gathers();
        Ok(Self { regions: regions.into_iter().zip(slack).collect(), streets, needs_all })
    }

    pub fn slack_of(&self, region: &Region) -> Option<f64> {
        self.regions.iter().find(|(known, _)| known == region)?.1
    }

    /// What the shading means, if there is any.
    pub fn in_words(&self) -> Option<String> {
        let slack: Vec<f64> = self.regions.iter().filter_map(|(_, slack)| *slack).collect();
        let shaded = match self.regions.len() {
            0 => return None,
            2.. if self.needs_all => "Dark streets are really within everyone's bound",
            _ => "Shaded streets are really within the bound",
        };
        if slack.is_empty() {
            return Some(format!("{shaded}; no outline holds here."));
        }
        let mean = slack.iter().sum::<f64>() / slack.len() as f64 * 100.0;
        let outlines = if slack.len() == 1 { "the outline" } else { "an outline, on average," };
        Some(format!("{shaded}; {mean:.0}% of {outlines} is slack."))
    }

    /// With a member `lit`, theirs alone.
    pub fn shapes(&self, view: &View, palette: Palette, lit: Option<usize>) -> Vec<Shape> {
        let count = self.regions.len();
        let all = (1 << count) - 1;
        let lit = self.regions.iter().position(|(region, _)| lit.is_some() && region.member == lit);
        let shown = view.world_bounds(20.0);
        // By region, and then those in all.
        let mut lines = vec![Vec::new(); count + 1];
        for (bits, line) in &self.streets {
            let owner = match lit {
                _ if !Bounds::around([line[0], line[line.len() - 1]]).meets(shown) => continue,
                Some(region) if bits >> region & 1 == 0 => continue,
                Some(region) => region,
                None if *bits == all && count > 1 && self.needs_all => count,
                None => bits.trailing_zeros() as usize,
            };
            lines[owner].push(line.iter().map(|&point| view.screen_from_world(point)).collect());
        }
        let colours =
            self.regions.iter().map(|(region, _)| region.member.map_or(palette.accent(), |own| palette.member(own)));
        let pens = colours.chain([palette.ink()]).map(|colour| Pen::new(1.3, colour.towards(palette.land(), 0.52)));
        pens.zip(lines).map(|(pen, lines)| pen.lines(lines)).collect()
    }
}
