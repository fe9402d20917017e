//! Makes the captions, counts and regions of an outing's trace from its algorithm's events.

use super::events::{Event, Observer};
use super::gnn::{Anchor, Near, straight_sum};
use super::rows::Rows;
use super::search::Search;
use super::survey::survey;
use super::tour::Tour;
use crate::geometry::{Bounds, Cost, Ellipse, Outline, Total, centroid};
use crate::scenario::Objective;
use crate::solve::retrieval::Entry;
use crate::solve::trace::{Bound, Region, Sketch, Step, Trace};
use crate::solve::{Context, Layer, Outcome, Problem, Score, Visit};
use crate::support::Result;
use crate::support::text::{count, grouped};
use std::sync::Arc;

pub struct Narrator<'a> {
    problem: &'a Problem,
    firsts: Arc<Layer>,
    lasts: Arc<Layer>,
    trace: Trace,
    /// The lines that `gnn` has drawn so far.
    sketches: Vec<Sketch>,
    /// The places that `ellipse` has taken in so far.
    taken: usize,
}

impl Observer for Narrator<'_> {
    fn note(&mut self, event: Event<'_>) {
        match event {
            Event::EnviesKnown { pairs } => self.envies_known(pairs),
            Event::ThresholdApplied { max_envy, least_envy } => self.threshold_applied(max_envy, least_envy),
            Event::SharedWaysComputed { firsts, at_a_time } => self.shared_ways_computed(firsts, at_a_time),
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
            Event::RingTaken { ring, known, bound, best } => self.ring_taken(ring, known, bound, best),
        }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(context: &'a Context<'a>) -> Result<Self> {
        let positions = Tour::new(context)?.positions;
        Ok(Self {
            problem: context.problem,
            firsts: positions[0].clone(),
            lasts: positions[positions.len() - 1].clone(),
            trace: Trace::default(),
            sketches: Vec::new(),
            taken: 0,
        })
    }

    /// Adds the scatter of all plans.
    pub fn finish(mut self, context: &Context<'_>) -> Result<Trace> {
        // A context of its own, so that these searches do not count as the algorithm's.
        survey(&Context::new(context.problem, context.control, context.memo), &mut self.trace)?;
        Ok(self.trace)
    }

    fn envies_known(&mut self, pairs: usize) {
        self.trace.say(format!(
            "Each member's way to {} and home from {} is known, and with it the envy of all {} pairs.",
            count(self.firsts.len(), "first stop"),
            count(self.lasts.len(), "last stop"),
            grouped(pairs as u128)
        ));
    }

    fn threshold_applied(&mut self, max_envy: Cost, least_envy: &[Cost]) {
        let mut pruned = 0;
        for (&place, &envy) in self.firsts.places.iter().zip(least_envy) {
            if envy > max_envy && envy.is_finite() {
                let subject = "The envy of any plan that starts here";
                self.trace.prune(place, Bound::in_costs(self.problem, subject, envy, "the threshold", max_envy));
                pruned += 1;
            }
        }
        self.trace.say(format!(
            "The threshold of {} rules out {}, whatever the last stop.",
            self.problem.unit.say(max_envy),
            count(pruned, "first stop")
        ));
    }

    fn shared_ways_computed(&mut self, firsts: &[usize], at_a_time: usize) {
        let mut so_far = 0;
        for batch in firsts.chunks(at_a_time) {
            for &first in batch {
                self.trace.examine(self.firsts.places[first]);
            }
            so_far += batch.len();
            let these = count(batch.len(), "first stop");
            let caption =
                format!("The shared way is computed from the {these} with the best bounds left, {so_far} so far.");
            self.trace.step(Step { focus: Some(self.firsts.point(batch[0])), ..Step::says(caption) });
        }
    }

    fn search_stopped(&mut self, search: &Search, rows: &Rows<'_>, last_plan: Score) {
        let subject = match search.goal.objective {
            Objective::Total => "The total of any plan that starts here",
            Objective::Longest if self.problem.compares_detours() => "The longest detour of any plan that starts here",
            Objective::Longest => "The longest trip of any plan that starts here",
            Objective::Envy => "The envy of any plan that starts here",
            Objective::Pareto => "The envy of any unbeaten plan that starts here",
        };
        let figure = |judged: u64| self.problem.figure(search.goal.objective, Total(judged));
        let limit = figure(last_plan.rank(search.goal.objective).0);
        let mut pruned = 0;
        for ((least, _), first) in search.waiting() {
            if !rows.ever_fetched[first] {
                let bound = Bound::in_costs(self.problem, subject, figure(least), "the answer's", limit);
                self.trace.prune(self.firsts.places[first], bound);
                pruned += 1;
            }
        }
        self.trace.say(format!(
            "The bounds of the {} still waiting are no better than {}, so the search stops.",
            count(pruned, "first stop"),
            self.problem.unit.say(limit)
        ));
    }

    fn combinations_counted(&mut self, combinations: u128) {
        let combinations = grouped(combinations);
        self.trace.say(format!("There are {combinations} combinations of one place per stop, and each will be tried."));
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
        let mut step = Step { focus: Some(first.point()), ..Step::says(format!("{so_far}.")) };
        if let Some((total, stops)) = cheapest {
            step.caption = format!("{so_far}; the least total is {}.", problem.unit.say(problem.real_total(*total)));
            for member in 0..problem.members.len() {
                step.sketches.push(Sketch::of_trip(problem, member, stops.iter().map(Visit::point)));
            }
        }
        self.trace.step(step);
    }

    fn graph_built(&mut self) {
        self.trace.examine_all(&self.firsts);
        let firsts = count(self.firsts.len(), "first stop");
        self.trace.say(format!("The four-partite graph joins each member's start to {firsts}."));

        self.trace.examine_all(&self.lasts);
        self.trace.say(format!("It joins {} to each member's end.", count(self.lasts.len(), "last stop")));

        for layer in &self.problem.layers {
            self.trace.examine_all(layer);
        }
        self.trace.say(match self.problem.layers.len() {
            1 => "With one stop, a dummy layer joins each place to itself.".to_owned(),
            stops => format!(
                "It joins each first stop to each last by the cheapest way through {}.",
                count(stops - 2, "middle category")
            ),
        });
    }

    fn matrix_filled(&mut self, paths: usize) {
        self.trace.examine_all(&self.firsts);
        let members = count(self.problem.members.len(), "member");
        self.trace.say(format!("The path matrix holds the costs of {members} on each of {}.", count(paths, "path")));
    }

    fn paths_compared(&mut self, optimal: &[bool]) {
        let unbeaten = count(optimal.iter().filter(|&&optimal| optimal).count(), "path");
        self.trace.say(format!(
            "Comparing paths leaves {unbeaten} that no other beats for one member without hurting another."
        ));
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
            "The {} nearest to {near} is {}, at {} in all; {} of {} had to be costed.",
            layer.category,
            problem.label(stop),
            problem.unit.say(sum),
            count(costed.len(), "place"),
            layer.len()
        );
        let mut step = Step { sketches: self.sketches.clone(), focus: Some(stop.point()), ..Step::says(caption) };
        if limit.is_finite() {
            // By convexity, a place with a smaller sum would lie in this circle.
            let centre = centroid(anchors.iter().map(Anchor::point));
            step.regions.push(Region::known(Outline::Circle { centre, radius: limit / anchors.len() as f64 }));
        }
        self.trace.step(step);
    }

    fn ring_taken(&mut self, ring: &[Entry], known: Ellipse, bound: Ellipse, best: Option<&Outcome>) {
        let problem = self.problem;
        for entry in ring {
            self.trace.examine(problem.layers[entry.layer].places[entry.slot]);
        }
        self.taken += ring.len();
        let mut regions = vec![Region::known(Outline::Ellipse(known))];
        regions.extend(Region::search(Outline::Ellipse(bound), None, "best feasible total"));
        let pruned = count(self.trace.prune_outside(problem, &regions), "more place");

        let places = count(self.taken, "place");
        let caption = match best {
            None => format!("With {places} taken in, there is no whole plan yet."),
            Some(best) if best.infeasible => {
                format!("With {places} taken in, no plan meets the threshold, so nothing can be ruled out.")
            }
            Some(best) if bound.major_axis.is_finite() => format!(
                "With {places} taken in, a total of {} allows a major axis of {}, which rules out {pruned}.",
                problem.unit.say(best.plans[problem.wanted - 1].score().total),
                problem.length_unit.say(bound.major_axis)
            ),
            Some(_) => format!("With {places} taken in there are plans, but no bound yet on the rest."),
        };
        let sketches = match best {
            Some(best) if !best.infeasible => Sketch::of_plan(problem, &best.plans[0]),
            _ => Vec::new(),
        };
        self.trace.step(Step { regions, sketches, ..Step::says(caption) });
    }
}
