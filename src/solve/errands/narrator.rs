//! Makes the captions, counts and regions of an errands trace from its algorithm's events.

use super::auto::Shortlist;
use super::events::{Event, Observer};
use super::schedule::{Schedule, Subset, errands_of, tables};
use super::trips::Trips;
use crate::geometry::{Cost, Outline, Point, Total};
use crate::solve::trace::{Bound, Region, Sketch, Step, Trace};
use crate::solve::{Layer, Problem, Visit};
use crate::support::text::{count, listed};
use std::sync::Arc;

pub struct Narrator<'a> {
    problem: &'a Problem,
    trace: Trace,
    /// The known circle, and the ellipses of the best schedule so far.
    centre: Point,
    radius: f64,
    ellipses: Vec<Region>,
    has_schedule: bool,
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
            Event::NoTripShortened { visit, radius, trips } => self.no_trip_shortened(visit, radius, trips),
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
            trace: Trace::default(),
            centre: Point::zero(),
            radius: 0.0,
            ellipses: Vec::new(),
            has_schedule: false,
            places_retrieved: 0,
        }
    }

    pub fn finish(self) -> Trace {
        self.trace
    }

    /// Marks the places as examined, and counts them in words.
    fn examine(&mut self, places: &[Arc<Layer>]) -> String {
        for layer in places {
            self.trace.examine_all(layer);
        }
        count(places.iter().map(|layer| layer.len()).sum(), "place")
    }

    fn no_detour_needed(&mut self, places: &[Arc<Layer>]) {
        self.examine(places);
        self.trace.say("Every errand lies on someone's direct way, so no plan can cost less.".to_owned());
    }

    fn first_plan_made(&mut self, places: &[Arc<Layer>], total: Total) {
        let places = self.examine(places);
        let total = self.problem.unit.say(total);
        self.trace.say(format!(
            "Each member's place of least detour for each errand makes {places}, and a first plan with a total of \
             {total}."
        ));
    }

    fn shortlisted(&mut self, shortlist: &Shortlist<'_>) {
        let mut pruned = 0;
        for (errand, layer) in self.problem.layers.iter().enumerate() {
            for slot in (0..layer.len()).filter(|slot| shortlist.kept[errand].binary_search(slot).is_err()) {
                pruned += 1;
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
        let pruned = count(pruned, "place");
        self.trace.say(format!("{reason}, which rules out {pruned} that would take anyone too far."));
    }

    fn swept(&mut self, places: &[Arc<Layer>], alone: &[Vec<Cost>]) {
        let places = self.examine(places);
        let subsets = count(1 << self.problem.layers.len(), "subset");
        let caption = format!(
            "Sweeps over {places} give each member's best trip for {subsets} of the errands, and the tables share \
             them out."
        );
        self.trace.step(Step { tables: Some(Arc::new(tables(alone))), ..Step::says(caption) });
    }

    fn direct_trips_known(&mut self, centre: Point, alone: &[Vec<Cost>]) {
        self.centre = centre;
        let ends = count(2 * self.problem.members.len(), "end point");
        let caption = format!(
            "Everyone's direct trip fills the first table; places will come outwards from the centroid of the {ends}."
        );
        self.trace.step(Step { focus: Some(centre), tables: Some(Arc::new(tables(alone))), ..Step::says(caption) });
    }

    /// The known circle, then the ellipses.
    fn regions(&self) -> Vec<Region> {
        let mut regions = vec![Region::known(Outline::Circle { centre: self.centre, radius: self.radius })];
        regions.extend(&self.ellipses);
        regions
    }

    /// A step about a retrieved place, with the tables and sketches of the step before.
    fn step_about(&mut self, visit: &Visit, radius: f64, what: &str) -> Step {
        self.radius = radius;
        Step {
            caption: format!("{} ({}) {what}", self.problem.label(visit), visit.layer.category),
            focus: Some(visit.point()),
            regions: self.regions(),
            ..self.trace.last_step()
        }
    }

    fn outside_ellipses(&mut self, visit: &Visit, radius: f64) {
        let step = self.step_about(visit, radius, "lies outside every ellipse, so no trip is computed for it.");
        self.trace.step(step);
    }

    fn no_trip_shortened(&mut self, visit: &Visit, radius: f64, trips: &Trips<'_>) {
        self.trace.examine(visit.place());
        let what = if self.has_schedule {
            "lies in an ellipse, but shortens none of the trips in the tables.".to_owned()
        } else {
            still_incomplete(trips)
        };
        let step = self.step_about(visit, radius, &what);
        self.trace.step(step);
    }

    fn tables_updated(&mut self, visit: &Visit, radius: f64, trips: &Trips<'_>, schedule: Option<&Schedule>) {
        self.trace.examine(visit.place());
        self.has_schedule = schedule.is_some();
        let step = match schedule {
            None => self.step_about(visit, radius, &still_incomplete(trips)),
            Some(schedule) => {
                let total = self.problem.unit.say(Total::of(schedule.costs(&trips.alone)));
                let pruned = count(self.trace.prune_outside(self.problem, &self.ellipses), "more place");
                let what = format!("shortens a trip; the best total is {total}, and the ellipses rule out {pruned}.");
                let mut sketches = Vec::new();
                for (member, &share) in schedule.shares.iter().enumerate() {
                    sketches.push(Sketch::of_trip(
                        self.problem,
                        member,
                        trips.trip(member, share).iter().map(Visit::point),
                    ));
                }
                Step { sketches, ..self.step_about(visit, radius, &what) }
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
        self.trace.step(Step { caption, regions: self.regions(), focus: None, ..self.trace.last_step() });
    }

    fn trip_planned(&mut self, member: usize, errands: Subset, visits: &[Visit], retrieved: u64, alone: &[Vec<Cost>]) {
        let problem = self.problem;
        self.places_retrieved += retrieved;
        let cost = alone[member][errands];
        let cost =
            if cost.is_finite() { format!("takes {}", problem.unit.say(cost)) } else { "cannot be travelled".into() };
        let categories: Vec<&str> =
            errands_of(errands).map(|errand| problem.layers[errand].category.as_str()).collect();
        let errands = if categories.is_empty() { "no errand".into() } else { listed(&categories, "and") };
        let caption = format!(
            "{}'s best trip with {errands} {cost}; this search retrieved {}, which makes {} in all.",
            problem.members[member].name,
            count(retrieved as usize, "place"),
            self.places_retrieved
        );
        let sketches = vec![Sketch::of_trip(problem, member, visits.iter().map(Visit::point))];
        self.trace.step(Step { sketches, tables: Some(Arc::new(tables(alone))), ..Step::says(caption) });
    }
}

fn still_incomplete(trips: &Trips<'_>) -> String {
    format!("is retrieved, {} so far, and some errand still has no place.", count(trips.len(), "place"))
}
