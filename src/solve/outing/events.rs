//! What the outing algorithms report as they run. [`super::narrator`] makes a trace of it.

use super::anchors::{Anchor, Near};
use super::rows::Rows;
use super::search::Search;
use crate::geometry::{Bounds, Cost, Ellipse, Total};
use crate::solve::retrieval::Entry;
use crate::solve::{Outcome, Unwatched, Visit};

/// Events only borrow what the algorithm has anyway, so reporting costs nothing. A first stop is given by its slot.
pub enum Event<'a> {
    /// `auto`: every member's way to each first stop and from each last is known.
    EnviesKnown { pairs: usize },
    /// `auto`: each first stop's least envy has been held against the threshold.
    ThresholdApplied { max_envy: Cost, least_envy: &'a [Cost] },
    /// `auto`: the first stops from which the shared way was computed, in that order.
    SharedWaysComputed { rows: &'a Rows<'a> },
    /// `auto`: no first stop that still waits can beat the last plan wanted.
    SearchStopped { search: &'a Search, rows: &'a Rows<'a>, last_plan: &'a [Cost] },

    /// `exhaustive`: how many combinations there are.
    CombinationsCounted(u128),
    /// `exhaustive`: all combinations up to this first stop are tried. The cheapest feasible has a judged total.
    FirstStopTried { first: &'a Visit, tried: u128, feasible: u128, cheapest: Option<&'a (Total, Vec<Visit>)> },

    /// `four-partite`: the layers of the graph are joined.
    GraphBuilt,
    /// `four-partite`, and `auto` with one stop: every path has its costs.
    MatrixFilled { paths: usize },
    /// `four-partite`: whether each path is Pareto-optimal.
    PathsCompared { optimal: &'a [bool] },

    /// `gnn` and `ellipse`: a node of the R*-tree is opened.
    NodeRead(Bounds),
    /// `gnn`: `stop` has the least `sum` of costs to the anchors, of the slots that had to be `costed`.
    NearestFound { stop: &'a Visit, near: Near, anchors: &'a [Anchor], sum: Total, costed: &'a [usize] },
    /// `ellipse`: a ring of places is taken in. All within `known` are in.
    RingTaken { ring: &'a [Entry], known: Ellipse, best: Option<&'a Outcome> },
}

pub trait Observer {
    fn note(&mut self, event: Event<'_>);

    fn is_watching(&self) -> bool {
        true
    }
}

impl Observer for Unwatched {
    fn is_watching(&self) -> bool {
        false
    }

    fn note(&mut self, _: Event<'_>) {}
}
