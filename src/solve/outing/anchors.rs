//! The positions that `gnn` wants its next stop to be near.

use crate::geometry::{Bounds, Cost, Point, Total};
use crate::routing::Direction::{self, Forward};
use crate::routing::{Row, Waypoints};
use crate::solve::context::sums_by_slot;
use crate::solve::{Context, Layer, Problem, Visit};
use crate::support::Result;

/// What a stop should be near.
#[derive(Clone, Copy)]
pub enum Near {
    Starts,
    StopBefore,
    Ends,
    StartsAndEnds,
}

impl std::fmt::Display for Near {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Starts => "the starts",
            Self::StopBefore => "the stop before",
            Self::Ends => "the ends",
            Self::StartsAndEnds => "the starts and ends",
        })
    }
}

/// One position that the next stop should be near.
pub struct Anchor {
    waypoints: Waypoints,
    router: usize,
    /// Forwards, travel goes from the anchor to the stop.
    direction: Direction,
    pub member: Option<usize>,
}

impl Anchor {
    pub fn after(router: usize, stop: &Visit) -> Self {
        Self { waypoints: stop.alone(router), router, direction: Forward, member: None }
    }

    pub fn point(&self) -> Point {
        self.waypoints[0].plane
    }

    pub fn costs(&self, context: &Context<'_>, places: &Waypoints) -> Result<Row> {
        context.around(self.router, &self.waypoints, places, self.direction)
    }

    pub fn cost(&self, context: &Context<'_>, stop: &Visit) -> Result<Cost> {
        Ok(self.costs(context, &stop.alone(self.router))?[0])
    }
}

/// Forwards the members' starts; backwards their ends.
pub fn homes(problem: &Problem, direction: Direction) -> impl Iterator<Item = Anchor> {
    problem.members.iter().enumerate().map(move |(index, member)| {
        let (router, home) = member.home(direction);
        Anchor { waypoints: home.subset(&[0]), router, direction, member: Some(index) }
    })
}

/// For each place, the sum of its costs to the anchors.
pub fn sums(context: &Context<'_>, anchors: &[Anchor], places: &Layer) -> Result<Vec<Total>> {
    let mut rows = Vec::new();
    for anchor in anchors {
        rows.push(anchor.costs(context, &places.waypoints[anchor.router])?);
    }
    Ok(sums_by_slot(&rows))
}

/// The least sum of straight lines to the anchors, from anywhere in `bounds`.
pub fn straight_sum(anchors: &[Anchor], bounds: Bounds) -> f64 {
    anchors.iter().map(|anchor| bounds.distance_to(anchor.point())).sum()
}
