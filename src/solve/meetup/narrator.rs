//! Makes the captions and regions of a meetup's trace from its algorithm's events.

use super::events::{Event, Observer};
use super::regions::{circles, cut};
use super::venues::{Route, Standing};
use super::ways::Ways;
use crate::geometry::{Cost, figure};
use crate::scenario::Algorithm;
use crate::solve::trace::{Bound, Line, Sketch, Step, Trace};
use crate::solve::{Context, Layer, Meetup, Problem, Visit};
use crate::support::Result;
use crate::support::text::count;
use std::sync::Arc;

pub struct Narrator<'a> {
    /// Of its own, so that its searches do not count as the algorithm's.
    context: Context<'a>,
    problem: &'a Problem,
    meetup: &'a Meetup,
    algorithm: Algorithm,
    venues: &'a Arc<Layer>,
    trace: Trace,
    /// The best venue so far, and everyone's way there through their errands.
    leader: Option<usize>,
    sketches: Vec<Sketch>,
}

impl Observer for Narrator<'_> {
    fn note(&mut self, event: Event<'_>) {
        match event {
            Event::AllVenuesSwept => self.all_venues_swept(),
            Event::LowerBoundsKnown(bounds) => self.lower_bounds_known(bounds),
            Event::VenueTried { venue, longest, standing } => {
                let caption = format!("The longest route to {} is {}.", self.label(venue), self.say(longest));
                // This algorithm prunes nothing, so it has no circles.
                self.examined(caption, venue, Cost::NEVER, standing);
            }
            Event::GreedyToFirstVenue { venue, longest, radius } => {
                let caption = format!(
                    "If all go greedily, always to the nearest errand, they reach {} within {}. That is the radius.",
                    self.label(venue),
                    self.say(longest)
                );
                self.greedy_routes_found(Line::Bound, caption, venue, radius);
            }
            Event::GreedyToBestVenue { venue, longest, radius } => {
                let caption = format!(
                    "Greedy routes do best at {}, which makes the radius {}.",
                    self.label(venue),
                    self.say(longest)
                );
                self.greedy_routes_found(Line::Tighten, caption, venue, radius);
            }
            Event::InsideAllCircles { venue, longest, radius, standing } => {
                let caption = format!(
                    "{} lies in every circle, and its best routes take up to {}; the radius is {}.",
                    self.label(venue),
                    self.say(longest),
                    self.say(radius)
                );
                self.prune_above(radius, "the circles' radius");
                self.examined(caption, venue, radius, standing);
            }
            Event::BoundExamined { venue, bound, longest, standing } => {
                let caption = format!(
                    "{} has a bound of {}; with errands its longest trip is {}, and the one to beat is {}.",
                    self.label(venue),
                    self.say(bound),
                    self.say(longest),
                    self.say(standing.cutoff)
                );
                self.examined(caption, venue, standing.cutoff, standing);
            }
            Event::BoundAboveCutoff { venue, bound, standing } => {
                let [bound, best] = [bound, standing.cutoff].map(|cost| self.say(cost));
                let caption = format!("The next bound, {bound}, is above the best, {best}, so the search stops.");
                self.stopped(caption, "the best longest trip", venue, standing);
            }
            Event::Approximated { venue, bound, longest, optimal_routes, standing } => {
                let caption = format!(
                    "{} has a bound of {}; with {optimal_routes} of {} routes optimal, its longest trip is {}.",
                    self.label(venue),
                    self.say(bound),
                    self.problem.members.len(),
                    self.say(longest)
                );
                self.examined(caption, venue, standing.cutoff, standing);
            }
            Event::BoundNearCutoff { venue, bound, standing } => {
                let caption = format!(
                    "{} times the next bound, {}, reaches the longest trip found, {}, so the search stops.",
                    figure(self.meetup.approximation.lambda),
                    self.say(bound),
                    self.say(standing.cutoff)
                );
                self.stopped(caption, "the longest trip found over lambda", venue, standing);
            }
        }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(context: &Context<'a>, meetup: &'a Meetup, algorithm: Algorithm) -> Self {
        let problem = context.problem;
        let venues = &problem.layers[0];
        Self {
            context: Context::new(problem, context.control, context.memo),
            problem,
            meetup,
            algorithm,
            venues,
            trace: Trace::about("venue", [venues]),
            leader: None,
            sketches: Vec::new(),
        }
    }

    pub fn finish(self) -> Trace {
        self.trace
    }

    fn all_venues_swept(&mut self) {
        self.trace.examine_all(self.venues);
        for (index, member) in self.problem.members.iter().enumerate() {
            let sweeps = count(self.meetup.errands[index].len() + 1, "sweep");
            let caption = format!("With {sweeps}, {}'s cost to every venue is known.", self.problem.heading(index));
            self.trace.step(Step { focus: Some(member.start[0].plane), ..Step::says(Line::Examine, caption) });
        }
    }

    fn lower_bounds_known(&mut self, bounds: &[(Cost, usize)]) {
        self.trace.lower_bounds = bounds.to_vec();
        let least = bounds.first().map(|&(bound, _)| format!(" The least is {}.", self.say(bound))).unwrap_or_default();
        let caption =
            format!("Errands only add to a way, so the longest direct way to a venue is a lower bound.{least}");
        self.trace.say(Line::Prepare, caption);
    }

    fn greedy_routes_found(&mut self, line: Line, caption: String, venue: usize, radius: Cost) {
        self.prune_above(radius, "the circles' radius");
        self.step(Step::says(line, caption), venue, radius);
    }

    fn examined(&mut self, caption: String, venue: usize, cutoff: Cost, standing: Standing<'_>) {
        self.trace.examine(self.venues.places[venue]);
        let new_leader = standing.leader.filter(|&(leader, _)| self.leader != Some(leader));
        if let Some((leader, routes)) = new_leader {
            self.leader = Some(leader);
            // If the solve is cancelled meanwhile, the algorithm will notice.
            self.sketches = self.sketch(leader, routes).unwrap_or_default();
        }
        let improves = new_leader.is_some();
        let line = if improves { Line::Improve } else { Line::Examine };
        self.step(Step { improves, ..Step::says(line, caption) }, venue, cutoff);
    }

    fn stopped(&mut self, caption: String, against: &'static str, venue: usize, standing: Standing<'_>) {
        self.prune_above(cut(self.meetup, self.algorithm, standing.cutoff), against);
        self.step(Step::says(Line::Stop, caption), venue, standing.cutoff);
    }

    fn sketch(&self, venue: usize, routes: &[Route]) -> Result<Vec<Sketch>> {
        let mut sketches = Vec::new();
        for (member, route) in routes.iter().enumerate() {
            let visits = match route {
                Route::Given(_, visits) => visits.clone(),
                Route::Optimal(_) => {
                    Ways::new(&self.context, self.meetup, member, self.venues.subset(&[venue]), false)?.retrace(0)?
                }
            };
            sketches.push(Sketch::of_trip(self.problem, member, visits.iter().map(Visit::point)));
        }
        Ok(sketches)
    }

    fn label(&self, venue: usize) -> String {
        self.problem.label(&self.venues.visit(venue))
    }

    fn say(&self, cost: Cost) -> String {
        if cost.is_finite() { self.problem.unit.say(cost) } else { "endless".into() }
    }

    /// Adds the circles of `cutoff`, and everyone's way to the leader.
    fn step(&mut self, step: Step, venue: usize, cutoff: Cost) {
        self.trace.step(Step {
            regions: circles(self.problem, self.meetup, self.algorithm, cutoff),
            sketches: self.sketches.clone(),
            focus: Some(self.venues.point(venue)),
            cutoff: cutoff.is_finite().then(|| cut(self.meetup, self.algorithm, cutoff)),
            ..step
        });
    }

    /// Rules out the venues whose lower bound is above `limit`.
    fn prune_above(&mut self, limit: Cost, against: &'static str) {
        debug_assert!(self.trace.lower_bounds.is_sorted());
        let first_above = self.trace.lower_bounds.partition_point(|&(bound, _)| bound <= limit);
        for index in first_above..self.trace.lower_bounds.len() {
            let (bound, venue) = self.trace.lower_bounds[index];
            let subject = "Even without errands, the longest way here";
            self.trace.prune(self.venues.places[venue], Bound::in_costs(self.problem, subject, bound, against, limit));
        }
    }
}
