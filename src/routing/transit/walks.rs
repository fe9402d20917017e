//! Walks to and from stop points, as the searches read them.

use super::stop_points::StopPointId;
use crate::geometry::Cost;
use crate::support::lists::Lists;

/// The time that it takes to get to a stop point, or to come from there.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Walk {
    pub stop_point: StopPointId,
    pub time: Cost,
}

/// A list for each waypoint of a set, the quickest walk first.
pub type Walks = Lists<Walk>;
