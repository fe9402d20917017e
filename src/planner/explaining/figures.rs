//! A plan's costs as they are shown. Legs add up to their trip, trips to the total, and the gap is the difference of
//! two of the figures beside it.

use crate::geometry::{Cost, Rounding, Steps};
use crate::planner::{Hop, Solved};
use crate::routing::transit::SECOND;
use crate::solve::Solution;
use serde::Serialize;
use std::fmt;

#[derive(Clone, Serialize)]
pub struct Figures {
    pub rounding: Rounding,
    /// By member.
    pub trips: Vec<Steps>,
    /// By member: their trip, or their detour, which is negative for a short cut.
    pub compared: Vec<Steps>,
    /// By member: from earlier meetings.
    pub carried: Vec<Steps>,
    /// "trip" or "detour".
    pub noun: &'static str,
}

impl Figures {
    pub fn total(&self) -> Steps {
        self.trips.iter().sum()
    }

    pub fn longest(&self) -> Steps {
        self.compared.iter().copied().max().unwrap_or(0)
    }

    pub fn shortest(&self) -> Steps {
        self.compared.iter().copied().min().unwrap_or(0)
    }

    pub fn gap(&self) -> Steps {
        self.longest() - self.shortest()
    }

    /// What the threshold limits: the gap, with what each member carries.
    pub fn gap_of_burdens(&self) -> Steps {
        let burdens = || self.compared.iter().zip(&self.carried).map(|(own, carried)| own + carried);
        burdens().max().unwrap_or(0) - burdens().min().unwrap_or(0)
    }

    /// A member's trip, or their detour with its sign.
    pub fn say_compared(&self, member: usize) -> String {
        match (self.noun, self.compared[member]) {
            ("detour", 0) => "none".into(),
            ("detour", more @ 1..) => format!("+{}", self.say(more)),
            (_, steps) => self.say(steps),
        }
    }

    pub fn say(&self, steps: Steps) -> String {
        self.rounding.say(steps)
    }
}

/// "2 h in all, longest trip 40 min, gap 9 min".
impl fmt::Display for Figures {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [total, longest, gap] = [self.total(), self.longest(), self.gap()].map(|steps| self.say(steps));
        write!(formatter, "{total} in all, longest {} {longest}, gap {gap}", self.noun)
    }
}

impl Solved {
    /// As round as they can be without seeming to break a limit that they keep, or to keep one that they break.
    pub fn figures(&self, plan: &Solution) -> Figures {
        let unit = self.problem.unit;
        let choices = Rounding::choices(unit.kind, unit.value(plan.score().longest));
        let is_true_to = |limit: Option<Cost>, real: Cost, shown: f64| {
            limit.is_none_or(|limit| {
                let typed = Rounding::of_a_limit(unit.kind, unit.value(limit));
                (real <= limit) == (shown <= typed.value(typed.nearest(unit.value(limit))) * (1.0 + 1e-9))
            })
        };
        let is_true = |figures: &Figures| {
            let shown = |steps| figures.rounding.value(steps);
            let mut members = self.problem.members.iter().zip(&plan.costs).zip(&figures.trips);
            is_true_to(self.problem.goal.max_envy, self.gap(plan), shown(figures.gap_of_burdens()))
                && members.all(|((member, &cost), &trip)| is_true_to(member.most, cost, shown(trip)))
        };
        let true_ones = choices.iter().map(|&rounding| self.figures_in(rounding, plan)).find(is_true);
        true_ones.unwrap_or_else(|| self.figures_in(choices[choices.len() - 1], plan))
    }

    /// For trips that no plan has, such as the field's.
    pub fn figures_of(&self, costs: Vec<Cost>) -> Figures {
        self.figures(&Solution { costs, visits: Vec::new() })
    }

    pub(super) fn figures_in(&self, rounding: Rounding, plan: &Solution) -> Figures {
        let trips: Vec<Steps> =
            plan.costs.iter().map(|&cost| rounding.nearest(self.problem.unit.value(cost))).collect();
        let compared = |member: usize| self.detour(plan, member).map_or(trips[member], |more| rounding.nearest(more));
        Figures {
            rounding,
            compared: (0..trips.len()).map(compared).collect(),
            trips,
            carried: self
                .problem
                .members
                .iter()
                .map(|member| rounding.nearest(self.problem.unit.value(member.carried)))
                .collect(),
            noun: if self.problem.compares_detours() { "detour" } else { "trip" },
        }
    }

    /// By hop and leg. A shared leg comes out the same for every member.
    pub(in crate::planner) fn rounded_legs(&self, hops: &[Hop], rounding: Rounding) -> Vec<Vec<Steps>> {
        let unit = self.problem.unit;
        let mut alone = 0.0;
        let mut together = 0.0;
        let mut rounded: Vec<Vec<Steps>> = Vec::new();
        for hop in hops {
            let so_far = if hop.shared { &mut together } else { &mut alone };
            if let Some(begins) = hop.begins {
                *so_far = f64::from(begins) / f64::from(SECOND);
            }
            // The ends of the legs are rounded as their times are, so a length is the difference of two times.
            let round = |value: f64| if hop.has_a_ride() { rounding.below(value) } else { rounding.nearest(value) };
            let mut legs = Vec::new();
            for leg in &hop.legs {
                let before = round(*so_far);
                *so_far += unit.value(leg.cost);
                legs.push(round(*so_far) - before);
            }
            rounded.push(legs);
        }

        let trip = rounding.nearest(unit.value(hops.iter().fold(Cost::ZERO, |sum, hop| sum + hop.cost())));
        let missing = trip - rounded.iter().flatten().sum::<Steps>();
        for _ in 0..missing.abs() {
            let mut takers = Vec::new();
            for (index, hop) in hops.iter().enumerate().filter(|(_, hop)| !hop.shared) {
                for (position, leg) in hop.legs.iter().enumerate().filter(|(_, leg)| leg.cost > Cost::ZERO) {
                    let changed = rounded[index][position] + missing.signum();
                    let error = (rounding.value(changed) - unit.value(leg.cost)).abs();
                    if changed >= 0 {
                        takers.push((leg.ride().is_some(), error, index, position));
                    }
                }
            }
            if let Some((.., index, position)) =
                takers.into_iter().min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            {
                rounded[index][position] += missing.signum();
            }
        }
        rounded
    }
}
