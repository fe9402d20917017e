//! What the paper's algorithms share: examining venues one at a time.

use super::ways::{Ways, judge_at, obstacle};
use crate::geometry::Cost;
use crate::solve::choice::Candidates;
use crate::solve::{Context, Goal, Layer, Meetup, Outcome, Score, Solution, Visit, Work};
use crate::support::Result;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// One member's way to one venue. The optimal one's places are found only if it is chosen.
pub enum Route {
    Optimal(Cost),
    Given(Cost, Vec<Visit>),
}

/// Where the search stands after an event.
#[derive(Clone, Copy)]
pub struct Standing<'a> {
    /// The best venue so far, and each member's route there.
    pub leader: Option<(usize, &'a [Route])>,
    /// The longest trip that a venue must match to be among the answers.
    pub cutoff: Cost,
}

/// The venues examined so far.
pub struct Examined<'a> {
    pub context: &'a Context<'a>,
    pub meetup: &'a Meetup,
    pub venues: &'a Arc<Layer>,
    routes: BTreeMap<usize, Vec<Route>>,
    /// The longest trips of the best feasible venues, as many as are wanted, ascending.
    leaders: Vec<(Cost, usize)>,
    max_envy: Option<Cost>,
    pub routes_computed: u64,
}

impl<'a> Examined<'a> {
    pub fn new(context: &'a Context<'a>, meetup: &'a Meetup, max_envy: Option<Cost>) -> Self {
        Self {
            context,
            meetup,
            venues: &context.problem.layers[0],
            routes: BTreeMap::new(),
            leaders: Vec::new(),
            max_envy,
            routes_computed: 0,
        }
    }

    /// The paper's `E-OSR`: one member's optimal sequenced route to one venue, with nothing reused.
    pub fn optimal_route(&self, member: usize, venue: usize) -> Result<Route> {
        Ok(Route::Optimal(self.way_to(member, venue)?.costs[0]))
    }

    fn way_to(&self, member: usize, venue: usize) -> Result<Ways<'a>> {
        Ways::new(self.context, self.meetup, member, self.venues.subset(&[venue]), false)
    }

    fn judged(&self, venue: usize, routes: &[Route]) -> Vec<Cost> {
        let mut costs = costs(routes);
        judge_at(self.context.problem, self.meetup, venue, &mut costs);
        costs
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
        debug_assert!(!self.routes.contains_key(&venue), "each venue is examined once");
        let score = Score::of(&self.judged(venue, &routes));
        if score.longest.is_finite() && score.meets(self.max_envy) {
            self.leaders
                .insert(self.leaders.partition_point(|&(longest, _)| longest <= score.longest), (score.longest, venue));
            self.leaders.truncate(self.context.problem.goal.wanted);
        }
        self.routes_computed += routes.len() as u64;
        self.routes.insert(venue, routes);
        Ok(score.longest)
    }

    /// No venue whose longest trip is above this can be among the answers. One at it can: ties go by total.
    pub fn cutoff(&self) -> Cost {
        self.leaders.get(self.context.problem.goal.wanted - 1).map_or(Cost::NEVER, |&(longest, _)| longest)
    }

    pub fn standing(&self) -> Standing<'_> {
        let leader = self.leaders.first().map(|&(_, venue)| (venue, self.routes[&venue].as_slice()));
        Standing { leader, cutoff: self.cutoff() }
    }

    pub fn finish(self) -> Result<Outcome> {
        let context = self.context;
        let problem = self.context.problem;
        let mut candidates = Candidates::new(problem.members.len(), self.routes.len());
        for (&venue, routes) in &self.routes {
            candidates.push(self.judged(venue, routes));
        }

        let choice = candidates.choose(problem, Goal { max_envy: self.max_envy, ..problem.goal }, context.control)?;
        if choice.picks.is_empty() {
            return Err(obstacle(context, self.meetup));
        }
        let examined: Vec<_> = self.routes.iter().collect();
        let plan = |&pick: &usize| {
            let (&venue, routes) = examined[pick];
            let visits = |(member, route): (usize, &Route)| match route {
                Route::Given(_, visits) => Ok(visits.clone()),
                Route::Optimal(_) => self.way_to(member, venue)?.retrace(0),
            };
            Ok(Solution { costs: costs(routes), visits: routes.iter().enumerate().map(visits).collect::<Result<_>>()? })
        };
        let mut places: Vec<_> = self.routes.keys().map(|&venue| self.venues.places[venue]).collect();
        places.dedup();
        let saw_all = self.routes.len() == self.venues.len();
        Ok(Outcome {
            plans: choice.picks.iter().map(plan).collect::<Result<_>>()?,
            infeasible: choice.infeasible,
            least: saw_all.then(|| candidates.least(problem, context.control)).transpose()?,
            work: Work {
                candidates: self.venues.place_count() as u128,
                examined: places.len() as u128,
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
