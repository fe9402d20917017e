//! One step of a trace: its caption, and what is drawn with it.

use super::{Line, Region, Tables};
use crate::geometry::{Cost, Point, Total};
use crate::solve::{Problem, Solution, Visit};
use crate::support::text::{count, grouped};
use std::sync::Arc;

/// A straight-line drawing of a trip; a shared one has no member.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub member: Option<usize>,
    pub points: Vec<Point>,
}

impl Sketch {
    pub fn of_plan(problem: &Problem, plan: &Solution) -> Vec<Self> {
        plan.visits
            .iter()
            .enumerate()
            .map(|(member, visits)| Self::of_trip(problem, member, visits.iter().map(Visit::point)))
            .collect()
    }

    pub fn of_trip(problem: &Problem, member: usize, stops: impl Iterator<Item = Point>) -> Self {
        let [start, end] = problem.members[member].foci();
        let end = (problem.kind().has_ends()).then_some(end);
        Self { member: Some(member), points: std::iter::once(start).chain(stops).chain(end).collect() }
    }
}

/// What has become of a search's candidates by the end of a step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub unseen: usize,
    pub examined: usize,
    pub pruned: usize,
}

impl Tally {
    pub fn in_words(self, noun: &str) -> String {
        let all = count(self.unseen + self.examined + self.pruned, noun);
        let [examined, pruned, unseen] = [self.examined, self.pruned, self.unseen].map(|part| grouped(part as u128));
        format!("Of {all}: {examined} examined, {pruned} ruled out, {unseen} not seen")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    pub serial: u32,
    pub caption: String,
    pub line: Line,
    /// Whether it finds a better plan than any before.
    pub improves: bool,
    /// The total of the best plan so far, where a region's size comes from that.
    pub best: Option<Total>,
    pub tally: Tally,
    pub regions: Vec<Region>,
    pub sketches: Vec<Sketch>,
    /// The place that the step is about.
    pub focus: Option<Point>,
    pub tables: Option<Arc<Tables>>,
    /// For a meetup, the cost above which a venue's lower bound rules it out.
    pub cutoff: Option<Cost>,
}

impl Step {
    pub fn says(line: Line, caption: String) -> Self {
        Self { caption, line, ..Self::default() }
    }

    pub(super) fn bytes(&self) -> usize {
        let tables =
            self.tables.as_ref().map_or(0, |tables| tables.alone.iter().map(|column| 12 * column.len() + 48).sum());
        let sketches: usize =
            self.sketches.iter().map(|sketch| size_of_val(sketch) + size_of_val(sketch.points.as_slice())).sum();
        size_of::<Self>() + self.caption.len() + size_of_val(self.regions.as_slice()) + sketches + tables
    }
}
