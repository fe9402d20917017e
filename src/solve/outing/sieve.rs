//! The best pair of one first stop that is neither taken nor beaten, by the best that is known of `through`.
//!
//! [`Leftovers::offer`] is the one rule for which pair that is. The last stops are put to it all in a row, or where
//! there are thousands and rivals can beat many at once, group by group.

use super::bounds::PairBounds;
use super::groups::{AtBest, Groups};
use super::lanes::Spans;
use super::pairs::{Beginning, Pairs};
use super::rows::Rows;
use super::tour::Pair;
use crate::geometry::{Cost, Total};
use crate::routing::Row;
use crate::solve::choice::Rivals;
use crate::solve::{Criterion, Goal, Rank, Score};
use fixedbitset::FixedBitSet;

pub struct Sieve {
    leftovers: Leftovers,
    lasts: Lasts,
}

/// What is known of a first stop's best pair that is left.
#[derive(Clone, Copy)]
pub enum Best {
    Pair(Rank, usize),
    AtLeast(Rank),
}

/// The best pair so far of the first stop in hand: its rank, and its last stop.
type Leader = Option<(Rank, usize)>;

/// Which pairs are still in the running.
struct Leftovers {
    goal: Goal,
    /// By first stop: the last stops that have been taken with it, or beaten.
    struck: Vec<FixedBitSet>,
    /// By last stop: whether it is beaten with every first stop.
    beaten_lasts: Vec<bool>,
    rivals: Rivals,
}

enum Lasts {
    InARow(InARow),
    InGroups(InGroups),
}

#[derive(Default)]
struct InARow {
    spans: Spans,
    scratch: Row,
}

struct InGroups {
    groups: Groups,
    /// Groups of more envy than this are not opened yet. It doubles as the search reaches it.
    horizon: Cost,
}

/// Such a search needs no bound on each first stop's envy.
pub fn goes_by_groups(pairs: &Pairs<'_>, goal: Goal) -> bool {
    let is_for_the_least_envy = goal.unbeaten_only && goal.criterion == Criterion::Envy;
    is_for_the_least_envy && pairs.lasts.len() >= pairs.context.problem.tuning.least_grouped
}

impl Sieve {
    pub fn new(rows: &Rows<'_>, goal: Goal) -> Self {
        let pairs = rows.pairs;
        let leftovers = Leftovers {
            goal,
            struck: vec![FixedBitSet::new(); pairs.firsts.len()],
            beaten_lasts: vec![false; pairs.lasts.len()],
            rivals: Rivals::default(),
        };
        let lasts = if goes_by_groups(pairs, goal) {
            Lasts::InGroups(InGroups { groups: Groups::new(pairs, &rows.bounds.lasts), horizon: Cost::ZERO })
        } else {
            Lasts::InARow(InARow::default())
        };
        Self { leftovers, lasts }
    }

    pub fn goal(&self) -> Goal {
        self.leftovers.goal
    }

    pub fn into_rivals(self) -> Rivals {
        self.leftovers.rivals
    }

    pub fn strike(&mut self, pair: Pair) {
        self.leftovers.struck[pair.first].grow_and_insert(pair.last);
    }

    pub fn add_rival(&mut self, bounds: &PairBounds, costs: Vec<Cost>) {
        debug_assert!(self.goal().unbeaten_only);
        let total = Total::of(costs.iter().copied());
        for (last, beaten) in self.leftovers.beaten_lasts.iter_mut().enumerate() {
            if !*beaten && total < bounds.lasts.total_bound(last) {
                *beaten = (0..costs.len()).all(|member| costs[member] <= bounds.lasts.member_bound(member, last));
            }
        }
        if let Lasts::InGroups(InGroups { horizon, .. }) = &mut self.lasts
            && *horizon == Cost::ZERO
        {
            // The answer's envy is seldom far below that of the cheapest plan, which is the first rival.
            *horizon = Cost(Score::of(&costs).envy.0 / 3);
        }
        self.leftovers.rivals.add(costs);
    }

    pub fn is_beaten_wherever_it_ends(&mut self, bounds: &PairBounds, first: usize) -> bool {
        let firsts = &bounds.firsts;
        self.leftovers.rivals.beat(firsts.total_bound(first), |member| firsts.member_bound(member, first))
    }

    /// No pair of this first stop that is left ranks below `bound`.
    pub fn best(&mut self, rows: &Rows<'_>, beginning: &Beginning<'_>, bound: Rank) -> Option<Best> {
        match &mut self.lasts {
            Lasts::InARow(lasts) => lasts.best(&mut self.leftovers, rows, beginning),
            Lasts::InGroups(lasts) => lasts.best(&mut self.leftovers, rows, beginning, bound),
        }
    }
}

impl Leftovers {
    #[inline]
    fn has(&self, first: usize, last: usize) -> bool {
        !self.beaten_lasts[last] && !self.struck[first].contains(last)
    }

    /// Makes the pair the leader if it can be travelled, is better, and no rival beats it. Says whether it did.
    #[inline]
    fn offer(
        &mut self,
        beginning: &Beginning<'_>,
        last: usize,
        through: Cost,
        score: Score,
        leader: &mut Leader,
    ) -> bool {
        let contender = (score.rank(self.goal.criterion, || beginning.squares(last, through)), last);
        if !score.longest.is_finite() || leader.is_some_and(|leader| leader < contender) {
            return false;
        }
        if self.rivals.beat(score.total, |member| beginning.cost(member, last, through)) {
            self.struck[beginning.first].grow_and_insert(last);
            return false;
        }
        *leader = Some(contender);
        true
    }
}

impl InARow {
    fn best(&mut self, leftovers: &mut Leftovers, rows: &Rows<'_>, beginning: &Beginning<'_>) -> Option<Best> {
        let bounds = rows.bounds;
        let goal = leftovers.goal;
        bounds.spans(beginning, &mut self.spans);
        let through = rows.best_known(beginning, &mut self.scratch);
        let mut leader = None;
        let mut most_envy = goal.max_envy.unwrap_or(Cost::NEVER).min(Cost(Cost::NEVER.0 - 1));
        let mut unseen = 0;
        while let Some(last) = self.spans.next_within(unseen, most_envy) {
            unseen = last + 1;
            if !leftovers.has(beginning.first, last) {
                continue;
            }
            let score = Score {
                total: bounds.total(beginning, last, through[last]),
                longest: self.spans.highest[last] + through[last],
                envy: self.spans.envy[last],
            };
            if leftovers.offer(beginning, last, through[last], score, &mut leader) && goal.criterion == Criterion::Envy
            {
                most_envy = score.envy;
            }
        }
        leader.map(|(rank, last)| Best::Pair(rank, last))
    }
}

impl InGroups {
    fn best(
        &mut self,
        leftovers: &mut Leftovers,
        rows: &Rows<'_>,
        beginning: &Beginning<'_>,
        bound: Rank,
    ) -> Option<Best> {
        let (least_envy, _) = bound;
        if least_envy > self.horizon.0.into() {
            self.horizon = Cost::capped(2 * least_envy as u64);
        }
        let mut descent = self.groups.descent(&rows.bounds.firsts, beginning.first);
        let mut leader: Leader = None;
        let mut least_unopened: Option<Rank> = None;
        loop {
            let is_worth_opening = |group: AtBest<'_>| {
                if leader.is_some_and(|(rank, _)| rank < group.rank())
                    || leftovers.rivals.beat(group.total, |member| group.cost(member))
                {
                    return false;
                }
                if group.envy > self.horizon {
                    least_unopened = Some(least_unopened.map_or(group.rank(), |least| least.min(group.rank())));
                }
                group.envy <= self.horizon
            };
            let Some(lasts) = descent.next(is_worth_opening) else { break };
            for &last in lasts {
                if leftovers.has(beginning.first, last) {
                    let through = rows.best_known_of(beginning, last);
                    let score = Score::of_each(beginning.costs(last, through));
                    leftovers.offer(beginning, last, through, score, &mut leader);
                }
            }
        }
        match leader {
            Some((rank, last)) if least_unopened.is_none_or(|least| rank < least) => Some(Best::Pair(rank, last)),
            _ => least_unopened.map(Best::AtLeast),
        }
    }
}
