//! Rows of costs laid side by side, so that one vector instruction works on all of them.
//!
//! These are plain loops over arrays. `pulp` compiles their callers once for each instruction set (AVX2, AVX-512,
//! NEON) and picks one at run time, which works only for what is inlined.
//!
//! Invariant: no lane holds more than `Cost::NEVER`, so that a sum of two cannot wrap.

use super::Row;
use crate::geometry::Cost;
use std::ops::{Deref, DerefMut};

/// The most lanes in one pass: one AVX-512 register.
pub const WIDEST: usize = 16;

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct CacheLine([u32; WIDEST]);

/// So many lanes of ticks for each of some items. No item straddles two cache lines.
pub struct LaneTable<const LANES: usize> {
    lines: Vec<CacheLine>,
    items: usize,
}

impl<const LANES: usize> LaneTable<LANES> {
    /// Every cost is endless.
    #[inline(always)]
    pub fn blank(items: usize) -> Self {
        Self { lines: vec![CacheLine([Cost::NEVER.0; WIDEST]); (items * LANES).div_ceil(WIDEST)], items }
    }

    /// The lanes beyond `rows` are endless.
    #[inline(always)]
    pub fn of_rows(rows: &[impl AsRef<[Cost]>]) -> Self {
        debug_assert!(rows.len() <= LANES);
        let mut table = Self::blank(rows.first().map_or(0, |row| row.as_ref().len()));
        for (lane, row) in rows.iter().enumerate() {
            debug_assert_eq!(row.as_ref().len(), table.len(), "the rows are equally long");
            debug_assert!(row.as_ref().iter().all(|&cost| cost <= Cost::NEVER));
            for (lanes, cost) in table.iter_mut().zip(row.as_ref()) {
                lanes[lane] = cost.0;
            }
        }
        table
    }

    #[inline(always)]
    pub fn rows(&self, count: usize) -> Vec<Row> {
        (0..count).map(|lane| self.iter().map(|lanes| Cost(lanes[lane])).collect()).collect()
    }
}

impl<const LANES: usize> Deref for LaneTable<LANES> {
    type Target = [[u32; LANES]];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &bytemuck::cast_slice(&self.lines)[..self.items]
    }
}

impl<const LANES: usize> DerefMut for LaneTable<LANES> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut bytemuck::cast_slice_mut(&mut self.lines)[..self.items]
    }
}

/// Both terms are at most `Cost::NEVER`, so the sum cannot wrap, and the minimum stays at most that.
#[inline(always)]
pub fn relax<const LANES: usize>(known: &mut [u32; LANES], from: [u32; LANES], cost: Cost) {
    debug_assert!(cost <= Cost::NEVER);
    let mut least = *known;
    for lane in 0..LANES {
        least[lane] = least[lane].min(from[lane].wrapping_add(cost.0));
    }
    *known = least;
}

/// Says whether any lane fell.
#[inline(always)]
pub fn lower<const LANES: usize>(known: &mut [u32; LANES], offered: [u32; LANES]) -> bool {
    let mut least = *known;
    let mut changed = 0;
    for lane in 0..LANES {
        least[lane] = least[lane].min(offered[lane]);
        changed |= least[lane] ^ known[lane];
    }
    *known = least;
    changed != 0
}

#[derive(Clone, Copy)]
pub struct Span {
    pub least: u32,
    pub greatest: u32,
}

/// The least and the greatest of the lanes that are below their lane of `ceiling`.
#[inline(always)]
pub fn span_below<const LANES: usize>(lanes: [u32; LANES], ceiling: [u32; LANES]) -> Option<Span> {
    let mut least = u32::MAX;
    let mut greatest = 0;
    for lane in 0..LANES {
        let is_below = lanes[lane] < ceiling[lane];
        least = least.min(if is_below { lanes[lane] } else { u32::MAX });
        greatest = greatest.max(if is_below { lanes[lane] } else { 0 });
    }
    if least <= greatest { Some(Span { least, greatest }) } else { None }
}

/// Some of the lanes, with one bit for each.
#[derive(Clone, Copy, PartialEq)]
pub struct LaneSet(u16);

impl LaneSet {
    pub const EMPTY: Self = Self(0);

    /// The lanes that hold `most` or less.
    #[inline(always)]
    pub fn at_most<const LANES: usize>(lanes: [u32; LANES], most: u32) -> Self {
        let mut bits = 0;
        for (lane, &value) in lanes.iter().enumerate() {
            bits |= u16::from(value <= most) << lane;
        }
        Self(bits)
    }

    #[inline(always)]
    fn contains(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// `value` in these lanes. The others are endless.
    #[inline(always)]
    pub fn holding<const LANES: usize>(self, value: u32) -> [u32; LANES] {
        std::array::from_fn(|lane| if self.contains(lane) { value } else { Cost::NEVER.0 })
    }
}
