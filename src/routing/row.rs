//! What a spread takes and gives.

use crate::geometry::Cost;

/// One cost for each waypoint of a set.
pub type Row = Vec<Cost>;

pub fn slices(rows: &[Row]) -> Vec<&[Cost]> {
    rows.iter().map(Vec::as_slice).collect()
}
