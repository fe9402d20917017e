//! The steps of a trace, and what happened to each place.

use super::bound::Bound;
use super::listing::Line;
use super::region::{Region, Role, excluded_by};
use super::step::Step;
use crate::geometry::{Bounds, Cost};
use crate::map::PlaceId;
use crate::solve::{Layer, Problem, Score};
use crate::support::text::grouped;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub const MOST_STEPS: usize = 2000;
pub const MOST_STEP_BYTES: usize = 32 << 20;
const MOST_BOXES: usize = 20_000;
/// Steps that improve the plan are kept until the others have been halved so often.
const MOST_THINNINGS_OF_THE_REST: u32 = 12;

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
    /// Real costs, but the envy that the threshold limits.
    pub score: Score,
    pub pareto_optimal: bool,
}

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// How many steps there were before thinning.
    pub recorded: u32,
    /// The places that the algorithm decides on, and what it takes them as. No other has a fate.
    pub candidates: FxHashSet<PlaceId>,
    pub noun: &'static str,
    pub fates: FxHashMap<PlaceId, Fate>,
    /// The R*-tree nodes read, each with its step.
    pub boxes: Vec<(u32, Bounds)>,
    /// An outing's plans, perhaps a sample of them, and how many there are in all.
    pub cloud: Vec<Dot>,
    pub plan_count: usize,
    /// The first and the last stops, which a dot's slots are of.
    pub ends: Option<[Arc<Layer>; 2]>,
    /// The cheapest columns of an outing's path matrix.
    pub matrix: Vec<(Dot, Vec<Cost>)>,
    /// A meetup's venues by ascending lower bound.
    pub lower_bounds: Vec<(Cost, usize)>,
    bytes: usize,
    /// Only every `1 << thinnings`-th step is kept, and the latest.
    thinnings: u32,
}

impl Trace {
    pub fn about<'a>(noun: &'static str, layers: impl IntoIterator<Item = &'a Arc<Layer>>) -> Self {
        Self { noun, candidates: crate::solve::places_in(layers), ..Self::default() }
    }

    pub fn step(&mut self, step: Step) {
        let kept = |step: &Step, thinnings: u32| {
            step.serial.is_multiple_of(1 << thinnings) || step.improves && thinnings < MOST_THINNINGS_OF_THE_REST
        };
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

    /// A step that has a caption and nothing else.
    pub fn say(&mut self, line: Line, caption: String) {
        self.step(Step::says(line, caption));
    }

    /// A copy of the latest step, for one that changes little.
    pub fn last_step(&self) -> Step {
        Step { improves: false, ..self.steps.last().cloned().unwrap_or_default() }
    }

    /// A sentence, if steps were dropped.
    pub fn thinning(&self) -> Option<String> {
        let kept = grouped(self.steps.len() as u128);
        let all = grouped(self.recorded.into());
        (self.steps.len() < self.recorded as usize)
            .then(|| format!("The trace is thinned to {kept} of its {all} steps."))
    }

    pub fn examine(&mut self, place: PlaceId) {
        if !self.candidates.contains(&place) {
            return;
        }
        let examined = Fate { serial: self.recorded, pruned_by: None };
        // A place of two categories may be ruled out for one and needed for the other.
        let fate = self.fates.entry(place).or_insert(examined);
        if fate.pruned_by.is_some() {
            *fate = examined;
        }
    }

    pub fn examine_all(&mut self, layer: &Layer) {
        for &place in &layer.places {
            self.examine(place);
        }
    }

    pub fn prune(&mut self, place: PlaceId, bound: Bound) {
        self.fates.entry(place).or_insert(Fate { serial: self.recorded, pruned_by: Some(bound) });
    }

    /// Rules out the places not yet seen that lie outside `regions`.
    pub fn prune_outside(&mut self, problem: &Problem, regions: &[Region]) {
        for layer in &problem.layers {
            for (slot, &place) in layer.places.iter().enumerate() {
                if !self.fates.contains_key(&place)
                    && let Some(region) = excluded_by(regions, problem.kind(), layer.point(slot))
                {
                    self.prune(place, Bound::of_region(problem, region, layer.point(slot)));
                }
            }
        }
    }

    pub fn read_box(&mut self, bounds: Bounds) {
        if self.boxes.len() < MOST_BOXES {
            self.boxes.push((self.recorded, bounds));
        }
    }

    /// The index of the next step after `index` that finds a better plan.
    pub fn next_improvement(&self, index: usize) -> Option<usize> {
        (index + 1..self.steps.len()).find(|&later| self.steps[later].improves)
    }

    /// For each search region of a step, the outline that it had before it last changed.
    pub fn earlier_regions(&self, index: usize) -> Vec<Region> {
        let earlier = |region: &Region| {
            let mut past = self.steps[..index].iter().rev().flat_map(|step| &step.regions).copied();
            past.find(|old| (old.role, old.member) == (region.role, region.member) && old.outline != region.outline)
        };
        self.steps[index].regions.iter().filter(|region| region.role == Role::Search).filter_map(earlier).collect()
    }

    /// None for a place that is no candidate.
    pub fn state(&self, place: PlaceId, serial: u32) -> Option<State> {
        match self.fates.get(&place).filter(|fate| fate.serial <= serial) {
            None => self.candidates.contains(&place).then_some(State::Unseen),
            Some(Fate { pruned_by: None, .. }) => Some(State::Examined),
            Some(_) => Some(State::Pruned),
        }
    }
}
