//! The cheapest shared way for one pair that visits no place twice for one category.
//!
//! It is a branch and bound over the middle stops. The cheapest way on to the last stop with repeats allowed bounds
//! each branch, so where places are dense few are opened. With timetables that way waits for no vehicle.
//!
//! Cost: `O(pᵏ⁻²)` branches for a pair at worst, which a limit on steps cuts short.

use super::tour::{Measure, Pair, Tour};
use crate::geometry::Cost;
use crate::map::PlaceId;
use crate::routing::Direction::{Backward, Forward};
use crate::routing::Row;
use crate::solve::{Subset, stays_at};
use crate::support::{Error, Result};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// Places looked at, over all pairs: about ten seconds of work.
const MOST_STEPS: usize = 3_000_000_000;
/// What a search of a timetable counts as.
const TIMETABLE_STEPS: usize = 100_000;
/// Rows held at once. Past this they are dropped, and found again if needed.
const MOST_ROW_BYTES: usize = 128 << 20;

/// For one last stop, by the stops still to do: the least travel from each place of one of them.
type Onward = FxHashMap<Subset, Row>;

pub struct Distinct<'a> {
    tour: &'a Tour<'a>,
    onward: FxHashMap<usize, Arc<Onward>>,
    /// By the key of the next position, the position's own, a slot of that, and with timetables the clock.
    hops: FxHashMap<(u64, u64, usize, Cost), Arc<Row>>,
    bytes: usize,
    steps: usize,
}

pub struct Way {
    pub cost: Cost,
    /// By position.
    pub slots: Vec<usize>,
}

/// The search for one pair.
struct Attempt {
    last: usize,
    last_stop: usize,
    onward: Arc<Onward>,
    /// No way costs less.
    at_least: Cost,
    /// A way must cost less than this.
    to_beat: Cost,
    so_far: Vec<Branch>,
    best: Option<Way>,
}

#[derive(Clone, Copy)]
struct Branch {
    stop: usize,
    slot: usize,
    place: PlaceId,
    leaves: Cost,
    /// The least travel from here to the last stop, and the least that the whole way can cost.
    onward: Cost,
    bound: Cost,
}

impl<'a> Distinct<'a> {
    pub fn new(tour: &'a Tour<'a>) -> Self {
        Self { tour, onward: FxHashMap::default(), hops: FxHashMap::default(), bytes: 0, steps: 0 }
    }

    /// For three stops or more. `at_least` is any lower bound; a way that meets it ends the search.
    pub fn best_way(&mut self, pair: Pair, at_least: Cost) -> Result<Option<Way>> {
        let tour = self.tour;
        if self.bytes > MOST_ROW_BYTES {
            self.onward.clear();
            self.hops.clear();
            self.bytes = 0;
        }
        let stop = tour.stop_at_the_end(pair.first, Forward);
        let first = Branch {
            stop,
            slot: pair.first,
            place: tour.positions[0].places[pair.first],
            leaves: tour.stops[stop].layer.stay,
            onward: Cost::ZERO,
            bound: at_least,
        };
        let mut attempt = Attempt {
            last: pair.last,
            last_stop: tour.stop_at_the_end(pair.last, Backward),
            onward: self.onward_to(pair.last)?,
            at_least,
            to_beat: tour.outing.most_together.map_or(Cost::NEVER, |most| most + Cost(1)),
            so_far: Vec::new(),
            best: None,
        };
        self.go_on(&mut attempt, first)?;
        Ok(attempt.best)
    }

    fn go_on(&mut self, attempt: &mut Attempt, here: Branch) -> Result<()> {
        attempt.so_far.push(here);
        if attempt.so_far.len() + 1 == self.tour.stops.len() {
            self.finish(attempt, here)?;
        } else {
            let mut branches = self.branches(attempt, here)?;
            // Many places lead to the same vehicle. Of those, the one that is reached first is the one to keep.
            let is_timetabled = self.tour.is_timetabled();
            let promise = |branch: &Branch| if is_timetabled { branch.bound - branch.onward } else { branch.bound };
            while attempt.to_beat > attempt.at_least
                && let Some(best) = (0..branches.len()).min_by_key(|&index| promise(&branches[index]))
            {
                self.go_on(attempt, branches.swap_remove(best))?;
                branches.retain(|branch| branch.bound < attempt.to_beat);
            }
        }
        attempt.so_far.pop();
        Ok(())
    }

    fn finish(&mut self, attempt: &mut Attempt, here: Branch) -> Result<()> {
        let last = &self.tour.stops[attempt.last_stop];
        let travel = if self.tour.is_timetabled() {
            self.hops_from(attempt.so_far.len(), here)?[attempt.last]
        } else {
            here.onward
        };
        let cost = self.tour.cost_on_arriving(&last.layer, attempt.last - last.slots.start, here.leaves + travel);
        if cost < attempt.to_beat {
            let slots = attempt.so_far.iter().map(|branch| branch.slot).chain([attempt.last]).collect();
            attempt.to_beat = cost;
            attempt.best = Some(Way { cost, slots });
        }
        Ok(())
    }

    /// The places that could come next in a better way.
    fn branches(&mut self, attempt: &Attempt, here: Branch) -> Result<Vec<Branch>> {
        let tour = self.tour;
        let done: Subset = attempt.so_far.iter().map(|branch| branch.stop).collect();
        let stays = stays_at(attempt.so_far.iter().map(|branch| &tour.stops[branch.stop].layer));
        let hops = self.hops_from(attempt.so_far.len(), here)?;
        let onward = attempt.onward.get(&tour.all().minus(done));
        let last = (attempt.last_stop, tour.positions[tour.stops.len() - 1].places[attempt.last]);
        let mut branches = Vec::new();
        for stop in tour.next_stops(done, Forward).filter(|&stop| stop != attempt.last_stop) {
            let next = &tour.stops[stop];
            let fixed = attempt.so_far.iter().map(|branch| (branch.stop, branch.place)).chain([last]);
            let taken: Vec<PlaceId> =
                fixed.filter(|&(other, _)| next.alike.contains(other)).map(|(_, place)| place).collect();
            self.spend(next.slots.len())?;
            for (own, slot) in next.slots.clone().enumerate() {
                let onward = onward.map_or(Cost::ZERO, |row| row[slot]);
                let arrives = here.leaves + hops[slot];
                let place = next.layer.places[own];
                if arrives - stays + onward >= attempt.to_beat || taken.contains(&place) {
                    continue;
                }
                let begins = next.layer.begins(own, arrives);
                let bound = begins - stays + onward;
                if bound < attempt.to_beat {
                    branches.push(Branch { stop, slot, place, leaves: begins + next.layer.stay, onward, bound });
                }
            }
        }
        Ok(branches)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > MOST_STEPS {
            return Err(Error::limit(
                "Keeping the stops of one category apart takes too long here. Use fewer stops of a kind, or limit \
                 the shared part with most_together.",
            ));
        }
        self.tour.context.control.check()
    }

    /// The slots that are searched from together with `slot`, as their lanes cost no more time.
    fn batch_of(&self, slot: usize, slots: usize) -> Range<usize> {
        let lanes = self.tour.context.problem.router(self.tour.router).free_lanes();
        let start = slot / lanes * lanes;
        start..slots.min(start + lanes)
    }

    /// The time from leaving `here` to reaching each place of `position`.
    fn hops_from(&mut self, position: usize, here: Branch) -> Result<Arc<Row>> {
        let tour = self.tour;
        let [from, to] = [position - 1, position].map(|done| tour.waypoints(done, Forward));
        let clock = if tour.is_timetabled() { here.leaves } else { Cost::ZERO };
        let key = |slot: usize| (to.key(), from.key(), slot, clock);
        if !self.hops.contains_key(&key(here.slot)) {
            let mut batch: Vec<usize> = self.batch_of(here.slot, from.len()).collect();
            if tour.is_timetabled() {
                self.spend(TIMETABLE_STEPS)?;
                batch = vec![here.slot];
            }
            let rows = tour.context.table(tour.router, tour.context.sweep(&from.subset(&batch), to, Forward), clock)?;
            for (slot, row) in batch.into_iter().zip(rows) {
                self.bytes += size_of_val(row.as_slice());
                self.hops.insert(key(slot), Arc::new(row.into_iter().map(|arrives| arrives - clock).collect()));
            }
        }
        Ok(self.hops[&key(here.slot)].clone())
    }

    fn onward_to(&mut self, last: usize) -> Result<Arc<Onward>> {
        let tour = self.tour;
        if !self.onward.contains_key(&last) {
            let batch: Vec<usize> = self.batch_of(last, tour.waypoints(0, Backward).len()).collect();
            let mut found = vec![Onward::default(); batch.len()];
            tour.sweep_from(&batch, Measure::Travel(Backward), |_, visited| {
                for (&(search, to_do), row) in visited {
                    self.bytes += size_of_val(row.as_slice());
                    found[search].insert(to_do, row.clone());
                }
            })?;
            self.onward.extend(batch.into_iter().zip(found.into_iter().map(Arc::new)));
        }
        Ok(self.onward[&last].clone())
    }
}
