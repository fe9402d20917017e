//! The pass up and the pass down, on several lanes at once.
//!
//! Invariant: a cut-out's arcs are ordered from the top down. So in either pass a node's cost is final
//! before it is read.
//!
//! Cost: O(a + s + t) vector steps for each [`WIDEST`] lanes, for s sources, t targets and a arcs in their cut-outs.

use super::{Cutout, Hierarchy};
use crate::geometry::Cost;
use crate::routing::lanes::{LaneTable, WIDEST, relax};
use crate::routing::{Direction, Row, Sweep, Waypoints};
use crate::support::Result;
use rayon::prelude::*;

/// Below this many arcs a pass is over before another core could start.
const PARALLEL_ARCS: usize = 4000;

impl Hierarchy {
    pub(in crate::routing) fn spread(&self, sweep: Sweep<'_>, lanes: &[&[Cost]], arch: pulp::Arch) -> Result<Vec<Row>> {
        sweep.control.check()?;
        let up = self.cutout(sweep.from, sweep.direction);
        let down = self.cutout(sweep.to, sweep.direction.reversed());
        debug_assert!(up.is_top_down());
        debug_assert!(down.is_top_down());
        debug_assert!(lanes.iter().all(|lane| lane.len() == sweep.from.len()));
        let bridge = up.bridge_to(down);
        let pass = |lanes: &[&[Cost]]| {
            sweep.control.check()?;
            Ok(arch.dispatch(Pass { up, down, bridge: &bridge, lanes, targets: sweep.to.len() }))
        };
        let passes: Result<Vec<Vec<Row>>> = match up.arcs.len() + down.arcs.len() {
            _ if lanes.len() <= WIDEST => return pass(lanes),
            ..PARALLEL_ARCS => lanes.chunks(WIDEST).map(pass).collect(),
            _ => lanes.par_chunks(WIDEST).map(pass).collect(),
        };
        Ok(passes?.into_iter().flatten().collect())
    }

    /// Forwards, what can be reached upwards from the waypoints; backwards, what reaches them downwards.
    fn cutout<'a>(&self, waypoints: &'a Waypoints, direction: Direction) -> &'a Cutout {
        let hops = waypoints.iter().map(|waypoint| waypoint.hops(direction));
        waypoints.cutouts[direction as usize].get_or_init(|| Cutout::new(self.upwards(direction), hops))
    }
}

struct Pass<'a> {
    up: &'a Cutout,
    down: &'a Cutout,
    bridge: &'a [(u32, u32)],
    lanes: &'a [&'a [Cost]],
    targets: usize,
}

impl pulp::WithSimd for Pass<'_> {
    type Output = Vec<Row>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Vec<Row> {
        match self.lanes.len() {
            0..=1 => self.run::<1>(),
            2..=4 => self.run::<4>(),
            5..=8 => self.run::<8>(),
            _ => self.run::<WIDEST>(),
        }
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn run<const LANES: usize>(&self) -> Vec<Row> {
        let sources = LaneTable::<LANES>::of_rows(self.lanes);
        let up = &mut *LaneTable::blank(self.up.node_count());
        for arc in &self.up.waypoint_arcs {
            relax(&mut up[arc.higher as usize], sources[arc.lower as usize], arc.cost);
        }
        for arc in self.up.arcs.iter().rev() {
            let below = up[arc.lower as usize];
            relax(&mut up[arc.higher as usize], below, arc.cost);
        }
        let down = &mut *LaneTable::blank(self.down.node_count());
        for &(from, to) in self.bridge {
            down[to as usize] = up[from as usize];
        }
        for arc in &self.down.arcs {
            let above = down[arc.higher as usize];
            relax(&mut down[arc.lower as usize], above, arc.cost);
        }
        let mut targets = LaneTable::blank(self.targets);
        for arc in &self.down.waypoint_arcs {
            relax(&mut targets[arc.lower as usize], down[arc.higher as usize], arc.cost);
        }
        targets.rows(self.lanes.len())
    }
}
