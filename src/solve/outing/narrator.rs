//! Makes the captions and regions of an outing's trace from its algorithm's events.

use super::anchors::{Anchor, Near, straight_sum};
use super::events::{Event, Observer};
use super::rows::Rows;
use super::search::Search;
use super::survey::survey;
use super::tour::Tour;
use crate::geometry::{Bounds, Cost, Ellipse, Outline, Total, centroid};
use crate::scenario::Algorithm;
use crate::solve::retrieval::Entry;
use crate::solve::trace::{Bound, Line, Region, Sketch, Step, Trace};
use crate::solve::{Context, Criterion, Layer, Outcome, Outing, Problem, Visit};
use crate::support::Result;
use crate::support::text::{count, grouped};
use std::sync::Arc;

pub struct Narrator<'a> {
    problem: &'a Problem,
    outing: &'a Outing,
    firsts: Arc<Layer>,
    lasts: Arc<Layer>,
    trace: Trace,
    /// The lines that `gnn` has drawn so far.
    sketches: Vec<Sketch>,
    /// The least total so far.
    best: Option<Total>,
}

impl Observer for Narrator<'_> {
    fn note(&mut self, event: Event<'_>) {
        match event {
            Event::EnviesKnown { pairs } => self.envies_known(pairs),
            Event::ThresholdApplied { max_envy, least_envy } => self.threshold_applied(max_envy, least_envy),
            Event::SharedWaysComputed { rows } => self.shared_ways_computed(rows),
            Event::SearchStopped { search, rows, last_plan } => self.search_stopped(search, rows, last_plan),
            Event::CombinationsCounted(combinations) => self.combinations_counted(combinations),
            Event::FirstStopTried { first, tried, feasible, cheapest } => {
                self.first_stop_tried(first, tried, feasible, cheapest);
            }
            Event::GraphBuilt => self.graph_built(),
            Event::MatrixFilled { paths } => self.matrix_filled(paths),
            Event::PathsCompared { optimal } => self.paths_compared(optimal),
            Event::NodeRead(bounds) => self.trace.read_box(bounds),
            Event::NearestFound { stop, near, anchors, sum, costed } => {
                self.nearest_found(stop, near, anchors, sum, costed);
            }
            Event::RingTaken { ring, known, best } => self.ring_taken(ring, known, best),
        }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(context: &'a Context<'a>, outing: &'a Outing, algorithm: Algorithm) -> Result<Self> {
        let positions = Tour::new(context, outing)?.positions;
        let trace = if algorithm == Algorithm::Auto && positions.len() > 1 {
            Trace::about("first stop", &positions[..1])
        } else {
            Trace::about("place", &context.problem.layers)
        };
        Ok(Self {
            problem: context.problem,
            outing,
            firsts: positions[0].clone(),
            lasts: positions[positions.len() - 1].clone(),
            trace,
            sketches: Vec::new(),
            best: None,
        })
    }

    /// Adds the scatter of all plans.
    pub fn finish(mut self, context: &Context<'_>) -> Result<Trace> {
        // A context of its own, so that these searches do not count as the algorithm's.
        survey(&Context::new(context.problem, context.control, context.memo), self.outing, &mut self.trace)?;
        Ok(self.trace)
    }

    /// Whether `total` is the least so far.
    fn is_a_record(&mut self, total: Total) -> bool {
        let is_a_record = self.best.is_none_or(|best| total < best);
        if is_a_record {
            self.best = Some(total);
        }
        is_a_record
    }

    fn envies_known(&mut self, pairs: usize) {
        let caption = format!(
            "Each member's way to every first stop and home from every last is known, and with it the envy of all {} \
             pairs: the shared part is the same for all.",
            grouped(pairs as u128)
        );
        self.trace.say(Line::Prepare, caption);
    }

    fn threshold_applied(&mut self, max_envy: Cost, least_envy: &[Cost]) {
        let is_sorted = self.firsts.places.is_sorted();
        for (slot, &place) in self.firsts.places.iter().enumerate() {
            // By its best gate. A union of layers is in no order, so there each gate stands for itself.
            let gates = if is_sorted { self.firsts.slots_of(place) } else { slot..slot + 1 };
            let envy = least_envy[gates].iter().copied().fold(Cost::NEVER, Cost::min);
            if envy > max_envy && envy.is_finite() {
                let subject = "The envy of any plan that starts here";
                self.trace.prune(place, Bound::in_costs(self.problem, subject, envy, "the threshold", max_envy));
            }
        }
        let threshold = self.problem.unit.say(max_envy);
        let caption = format!("A first stop is no use if its envy is over {threshold} with every last stop.");
        self.trace.say(Line::Filter, caption);
    }

    fn shared_ways_computed(&mut self, rows: &Rows<'_>) {
        for &first in &rows.fetched {
            let visit = self.firsts.visit(first);
            self.trace.examine(visit.place());
            let least = self.problem.real_total(rows.bounds.firsts.total_bound(first));
            let caption = format!(
                "The shared way is routed from {}, where no plan can cost less than {} in all.",
                self.problem.label(&visit),
                self.problem.unit.say(least)
            );
            self.trace.step(Step { focus: Some(visit.point()), ..Step::says(Line::Examine, caption) });
        }
    }

    fn search_stopped(&mut self, search: &Search, rows: &Rows<'_>, last_plan: &[Cost]) {
        let subject = match search.goal().criterion {
            Criterion::Total => "The total of any plan that starts here",
            Criterion::Squares => "The root mean square of the trips of any plan that starts here",
            Criterion::Longest if self.problem.compares_detours() => "The longest detour of any plan that starts here",
            Criterion::Longest => "The longest trip of any plan that starts here",
            Criterion::Envy if search.goal().unbeaten_only => "The envy of any unbeaten plan that starts here",
            Criterion::Envy => "The envy of any plan that starts here",
        };
        let figure = |rank| self.problem.figure(search.goal().criterion, rank);
        let limit = figure(self.problem.rank(search.goal().criterion, last_plan));
        for (least, first) in search.waiting().filter(|&(_, first)| !rows.ever_fetched[first]) {
            let bound = Bound::in_costs(self.problem, subject, figure(least), "the answer's", limit);
            self.trace.prune(self.firsts.places[first], bound);
        }
        let limit = self.problem.unit.say(limit);
        self.trace
            .say(Line::Stop, format!("No first stop that still waits has a bound under {limit}, so the search stops."));
    }

    fn combinations_counted(&mut self, combinations: u128) {
        let combinations = grouped(combinations);
        self.trace.say(
            Line::Prepare,
            format!("There are {combinations} combinations of one place per stop, and each will be tried."),
        );
    }

    fn first_stop_tried(&mut self, first: &Visit, tried: u128, feasible: u128, cheapest: Option<&(Total, Vec<Visit>)>) {
        let problem = self.problem;
        self.trace.examine(first.place());
        if first.slot == 0 {
            for layer in &problem.layers[1..] {
                self.trace.examine_all(layer);
            }
        }
        let so_far = format!(
            "After those from {}, {} combinations are tried and {} feasible",
            problem.label(first),
            grouped(tried),
            grouped(feasible)
        );
        let mut step = Step { focus: Some(first.point()), ..Step::says(Line::Examine, format!("{so_far}.")) };
        if let Some((total, stops)) = cheapest {
            step.improves = self.is_a_record(*total);
            step.line = if step.improves { Line::Improve } else { Line::Examine };
            step.caption = format!("{so_far}; the least total is {}.", problem.unit.say(problem.real_total(*total)));
            for member in 0..problem.members.len() {
                step.sketches.push(Sketch::of_trip(problem, member, stops.iter().map(Visit::point)));
            }
        }
        self.trace.step(step);
    }

    fn graph_built(&mut self) {
        self.trace.examine_all(&self.firsts);
        self.trace.say(Line::Prepare, "The four-partite graph joins each member's start to every first stop.".into());

        self.trace.examine_all(&self.lasts);
        self.trace.say(Line::Bound, "It joins every last stop to each member's end.".into());

        for layer in &self.problem.layers {
            self.trace.examine_all(layer);
        }
        self.trace.say(
            Line::Tighten,
            match self.problem.layers.len() {
                1 => "With one stop, a dummy layer joins each place to itself.".to_owned(),
                2 => "It joins each first stop to each last, by the shortest way.".to_owned(),
                stops => format!(
                    "It joins each first stop to each last, by the cheapest way through {}.",
                    count(stops - 2, "middle stop")
                ),
            },
        );
    }

    fn matrix_filled(&mut self, paths: usize) {
        self.trace.examine_all(&self.firsts);
        let members = count(self.problem.members.len(), "member");
        self.trace.say(
            Line::Examine,
            format!("The path matrix holds the costs of {members} on each of {}.", count(paths, "path")),
        );
    }

    fn paths_compared(&mut self, optimal: &[bool]) {
        let unbeaten = count(optimal.iter().filter(|&&optimal| optimal).count(), "path");
        self.trace.say(
            Line::Filter,
            format!("Comparing paths leaves {unbeaten} that no other beats for one member without hurting another."),
        );
    }

    fn nearest_found(&mut self, stop: &Visit, near: Near, anchors: &[Anchor], sum: Total, costed: &[usize]) {
        let problem = self.problem;
        let layer = &stop.layer;
        for &slot in costed {
            self.trace.examine(layer.places[slot]);
        }
        let limit = problem.length_of(sum);
        for (slot, &place) in layer.places.iter().enumerate() {
            let bound = Bound {
                subject: "Its sum of straight lines",
                member: None,
                value: straight_sum(anchors, Bounds::around([layer.point(slot)])),
                against: "the most that could beat the chosen place",
                limit,
                unit: problem.length_unit,
            };
            self.trace.prune(place, bound);
        }
        for anchor in anchors {
            self.sketches.push(Sketch { member: anchor.member, points: vec![anchor.point(), stop.point()] });
        }
        let caption = format!(
            "The {} nearest to {near} is {}, at {} in all.",
            layer.category,
            problem.label(stop),
            problem.unit.say(sum),
        );
        let line = match near {
            Near::Starts | Near::StartsAndEnds => Line::Prepare,
            Near::StopBefore => Line::Examine,
            Near::Ends => Line::Tighten,
        };
        let mut step = Step { sketches: self.sketches.clone(), focus: Some(stop.point()), ..Step::says(line, caption) };
        if limit.is_finite() {
            // By convexity, a place with a smaller sum would lie in this circle.
            let centre = centroid(anchors.iter().map(Anchor::point));
            step.regions.push(Region::known(Outline::Circle { centre, radius: limit / anchors.len() as f64 }));
        }
        self.trace.step(step);
    }

    fn ring_taken(&mut self, ring: &[Entry], known: Ellipse, best: Option<&Outcome>) {
        let problem = self.problem;
        for entry in ring {
            self.trace.examine(problem.layers[entry.layer].places[entry.slot]);
        }
        let feasible = best.filter(|best| !best.infeasible);
        let total = feasible.and_then(|best| best.plans.get(problem.goal.wanted - 1)).map(|plan| plan.score().total);
        let bound = total.and_then(|total| Region::of_group(problem, total, "best feasible total"));
        let regions: Vec<Region> = std::iter::once(Region::known(Outline::Ellipse(known))).chain(bound).collect();
        self.trace.prune_outside(problem, &regions);

        let caption = match (best, total.zip(bound.filter(Region::has_an_outline))) {
            (None, _) => "Among the places taken in, there is no whole plan yet.".into(),
            (Some(best), _) if best.infeasible => "No plan so far meets the threshold, so nothing is ruled out.".into(),
            (_, Some((total, bound))) => format!(
                "The best total so far, {}, allows an ellipse {} long.",
                problem.unit.say(total),
                problem.length_unit.say(bound.outline.as_ellipse().major_axis)
            ),
            _ => "There are plans among the places taken in, but no bound yet on the rest.".into(),
        };
        let improves = feasible.is_some_and(|best| self.is_a_record(best.plans[0].score().total));
        let line = if improves { Line::Improve } else { Line::Examine };
        let sketches = feasible.map(|best| Sketch::of_plan(problem, &best.plans[0])).unwrap_or_default();
        self.trace.step(Step { regions, sketches, improves, ..Step::says(line, caption) });
    }
}
