//! The shared part of an outing: from a first stop, through the others, to a last.
//!
//! A sweep carries one lane for each set of stops that is done. In the given order there is one such set at each
//! position; in any order there is one for each subset, and every position offers the places of all stops.
//! A sweep keeps the stop that it began at from being visited again, but may repeat others of a category. It is
//! then a lower bound, which [`super::distinct`] makes exact.
//!
//! Cost: `k - 1` searches for a sweep in the given order, and up to `2ᵏ` in any.

use crate::geometry::Cost;
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::{Row, Sweep, Waypoints};
use crate::scenario::Order;
use crate::solve::{Context, Layer, Outing, Subset, Visit, stays_at};
use crate::support::{Error, Result, fingerprint};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// The slots of a plan's first and last stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    pub first: usize,
    pub last: usize,
}

/// Rows by the number of the search that they belong to, and by the stops that it has done.
pub type Lanes = BTreeMap<(usize, Subset), Row>;

#[derive(Clone)]
pub struct TourStop {
    pub layer: Arc<Layer>,
    /// Where its places lie among those of its position.
    pub slots: Range<usize>,
    /// The other stops of its category.
    pub alike: Subset,
    /// Those of them with the same places. In any order they are taken in turn, which spares equal lanes.
    twins: Subset,
}

/// What a sweep's rows hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    /// Forwards only, with stays, waits and limits. At the last stop they are made costs again.
    Clocks,
    /// Travel alone, with no wait for a place or a vehicle. That is a lower bound.
    Travel(Direction),
}

#[derive(Clone)]
pub struct Tour<'a> {
    pub context: &'a Context<'a>,
    pub outing: &'a Outing,
    pub router: usize,
    pub stops: Vec<TourStop>,
    /// By position in the tour: the places that may stand there.
    pub positions: Vec<Arc<Layer>>,
    /// No way that costs more is sought.
    most: Cost,
    /// Differs between tours whose rows could differ.
    pub key: u64,
}

impl Measure {
    fn direction(self) -> Direction {
        match self {
            Self::Clocks => Forward,
            Self::Travel(direction) => direction,
        }
    }
}

impl<'a> Tour<'a> {
    pub fn new(context: &'a Context<'a>, outing: &'a Outing) -> Result<Self> {
        let problem = context.problem;
        let layers = &problem.layers;
        let router = outing.router;
        let any_order = outing.order == Order::Any;
        let mut stops: Vec<TourStop> = Vec::new();
        let mut parts: Vec<Arc<Layer>> = Vec::new();
        for (index, layer) in layers.iter().enumerate() {
            let others = || (0..layers.len()).filter(|&other| other != index);
            let alike: Subset = others().filter(|&other| layers[other].is_of_the_category(&layer.category)).collect();
            let twins: Subset = alike.items().filter(|&other| layers[other].key(router) == layer.key(router)).collect();
            let offset = match twins.items().next().and_then(|twin| stops.get(twin)) {
                _ if !any_order => 0,
                Some(earlier) => earlier.slots.start,
                None => {
                    parts.push(layer.clone());
                    parts.iter().map(|part| part.len()).sum::<usize>() - layer.len()
                }
            };

            stops.push(TourStop { layer: layer.clone(), slots: offset..offset + layer.len(), alike, twins });
        }
        let positions = if any_order { vec![context.union(&parts)?; layers.len()] } else { layers.clone() };
        let about: Vec<_> = stops.iter().map(|stop| (stop.layer.key(router), stop.alike)).collect();
        let rules = (outing.order, outing.deadline, outing.whole_stays, outing.most_together);
        let key = fingerprint(&(problem.router(router).key(), about, rules));
        Ok(Self { context, outing, router, stops, positions, most: outing.most_together.unwrap_or(Cost::NEVER), key })
    }

    pub fn all(&self) -> Subset {
        Subset::first(self.stops.len())
    }

    /// With one stop, a place pairs with itself only.
    pub fn pair_count(&self) -> usize {
        match self.positions.as_slice() {
            [firsts, .., lasts] => firsts.len() * lasts.len(),
            only => only[0].len(),
        }
    }

    pub fn is_timetabled(&self) -> bool {
        self.context.problem.router(self.router).is_timetabled()
    }

    pub fn has_repeats(&self) -> bool {
        self.stops.iter().any(|stop| !stop.alike.is_empty())
    }

    /// Whether a sweep's rows may be mere lower bounds.
    pub fn may_repeat_a_place(&self) -> bool {
        self.stops.len() > 2 && self.has_repeats()
    }

    /// The stops that may follow `done`, or backwards come before them.
    pub fn next_stops(&self, done: Subset, direction: Direction) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let any_order = self.outing.order == Order::Any;
        (0..self.stops.len()).filter(move |&stop| {
            let earlier = Subset::first(stop);
            let ahead_of_it = if direction == Forward { earlier } else { self.all().minus(earlier).without(stop) };
            let must_be_done = if any_order { ahead_of_it.intersection(self.stops[stop].twins) } else { ahead_of_it };
            !done.contains(stop) && done.contains_all(must_be_done)
        })
    }

    /// The stop that a slot of the first position serves, or backwards one of the last.
    pub fn stop_at_the_end(&self, slot: usize, direction: Direction) -> usize {
        self.stop_after(Subset::EMPTY, slot, direction)
    }

    fn stop_after(&self, done: Subset, slot: usize, direction: Direction) -> usize {
        self.next_stops(done, direction).find(|&stop| self.stops[stop].slots.contains(&slot)).unwrap_or(0)
    }

    /// The waypoints of the position that so many stops come before, or backwards after.
    pub fn waypoints(&self, done: usize, direction: Direction) -> &Waypoints {
        let position = if direction == Forward { done } else { self.stops.len() - 1 - done };
        &self.positions[position].waypoints[self.router]
    }

    /// Whether the outing can begin there: it is open from the start, with no wait.
    pub fn can_begin_at(&self, first: usize) -> bool {
        let Visit { layer, slot } = self.positions[0].visit(first);
        let is_also_last = self.stops.len() == 1;
        let begins = if is_also_last {
            self.outing.begins_last(&layer, slot, Cost::ZERO)
        } else {
            layer.begins(slot, Cost::ZERO)
        };
        begins == Cost::ZERO
    }

    pub fn stays_before(&self, last: &Layer) -> Cost {
        stays_at(&self.context.problem.layers) - last.stay
    }

    /// The cost of the shared part, if the group `arrives` at a place of its last stop; endless if that breaks a rule.
    pub fn cost_on_arriving(&self, last: &Layer, slot: usize, arrives: Cost) -> Cost {
        let cost = self.outing.begins_last(last, slot, arrives) - self.stays_before(last);
        if self.outing.most_together.is_some_and(|most| cost > most) { Cost::NEVER } else { cost }
    }

    /// Makes endless the entries of a row by last stop that are the first stop again.
    pub fn strike_the_same_place(&self, first: usize, row: &mut [Cost]) {
        let begun = self.stop_at_the_end(first, Forward);
        let place = self.positions[0].places[first];
        for last in self.next_stops(Subset::EMPTY, Backward).filter(|&last| self.stops[begun].alike.contains(last)) {
            let TourStop { layer, slots, .. } = &self.stops[last];
            row[slots.clone()][layer.slots_of(place)].fill(Cost::NEVER);
        }
    }

    /// For each of `firsts`, the cost of the shared part to every last stop.
    pub fn through(&self, firsts: &[usize]) -> Result<Vec<Row>> {
        Ok(self.sweep_from(firsts, Measure::Clocks, |_, _| {})?.into_values().collect())
    }

    /// Spreads each row's costs from one end of the tour to the other, by travel alone.
    pub fn carry(&self, rows: Vec<Row>, direction: Direction) -> Result<Vec<Row>> {
        let reached = rows.into_iter().enumerate().map(|(search, row)| ((search, Subset::EMPTY), row)).collect();
        Ok(self.sweep(reached, Measure::Travel(direction), &[], |_, _| {})?.into_values().collect())
    }

    /// One search from each of `sources`, which are slots of the first position, or backwards of the last. `watch`
    /// sees the lanes on reaching each further position, and again when its stop is done.
    pub fn sweep_from(&self, sources: &[usize], measure: Measure, watch: impl FnMut(&Lanes, &Lanes)) -> Result<Lanes> {
        let direction = measure.direction();
        let begun: Vec<usize> = sources.iter().map(|&slot| self.stop_at_the_end(slot, direction)).collect();
        let mut reached = Lanes::new();
        for stop in self.next_stops(Subset::EMPTY, direction).filter(|stop| begun.contains(stop)) {
            let searches: Vec<usize> = (0..sources.len()).filter(|&search| begun[search] == stop).collect();
            let slots: Vec<usize> = searches.iter().map(|&search| sources[search]).collect();
            let from = self.waypoints(0, direction).subset(&slots);
            let clock = if measure == Measure::Clocks { self.stops[stop].layer.stay } else { Cost::ZERO };
            let rows = self.context.table(self.router, self.hop(&from, 1, measure), clock)?;
            reached.extend(searches.into_iter().map(|search| (search, Subset::only(stop))).zip(rows));
        }
        let begun: Vec<(usize, usize)> = begun.into_iter().zip(sources.iter().copied()).collect();
        self.sweep(reached, measure, &begun, watch)
    }

    fn hop<'b>(&'b self, from: &'b Waypoints, done: usize, measure: Measure) -> Sweep<'b> {
        let problem = self.context.problem;
        let sweep = self.context.sweep(from, self.waypoints(done, measure.direction()), measure.direction());
        let before = if self.outing.order == Order::Any { &problem.layers[..] } else { &problem.layers[..done] };
        let latest = self.most + stays_at(before);
        if measure == Measure::Clocks {
            sweep.within(latest.min(self.outing.deadline.unwrap_or(Cost::NEVER)))
        } else {
            sweep.without_waits()
        }
    }

    /// `begun` has the stop and the slot at which each search began, if it began at one.
    fn sweep(
        &self,
        mut reached: Lanes,
        measure: Measure,
        begun: &[(usize, usize)],
        mut watch: impl FnMut(&Lanes, &Lanes),
    ) -> Result<Lanes> {
        loop {
            let visited = self.visit(&reached, measure, begun);
            watch(&reached, &visited);
            let Some(&(_, done)) = visited.keys().next().filter(|&&(_, done)| done != self.all()) else {
                return Ok(visited);
            };
            let done = done.len();
            let (keys, rows): (Vec<_>, Vec<Row>) = visited.into_iter().unzip();
            let sweep = self.hop(self.waypoints(done - 1, measure.direction()), done, measure);
            reached = keys.into_iter().zip(self.context.spread(self.router, sweep, &rows)?).collect();
        }
    }

    /// Does one more stop, in each way that the lanes allow.
    fn visit(&self, reached: &Lanes, measure: Measure, begun: &[(usize, usize)]) -> Lanes {
        let problem = self.context.problem;
        let has_no_rules = self.outing.deadline.is_none() && self.outing.most_together.is_none();
        let stays = stays_at(&problem.layers);
        let mut visited = Lanes::new();
        for (&(search, done), arrivals) in reached {
            for next in self.next_stops(done, measure.direction()) {
                let TourStop { layer, slots, alike, .. } = &self.stops[next];
                let done = done.with(next);
                let row = visited.entry((search, done)).or_insert_with(|| vec![Cost::NEVER; arrivals.len()]);
                let row = &mut row[slots.clone()];
                row.copy_from_slice(&arrivals[slots.clone()]);
                let is_timeless = layer.hours.is_none() && stays == Cost::ZERO && has_no_rules;
                if !is_timeless {
                    self.pass(layer, row, measure, done == self.all());
                }
                if let Some(&(stop, slot)) = begun.get(search)
                    && alike.contains(stop)
                {
                    let first = &self.stops[stop];
                    row[layer.slots_of(first.layer.places[slot - first.slots.start])].fill(Cost::NEVER);
                }
            }
        }
        visited
    }

    /// Turns the clocks on reaching the places of a stop into those on leaving them, or at the last into costs.
    fn pass(&self, layer: &Layer, clocks: &mut [Cost], measure: Measure, is_last: bool) {
        for (slot, clock) in clocks.iter_mut().enumerate() {
            *clock = match measure {
                _ if !clock.is_finite() => Cost::NEVER,
                Measure::Clocks if is_last => self.cost_on_arriving(layer, slot, *clock),
                Measure::Clocks => layer.passed(slot, *clock, Forward),
                Measure::Travel(_) if layer.hours.as_ref().is_some_and(|hours| hours[slot].is_empty()) => Cost::NEVER,
                Measure::Travel(_) => *clock,
            };
        }
    }

    /// The slots of the cheapest way between the ends of `pair`, if it costs at most `most`. It may repeat a place.
    pub fn retrace(&self, pair: Pair, most: Cost) -> Result<Vec<usize>> {
        let mut reached = Lanes::new();
        let mut visited = Lanes::new();
        if self.stops.len() > 2 {
            Self { most, ..self.clone() }.sweep_from(&[pair.first], Measure::Clocks, |on_reaching, when_done| {
                reached.extend(on_reaching.clone());
                visited.extend(when_done.clone());
            })?;
        }
        let mut slots = vec![pair.first; self.stops.len()];
        let mut slot = pair.last;
        let mut done = self.all();
        for position in (1..self.stops.len()).rev() {
            slots[position] = slot;
            done = done.without(self.stop_after(self.all().minus(done), slot, Backward));
            if position > 1 {
                let lanes = visited.get(&(0, done)).zip(reached.get(&(0, done)));
                let (left, arrived) = lanes.ok_or_else(|| Error::internal("a tour could not be retraced"))?;
                let target = self.waypoints(position, Forward).subset(&[slot]);
                let sweep = self.context.sweep(self.waypoints(position - 1, Forward), &target, Forward);
                slot = self.context.problem.router(self.router).origin(sweep, left, arrived[slot])?;
            }
        }
        Ok(slots)
    }
}
