//! The junctions of a map as spots where a stop could stand, for the fairness field and for true regions.

use crate::geometry::{Bounds, Point, Total};
use crate::map::{NodeId, PlaceId};
use crate::planner::Solved;
use crate::routing::{Location, Waypoint, Waypoints};
use crate::solve::trace::Region;
use crate::solve::{self, Context, Criterion, Field, Layer, Solution};
use crate::support::{Control, Result, fingerprint};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A picture of a map with more junctions than this is of a part, or of a sample.
const MOST_DRAWN_JUNCTIONS: usize = 100_000;
/// Each such part is joined to the streets when it comes into view, so it has fewer.
const MOST_JUNCTIONS_OF_A_PART: usize = 20_000;
/// The same where each spot needs a search of its own.
const MOST_SEARCHED_JUNCTIONS: usize = 3000;
const JOINING_METRES: f64 = 500.0;

#[derive(Clone, Copy)]
pub struct Spot {
    pub junction: NodeId,
    /// The file's own.
    pub number: i64,
    pub location: Location,
    pub world: Point,
}

#[derive(Clone)]
pub struct Ground {
    /// By ascending junction.
    pub spots: Arc<Vec<Spot>>,
    /// Whether junctions between the spots are left out.
    pub is_a_sample: bool,
    layer: Arc<Layer>,
}

/// The spots of a large map that are in view.
pub struct Part {
    spots: Arc<Vec<Spot>>,
    is_a_sample: bool,
}

impl Part {
    fn of(all: &[Spot], window: Bounds, most: usize) -> Self {
        let mut spots: Vec<Spot> = all.par_iter().filter(|spot| window.contains(spot.world)).copied().collect();
        let is_a_sample = spots.len() > most;
        if is_a_sample {
            let cell = (window.size().x * window.size().y / most as f64).sqrt();
            let mut taken = FxHashSet::default();
            spots.retain(|spot| taken.insert([spot.world.x, spot.world.y].map(|at| (at / cell) as i64)));
        }
        Self { spots: Arc::new(spots), is_a_sample }
    }
}

impl Solved {
    pub fn whole_ground(&self, control: &Control) -> Result<Ground> {
        self.joined(self.junctions()?, 0, false, control)
    }

    /// Enough for a picture of `window`, which is in world coordinates.
    pub fn ground_within(&self, window: Bounds, control: &Control) -> Result<Ground> {
        let is_slow = solve::searches_from_each_venue(&self.problem);
        let most = if is_slow { MOST_SEARCHED_JUNCTIONS } else { MOST_DRAWN_JUNCTIONS };
        let all = self.junctions()?;
        if all.len() <= most {
            return self.joined(all, 0, false, control);
        }
        let most = most.min(MOST_JUNCTIONS_OF_A_PART);
        let key = fingerprint(&([window.min.x, window.min.y, window.max.x, window.max.y].map(f64::to_bits), most));
        let part = self.dataset.parts_in_view.get(key, || Ok(Part::of(&all, window, most)))?;
        self.joined(part.spots.clone(), key, part.is_a_sample, control)
    }

    pub fn field(&self, plan: &Solution, stop: usize, ground: &Ground, control: &Control) -> Result<Field> {
        Field::new(&Context::new(&self.problem, control, &self.dataset.memo), plan, stop, &ground.layer)
    }

    /// With no `stop`, all of them move.
    pub fn field_of_plan(&self, plan: usize, stop: Option<usize>, ground: &Ground, control: &Control) -> Result<Field> {
        let plan = self.outcome.plans.get(plan).unwrap_or(self.best());
        match stop {
            Some(stop) => self.field(plan, stop, ground, control),
            None => Field::of_all_stops(&Context::new(&self.problem, control, &self.dataset.memo), plan, &ground.layer),
        }
    }

    /// By spot: the figure that `criterion` judges by, and whether every limit is kept. None unless all can go.
    pub fn judge_field(&self, field: &Field, criterion: Criterion) -> Vec<Option<(Total, bool)>> {
        let figure = |(rank, is_allowed)| (self.problem.figure(criterion, rank), is_allowed);
        field.judged(&self.problem, criterion).into_iter().map(|spot| spot.map(figure)).collect()
    }

    /// By spot: whether it is really within the region's bound.
    pub fn true_region(&self, region: &Region, ground: &Ground, control: &Control) -> Result<Vec<bool>> {
        solve::true_region(&Context::new(&self.problem, control, &self.dataset.memo), region, &ground.layer)
    }

    fn junctions(&self) -> Result<Arc<Vec<Spot>>> {
        let map = self.dataset.map();
        let spot = |(index, (number, at, node)): (usize, (i64, Point, Option<NodeId>))| Spot {
            junction: NodeId::new(index),
            number,
            location: Location { at, node },
            world: map.frame.world_from_map(at),
        };
        self.dataset.junctions.get((), || Ok(map.junctions().into_iter().enumerate().map(spot).collect()))
    }

    /// `key` differs between sets of spots.
    pub(in crate::planner) fn joined(
        &self,
        spots: Arc<Vec<Spot>>,
        key: u64,
        is_a_sample: bool,
        control: &Control,
    ) -> Result<Ground> {
        let frame = &self.dataset.map().frame;
        let mut waypoints = Vec::new();
        for (router, &joining) in self.problem.routers.iter().zip(&self.joinings) {
            let join = |spot: &Spot| {
                control.check()?;
                let cut_off = || Waypoint::cut_off(spot.location.at, frame.plane_from_map(spot.location.at));
                Ok(router.join(spot.location, JOINING_METRES).unwrap_or_else(cut_off).with_parking(joining.parking))
            };
            let join_all = || Ok(Waypoints::new(spots.par_iter().with_min_len(256).map(join).collect::<Result<_>>()?));
            waypoints.push(self.dataset.grounds.get((key, joining), join_all)?);
        }
        // The spots are no places, and nothing looks these up.
        let places = (0..spots.len()).map(PlaceId::new).collect();
        Ok(Ground { layer: Arc::new(Layer::new("spot".into(), places, waypoints)), spots, is_a_sample })
    }
}

impl Ground {
    pub fn spot_of(&self, junction: NodeId) -> Option<usize> {
        if self.spots.get(junction.index()).is_some_and(|spot| spot.junction == junction) {
            return Some(junction.index());
        }
        self.spots.binary_search_by_key(&junction, |spot| spot.junction).ok()
    }

    /// Where a spot is in the plane.
    pub fn point(&self, spot: usize) -> Point {
        self.layer.point(spot)
    }
}
