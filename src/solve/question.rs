//! What each of the three queries asks beyond what all have in common.

use super::layer::stays_at;
use super::{Layer, Subset};
use crate::geometry::Cost;
use crate::scenario::{Order, QueryKind};
use std::sync::Arc;

#[derive(Clone)]
pub enum Question {
    Outing(Outing),
    Errands(Errands),
    Meetup(Meetup),
}

#[derive(Clone)]
pub struct Outing {
    /// The router of the shared legs.
    pub router: usize,
    /// That of the way back to a vehicle, which is taken after the last stop.
    pub router_back: usize,
    pub order: Order,
    /// The most that the shared legs may cost.
    pub most_together: Option<Cost>,
    /// The clock by which the group must reach its last stop, and at which it leaves there.
    pub deadline: Option<Cost>,
    /// Whether the whole stay at the last stop must fit before the deadline.
    pub whole_stays: bool,
    /// By member.
    pub homeward: Vec<Homeward>,
}

/// Where a member's own way home from an outing begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Homeward {
    FromTheLastStop,
    /// Their car or bike has stayed there. They go back to it as the group travels.
    FromTheFirstStop,
}

#[derive(Clone)]
pub struct Errands {
    /// By member: the errands that they may not be given.
    pub banned: Vec<Subset>,
    pub stays_count: bool,
    pub baseline: Baseline,
}

/// Ways in which the errands paper's set-up is slower than ours, for the experiment that measures them.
#[derive(Clone, Copy, Default)]
pub struct Baseline {
    /// The R*-tree holds all the map's places, in nodes the size of a disk page.
    pub tree_of_all_places: bool,
    /// `independent` searches once for each order of a subset's errands.
    pub search_for_each_order: bool,
}

#[derive(Clone)]
pub struct Meetup {
    /// By member: their own sequence before the venue.
    pub errands: Vec<Vec<Arc<Layer>>>,
    /// Whether the meeting is at the clock's start, so that the ways run up to then.
    pub meets_at_start: bool,
    pub stays_count: bool,
    pub approximation: Approximation,
}

#[derive(Clone, Copy)]
pub struct Approximation {
    pub lambda: f64,
    pub mu: f64,
}

impl Question {
    pub fn kind(&self) -> QueryKind {
        match self {
            Self::Outing(_) => QueryKind::Outing,
            Self::Errands(_) => QueryKind::Errands,
            Self::Meetup(_) => QueryKind::Meetup,
        }
    }

    pub fn as_outing(&self) -> Option<&Outing> {
        match self {
            Self::Outing(outing) => Some(outing),
            Self::Errands(_) | Self::Meetup(_) => None,
        }
    }

    /// Whether the stays of a member's own errands are part of their cost.
    pub fn stays_count(&self) -> bool {
        match self {
            Self::Outing(_) => false,
            Self::Errands(errands) => errands.stays_count,
            Self::Meetup(meetup) => meetup.stays_count,
        }
    }

    /// By member, the layers that they alone visit. Empty if the query has none.
    pub fn own_errands(&self) -> &[Vec<Arc<Layer>>] {
        match self {
            Self::Outing(_) | Self::Errands(_) => &[],
            Self::Meetup(meetup) => &meetup.errands,
        }
    }
}

impl Meetup {
    /// What the stays at a member's errands add to their cost.
    pub fn counted_stays(&self, member: usize) -> Cost {
        if self.stays_count { stays_at(&self.errands[member]) } else { Cost::ZERO }
    }
}

impl Outing {
    /// How many members go back to the first stop on their way home.
    pub fn returning(&self) -> usize {
        self.homeward.iter().filter(|&&homeward| homeward == Homeward::FromTheFirstStop).count()
    }

    /// The clock at which the ways home begin. Only a timetable makes that matter, and then there is a deadline.
    pub fn parting(&self) -> Cost {
        self.deadline.unwrap_or_default()
    }

    /// When the visit to a last stop begins, if the group `arrives` then.
    pub fn begins_last(&self, last: &Layer, slot: usize, arrives: Cost) -> Cost {
        let Some(end) = self.deadline else { return last.begins(slot, arrives) };
        let begins = last.begins_until(slot, arrives, end);
        if self.whole_stays && begins + last.stay > end { Cost::NEVER } else { begins }
    }
}
