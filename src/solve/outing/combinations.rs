//! Counts the choices of one place per stop that lie behind a pair.
//!
//! Places of one component reach the same places, so the count is kept per component. On a connected
//! network there is one, and the count is the product of the middle categories' sizes.

use super::tour::{Pair, Tour};
use crate::geometry::Cost;
use crate::routing::Direction::Forward;
use crate::scenario::Order;
use crate::solve::{Outcome, Subset};
use crate::support::Result;
use rustc_hash::FxHashMap;

/// Counts stop here, far beyond what a search could list.
const TOO_MANY: u128 = u128::MAX;

pub struct Combinations {
    first_classes: Vec<usize>,
    last_classes: Vec<usize>,
    /// By the class of the first stop, then of the last.
    ways: Vec<Vec<u128>>,
    /// Some choices of middle stops are too late, or repeat a place, and are counted all the same.
    overcounts: bool,
}

/// A layer's places, by component.
struct Classes {
    of_slot: Vec<usize>,
    examples: Vec<usize>,
    sizes: Vec<u128>,
}

impl Combinations {
    /// None without a threshold, and where only trying each choice could tell whether it is allowed.
    pub fn new(tour: &Tour<'_>) -> Result<Option<Self>> {
        let context = tour.context;
        let problem = context.problem;
        if problem.goal.max_envy.is_none()
            || tour.outing.order == Order::Any
            || problem.has_limits()
            || problem.has_hours()
        {
            return Ok(None);
        }
        let router = tour.router;
        let timetabled = tour.is_timetabled();
        let classes = |layer: usize| {
            let mut classes = Classes { of_slot: Vec::new(), examples: Vec::new(), sizes: Vec::new() };
            let mut known = FxHashMap::default();
            for (slot, waypoint) in problem.layers[layer].waypoints[router].iter().enumerate() {
                let class = *known
                    .entry(waypoint.component().map(|component| if timetabled { 0 } else { component }))
                    .or_insert_with(|| {
                        classes.examples.push(slot);
                        classes.sizes.push(0);
                        classes.sizes.len() - 1
                    });
                classes.sizes[class] += 1;
                classes.of_slot.push(class);
            }
            classes
        };
        let mut layers: Vec<Classes> = (0..problem.layers.len()).map(classes).collect();
        // A middle stop chooses among the places that the ends and the stops before it have left.
        let mut counts_repeats = false;
        for middle in 1..layers.len().saturating_sub(1) {
            let chosen = tour.stops[middle].alike.intersection(Subset::first(middle).with(layers.len() - 1));
            let has_the_same = |other: &usize| problem.layers[*other].places == problem.layers[middle].places;
            let taken = chosen.items().filter(has_the_same).count();
            match layers[middle].sizes.as_mut_slice() {
                [size] => *size = size.saturating_sub(taken as u128),
                _ => counts_repeats |= taken > 0,
            }
        }
        let firsts = layers[0].examples.len();
        let mut ways: Vec<Vec<u128>> =
            (0..firsts).map(|own| (0..firsts).map(|class| u128::from(class == own)).collect()).collect();
        for to in 1..layers.len() {
            let [sources, targets] =
                [to - 1, to].map(|layer| problem.layers[layer].waypoints[router].subset(&layers[layer].examples));
            let reach = match (&*sources, &*targets) {
                ([one], [other])
                    if one.component().is_some() && (timetabled || one.component() == other.component()) =>
                {
                    vec![vec![Cost::ZERO]]
                }
                _ => context.table(router, context.sweep(&sources, &targets, Forward), Cost::ZERO)?,
            };
            for row in &mut ways {
                context.control.check()?;
                let choices = |class: usize| {
                    if to == 1 { row[class] } else { row[class].saturating_mul(layers[to - 1].sizes[class]) }
                };
                let into = |target: usize| {
                    (0..reach.len())
                        .filter(|&class| reach[class][target].is_finite())
                        .map(choices)
                        .fold(0, u128::saturating_add)
                };
                *row = (0..targets.len()).map(into).collect();
            }
        }
        let last_classes = layers[layers.len() - 1].of_slot.clone();
        Ok(Some(Self {
            first_classes: layers.swap_remove(0).of_slot,
            last_classes,
            ways,
            overcounts: counts_repeats || tour.outing.deadline.is_some() && problem.layers.len() > 2,
        }))
    }

    pub fn behind(&self, pair: Pair) -> u128 {
        self.ways[self.first_classes[pair.first]][self.last_classes[pair.last]]
    }

    /// The combinations behind the pairs of `first` whose envy is at most `max_envy`.
    pub fn in_row(&self, first: usize, envies: &[Cost], max_envy: Cost) -> u128 {
        let max_envy = max_envy.min(Cost(Cost::NEVER.0 - 1));
        match self.ways[self.first_classes[first]].as_slice() {
            [ways] => ways.saturating_mul(envies.iter().map(|&envy| u32::from(envy <= max_envy)).sum::<u32>().into()),
            _ => (0..envies.len())
                .filter(|&last| envies[last] <= max_envy)
                .map(|last| self.behind(Pair { first, last }))
                .fold(0, u128::saturating_add),
        }
    }

    pub fn report(&self, count: u128, outcome: &mut Outcome) {
        outcome.feasible_combinations = Some(count).filter(|&count| count < TOO_MANY);
        if count == TOO_MANY {
            outcome.warnings.push("There are over 2^128 feasible combinations, so their count is left out.".into());
        } else if self.overcounts && count > 0 {
            outcome.warnings.push(
                "The count of feasible combinations is an upper bound: it takes any middle stops as allowed.".into(),
            );
        }
    }
}
