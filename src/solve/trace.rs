//! What an algorithm tells an observer: its steps, its regions, and the fate of each place.
//!
//! Geometry is in the plane. Steps are snapshots, so a long trace can be thinned by dropping some;
//! what happened to places and tree nodes is kept apart, by the serial number of its step.

use super::{Layer, Outcome, Plan, Problem, Score, Visit};
use crate::geometry::{Bounds, Cost, Outline, Point, Total, UnitKind};
use crate::map::{EdgeId, PlaceId};
use crate::scenario::QueryKind;
use crate::support::text::{count, grouped};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub const MOST_STEPS: usize = 2000;
pub const MOST_STEP_BYTES: usize = 32 << 20;
const MOST_BOXES: usize = 20_000;

/// Costs nothing when absent: what would be told is never put together.
pub struct Observer(Option<Trace>);

impl Observer {
    pub fn new(watching: bool) -> Self {
        Self(watching.then(Trace::default))
    }

    #[inline]
    pub fn note(&mut self, tell: impl FnOnce(&mut Trace)) {
        if let Some(trace) = &mut self.0 {
            tell(trace);
        }
    }

    pub fn is_watching(&self) -> bool {
        self.0.is_some()
    }

    pub fn into_trace(self) -> Option<Trace> {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Only what lies inside can still help.
    Search,
    /// All that lies inside has been seen.
    Known,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub role: Role,
    pub outline: Outline,
    pub member: Option<usize>,
    /// What sets its size.
    pub bound_by: &'static str,
}

impl Region {
    /// None while nothing bounds it.
    pub fn search(outline: Outline, member: Option<usize>, bound_by: &'static str) -> Option<Self> {
        outline.as_ellipse().major_axis.is_finite().then_some(Self { role: Role::Search, outline, member, bound_by })
    }

    pub fn known(outline: Outline) -> Self {
        Self { role: Role::Known, outline, member: None, bound_by: "known" }
    }
}

/// The search region that rules `point` out, if they do. An errand needs to suit one member only;
/// a shared place must suit all.
pub fn excluded_by(regions: &[Region], kind: QueryKind, point: Point) -> Option<&Region> {
    let searched = || regions.iter().filter(|region| region.role == Role::Search);
    let outside = |region: &&Region| !region.outline.as_ellipse().contains(point);
    let excess =
        |region: &&Region| region.outline.as_ellipse().length_via(point) - region.outline.as_ellipse().major_axis;
    match kind {
        QueryKind::Errands if searched().all(|region| outside(&region)) => {
            searched().min_by(|a, b| excess(a).total_cmp(&excess(b)))
        }
        QueryKind::Errands => None,
        _ => searched().find(outside),
    }
}

/// A straight-line drawing of a trip; a shared one has no member.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    pub member: Option<usize>,
    pub points: Vec<Point>,
}

impl Sketch {
    pub fn of_plan(problem: &Problem, plan: &Plan) -> Vec<Self> {
        plan.visits
            .iter()
            .enumerate()
            .map(|(member, visits)| Self::of_trip(problem, member, visits.iter().map(Visit::point)))
            .collect()
    }

    pub fn of_trip(problem: &Problem, member: usize, stops: impl Iterator<Item = Point>) -> Self {
        let [start, end] = problem.members[member].foci();
        let end = (problem.kind != QueryKind::Meetup).then_some(end);
        Self { member: Some(member), points: std::iter::once(start).chain(stops).chain(end).collect() }
    }
}

/// The errands paper's dynamic tables. Each column has a row for each subset of the errands.
#[derive(Debug, PartialEq)]
pub struct Tables {
    pub alone: Vec<Vec<Cost>>,
    /// Column `i` is for the first `i + 1` members together.
    pub together: Vec<Vec<Total>>,
}

#[derive(Clone, Debug, Default)]
pub struct Step {
    pub serial: u32,
    pub caption: String,
    pub regions: Vec<Region>,
    pub sketches: Vec<Sketch>,
    /// The place that the step is about.
    pub focus: Option<Point>,
    pub tables: Option<Arc<Tables>>,
    /// For a meetup, the cost above which a venue's lower bound rules it out.
    pub cutoff: Option<Cost>,
}

impl Step {
    pub fn says(caption: String) -> Self {
        Self { caption, ..Self::default() }
    }

    fn bytes(&self) -> usize {
        let tables =
            self.tables.as_ref().map_or(0, |tables| tables.alone.iter().map(|column| 12 * column.len() + 48).sum());
        let sketches: usize =
            self.sketches.iter().map(|sketch| size_of_val(sketch) + size_of_val(sketch.points.as_slice())).sum();
        size_of::<Self>() + self.caption.len() + size_of_val(self.regions.as_slice()) + sketches + tables
    }
}

/// Why a place was ruled out: `subject` is `value`, which is more than `against`, `limit`.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// May hold `{member}`.
    pub subject: &'static str,
    pub member: Option<usize>,
    pub value: f64,
    pub against: &'static str,
    pub limit: f64,
    pub unit: UnitKind,
}

impl Bound {
    pub fn in_costs(
        problem: &Problem,
        subject: &'static str,
        value: impl Into<Total>,
        against: &'static str,
        limit: impl Into<Total>,
    ) -> Self {
        Self {
            subject,
            member: None,
            value: problem.unit.value(value),
            against,
            limit: problem.unit.value(limit),
            unit: problem.unit.kind,
        }
    }

    pub fn of_region(problem: &Problem, region: &Region, point: Point) -> Self {
        let (length, major_axis) =
            (region.outline.as_ellipse().length_via(point), region.outline.as_ellipse().major_axis);
        let (subject, against, share) = match (region.outline, region.member) {
            (Outline::Circle { .. }, Some(_)) => ("The straight line to it from {member}", "the circle's radius", 0.5),
            (Outline::Circle { .. }, None) => {
                ("The straight line to it from the middle of the group", "the circle's radius", 0.5)
            }
            (Outline::Ellipse(_), Some(_)) => {
                ("Even in straight lines, {member}'s trip by way of it", "the major axis of their ellipse", 1.0)
            }
            (Outline::Ellipse(_), None) => {
                ("Even in straight lines, the mean trip by way of it", "the ellipse's major axis", 1.0)
            }
        };
        Self {
            subject,
            member: region.member,
            value: length * share,
            against,
            limit: major_axis * share,
            unit: problem.length_unit,
        }
    }

    pub fn sentence(&self, problem: &Problem) -> String {
        let subject = self.subject.replace("{member}", self.member.map_or("", |member| &problem.members[member].name));
        format!(
            "{subject} is at least {}; {} is {}.",
            self.unit.say(self.value),
            self.against,
            self.unit.say(self.limit)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Unseen,
    Examined,
    Pruned,
}

#[derive(Clone, Copy, Debug)]
pub struct Fate {
    /// The serial number of the step that settled it.
    pub serial: u32,
    /// None if it was examined.
    pub pruned_by: Option<Bound>,
}

/// One plan of an outing, for the scatter of total against envy.
#[derive(Clone, Copy, Debug)]
pub struct Dot {
    /// The slots of its first and last stop.
    pub slots: [usize; 2],
    pub score: Score,
    pub pareto_optimal: bool,
}

/// The streets that members can reach, with what each must spend to cover them.
pub type Reach = Vec<(EdgeId, Vec<Cost>)>;

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// How many steps there were before thinning.
    pub recorded: u32,
    pub fates: FxHashMap<PlaceId, Fate>,
    /// The R*-tree nodes read, each with its step.
    pub boxes: Vec<(u32, Bounds)>,
    /// An outing's plans, perhaps a sample of them, and how many there are in all.
    pub cloud: Vec<Dot>,
    pub plan_count: usize,
    /// The cheapest columns of an outing's path matrix.
    pub matrix: Vec<(Dot, Vec<Cost>)>,
    /// A meetup's venues by ascending lower bound.
    pub lower_bounds: Vec<(Cost, usize)>,
    pub reach: Reach,
    bytes: usize,
    /// Only every `1 << thinnings`-th step is kept, and the latest.
    thinnings: u32,
}

impl Trace {
    pub fn step(&mut self, step: Step) {
        let kept = |step: &Step, thinnings: u32| step.serial.is_multiple_of(1 << thinnings);
        if let Some(passing) = self.steps.pop_if(|last| !kept(last, self.thinnings)) {
            self.bytes -= passing.bytes();
        }
        while self.steps.len() >= MOST_STEPS || self.bytes + step.bytes() > MOST_STEP_BYTES && self.steps.len() > 1 {
            self.thinnings += 1;
            self.steps.retain(|step| kept(step, self.thinnings));
            self.bytes = self.steps.iter().map(Step::bytes).sum();
        }
        self.bytes += step.bytes();
        self.steps.push(Step { serial: self.recorded, ..step });
        self.recorded += 1;
    }

    /// A sentence, if steps were dropped.
    pub fn thinning(&self) -> Option<String> {
        let (kept, all) = (grouped(self.steps.len() as u128), grouped(self.recorded.into()));
        (self.steps.len() < self.recorded as usize)
            .then(|| format!("The trace is thinned to {kept} of its {all} steps."))
    }

    pub fn examine(&mut self, place: PlaceId) {
        let examined = Fate { serial: self.recorded, pruned_by: None };
        // A place of two categories may be ruled out for one and needed for the other.
        self.fates
            .entry(place)
            .and_modify(|fate| *fate = if fate.pruned_by.is_some() { examined } else { *fate })
            .or_insert(examined);
    }

    pub fn examine_all(&mut self, layer: &Layer) {
        layer.places.iter().for_each(|&place| self.examine(place));
    }

    pub fn prune(&mut self, place: PlaceId, bound: Bound) {
        self.fates.entry(place).or_insert(Fate { serial: self.recorded, pruned_by: Some(bound) });
    }

    /// Rules out the places not yet seen that lie outside `regions`, and says how many.
    pub fn prune_outside(&mut self, problem: &Problem, regions: &[Region]) -> usize {
        let before = self.fates.len();
        for layer in &problem.layers {
            for (slot, &place) in layer.places.iter().enumerate() {
                if !self.fates.contains_key(&place)
                    && let Some(region) = excluded_by(regions, problem.kind, layer.point(slot))
                {
                    self.prune(place, Bound::of_region(problem, region, layer.point(slot)));
                }
            }
        }
        self.fates.len() - before
    }

    pub fn read_box(&mut self, bounds: Bounds) {
        if self.boxes.len() < MOST_BOXES {
            self.boxes.push((self.recorded, bounds));
        }
    }

    pub fn state(&self, place: PlaceId, serial: u32) -> State {
        match self.fates.get(&place).filter(|fate| fate.serial <= serial) {
            None => State::Unseen,
            Some(Fate { pruned_by: None, .. }) => State::Examined,
            Some(_) => State::Pruned,
        }
    }

    /// The last step. It keeps the algorithm's own regions, or with `show_regions` shows the answer's.
    pub(super) fn conclude(&mut self, problem: &Problem, outcome: &Outcome, show_regions: bool) {
        let Some(plan) = outcome.plans.first() else { return };
        let Score { total, longest, envy } = plan.score();
        let [total, longest, envy] = [total, longest.into(), envy.into()].map(|cost| problem.unit.say(cost));
        let opening = match (outcome.infeasible, outcome.inexact) {
            (true, _) => "No plan meets the threshold; the one of least envy has",
            (_, true) => "The answer, which may not be the best, has",
            _ => "The answer has",
        };
        let examined = count(outcome.work.examined as usize, "candidate");
        let caption = format!(
            "{opening} a total of {total}, a longest trip of {longest} and an envy of {envy}; {examined} of {} examined.",
            grouped(outcome.work.candidates)
        );
        let mut step = Step {
            caption,
            sketches: Sketch::of_plan(problem, plan),
            focus: None,
            ..self.steps.last().cloned().unwrap_or_default()
        };
        plan.visits.iter().flatten().for_each(|visit| self.examine(visit.place()));
        if show_regions {
            step.regions.clone_from(&outcome.regions);
            self.prune_outside(problem, &outcome.regions);
        }
        self.step(step);
    }
}
