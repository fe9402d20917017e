//! The parts of an outing that each member travels alone: the way there, and the way home.
//!
//! This is the one place that works out what they cost. One whose vehicle has stayed at the first stop goes back
//! there from the last, and then home. So a member's own ways have up to three terms: one by the first stop, one by
//! the last, and the way back, which depends on both and is the same for all who take it.

use crate::geometry::{Cost, Total};
use crate::routing::{Direction::Backward, Row};
use crate::solve::WayHome;
use crate::solve::{Context, Homeward, Layer, Outing};
use crate::support::{Result, fingerprint};
use std::sync::Arc;

pub struct OwnWays<'a> {
    homeward: &'a [Homeward],
    /// How many members take the way back.
    pub returning: usize,
    /// By member, then by first stop.
    pub by_first: Vec<Arc<Row>>,
    /// By member, then by last stop. Zero for those who take the way back.
    pub by_last: Vec<Arc<Row>>,
}

impl<'a> OwnWays<'a> {
    pub fn new(context: &Context<'_>, outing: &'a Outing, firsts: &Layer, lasts: &Layer) -> Result<Self> {
        let (by_first, by_last) = rayon::join(|| by_first(context, outing, firsts), || by_last(context, outing, lasts));
        Ok(Self { homeward: &outing.homeward, returning: outing.returning(), by_first: by_first?, by_last: by_last? })
    }

    /// Whether `by_last` is only a lower bound on what follows the last stop.
    pub fn takes_the_way_back(&self, member: usize) -> bool {
        match self.homeward[member] {
            Homeward::FromTheLastStop => false,
            Homeward::FromTheFirstStop => true,
        }
    }

    /// What follows each last stop, given the way `back` from each to one first stop.
    #[inline]
    pub fn after<'b>(&'b self, member: usize, back: &'b [Cost]) -> &'b [Cost] {
        if self.takes_the_way_back(member) { back } else { &self.by_last[member] }
    }

    /// The member's whole cost but for the shared part, given the way `back` from `last` to `first`.
    pub fn cost(&self, member: usize, first: usize, last: usize, back: Cost) -> Cost {
        let after = if self.takes_the_way_back(member) { back } else { self.by_last[member][last] };
        self.by_first[member][first] + after
    }

    /// What a way `back` adds to the total.
    #[inline]
    pub fn total_of(&self, back: Cost) -> Total {
        Total(self.returning as u64 * u64::from(back.0))
    }
}

/// By member: the way to each first stop, and the way home if it begins there.
pub fn by_first(context: &Context<'_>, outing: &Outing, firsts: &Layer) -> Result<Vec<Arc<Row>>> {
    let mut rows = context.arrivals(firsts)?;
    for (index, member) in context.problem.members.iter().enumerate() {
        match outing.homeward[index] {
            Homeward::FromTheLastStop => {}
            Homeward::FromTheFirstStop => {
                let WayHome { router, end } = &member.way_home;
                let places = &firsts.waypoints[*router];
                let key = fingerprint(&("drive home", context.problem.router(*router).key(), end.key(), places.key()));
                let home = context.memo.row(key, || context.around(*router, end, places, Backward))?;
                rows[index] = Arc::new(rows[index].iter().zip(home.iter()).map(|(&to, &from)| to + from).collect());
            }
        }
    }
    Ok(rows)
}

/// By member: the way home from each last stop, if it begins there.
pub fn by_last(context: &Context<'_>, outing: &Outing, lasts: &Layer) -> Result<Vec<Arc<Row>>> {
    let mut rows = context.departures(lasts, outing.parting())?;
    for (row, homeward) in rows.iter_mut().zip(&outing.homeward) {
        match homeward {
            Homeward::FromTheLastStop => {}
            Homeward::FromTheFirstStop => *row = Arc::new(vec![Cost::ZERO; lasts.len()]),
        }
    }
    Ok(rows)
}
