//! What the meetup algorithms report as they run. [`super::narrator`] makes a trace of it.

use super::venues::Standing;
use crate::geometry::Cost;
use crate::solve::Unwatched;

/// A `venue` is a slot; `longest` is the longest trip to it, and `bound` a lower bound on that.
pub enum Event<'a> {
    /// `auto`: every member's cost to every venue is known.
    AllVenuesSwept,

    /// The venues that all can reach, by ascending lower bound.
    LowerBoundsKnown(&'a [(Cost, usize)]),

    /// `every-venue`: one more venue has its routes.
    VenueTried { venue: usize, longest: Cost, standing: Standing<'a> },

    /// `circle-filter`: greedy routes to the first meeting point give the circles their first radius.
    GreedyToFirstVenue { venue: usize, longest: Cost, radius: Cost },
    /// `circle-filter`: the venue at which greedy routes do best may shrink them.
    GreedyToBestVenue { venue: usize, longest: Cost, radius: Cost },
    /// `circle-filter`: a venue inside every circle has its optimal routes.
    InsideAllCircles { venue: usize, longest: Cost, radius: Cost, standing: Standing<'a> },

    /// `lower-bound`: the venue with the next bound has its routes.
    BoundExamined { venue: usize, bound: Cost, longest: Cost, standing: Standing<'a> },
    /// `lower-bound`: the next bound is above the cutoff.
    BoundAboveCutoff { venue: usize, bound: Cost, standing: Standing<'a> },

    /// `approximate`: the venue with the next bound has routes, of which so many are optimal.
    Approximated { venue: usize, bound: Cost, longest: Cost, optimal_routes: usize, standing: Standing<'a> },
    /// `approximate`: `lambda` times the next bound reaches the cutoff.
    BoundNearCutoff { venue: usize, bound: Cost, standing: Standing<'a> },
}

pub trait Observer {
    fn note(&mut self, event: Event<'_>);
}

impl Observer for Unwatched {
    fn note(&mut self, _: Event<'_>) {}
}
