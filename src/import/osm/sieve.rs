//! Which blocks of a file a pass reads, and which of their objects it keeps.

use super::batch::{Batch, Member};
use super::tags::Tags;
use crate::geometry::{Bounds, xy};
use crate::map::grid_from_lon_lat;
use rustc_hash::FxHashSet;

/// In the grid's ten-millionths of a degree.
const TURN: i64 = 3_600_000_000;

#[derive(Clone, Copy)]
pub enum Blocks<'a> {
    All,
    /// Up to the first that holds a way, and perhaps a few more.
    UntilTheWays,
    From(usize),
    /// Ascending.
    These(&'a [usize]),
}

impl Blocks<'_> {
    pub fn holds(self, block: usize) -> bool {
        match self {
            Self::All | Self::UntilTheWays => true,
            Self::From(first) => block >= first,
            Self::These(blocks) => blocks.binary_search(&block).is_ok(),
        }
    }
}

/// From the least to the greatest of some numbers.
#[derive(Clone, Copy)]
pub struct Span {
    least: i64,
    greatest: i64,
}

impl Default for Span {
    fn default() -> Self {
        Self { least: i64::MAX, greatest: i64::MIN }
    }
}

impl Span {
    #[inline]
    fn include(&mut self, number: i64) {
        self.least = self.least.min(number);
        self.greatest = self.greatest.max(number);
    }

    pub fn is_empty(self) -> bool {
        self.least > self.greatest
    }

    pub fn holds_any(self, ascending: &[i64]) -> bool {
        let first = ascending.partition_point(|&number| number < self.least);
        ascending.get(first).is_some_and(|&number| number <= self.greatest)
    }
}

/// What a block holds, kept or not. Later passes skip the blocks that cannot have what they seek.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    pub nodes: Span,
    pub ways: Span,
    pub has_relations: bool,
}

/// The numbers of some nodes or ways.
#[derive(Default)]
pub struct Numbers {
    span: Span,
    all: FxHashSet<i64>,
}

impl Numbers {
    #[inline]
    pub fn contains(&self, number: i64) -> bool {
        self.span.least <= number && number <= self.span.greatest && self.all.contains(&number)
    }
}

impl FromIterator<i64> for Numbers {
    fn from_iter<I: IntoIterator<Item = i64>>(numbers: I) -> Self {
        let mut span = Span::default();
        let all = numbers.into_iter().inspect(|&number| span.include(number)).collect();
        Self { span, all }
    }
}

/// A box on the grid, which may lie across the antimeridian.
#[derive(Clone, Copy)]
pub struct Window {
    centre: [i32; 2],
    reach: [i32; 2],
}

impl Window {
    pub fn new(bounds: Bounds) -> Self {
        let size = bounds.size();
        Self { centre: grid_from_lon_lat(bounds.centre()), reach: grid_from_lon_lat(xy(size.x / 2.0, size.y / 2.0)) }
    }

    #[inline]
    pub fn contains(self, at: [i32; 2]) -> bool {
        let [east, north] = [0, 1].map(|axis| (i64::from(at[axis]) - i64::from(self.centre[axis])).abs());
        north <= self.reach[1].into() && east.min(TURN - east) <= self.reach[0].into()
    }
}

#[derive(Clone, Copy)]
pub enum Sieve<'a> {
    Everything,
    NodesIn(Window),
    /// The ways through any of some nodes, and the nodes in a window.
    WaysThrough(&'a Numbers, Window),
    /// Those with any of some ways as a member.
    RelationsOf(&'a Numbers),
    Ways(&'a Numbers),
    Nodes(&'a Numbers),
}

/// Takes a block's objects. A reader asks first, and decodes the tags only of what is wanted.
pub struct Sifter<'a> {
    sieve: Sieve<'a>,
    pub batch: Batch,
    pub contents: Contents,
}

impl<'a> Sifter<'a> {
    pub fn new(sieve: Sieve<'a>) -> Self {
        Self { sieve, batch: Batch::default(), contents: Contents::default() }
    }

    #[inline]
    pub fn wants_node(&mut self, number: i64, at: [i32; 2]) -> bool {
        self.contents.nodes.include(number);
        match self.sieve {
            Sieve::Everything => true,
            Sieve::NodesIn(window) | Sieve::WaysThrough(_, window) => window.contains(at),
            Sieve::Nodes(numbers) => numbers.contains(number),
            Sieve::RelationsOf(_) | Sieve::Ways(_) => false,
        }
    }

    /// For a file that gives positions along its ways.
    pub fn offer_bare_node(&mut self, number: i64, at: [i32; 2]) {
        if self.wants_node(number, at) {
            self.batch.add_node(number, at, Tags(&[]));
        }
    }

    /// It is counted in the first pass only.
    pub fn note_malformed(&mut self) {
        self.batch.malformed += usize::from(matches!(self.sieve, Sieve::Everything | Sieve::NodesIn(_)));
    }

    pub fn wants_way(&mut self, number: i64, mut refs: impl Iterator<Item = i64>) -> bool {
        self.contents.ways.include(number);
        match self.sieve {
            Sieve::Everything => true,
            Sieve::WaysThrough(nodes, _) => refs.any(|node| nodes.contains(node)),
            Sieve::Ways(numbers) => numbers.contains(number),
            Sieve::NodesIn(_) | Sieve::RelationsOf(_) | Sieve::Nodes(_) => false,
        }
    }

    pub fn wants_relation<'m>(&mut self, mut members: impl Iterator<Item = Member<'m>>) -> bool {
        self.contents.has_relations = true;
        match self.sieve {
            Sieve::Everything => true,
            Sieve::RelationsOf(ways) => members.any(|member| member.is_way && ways.contains(member.number)),
            Sieve::NodesIn(_) | Sieve::WaysThrough(..) | Sieve::Ways(_) | Sieve::Nodes(_) => false,
        }
    }
}
