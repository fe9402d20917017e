//! An index over things that are already stored near their neighbours.
//!
//! It is only the boxes of runs of items, and of runs of runs. Unlike an R-tree it is built in one
//! pass and stored as plain bytes, which lets a large map open from the cache at once.

use serde::{Deserialize, Serialize};
use std::ops::Range;

const RUN: usize = 16;

/// A rectangle on an integer grid.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct GridBox {
    pub min: [i32; 2],
    pub max: [i32; 2],
}

impl GridBox {
    const EMPTY: Self = Self { min: [i32::MAX; 2], max: [i32::MIN; 2] };

    pub fn around(points: &[[i32; 2]]) -> Self {
        points.iter().fold(Self::EMPTY, |all, &point| all.with(Self { min: point, max: point }))
    }

    fn with(self, other: Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }

    pub fn meets(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }
}

/// A sort key that keeps near points near each other.
pub fn morton(point: [i32; 2]) -> u64 {
    let spread = |value: i32| {
        let mut bits = u64::from(value.cast_unsigned() ^ (1 << 31));
        bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
        bits = (bits | bits << 8) & 0x00ff_00ff_00ff_00ff;
        bits = (bits | bits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
        bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
        (bits | bits << 1) & 0x5555_5555_5555_5555
    };
    spread(point[0]) | spread(point[1]) << 1
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct BoxTree {
    items: usize,
    /// From the runs of items up to a level of at most one run.
    levels: Vec<Level>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Level(#[serde(with = "crate::support::pod")] Vec<GridBox>);

impl BoxTree {
    pub fn new(items: usize, box_of: impl Fn(usize) -> GridBox) -> Self {
        let runs = |count: usize, box_of: &dyn Fn(usize) -> GridBox| {
            let run = |run| children(run, count).map(box_of).fold(GridBox::EMPTY, GridBox::with);
            Level((0..count.div_ceil(RUN)).map(run).collect())
        };
        let mut levels = vec![runs(items, &box_of)];
        while let Some(Level(below)) = levels.last().filter(|level| level.0.len() > RUN) {
            levels.push(runs(below.len(), &|index| below[index]));
        }
        Self { items, levels }
    }

    /// Visits, in order, every item that meets `area`, and some of their neighbours.
    pub fn visit(&self, area: &GridBox, visit: &mut impl FnMut(usize)) {
        if let Some(top) = self.levels.last() {
            self.descend(self.levels.len() - 1, 0..top.0.len(), area, visit);
        }
    }

    fn descend(&self, level: usize, runs: Range<usize>, area: &GridBox, visit: &mut impl FnMut(usize)) {
        for run in runs.filter(|&run| self.levels[level].0[run].meets(area)) {
            match level.checked_sub(1) {
                Some(below) => self.descend(below, children(run, self.levels[below].0.len()), area, visit),
                None => children(run, self.items).for_each(&mut *visit),
            }
        }
    }
}

fn children(run: usize, count: usize) -> Range<usize> {
    run * RUN..count.min((run + 1) * RUN)
}
