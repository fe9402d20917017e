//! Runs every algorithm that fits a scenario, on equal terms.

use crate::geometry::Total;
use crate::planner::Dataset;
use crate::scenario::{Algorithm, ScenarioData};
use crate::solve::{Criterion, Score, Work};
use crate::support::{Control, ErrorKind, Result};
use std::sync::Arc;
use std::time::Duration;

#[derive(Clone, Debug)]
pub struct Contender {
    pub algorithm: Algorithm,
    /// Why it gave no answer, if so.
    pub result: Result<Showing>,
}

#[derive(Clone, Debug)]
pub struct Showing {
    /// The figure that the objective minimises, as people say it.
    pub answer: String,
    /// How far that is above the optimum, as a share; none if the plan breaks the threshold.
    pub gap: Option<f64>,
    pub time: Duration,
    pub work: Work,
}

/// Tells `report` of each algorithm as it finishes, `auto` first and the slow baselines last.
pub fn compare(
    dataset: &Arc<Dataset>,
    scenario: &ScenarioData,
    control: &Control,
    mut report: impl FnMut(Contender),
) -> Result<()> {
    let mut optimum = None;
    let mut algorithms: Vec<_> = scenario.query.kind().algorithms().collect();
    algorithms.sort_by_key(|(_, entry)| entry.is_a_slow_baseline());
    for (algorithm, _) in algorithms {
        dataset.memo.forget_rows();
        let result = match dataset.solve(&scenario.with_algorithm(algorithm), false, control) {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            result => result,
        };
        let result = result.map(|solved| {
            let (score, infeasible): (Score, _) =
                (solved.problem.judge(&solved.best().costs), solved.outcome.infeasible);
            let criterion = if infeasible { Criterion::Envy } else { solved.problem.goal.criterion };
            let rank = solved.problem.rank_of_real(criterion, &solved.best().costs);
            let Total(value) = solved.problem.figure(criterion, rank);
            let least = *optimum.get_or_insert(value);
            let gap = if value == least { 0.0 } else { value as f64 / least as f64 - 1.0 };
            let answer = solved.problem.unit.say(Total(value));
            Showing {
                answer: if infeasible { format!("needs a gap of {answer}") } else { answer },
                gap: (infeasible || score.meets(solved.problem.goal.max_envy)).then_some(gap),
                time: solved.solving_time,
                work: solved.outcome.work,
            }
        });
        report(Contender { algorithm, result });
    }
    Ok(())
}
