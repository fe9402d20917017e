//! Makes the captions and regions of an errands trace from its algorithm's events.

use super::events::{Event, Observer};
use super::schedule::{Schedule, tables};
use super::shortlist::Shortlist;
use super::trips::Trips;
use crate::geometry::{Cost, Outline, Point, Total};
use crate::solve::trace::{Bound, Line, Region, Role, Sketch, Step, Trace};
use crate::solve::{Layer, Problem, Subset, Visit};
use crate::support::text::{count, listed};
use std::sync::Arc;

const STILL_INCOMPLETE: &str = "is taken in. Some errand still has no place, so there is no plan yet.";

pub struct Narrator<'a> {
    problem: &'a Problem,
    trace: Trace,
    /// The known circle, and the ellipses of the best schedule so far.
    centre: Point,
    radius: f64,
    ellipses: Vec<Region>,
    best: Option<Total>,
    places_retrieved: u64,
}

impl Observer for Narrator<'_> {
    fn note(&mut self, event: Event<'_>) {
        match event {
            Event::NoDetourNeeded { places } => self.no_detour_needed(places),
            Event::FirstPlanMade { places, total } => self.first_plan_made(places, total),
            Event::Shortlisted(shortlist) => self.shortlisted(shortlist),
            Event::Swept { places, alone } => self.swept(places, alone),
            Event::DirectTripsKnown { centre, alone } => self.direct_trips_known(centre, alone),
            Event::NodeRead(bounds) => self.trace.read_box(bounds),
            Event::OutsideEllipses { visit, radius } => self.outside_ellipses(visit, radius),
            Event::NoTripShortened { visit, radius } => self.no_trip_shortened(visit, radius),
            Event::TablesUpdated { visit, radius, trips, schedule, ellipses } => {
                self.ellipses = ellipses.to_vec();
                self.tables_updated(visit, radius, trips, schedule);
            }
            Event::EllipsesCovered { radius } => self.ellipses_covered(radius),
            Event::TripPlanned { member, errands, visits, tried, places_retrieved, alone } => {
                for &place in tried {
                    self.trace.examine(place);
                }
                self.trip_planned(member, errands, visits, places_retrieved, alone);
            }
        }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            trace: Trace::about("place", &problem.layers),
            centre: Point::zero(),
            radius: 0.0,
            ellipses: Vec::new(),
            best: None,
            places_retrieved: 0,
        }
    }

    pub fn finish(self) -> Trace {
        self.trace
    }

    fn examine(&mut self, places: &[Arc<Layer>]) {
        for layer in places {
            self.trace.examine_all(layer);
        }
    }

    fn no_detour_needed(&mut self, places: &[Arc<Layer>]) {
        self.examine(places);
        self.trace.say(Line::Prepare, "Every errand lies on someone's direct way, so no plan can cost less.".into());
    }

    fn first_plan_made(&mut self, places: &[Arc<Layer>], total: Total) {
        self.examine(places);
        let total = self.problem.unit.say(total);
        let caption = format!("Each member's place of least detour for each errand gives a first plan of {total}.");
        self.trace.step(Step { improves: true, ..Step::says(Line::Prepare, caption) });
    }

    fn shortlisted(&mut self, shortlist: &Shortlist<'_>) {
        for (errand, layer) in self.problem.layers.iter().enumerate() {
            debug_assert!(shortlist.kept[errand].is_sorted());
            for slot in (0..layer.len()).filter(|slot| shortlist.kept[errand].binary_search(slot).is_err()) {
                let Some(member) = shortlist.best_suited(errand, slot) else { continue };
                let bound = Bound::in_costs(
                    self.problem,
                    "It suits {member} best, and their trip by way of it",
                    shortlist.by_way_of[errand][member][slot],
                    "the most that could help",
                    shortlist.allowances[member],
                );
                self.trace.prune(layer.places[slot], Bound { member: Some(member), ..bound });
            }
        }
        let reason = match shortlist.detours {
            Some(detours) => format!("Its detours come to {}", self.problem.unit.say(detours)),
            None => "No one's share need cost more than it does among those places".to_owned(),
        };
        let caption = format!("{reason}, so no one need go further than their ellipse.");
        let region =
            |(member, &most): (usize, &Cost)| Region::of_member(self.problem, member, most.into(), "first plan");
        let regions = shortlist.allowances.iter().enumerate().filter_map(region).collect();
        self.trace.step(Step { regions, ..Step::says(Line::Filter, caption) });
    }

    fn swept(&mut self, places: &[Arc<Layer>], alone: &[Vec<Cost>]) {
        self.examine(places);
        let subsets = count(Subset::count_among(self.problem.layers.len()), "subset");
        let caption = format!("Sweeps over the places left give each member's best trip for {subsets} of the errands.");
        let tables = Some(Arc::new(tables(alone)));
        self.trace.step(Step { caption, line: Line::Examine, tables, ..self.trace.last_step() });
    }

    fn direct_trips_known(&mut self, centre: Point, alone: &[Vec<Cost>]) {
        self.centre = centre;
        let ends = count(2 * self.problem.members.len(), "end point");
        let caption = format!(
            "Everyone's direct trip fills the first table; places will come outwards from the centroid of the {ends}."
        );
        self.trace.step(Step {
            focus: Some(centre),
            tables: Some(Arc::new(tables(alone))),
            ..Step::says(Line::Prepare, caption)
        });
    }

    /// The known circle, then the ellipses.
    fn regions(&self) -> Vec<Region> {
        let mut regions = vec![Region::known(Outline::Circle { centre: self.centre, radius: self.radius })];
        regions.extend(&self.ellipses);
        regions
    }

    /// A step about a retrieved place, with the tables and sketches of the step before.
    fn step_about(&mut self, visit: &Visit, radius: f64, line: Line, what: &str) -> Step {
        self.radius = radius;
        Step {
            caption: format!("{} ({}) {what}", self.problem.label(visit), visit.layer.category),
            line,
            best: self.best,
            focus: Some(visit.point()),
            regions: self.regions(),
            ..self.trace.last_step()
        }
    }

    fn outside_ellipses(&mut self, visit: &Visit, radius: f64) {
        let step =
            self.step_about(visit, radius, Line::Skip, "lies outside every ellipse, so no trip is computed for it.");
        self.trace.step(step);
    }

    fn no_trip_shortened(&mut self, visit: &Visit, radius: f64) {
        self.trace.examine(visit.place());
        let what = if self.best.is_some() {
            "lies in an ellipse, but shortens no trip in the tables."
        } else {
            STILL_INCOMPLETE
        };
        let step = self.step_about(visit, radius, Line::Examine, what);
        self.trace.step(step);
    }

    fn tables_updated(&mut self, visit: &Visit, radius: f64, trips: &Trips<'_>, schedule: Option<&Schedule>) {
        self.trace.examine(visit.place());
        let step = match schedule {
            None => self.step_about(visit, radius, Line::Examine, STILL_INCOMPLETE),
            Some(schedule) => {
                let total = Total::of(schedule.costs(&trips.alone));
                let improves = self.best.replace(total).is_none_or(|before| total < before);
                self.trace.prune_outside(self.problem, &self.ellipses);
                let verb = if improves { "is now" } else { "stays" };
                let what =
                    format!("shortens a trip in the tables; the best total {verb} {}.", self.problem.unit.say(total));
                let mut sketches = Vec::new();
                for (member, &share) in schedule.shares.iter().enumerate() {
                    sketches.push(Sketch::of_trip(
                        self.problem,
                        member,
                        trips.trip(member, share).iter().map(Visit::point),
                    ));
                }
                Step { sketches, improves, ..self.step_about(visit, radius, Line::Improve, &what) }
            }
        };
        self.trace.step(Step { tables: Some(Arc::new(tables(&trips.alone))), ..step });
    }

    fn ellipses_covered(&mut self, radius: f64) {
        let caption = format!(
            "At a radius of {} the known circle covers every ellipse, so no place left can help.",
            self.problem.length_unit.say(radius)
        );
        self.radius = self.radius.max(radius);
        self.trace.step(Step {
            caption,
            line: Line::Stop,
            regions: self.regions(),
            focus: None,
            ..self.trace.last_step()
        });
    }

    fn trip_planned(&mut self, member: usize, subset: Subset, visits: &[Visit], retrieved: u64, alone: &[Vec<Cost>]) {
        let problem = self.problem;
        self.places_retrieved += retrieved;
        let cost = alone[member][subset];
        let cost =
            if cost.is_finite() { format!("takes {}", problem.unit.say(cost)) } else { "cannot be travelled".into() };
        let categories: Vec<&str> = subset.items().map(|errand| problem.layers[errand].category.as_str()).collect();
        let errands = if categories.is_empty() { "no errand".into() } else { listed(&categories, "and") };
        let caption = format!(
            "{}'s best trip with {errands} {cost}; this search retrieved {}, which makes {} retrievals in all.",
            problem.heading(member),
            count(retrieved as usize, "place"),
            self.places_retrieved
        );
        let sketches = vec![Sketch::of_trip(problem, member, visits.iter().map(Visit::point))];
        // This search has seen all that could serve the trip, and the next will begin anew.
        let most = Some(alone[member][subset]).filter(|cost| cost.is_finite() && !subset.is_empty());
        let region = most.and_then(|most| Region::of_member(problem, member, most.into(), "this trip"));
        let regions = Vec::from_iter(region.map(|region| Region { role: Role::Known, ..region }));
        let tables = Some(Arc::new(tables(alone)));
        self.trace.step(Step { sketches, regions, tables, ..Step::says(Line::Examine, caption) });
    }
}
