//! A contraction hierarchy (Geisberger, Sanders, Schultes and Delling), queried as RPHAST does
//! (Delling, Goldberg and Werneck).
//!
//! Nodes are ranked. Between any two nodes some shortest path climbs in rank and then falls, so a
//! spread is one pass up from the sources and one down to the targets, with no heap.
//!
//! Invariant: every arc that is kept leads to a higher rank, and a shortcut skips a node below both its ends.
//!
//! Cost: O(a log a + k d) for a path of k arcs, with a arcs above its ends and d arcs at a node.

mod contract;
mod cutout;
mod sweep;
mod upwards;

pub use cutout::Cutout;
pub use upwards::Hierarchy;
