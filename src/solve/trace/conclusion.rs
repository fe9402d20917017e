//! The last step of every trace, which shows the answer, and the counts of every step.
//!
//! No narrator counts places. Captions and legends both get their figures here, from the places' fates.

use super::{Line, Role, Sketch, Step, Tally, Trace};
use crate::solve::{Outcome, Problem};
use crate::support::text::{count, grouped};

impl Trace {
    pub(in crate::solve) fn conclude(&mut self, problem: &Problem, outcome: &Outcome) {
        let Some(plan) = outcome.plans.first() else { return };
        let opening = if outcome.infeasible {
            "No plan meets the threshold; the one of least envy has"
        } else if outcome.inexact {
            "The answer, which may not be the best, has"
        } else {
            "The answer has"
        };
        let score = plan.score();
        let caption = format!(
            "{opening} a total of {}, a longest trip of {} and an envy of {}.",
            problem.unit.say(score.total),
            problem.unit.say(score.longest),
            problem.unit.say(problem.judge(&plan.costs).envy),
        );
        let sketches = Sketch::of_plan(problem, plan);
        let mut step = Step { caption, line: Line::Answer, sketches, focus: None, ..self.last_step() };
        // An algorithm that searched by regions keeps them. The others show what their answer would allow.
        if !step.regions.iter().any(|region| region.role == Role::Search) && !outcome.inexact {
            step.regions.clone_from(&outcome.regions);
            step.best = outcome.plans.last().map(|last| last.score().total);
        }
        self.step(step);
        self.count_the_fates();
    }

    fn count_the_fates(&mut self) {
        let mut fates: Vec<(u32, bool)> =
            self.fates.values().map(|fate| (fate.serial, fate.pruned_by.is_some())).collect();
        fates.sort_unstable();
        let mut fates = fates.into_iter().peekable();
        let all = self.candidates.len();
        let mut tally = Tally { unseen: all, ..Tally::default() };
        for step in &mut self.steps {
            let before = tally;
            while let Some((_, is_pruned)) = fates.next_if(|&(serial, _)| serial <= step.serial) {
                tally.unseen -= 1;
                *(if is_pruned { &mut tally.pruned } else { &mut tally.examined }) += 1;
            }
            step.tally = tally;
            if step.line == Line::Answer {
                step.caption +=
                    &format!(" It examined {} of {}.", grouped(tally.examined as u128), count(all, self.noun));
                continue;
            }
            if tally.examined > before.examined + 1 {
                step.caption += &format!(" That examines {}.", more(before.examined, tally.examined, self.noun));
            }
            if tally.pruned > before.pruned {
                step.caption += &format!(" That rules out {}.", more(before.pruned, tally.pruned, self.noun));
            }
        }
    }
}

/// "3 venues" at first, and later "2 more venues".
fn more(before: usize, now: usize, noun: &str) -> String {
    count(now - before, &if before == 0 { noun.to_owned() } else { format!("more {noun}") })
}
