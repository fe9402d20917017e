//! Each member's cheapest trip for each subset of the errands, by one sweep per subset.
//!
//! All places are one set. A subset's lane holds, at each place of its errands, the best clock on
//! leaving there with the subset done. Subsets of one size and members of one mode share passes.

use crate::geometry::Cost;
use crate::routing::{Direction::Forward, Row, Waypoints};
use crate::solve::{Context, Layer, Subset, Visit, stays_at};
use crate::support::text::grouped;
use crate::support::{Error, Result};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// Members are swept together, and their rows kept for retracing, while the rows fit in this.
const GROUP_BYTES: usize = 64 << 20;
const MOST_MEMBER_BYTES: usize = 600 << 20;
const LANES_AT_ONCE: usize = 64;

pub struct Sweeps<'a> {
    context: &'a Context<'a>,
    pub layers: Vec<Arc<Layer>>,
    members: Vec<usize>,
    /// Where each errand's places lie in the one set. The members' ends follow them.
    ranges: Vec<Range<usize>>,
    /// The one set, by router.
    everywhere: Vec<Waypoints>,
    /// By member, then by subset.
    pub alone: Vec<Vec<Cost>>,
    kept: Vec<Option<Arrivals>>,
}

/// For each subset, the best clock at every waypoint after doing it.
type Arrivals = Vec<Row>;

impl<'a> Sweeps<'a> {
    pub fn new(context: &'a Context<'a>, layers: Vec<Arc<Layer>>, members: Vec<usize>) -> Result<Self> {
        let problem = context.problem;
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for layer in &layers {
            let start = ranges.last().map_or(0, |range| range.end);
            ranges.push(start..start + layer.len());
        }
        let set = |router: usize| {
            let ends = members.iter().map(|&member| &problem.members[member]).map(|member| match member.end[0] {
                end if member.router == router => end,
                end => crate::routing::Waypoint::cut_off(end.at, end.plane),
            });
            Waypoints::new(
                layers.iter().flat_map(|layer| layer.waypoints[router].iter().copied()).chain(ends).collect(),
            )
        };
        let everywhere: Vec<Waypoints> = (0..problem.routers.len()).map(set).collect();
        let member_bytes = everywhere[0].len() * size_of::<Cost>() * Subset::count_among(layers.len());
        if member_bytes > MOST_MEMBER_BYTES {
            return Err(Error::limit(format!(
                "{} errands among {} places need more than 600 MB. Choose fewer or rarer errands.",
                layers.len(),
                grouped(everywhere[0].len() as u128)
            )));
        }
        let count = members.len();
        let at_once = (GROUP_BYTES / member_bytes).max(1);
        let mut sweeps = Self {
            context,
            layers,
            members,
            ranges,
            everywhere,
            alone: vec![Vec::new(); count],
            kept: vec![None; count],
        };
        for router in 0..problem.routers.len() {
            let own: Vec<usize> = (0..count).filter(|&index| sweeps.router(index) == router).collect();
            for group in own.chunks(at_once) {
                for (&index, arrivals) in group.iter().zip(sweeps.arrivals(group, Subset::first(sweeps.layers.len()))?)
                {
                    let cost = |(subset, row): (Subset, &Row)| {
                        row[sweeps.end_of(index)] - stays_at(subset.items().map(|errand| &sweeps.layers[errand]))
                    };
                    sweeps.alone[index] = Subset::rows_of(&arrivals).zip(&arrivals).map(cost).collect();
                    sweeps.kept[index] = (count <= at_once).then_some(arrivals);
                }
            }
        }
        Ok(sweeps)
    }

    /// Saves memory. A trip is then swept again to be retraced.
    pub fn without_its_rows(mut self) -> Self {
        self.kept.fill(None);
        self
    }

    fn router(&self, index: usize) -> usize {
        self.context.problem.members[self.members[index]].router
    }

    fn end_of(&self, index: usize) -> usize {
        self.ranges.last().map_or(0, |range| range.end) + index
    }

    /// For members of one router, and for the subsets of `within` only.
    fn arrivals(&self, group: &[usize], within: Subset) -> Result<Vec<Arrivals>> {
        let context = self.context;
        let router = self.router(group[0]);
        debug_assert!(group.iter().all(|&index| self.router(index) == router));
        let everywhere = &self.everywhere[router];
        let starts =
            Waypoints::new(group.iter().map(|&index| context.problem.members[self.members[index]].start[0]).collect());
        let begin = |row: Row| {
            std::iter::once(row).chain(vec![Row::new(); Subset::count_among(self.layers.len()) - 1]).collect()
        };
        let mut arrivals: Vec<Arrivals> = context
            .table(router, context.sweep(&starts, everywhere, Forward), Cost::ZERO)?
            .into_iter()
            .map(begin)
            .collect();
        for size in 1..=within.len() {
            let subsets =
                Subset::rows_of(&arrivals[0]).filter(|&subset| within.contains_all(subset) && subset.len() == size);
            let cells: Vec<(usize, Subset)> =
                subsets.flat_map(|subset| (0..group.len()).map(move |member| (member, subset))).collect();
            let sweep = |cells: &[(usize, Subset)]| {
                let lanes: Vec<Row> =
                    cells.iter().map(|&(member, subset)| self.leaving(&arrivals[member], subset)).collect();
                context.spread(router, context.sweep(everywhere, everywhere, Forward), &lanes)
            };
            let rows: Vec<Vec<Row>> = cells.par_chunks(LANES_AT_ONCE).map(sweep).collect::<Result<_>>()?;
            for (&(member, subset), row) in cells.iter().zip(rows.into_iter().flatten()) {
                arrivals[member][subset] = row;
            }
        }
        Ok(arrivals)
    }

    fn leaving(&self, arrivals: &Arrivals, subset: Subset) -> Row {
        let mut lane = vec![Cost::NEVER; arrivals[Subset::EMPTY].len()];
        for errand in subset.items() {
            let range = self.ranges[errand].clone();
            let arrived = &arrivals[subset.without(errand)][range.clone()];
            for (slot, (leaves, &arrived)) in lane[range].iter_mut().zip(arrived).enumerate() {
                *leaves = self.layers[errand].passed(slot, arrived, Forward);
            }
        }
        lane
    }

    /// The places behind a cell of `alone`, in the order of travel.
    pub fn trip(&self, index: usize, mut subset: Subset) -> Result<Vec<Visit>> {
        let again = if self.kept[index].is_none() && !subset.is_empty() {
            self.arrivals(&[index], subset)?.pop()
        } else {
            None
        };
        let Some(arrivals) = self.kept[index].as_ref().or(again.as_ref()) else { return Ok(Vec::new()) };
        let router = self.router(index);
        let mut waypoint = self.end_of(index);
        let mut visits = Vec::new();
        while !subset.is_empty() {
            let target = self.everywhere[router].subset(&[waypoint]);
            let sweep = self.context.sweep(&self.everywhere[router], &target, Forward);
            waypoint = self.context.problem.router(router).origin(
                sweep,
                &self.leaving(arrivals, subset),
                arrivals[subset][waypoint],
            )?;
            let errand = self.ranges.partition_point(|range| range.end <= waypoint);
            visits.push(self.layers[errand].visit(waypoint - self.ranges[errand].start));
            subset = subset.without(errand);
        }
        visits.reverse();
        Ok(visits)
    }
}
