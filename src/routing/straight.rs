//! The router for the metric `straight`: no roads, only lengths.
//!
//! A spread is a branch and bound for each target, over a tree of the sources.
//!
//! Invariant: no length on the map is less than that in the plane, so the distance to a box is a lower bound.
//!
//! Cost: O(s + t log s) for each lane from s sources to t targets if the bounds prune well, and O(s t) at worst.

use super::components::ComponentId;
use super::point_tree::{PointTree, ROOT};
use super::{Leg, Location, Manner, Router, Row, Sweep, Waypoint};
use crate::geometry::{Bounds, Cost, Frame, Surface, Unit, UnitKind, distance};
use crate::scenario::MOST_STOPS;
use crate::support::{Result, fingerprint};
use rayon::prelude::*;

pub struct Straight {
    frame: Frame,
    unit: Unit,
    span: f64,
}

impl Straight {
    /// `extent` must hold every waypoint, in map coordinates.
    pub fn new(frame: Frame, extent: Bounds) -> Self {
        let (span, unit) = if frame.surface == Surface::Earth {
            let degrees = extent.size().x + extent.size().y;
            (degrees.min(180.0) * crate::geometry::METRES_PER_DEGREE, Unit::METRES)
        } else {
            let span = distance(extent.min, extent.max).max(1e-9);
            // A power of two, so that moving one member seldom changes what a tick is.
            let finest = f64::from(Cost::NEVER.0) / (span * (MOST_STOPS + 2) as f64);
            (span, Unit { kind: UnitKind::File, ticks: finest.log2().floor().exp2() })
        };
        Self { frame, unit, span }
    }

    pub fn unit(&self) -> Unit {
        self.unit
    }

    fn cost(&self, from: &Waypoint, to: &Waypoint) -> Cost {
        Cost::at_least(self.frame.length(from.at, to.at) * self.unit.ticks)
    }

    fn spread_lane(&self, sweep: Sweep<'_>, tree: &PointTree, lane: &[Cost]) -> Result<Row> {
        debug_assert_eq!(lane.len(), sweep.from.len());
        let mut least = vec![Cost::NEVER; tree.boxes.len()];
        let leaves = tree.boxes.len() / 2;
        for node in (ROOT..tree.boxes.len()).rev() {
            least[node] = match node.checked_sub(leaves) {
                Some(leaf) => tree.leaf(leaf).iter().map(|&source| lane[source]).fold(Cost::NEVER, Cost::min),
                None => least[2 * node].min(least[2 * node + 1]),
            };
        }
        let mut stack = Vec::new();
        let mut row = Vec::with_capacity(sweep.to.len());
        for (round, target) in sweep.to.iter().enumerate() {
            sweep.control.check_at(round * 64)?;
            let mut best = sweep.limit + Cost(1);
            stack.push((self.bound(tree, &least, ROOT, target), ROOT));
            while let Some((at_least, node)) = stack.pop() {
                if at_least >= best {
                    continue;
                }
                if let Some(leaf) = node.checked_sub(leaves) {
                    for &source in tree.leaf(leaf) {
                        if lane[source] < best {
                            best = best.min(lane[source] + self.cost(&sweep.from[source], target));
                        }
                    }
                } else {
                    let left = (self.bound(tree, &least, 2 * node, target), 2 * node);
                    let right = (self.bound(tree, &least, 2 * node + 1, target), 2 * node + 1);
                    // The more promising child is taken first.
                    stack.extend([left.max(right), left.min(right)]);
                }
            }
            row.push(best);
        }
        Ok(row)
    }

    /// No source below `node` gets to `target` for less. `least` holds the least cost below each node.
    #[inline]
    fn bound(&self, tree: &PointTree, least: &[Cost], node: usize, target: &Waypoint) -> Cost {
        least[node] + Cost::capped((tree.boxes[node].distance_to(target.plane) * self.unit.ticks) as u64)
    }
}

impl Router for Straight {
    fn key(&self) -> u64 {
        fingerprint(&("straight", self.unit.ticks.to_bits()))
    }

    fn join(&self, location: Location, _metres: f64) -> Option<Waypoint> {
        Some(Waypoint {
            component: Some(ComponentId(0)),
            ..Waypoint::cut_off(location.at, self.frame.plane_from_map(location.at))
        })
    }

    fn length_factor(&self) -> f64 {
        self.unit.ticks
    }

    fn dearest_trip(&self) -> u64 {
        (self.span * self.unit.ticks).ceil() as u64
    }

    fn spread(&self, sweep: Sweep<'_>, lanes: &[&[Cost]]) -> Result<Vec<Row>> {
        let tree = sweep
            .from
            .tree
            .get_or_init(|| PointTree::new(&Vec::from_iter(sweep.from.iter().map(|source| source.plane))));
        let lane = |lane: &&[Cost]| self.spread_lane(sweep, tree, lane);
        let mut rows: Vec<Row> = match sweep.to.len() {
            0..256 => lanes.iter().map(lane).collect::<Result<_>>()?,
            _ => lanes.par_iter().map(lane).collect::<Result<_>>()?,
        };
        sweep.trim(&mut rows);
        Ok(rows)
    }

    fn legs(&self, sweep: Sweep<'_>, _clock: Cost) -> Result<Vec<Leg>> {
        let (from, to) = sweep.travelled();
        Ok(vec![Leg { manner: Manner::Street(None), cost: self.cost(from, to), path: vec![from.at, to.at] }])
    }
}
