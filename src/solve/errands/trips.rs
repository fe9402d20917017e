//! The paper's `UpdateTrip`: the single-member columns, kept up to date as places are retrieved.

use crate::geometry::Cost;
use crate::routing::Direction::{Backward, Forward};
use crate::routing::{Row, Waypoint, Waypoints};
use crate::solve::{Context, Subset, Traveller, Visit};
use crate::support::text::grouped;
use crate::support::{Error, Result};

const MOST_BYTES: usize = 600 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum ErrandOrder {
    Any,
    /// By their numbers.
    Given,
}

impl ErrandOrder {
    /// Whether these errands can be the first ones done.
    fn allows(self, done: Subset) -> bool {
        self == Self::Any || done == Subset::first(done.len())
    }
}

struct Retrieved {
    visit: Visit,
    errand: usize,
    /// By router: the costs to and from each place retrieved earlier.
    to_earlier: Vec<Row>,
    from_earlier: Vec<Row>,
    /// By member.
    to_end: Vec<Cost>,
    /// By member and subset: the cheapest way from the start that does the subset and ends here.
    ending_here: Vec<Vec<Cost>>,
}

pub struct Trips<'a> {
    context: &'a Context<'a>,
    members: &'a [Traveller],
    subsets: usize,
    order: ErrandOrder,
    retrieved: Vec<Retrieved>,
    /// By member, then by subset.
    pub alone: Vec<Vec<Cost>>,
}

impl<'a> Trips<'a> {
    /// Fills in the table of no errands: everyone goes directly.
    pub fn new(context: &'a Context<'a>, members: &'a [Traveller], errands: usize, order: ErrandOrder) -> Result<Self> {
        let mut alone = vec![vec![Cost::NEVER; Subset::count_among(errands)]; members.len()];
        for (member, column) in members.iter().zip(&mut alone) {
            column[Subset::EMPTY] = context.around(member.router, &member.start, &member.end, Forward)?[0];
        }
        Ok(Self { context, members, subsets: Subset::count_among(errands), order, retrieved: Vec::new(), alone })
    }

    pub fn places(&self) -> impl Iterator<Item = crate::map::PlaceId> {
        self.retrieved.iter().map(|retrieved| retrieved.visit.place())
    }

    pub fn len(&self) -> usize {
        self.retrieved.len()
    }

    fn between(&self, router: usize, from: usize, to: usize) -> Cost {
        if from > to {
            self.retrieved[from].to_earlier[router][to]
        } else {
            self.retrieved[to].from_earlier[router][from]
        }
    }

    fn ending_at(&self, place: usize, member: usize, subset: Subset) -> Cost {
        self.retrieved[place].ending_here[member][subset]
    }

    /// Takes in a place for the `errand`-th errand, and says whether any trip got shorter.
    pub fn insert(&mut self, visit: Visit, errand: usize) -> Result<bool> {
        let context = self.context;
        let new = self.retrieved.len();

        let routers = context.problem.routers.len();
        if size_of::<Cost>() * new * (new * routers + self.members.len() * self.subsets) > MOST_BYTES {
            return Err(Error::limit(format!(
                "The tables passed 600 MB after {} places, as the ellipses rule out too little here. Use auto.",
                grouped(new as u128)
            )));
        }
        let mut from_start = vec![Cost::NEVER; self.members.len()];
        let mut to_end = vec![Cost::NEVER; self.members.len()];
        let mut to_earlier = vec![Row::new(); routers];
        let mut from_earlier = vec![Row::new(); routers];
        for router in 0..routers {
            let own: Vec<usize> =
                (0..self.members.len()).filter(|&member| self.members[member].router == router).collect();
            let measure = |direction, home: fn(&Traveller) -> Waypoint, homes: &mut [Cost]| {
                let waypoints = self
                    .retrieved
                    .iter()
                    .map(|earlier| earlier.visit.waypoint(router))
                    .chain(own.iter().map(|&member| home(&self.members[member])));
                let mut row =
                    context.around(router, &visit.alone(router), &Waypoints::new(waypoints.collect()), direction)?;
                for (&member, cost) in own.iter().zip(row.drain(new..)) {
                    homes[member] = cost;
                }
                Ok::<Row, Error>(row)
            };
            if !own.is_empty() {
                to_earlier[router] = measure(Forward, |member| member.end[0], &mut to_end)?;
                from_earlier[router] = measure(Backward, |member| member.start[0], &mut from_start)?;
            }
        }
        let ending_here = vec![vec![Cost::NEVER; self.subsets]; self.members.len()];
        self.retrieved.push(Retrieved { visit, errand, to_earlier, from_earlier, to_end, ending_here });
        let mut improved = false;
        for (member, from_start) in from_start.into_iter().enumerate() {
            context.control.check()?;
            improved |= self.update(member, from_start);
        }
        Ok(improved)
    }

    /// Finds the ways that end at the newest place, then passes each gain on, smaller subsets first.
    fn update(&mut self, member: usize, from_start: Cost) -> bool {
        let new = self.retrieved.len() - 1;
        let router = self.members[member].router;

        let errand = self.retrieved[new].errand;
        let mut gained = vec![Vec::new(); self.subsets];
        let order = self.order;
        let mut improved = false;
        for subset in Subset::rows_of(&gained).filter(|&subset| subset.contains(errand) && order.allows(subset)) {
            let by_way_of = (0..new).map(|before| {
                self.ending_at(before, member, subset.without(errand)) + self.between(router, before, new)
            });
            self.retrieved[new].ending_here[member][subset] = if !order.allows(subset.without(errand)) {
                Cost::NEVER
            } else if subset == Subset::only(errand) {
                from_start
            } else {
                by_way_of.fold(Cost::NEVER, Cost::min)
            };
            let mut places: Vec<usize> = std::mem::take(&mut gained[subset]);
            places.push(new);
            places.sort_unstable();
            places.dedup();
            for place in places {
                let so_far = self.ending_at(place, member, subset);
                let whole = so_far + self.retrieved[place].to_end[member];
                improved |= whole < self.alone[member][subset];
                self.alone[member][subset] = self.alone[member][subset].min(whole);
                for next in 0..new {
                    let larger = subset.with(self.retrieved[next].errand);
                    if larger != subset
                        && order.allows(larger)
                        && so_far + self.between(router, place, next) < self.ending_at(next, member, larger)
                    {
                        self.retrieved[next].ending_here[member][larger] = so_far + self.between(router, place, next);
                        gained[larger].push(next);
                    }
                }
            }
        }
        improved
    }

    /// The places behind a cell of `alone`, in the order of travel.
    pub fn trip(&self, member: usize, mut subset: Subset) -> Vec<Visit> {
        let mut cost = self.alone[member][subset];
        let mut next = None;
        let mut visits = Vec::new();
        loop {
            let onward = |place: usize| {
                next.map_or(self.retrieved[place].to_end[member], |next| {
                    self.between(self.members[member].router, place, next)
                })
            };
            let fits = |&place: &usize| {
                subset.contains(self.retrieved[place].errand)
                    && self.ending_at(place, member, subset) + onward(place) == cost
            };
            let Some(place) = (0..self.len()).find(fits) else { break };
            visits.insert(0, self.retrieved[place].visit.clone());
            cost = self.ending_at(place, member, subset);
            next = Some(place);
            subset = subset.without(self.retrieved[place].errand);
        }
        visits
    }
}
