//! What the errands algorithms report as they run. [`super::narrator`] makes a trace of it.

use super::schedule::Schedule;
use super::shortlist::Shortlist;
use super::trips::Trips;
use crate::geometry::{Bounds, Cost, Point, Total};
use crate::map::PlaceId;
use crate::solve::trace::Region;
use crate::solve::{Layer, Subset, Unwatched, Visit};
use std::sync::Arc;

/// Events only borrow what the algorithm has anyway, so reporting costs nothing. `alone` is the
/// single-member columns of the tables; `radius` is that of the known circle.
pub enum Event<'a> {
    /// `auto`: the places of least detour already give everyone their direct trip.
    NoDetourNeeded { places: &'a [Arc<Layer>] },
    /// `auto`: the best plan among the places of least detour.
    FirstPlanMade { places: &'a [Arc<Layer>], total: Total },
    /// `auto`: that plan's detours have ruled places out.
    Shortlisted(&'a Shortlist<'a>),
    /// `auto`: the tables are complete.
    Swept { places: &'a [Arc<Layer>], alone: &'a [Vec<Cost>] },

    /// `ellipse`: the table of no errands is filled in.
    DirectTripsKnown { centre: Point, alone: &'a [Vec<Cost>] },
    /// `ellipse`: a node of the R*-tree is opened.
    NodeRead(Bounds),
    /// `ellipse`: a retrieved place lies in no ellipse.
    OutsideEllipses { visit: &'a Visit, radius: f64 },
    /// `ellipse`: a place is taken in, and leaves the tables as they were.
    NoTripShortened { visit: &'a Visit, radius: f64 },
    /// `ellipse`: a place is taken in, and changes the tables. There is no schedule while an errand has no place.
    TablesUpdated {
        visit: &'a Visit,
        radius: f64,
        trips: &'a Trips<'a>,
        schedule: Option<&'a Schedule>,
        ellipses: &'a [Region],
    },
    /// `ellipse`: at this radius the known circle holds every ellipse.
    EllipsesCovered { radius: f64 },

    /// `independent`: one cell of `alone` is filled in.
    TripPlanned {
        member: usize,
        errands: Subset,
        visits: &'a [Visit],
        tried: &'a [PlaceId],
        places_retrieved: u64,
        alone: &'a [Vec<Cost>],
    },
}

pub trait Observer {
    fn note(&mut self, event: Event<'_>);
}

impl Observer for Unwatched {
    fn note(&mut self, _: Event<'_>) {}
}
