//! A member's ways through their errands to each venue, and what a venue makes of everyone's.

use crate::geometry::Cost;
use crate::routing::Direction::{Backward, Forward};
use crate::routing::Row;
use crate::solve::chain::{Chain, Course};
use crate::solve::context::raised;
use crate::solve::{Context, Layer, Meetup, Problem, Question, Traveller, Visit, stays_at};
use crate::support::{Error, Result, fingerprint};
use std::sync::Arc;

const VENUES_AT_ONCE: usize = 64;

pub struct Ways<'a> {
    context: &'a Context<'a>,
    member: &'a Traveller,
    errands: &'a [Arc<Layer>],
    venues: Arc<Layer>,
    /// None where each way is found back from its venue.
    chain: Option<Chain<'a>>,
    /// By venue.
    pub costs: Arc<Row>,
}

impl Meetup {
    /// Whether leaving as late as one can may cost something else than leaving at the start.
    pub fn runs_backwards(&self, problem: &Problem, member: usize) -> bool {
        let rides = problem.router(problem.members[member].router).is_timetabled();
        self.meets_at_start && (rides || self.errands[member].iter().any(|errand| errand.hours.is_some()))
    }
}

/// Whether the work grows with the number of venues, which it does not otherwise.
pub fn searches_from_each_venue(problem: &Problem) -> bool {
    match &problem.question {
        Question::Outing(_) | Question::Errands(_) => false,
        Question::Meetup(meetup) => (0..problem.members.len())
            .any(|member| meetup.runs_backwards(problem, member) && !meetup.errands[member].is_empty()),
    }
}

/// A member's cost to each of `venues`, through their errands.
pub fn costs_to(context: &Context<'_>, meetup: &Meetup, member: usize, venues: &Arc<Layer>) -> Result<Arc<Row>> {
    Ok(Ways::new(context, meetup, member, venues.clone(), true)?.costs)
}

impl<'a> Ways<'a> {
    /// With `remember`, rows that an earlier solve found are reused.
    pub fn new(
        context: &'a Context<'a>,
        meetup: &'a Meetup,
        member: usize,
        venues: Arc<Layer>,
        remember: bool,
    ) -> Result<Self> {
        let index = member;
        let member = &context.problem.members[index];
        let errands = &meetup.errands[index];
        let mut chain = None;
        let mut costs = if !meetup.runs_backwards(context.problem, index) {
            let course = Course {
                router: member.router,
                direction: Forward,
                source: member.start.clone(),
                stops: errands.clone(),
                targets: venues.waypoints[member.router].clone(),
            };
            Arc::new(chain.insert(Chain::new(context, course, remember)?).costs())
        } else if errands.is_empty() {
            context.arrivals(&venues)?.swap_remove(index)
        } else {
            let layers: Vec<u64> = errands.iter().chain([&venues]).map(|layer| layer.key(member.router)).collect();
            let key = fingerprint(&("late", context.problem.router(member.router).key(), member.start.key(), layers));
            context.memo.row(key, || back_from_each_venue(context, member, errands, &venues))?
        };
        if meetup.stays_count {
            costs = Arc::new(raised(&costs, meetup.counted_stays(index)));
        }
        Ok(Self { context, member, errands, venues, chain, costs })
    }

    /// The places on the way to a venue, itself included.
    pub fn retrace(&self, venue: usize) -> Result<Vec<Visit>> {
        Ok(self.retrace_each(&[venue])?.swap_remove(0))
    }

    pub fn retrace_each(&self, venues: &[usize]) -> Result<Vec<Vec<Visit>>> {
        let mut ways = match &self.chain {
            Some(chain) => chain.retrace_each(venues)?,
            None => venues.iter().map(|&venue| self.errands_back_from(venue)).collect::<Result<_>>()?,
        };
        for (way, &venue) in ways.iter_mut().zip(venues) {
            way.push(self.venues.visit(venue));
        }
        Ok(ways)
    }

    fn errands_back_from(&self, venue: usize) -> Result<Vec<Visit>> {
        if self.errands.is_empty() {
            return Ok(Vec::new());
        }
        let course = Course {
            router: self.member.router,
            direction: Backward,
            source: Arc::new(self.venues.visit(venue).alone(self.member.router)),
            stops: self.errands.iter().rev().cloned().collect(),
            targets: self.member.start.clone(),
        };
        Ok(Chain::new(self.context, course, false)?.retrace(0)?.into_iter().rev().collect())
    }
}

/// The time is fixed at the venue, so each venue needs a lane of its own.
fn back_from_each_venue(
    context: &Context<'_>,
    member: &Traveller,
    errands: &[Arc<Layer>],
    venues: &Layer,
) -> Result<Row> {
    let router = member.router;
    let mut sets: Vec<_> = errands.iter().rev().map(|errand| &errand.waypoints[router]).collect();
    sets.push(&member.start);
    let stays = stays_at(errands);
    let mut costs = Row::new();
    for chunk in (0..venues.len()).collect::<Vec<_>>().chunks(VENUES_AT_ONCE) {
        context.control.advance("Finding the latest ways", costs.len(), venues.len())?;
        let sources = venues.waypoints[router].subset(chunk);
        let mut lanes = context.table(router, context.sweep(&sources, sets[0], Backward), Cost::ZERO)?;
        for (errand, hop) in errands.iter().rev().zip(sets.windows(2)) {
            let begun: Vec<Row> = lanes.iter().map(|lane| errand.all_passed(lane, Backward)).collect();
            lanes = context.spread(router, context.sweep(hop[0], hop[1], Backward), &begun)?;
        }
        costs.extend(lanes.iter().map(|lane| lane[0] - stays));
    }
    Ok(costs)
}

/// Makes the members' real `costs` to a venue judged ones. It must be open from the last arrival, with no wait.
pub fn judge_at(problem: &Problem, meetup: &Meetup, venue: usize, costs: &mut [Cost]) {
    let venues = &problem.layers[0];
    if venues.hours.is_some() {
        let arrivals = (0..costs.len())
            .map(|member| costs[member] + stays_at(&meetup.errands[member]) - meetup.counted_stays(member));
        let meeting = if meetup.meets_at_start { Cost::ZERO } else { arrivals.max().unwrap_or_default() };
        if venues.begins(venue, meeting) != meeting {
            costs.fill(Cost::NEVER);
        }
    }
    for (cost, member) in costs.iter_mut().zip(&problem.members) {
        *cost = member.judged(*cost);
    }
}

/// Says who stands in the way, once it is known that no venue suits all.
pub fn obstacle(context: &Context<'_>, meetup: &Meetup) -> Error {
    let venues = &context.problem.layers[0];
    let mut open = vec![true; venues.len()];
    for (index, member) in context.problem.members.iter().enumerate() {
        let ways = match Ways::new(context, meetup, index, venues.clone(), true) {
            Ok(ways) => ways,
            Err(error) => return error,
        };
        for (open, cost) in open.iter_mut().zip(ways.costs.iter()) {
            *open &= cost.is_finite();
        }
        if !ways.costs.iter().any(|cost| cost.is_finite()) {
            let category = &ways.chain.as_ref().and_then(Chain::dead_end).unwrap_or(venues).category;
            let name = &member.name;
            return Error::no_plan(format!(
                "{name} cannot reach any {category}. Move their start, or change their mode."
            ));
        } else if !open.contains(&true) {
            return Error::no_plan(format!(
                "{} cannot reach any {} that the others can. Move their start.",
                member.name, venues.category
            ));
        }
    }
    Error::no_plan(format!("No {} suits everyone.", venues.category))
}
