//! The last stops in nested groups of neighbours, each with bounds that hold for all its pairs with any first stop.
//!
//! Neighbours cost each member about the same, so a plan that beats one of them often beats the whole group. Among
//! thousands of last stops that makes `pareto` quicker than vector loops over all of them do.

use super::bounds::End;
use super::pairs::Pairs;
use crate::geometry::{Bounds, Cost, Point, Total};
use crate::solve::Rank;

use std::ops::Range;

pub struct Groups {
    /// The last stops that some plan might use. Each group is a run of them.
    lasts: Vec<usize>,
    /// Each comes after its halves.
    groups: Vec<Group>,
    /// By group, then by member; the members' mean follows theirs.
    extremes: Vec<Extremes>,
    lanes: usize,
}

struct Group {
    run: Range<usize>,
    halves: Option<[usize; 2]>,
    /// The least sum of the members' ways home, and the least bound on a plan's total.
    least_sum: Total,
    least_total: Total,
}

/// One member's costs over the last stops of a group.
#[derive(Clone, Copy)]
struct Extremes {
    least_home: Cost,
    most_home: Cost,
    /// From their start to the last stop, and on the whole trip.
    least_inward: Cost,
    least_trip: Cost,
    /// Their way home less the members' mean, which varies far less within a group than the way itself.
    least_excess: i32,
    most_excess: i32,
}

/// The best that the pairs of one first stop and one group could do.
#[derive(Clone, Copy)]
pub struct AtBest<'a> {
    pub envy: Cost,
    pub total: Total,
    through: Cost,
    /// The members' ways to the first stop.
    there: &'a [Cost],
    extremes: &'a [Extremes],
}

impl AtBest<'_> {
    pub fn rank(&self) -> Rank {
        (self.envy.0.into(), self.total.0)
    }

    #[inline]
    pub fn cost(&self, member: usize) -> Cost {
        let extremes = &self.extremes[member];
        (self.there[member] + self.through + extremes.least_home).max(extremes.least_trip)
    }
}

impl Extremes {
    fn with(self, other: Self) -> Self {
        Self {
            least_home: self.least_home.min(other.least_home),
            most_home: self.most_home.max(other.most_home),
            least_inward: self.least_inward.min(other.least_inward),
            least_trip: self.least_trip.min(other.least_trip),
            least_excess: self.least_excess.min(other.least_excess),
            most_excess: self.most_excess.max(other.most_excess),
        }
    }
}

impl Groups {
    pub fn new(pairs: &Pairs<'_>, end: &End) -> Self {
        let layer = &pairs.lasts;
        let possible = (0..layer.len()).filter(|&last| end.is_possible(last));
        let mut placed: Vec<(usize, Point)> = possible.map(|last| (last, layer.point(last))).collect();
        let mut groups = Self { lasts: Vec::new(), groups: Vec::new(), extremes: Vec::new(), lanes: end.members() + 1 };
        if !placed.is_empty() {
            groups.add(pairs, end, &mut placed);
        }
        groups
    }

    /// Adds the group of some last stops, and all the groups within it. Returns its number.
    fn add(&mut self, pairs: &Pairs<'_>, end: &End, placed: &mut [(usize, Point)]) -> usize {
        if placed.len() <= pairs.context.problem.tuning.smallest_group {
            self.add_smallest(pairs, end, placed);
            return self.groups.len() - 1;
        }
        let size = Bounds::around(placed.iter().map(|&(_, point)| point)).size();
        let along = |point: Point| if size.x > size.y { point.x } else { point.y };
        let middle = placed.len() / 2;
        placed.select_nth_unstable_by(middle, |a, b| along(a.1).total_cmp(&along(b.1)));
        let (low, high) = placed.split_at_mut(middle);
        let halves = [self.add(pairs, end, low), self.add(pairs, end, high)];
        for lane in 0..self.lanes {
            let [low, high] = halves.map(|half| self.extremes[half * self.lanes + lane]);
            self.extremes.push(low.with(high));
        }
        let [low, high] = halves.map(|half| &self.groups[half]);
        self.groups.push(Group {
            run: low.run.start..high.run.end,
            halves: Some(halves),
            least_sum: low.least_sum.min(high.least_sum),
            least_total: low.least_total.min(high.least_total),
        });
        self.groups.len() - 1
    }

    fn add_smallest(&mut self, pairs: &Pairs<'_>, end: &End, placed: &[(usize, Point)]) {
        let lasts = || placed.iter().map(|&(last, _)| last);
        for lane in 0..self.lanes {
            // The way back to a vehicle is not in the rows, and may be of any length.
            let is_open_ended = lane < end.members() && pairs.own.takes_the_way_back(lane);
            let of_last = |last: usize| {
                let home = end.own[lane][last];
                let excess = home.0 as i32 - end.own[self.lanes - 1][last].0 as i32;
                Extremes {
                    least_home: home,
                    most_home: home,
                    least_inward: end.beyond[lane][last],
                    least_trip: end.member_bound(lane, last),
                    least_excess: excess,
                    most_excess: if is_open_ended { i32::MAX } else { excess },
                }
            };
            self.extremes.extend(lasts().map(of_last).reduce(Extremes::with));
        }
        self.groups.push(Group {
            run: self.lasts.len()..self.lasts.len() + placed.len(),
            halves: None,
            least_sum: lasts().map(|last| end.sums[last]).fold(Total::NEVER, Total::min),
            least_total: lasts().map(|last| end.total_bound(last)).fold(Total::NEVER, Total::min),
        });
        self.lasts.extend(lasts());
    }

    /// Goes through the groups for one first stop. Of two halves, the fairer comes first.
    pub fn descent(&self, firsts: &End, first: usize) -> Descent<'_> {
        let mut descent = Descent {
            groups: self,
            there: firsts.own.iter().map(|row| row[first]).collect(),
            onward: firsts.beyond.iter().map(|row| row[first]).collect(),
            sum: firsts.sums[first],
            waiting: Vec::with_capacity(16),
        };
        if let Some(all) = self.groups.len().checked_sub(1) {
            descent.waiting.push((descent.least_envy(all), all));
        }
        descent
    }
}

pub struct Descent<'a> {
    groups: &'a Groups,
    /// By member, then for their mean: the way to the first stop, and the least from there on.
    there: Vec<Cost>,
    onward: Vec<Cost>,
    sum: Total,
    /// Each with its least envy. The next is last.
    waiting: Vec<(Cost, usize)>,
}

impl<'a> Descent<'a> {
    /// The last stops of the next smallest group that is wanted, as are all the groups around it.
    pub fn next(&mut self, mut is_wanted: impl FnMut(AtBest<'_>) -> bool) -> Option<&'a [usize]> {
        while let Some((envy, group)) = self.waiting.pop() {
            if !is_wanted(self.at_best(group, envy)) {
                continue;
            }
            let group = &self.groups.groups[group];
            let Some(halves) = group.halves else { return Some(&self.groups.lasts[group.run.clone()]) };
            let [one, other] = halves.map(|half| (self.least_envy(half), half));
            self.waiting.extend([one.max(other), one.min(other)]);
        }
        None
    }

    fn extremes(&self, group: usize) -> &'a [Extremes] {
        &self.groups.extremes[group * self.groups.lanes..][..self.groups.lanes]
    }

    fn least_envy(&self, group: usize) -> Cost {
        let mut dearest = i64::MIN;
        let mut cheapest = i64::MAX;
        for (extremes, there) in self.extremes(group).iter().zip(&self.there[..self.groups.lanes - 1]) {
            dearest = dearest.max(i64::from(there.0) + i64::from(extremes.least_excess));
            cheapest = cheapest.min(i64::from(there.0) + i64::from(extremes.most_excess));
        }
        Cost::capped((dearest - cheapest).max(0) as u64)
    }

    fn at_best(&self, group: usize, envy: Cost) -> AtBest<'_> {
        let extremes = self.extremes(group);
        let mut through = Cost::ZERO;
        for ((extremes, there), onward) in extremes.iter().zip(&self.there).zip(&self.onward) {
            through.0 = through.0.max(extremes.least_inward.0.saturating_sub(there.0));
            through.0 = through.0.max(onward.0.saturating_sub(extremes.most_home.0));
        }
        let members = extremes.len() as u64 - 1;
        let Group { least_sum, least_total, .. } = self.groups.groups[group];
        let total = Total(self.sum.0 + least_sum.0 + members * u64::from(through.0)).max(least_total);
        AtBest { envy, total, through, there: &self.there, extremes }
    }
}
