//! What the paper's algorithms share: examining venues one at a time, and telling an observer of it.

use super::circles;
use crate::geometry::Cost;
use crate::solve::chain::Chain;
use crate::solve::choice::Candidates;
use crate::solve::trace::{Bound, Observer, Reach, Sketch, Step, Trace};
use crate::solve::{Context, Layer, Outcome, Plan, Score, Traveller, Visit, Work};
use crate::support::text::count;
use crate::support::{Error, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Costs kept for drawing the streets within the circles: 16 MB.
const MOST_REACH_CELLS: usize = 4_000_000;
const MOST_REACH_EDGES: usize = 60_000;

/// A member's way through their errands to each of `venues`.
pub fn chain<'a>(
    context: &'a Context<'a>,
    member: &Traveller,
    venues: Arc<Layer>,
    remember: bool,
) -> Result<Chain<'a>> {
    Chain::new(
        context,
        member.router,
        &member.start,
        Cost::ZERO,
        member.errands.iter().cloned().chain([venues]).collect(),
        remember,
    )
}

/// Says who stands in the way, once it is known that no venue suits all.
pub fn obstacle(context: &Context<'_>) -> Error {
    let venues = &context.problem.layers[0];
    let mut open = vec![true; venues.len()];
    for member in &context.problem.members {
        let chain = match chain(context, member, venues.clone(), true) {
            Ok(chain) => chain,
            Err(error) => return error,
        };
        open.iter_mut().enumerate().for_each(|(venue, open)| *open &= chain.cost(venue).is_finite());
        if let Some(layer) = chain.dead_end() {
            return Error::no_plan(format!(
                "{} cannot reach any {}. Move their start, or change their mode.",
                member.name, layer.category
            ));
        } else if !open.contains(&true) {
            return Error::no_plan(format!(
                "{} cannot reach any {} that the others can. Move their start.",
                member.name, venues.category
            ));
        }
    }
    Error::internal("a venue was missed")
}

/// One member's way to one venue. The optimal one's places are found only if it is chosen.
pub enum Route {
    Optimal(Cost),
    Given(Cost, Vec<Visit>),
}

/// The venues examined so far.
pub struct Examined<'a> {
    pub context: &'a Context<'a>,
    pub venues: &'a Arc<Layer>,
    routes: BTreeMap<usize, Vec<Route>>,
    /// The longest trips of the best feasible venues, as many as are wanted, ascending.
    leaders: Vec<(Cost, usize)>,
    max_envy: Option<Cost>,
    pub routes_computed: u64,
}

impl<'a> Examined<'a> {
    pub fn new(context: &'a Context<'a>, max_envy: Option<Cost>) -> Self {
        Self {
            context,
            venues: &context.problem.layers[0],
            routes: BTreeMap::new(),
            leaders: Vec::new(),
            max_envy,
            routes_computed: 0,
        }
    }

    /// The paper's `E-OSR`: one member's optimal sequenced route to one venue, with nothing reused.
    pub fn optimal_route(&self, member: usize, venue: usize) -> Result<Route> {
        Ok(Route::Optimal(
            chain(self.context, &self.context.problem.members[member], self.venues.subset(&[venue]), false)?.cost(0),
        ))
    }

    /// The paper's `OGRoutes`.
    pub fn optimal_routes(&self, venue: usize) -> Result<Vec<Route>> {
        (0..self.context.problem.members.len())
            .into_par_iter()
            .map(|member| self.optimal_route(member, venue))
            .collect()
    }

    /// Returns the venue's longest trip.
    pub fn add(&mut self, venue: usize, routes: Vec<Route>) -> Result<Cost> {
        self.context.control.advance("Examining venues", self.routes.len(), self.venues.len())?;
        let score = Score::of(&costs(&routes));
        if score.longest.is_finite() && score.meets(self.max_envy) {
            self.leaders
                .insert(self.leaders.partition_point(|&(longest, _)| longest <= score.longest), (score.longest, venue));
            self.leaders.truncate(self.context.problem.wanted);
        }
        self.routes_computed += routes.len() as u64;
        self.routes.insert(venue, routes);
        Ok(score.longest)
    }

    /// No venue whose longest trip is above this can be among the answers. One at it can: ties go by total.
    pub fn cutoff(&self) -> Cost {
        self.leaders.get(self.context.problem.wanted - 1).map_or(Cost::NEVER, |&(longest, _)| longest)
    }

    pub fn label(&self, venue: usize) -> String {
        self.context.problem.label(&self.venues.visit(venue))
    }

    pub fn say(&self, cost: Cost) -> String {
        if cost.is_finite() { self.context.problem.unit.say(cost) } else { "endless".into() }
    }

    /// A step with the circles of `radius`, and the best venue so far.
    pub fn step(&self, caption: String, venue: Option<usize>, radius: Cost) -> Step {
        let problem = self.context.problem;
        let to_leader = |&(_, leader): &(Cost, usize)| {
            (0..problem.members.len())
                .map(move |member| Sketch::of_trip(problem, member, std::iter::once(self.venues.point(leader))))
        };
        Step {
            regions: circles(problem, radius),
            sketches: self.leaders.first().into_iter().flat_map(to_leader).collect(),
            focus: venue.map(|venue| self.venues.point(venue)),
            cutoff: radius.is_finite().then_some(radius),
            ..Step::says(caption)
        }
    }

    /// Rules out the venues of `trace.lower_bounds` that are above `limit`, and says how many are new.
    pub fn prune_above(&self, trace: &mut Trace, limit: Cost, against: &'static str) -> String {
        let before = trace.fates.len();
        for index in trace.lower_bounds.partition_point(|&(bound, _)| bound <= limit)..trace.lower_bounds.len() {
            let (bound, venue) = trace.lower_bounds[index];
            trace.prune(
                self.venues.places[venue],
                Bound::in_costs(
                    self.context.problem,
                    "Even without errands, the longest way here",
                    bound,
                    against,
                    limit,
                ),
            );
        }
        count(trace.fates.len() - before, "more venue")
    }

    pub fn finish(self, observer: &mut Observer) -> Result<Outcome> {
        let (context, problem) = (self.context, self.context.problem);
        let mut candidates = Candidates::new(problem.members.len(), self.routes.len());
        self.routes.values().for_each(|routes| candidates.push(costs(routes)));
        let mut asked = problem.with_layers(Vec::new());
        asked.max_envy = self.max_envy;
        let choice = candidates.choose(&asked, context.control)?;
        if choice.picks.is_empty() {
            return Err(obstacle(context));
        }
        let examined: Vec<_> = self.routes.iter().collect();
        let plan = |&pick: &usize| {
            let (&venue, routes) = examined[pick];
            let visits = |(member, route): (&Traveller, &Route)| match route {
                Route::Given(_, visits) => Ok(visits.clone()),
                Route::Optimal(_) => chain(context, member, self.venues.subset(&[venue]), false)?.retrace(0),
            };
            Ok(Plan {
                costs: costs(routes),
                visits: problem.members.iter().zip(routes).map(visits).collect::<Result<_>>()?,
            })
        };
        let mut widest = None;
        observer.note(|trace| widest = trace.steps.iter().find_map(|step| step.cutoff));
        if let Some(radius) = widest {
            let reach = streets_within(context, radius)?;
            observer.note(|trace| trace.reach = reach);
        }
        let saw_all = self.routes.len() == self.venues.len();
        Ok(Outcome {
            plans: choice.picks.iter().map(plan).collect::<Result<_>>()?,
            infeasible: choice.infeasible,
            least: saw_all.then(|| candidates.least(context.control)).transpose()?,
            work: Work {
                candidates: self.venues.len() as u128,
                examined: self.routes.len() as u128,
                routes_computed: self.routes_computed,
                ..Work::default()
            },
            ..Outcome::default()
        })
    }
}

fn costs(routes: &[Route]) -> Vec<Cost> {
    routes.iter().map(|(Route::Optimal(cost) | Route::Given(cost, _))| *cost).collect()
}

/// The paper's circles as they really are. If they are too many, the streets that all reach soonest are kept.
fn streets_within(context: &Context<'_>, radius: Cost) -> Result<Reach> {
    let members = &context.problem.members;
    let most = MOST_REACH_EDGES.min(MOST_REACH_CELLS / members.len());
    let mut streets = BTreeMap::new();
    for (index, member) in members.iter().enumerate() {
        for (edge, cost) in context.problem.router(member.router).reach(&member.start[0], radius, context.control)? {
            if streets.len() < 4 * most || streets.contains_key(&edge) {
                streets.entry(edge).or_insert_with(|| vec![Cost::NEVER; members.len()])[index] = cost;
            }
        }
    }
    let mut reach: Reach = streets.into_iter().collect();
    reach.sort_by_cached_key(|(_, costs)| (costs.iter().copied().max(), costs.iter().copied().min()));
    reach.truncate(most);
    Ok(reach)
}
