//! What a spot on a map is called.

use super::{Address, Kind, Map, Places, grid_from_lon_lat};
use super::{Form, Network};
use crate::geometry::{
    Bounds, METRES_PER_DEGREE, Point, distance, distance_to_segment, great_circle, lerp, unwrapped_near, xy,
};

/// A spot this near a house is at its address.
const AT_A_HOUSE_METRES: f64 = 30.0;
pub const NEAR_A_STREET_METRES: f64 = 150.0;
/// Of about 35 degrees.
const LEAST_PARALLEL_COSINE: f64 = 0.82;
/// A share of a settlement's reach: 30 cm for a city.
const AT_THE_MIDDLE: f64 = 2e-5;
/// How far from its middle a settlement's name may be used.
const REACH_METRES: [(Kind, f64); 4] =
    [(Kind::City, 15_000.0), (Kind::Town, 6_000.0), (Kind::Village, 2_500.0), (Kind::Quarter, 1_000.0)];

pub struct Settlement<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// 0 at its middle, and 1 as far out as its name is used.
    pub remoteness: f64,
}

impl Map {
    /// The name of the nearest street that has one, if any is within so many metres.
    pub fn street_near(&self, at: Point, metres: f64) -> Option<&str> {
        self.name_near(at, metres, Kind::is_street, |_| true)
    }

    /// The same for a street that runs the same way as a step, so that a pavement gets the name of its road.
    pub fn street_along(&self, from: Point, to: Point, metres: f64) -> Option<&str> {
        let step = self.frame.world_from_map(to) - self.frame.world_from_map(from);
        let is_parallel = |other: Point| {
            (step.x * other.x + step.y * other.y).abs()
                > LEAST_PARALLEL_COSINE * step.x.hypot(step.y) * other.x.hypot(other.y)
        };
        self.name_near(lerp(from, unwrapped_near(from, to), 0.5), metres, Kind::is_street, is_parallel)
    }

    /// "the ferry Gull", for a leg on one.
    pub fn ferry_along(&self, path: &[Point]) -> String {
        let Network::Streets(streets) = &self.network else { return "the ferry".into() };
        let mut steps = path.windows(2).map(|ends| [ends[0], ends[1]].map(|at| self.frame.unwrapped(at)));
        let edge = steps.find_map(|[from, to]| streets.edge_under(from, to));
        let vessel = if edge.is_some_and(|edge| streets.rules(edge).form == Form::CarTrain) {
            "the car train"
        } else {
            "the ferry"
        };
        edge.and_then(|edge| streets.name(edge)).map_or(vessel.into(), |name| format!("{vessel} {name}"))
    }

    /// `runs_right` is asked about the direction of each segment, in world coordinates.
    fn name_near(
        &self,
        at: Point,
        metres: f64,
        is_wanted: fn(Kind) -> bool,
        runs_right: impl Fn(Point) -> bool,
    ) -> Option<&str> {
        let [here, north] =
            [0.0, metres].map(|metres| self.frame.world_from_map(at + xy(0.0, metres / METRES_PER_DEGREE)));
        let mut least = distance(here, north);
        let mut nearest = None;
        for kind in self.scenery.kinds().filter(|&kind| is_wanted(kind)) {
            self.scenery.visit(kind, Bounds::around([here]).grown(least), |line| {
                if line.name.is_empty() {
                    return;
                }
                for (from, to) in line.line().zip(line.line().skip(1)) {
                    let gap = distance_to_segment(here, from, to);
                    if gap < least && runs_right(to - from) {
                        least = gap;
                        nearest = Some(line.name);
                    }
                }
            });
        }
        nearest
    }

    pub fn address_near(&self, at: Point) -> Option<Address<'_>> {
        let degrees = AT_A_HOUSE_METRES / METRES_PER_DEGREE / at.y.to_radians().cos().max(0.01);
        let houses = self.gazetteer.houses_in(Bounds::around([at]).grown(degrees)).into_iter();
        let nearest = houses.min_by(|a, b| great_circle(a.1, at).total_cmp(&great_circle(b.1, at)))?;
        (great_circle(nearest.1, at) <= AT_A_HOUSE_METRES).then_some(nearest.0)
    }

    /// What a person would call the spot: the place that stands on it, an address, or a street.
    pub fn name_of_spot(&self, places: &Places, at: Point) -> Option<String> {
        if !self.has_streets() {
            return None;
        }
        let is_here = |other: Point| grid_from_lon_lat(other) == grid_from_lon_lat(at);
        let house =
            self.gazetteer.houses_in(Bounds::around([at]).grown(1e-6)).into_iter().find(|house| is_here(house.1));
        let place = || places.standing_at(at).find(|place| !place.name.is_empty());
        house
            .map(|(address, _)| address.street_and_number())
            .or_else(|| self.centre_at(at).map(str::to_owned))
            .or_else(|| place().map(|place| place.name.to_owned()))
            .or_else(|| self.address_near(at).map(Address::street_and_number))
            .or_else(|| self.street_near(at, NEAR_A_STREET_METRES).map(str::to_owned))
    }

    /// The town or the postcode that is taken to be at this very spot.
    fn centre_at(&self, at: Point) -> Option<&str> {
        let settlement =
            self.settlements_around(at).into_iter().next().filter(|nearest| nearest.remoteness < AT_THE_MIDDLE);
        let centre = || self.gazetteer.centres.iter().find(|centre| great_circle(centre.at, at) < 0.1);
        settlement.map(|settlement| settlement.name).or_else(|| Some(&centre()?.name))
    }

    /// Those whose names may be used here, the most fitting first.
    pub fn settlements_around(&self, at: Point) -> Vec<Settlement<'_>> {
        let here = self.frame.world_from_map(at);
        let mut settlements = Vec::new();
        for (kind, metres) in REACH_METRES {
            let reach = distance(here, self.frame.world_from_map(at + xy(0.0, metres / METRES_PER_DEGREE)));
            self.scenery.visit(kind, Bounds::around([here]).grown(reach), |settlement| {
                let remoteness = distance(settlement.world_bounds.centre(), here) / reach;
                if remoteness <= 1.0 && !settlement.name.is_empty() {
                    settlements.push(Settlement { name: settlement.name, kind, remoteness });
                }
            });
        }
        settlements.sort_by(|a, b| a.remoteness.total_cmp(&b.remoteness));
        settlements
    }
}
