//! Solanki, Jain, Banerjee and Kumar, "Fairness Driven Efficient Algorithms for Sequenced Group Trip
//! Planning Query Problem": Algorithm 1 builds the path matrix, and Algorithm 2 chooses from it.
//!
//! Shortest-path searches stand in for Floyd-Warshall, on a layered graph that is directed.

use super::combinations::Combinations;
use super::pairs::Pairs;
use crate::geometry::Cost;
use crate::scenario::Objective;
use crate::solve::choice::{Candidates, Choice, best};
use crate::solve::trace::{Dot, Observer, Step};
use crate::solve::{Context, Outcome, Work};
use crate::support::text::{count, grouped};
use crate::support::{Error, Result};

/// These keep the matrix, and the sorting of it, under 1 GB.
const MOST_PATHS: usize = 12_000_000;
const MOST_CELLS: usize = 100_000_000;
/// An observer of any algorithm gets all plans, if there are no more than this.
const MOST_SURVEYED_PATHS: usize = 400_000;
const MOST_DOTS: usize = 4000;
const SHOWN_COLUMNS: usize = 200;

pub fn solve(context: &Context<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (layers, members) = (&context.problem.layers, context.problem.members.len());
    let paths = layers[0].len() * if layers.len() > 1 { layers[layers.len() - 1].len() } else { 1 };
    refuse_a_large_matrix("four-partite", paths, members)?;
    let pairs = Pairs::new(context)?;
    observer.note(|trace| {
        let (firsts, lasts) = (count(pairs.firsts.len(), "first stop"), count(pairs.lasts.len(), "last stop"));
        trace.examine_all(pairs.firsts);
        trace.step(Step::says(format!("The four-partite graph joins each member's start to {firsts}.")));
        trace.examine_all(pairs.lasts);
        trace.step(Step::says(format!("It joins {lasts} to each member's end.")));
        layers.iter().for_each(|layer| trace.examine_all(layer));
        trace.step(Step::says(match layers.len() {
            1 => "With one stop, a dummy layer joins each place to itself.".to_owned(),
            stops => format!(
                "It joins each first stop to each last by the cheapest way through {}.",
                count(stops - 2, "middle category")
            ),
        }));
    });
    from_the_matrix(&pairs, observer)
}

pub fn refuse_a_large_matrix(algorithm: &str, paths: usize, members: usize) -> Result<()> {
    if paths <= MOST_PATHS && paths * members <= MOST_CELLS {
        return Ok(());
    }
    let (paths, members) = (grouped(paths as u128), count(members, "member"));
    Err(Error::limit(format!(
        "{algorithm} would hold {paths} pairs for {members}; its limits are 12 million pairs and 100 million costs. Use auto."
    )))
}

/// Algorithm 1, lines 6 to 12: `P[member][path]`, with one path for each pair.
pub fn path_matrix(pairs: &Pairs<'_>) -> Result<Candidates> {
    let mut matrix = Candidates::new(pairs.arrive.len(), pairs.count());
    let firsts: Vec<usize> = (0..pairs.firsts.len()).collect();
    if pairs.has_one_stop() {
        firsts.into_iter().for_each(|slot| matrix.push(pairs.costs(pairs.numbered(slot), Cost::ZERO)));
        return Ok(matrix);
    }
    for chunk in firsts.chunks(64) {
        pairs.context.control.advance("Filling the path matrix", chunk[0], firsts.len())?;
        for &through in pairs.through(chunk)?.iter().flat_map(|row| row.iter()) {
            matrix.push(pairs.costs(pairs.numbered(matrix.len()), through));
        }
    }
    Ok(matrix)
}

pub fn from_the_matrix(pairs: &Pairs<'_>, observer: &mut Observer) -> Result<Outcome> {
    let (context, problem) = (pairs.context, pairs.context.problem);
    let matrix = path_matrix(pairs)?;
    observer.note(|trace| {
        trace.examine_all(pairs.firsts);
        trace.step(Step::says(format!(
            "The path matrix holds the costs of {} on each of {}.",
            count(problem.members.len(), "member"),
            count(matrix.len(), "path")
        )));
    });
    let choice = if problem.objective == Objective::Pareto && !pairs.has_one_stop() {
        // Algorithm 2: the paths that no other path beats, and of those the one of least envy.
        let optimal = matrix.pareto_set(context.control)?;
        observer.note(|trace| {
            let unbeaten = count(optimal.iter().filter(|&&optimal| optimal).count(), "path");
            trace.step(Step::says(format!(
                "Comparing paths leaves {unbeaten} that no other beats for one member without hurting another."
            )));
        });
        Choice {
            picks: best(
                matrix.possible().filter(|&(path, _)| optimal[path]),
                Objective::Envy,
                problem.wanted,
                context.control,
            )?,
            infeasible: false,
        }
    } else {
        matrix.choose(problem, context.control)?
    };
    let mut outcome = outcome_of(pairs, &matrix, &choice)?;
    if problem.max_envy.is_some() {
        let combinations = Combinations::new(context)?;
        let feasible = matrix.possible().filter(|(_, score)| score.meets(problem.max_envy));
        combinations.report(
            feasible.map(|(path, _)| combinations.behind(pairs.numbered(path))).fold(0, u128::saturating_add),
            &mut outcome,
        );
    }
    Ok(outcome)
}

pub fn outcome_of(pairs: &Pairs<'_>, matrix: &Candidates, choice: &Choice) -> Result<Outcome> {
    if choice.picks.is_empty() {
        return Err(pairs.obstacle());
    }
    Ok(Outcome {
        plans: choice
            .picks
            .iter()
            .map(|&path| pairs.plan(pairs.numbered(path), matrix.costs(path).to_vec()))
            .collect::<Result<_>>()?,
        infeasible: choice.infeasible,
        least: Some(matrix.least(pairs.context.control)?),
        work: Work { candidates: matrix.len() as u128, examined: matrix.len() as u128, ..Work::default() },
        ..Outcome::default()
    })
}

/// Shows an observer all plans, or a sample that keeps the cheapest, the fairest and the Pareto-optimal.
pub fn survey(context: &Context<'_>, observer: &mut Observer) -> Result<()> {
    let pairs = Pairs::new(context)?;
    observer.note(|trace| trace.plan_count = pairs.count());
    if pairs.count() > MOST_SURVEYED_PATHS || pairs.count() * pairs.arrive.len() > MOST_CELLS / 20 {
        return Ok(());
    }
    let matrix = path_matrix(&pairs)?;
    let optimal = matrix.pareto_set(context.control)?;
    let cheapest = best(matrix.possible(), Objective::Total, SHOWN_COLUMNS, context.control)?;
    let mut shown = best(matrix.possible(), Objective::Envy, SHOWN_COLUMNS, context.control)?;
    let mut random = fastrand::Rng::with_seed(0);
    for pareto_optimal in [false, true] {
        shown.extend(random.choose_multiple(
            matrix.possible().map(|(path, _)| path).filter(|&path| optimal[path] == pareto_optimal),
            MOST_DOTS / 2,
        ));
    }
    let stairs = matrix.staircase();
    let on_the_stairs = |score: crate::solve::Score| {
        stairs.binary_search_by_key(&score.envy, |stair| stair.envy).is_ok_and(|at| stairs[at].total == score.total)
    };
    shown.extend(
        matrix
            .possible()
            .filter(|&(_, score)| on_the_stairs(score))
            .map(|(path, _)| path)
            .take(SHOWN_COLUMNS)
            .chain(cheapest.iter().copied()),
    );
    shown.sort_unstable();
    shown.dedup();
    let dot = |&path: &usize| {
        let pair = pairs.numbered(path);
        Dot {
            slots: [pair.first, pair.last],
            score: crate::solve::Score::of(matrix.costs(path)),
            pareto_optimal: optimal[path],
        }
    };
    observer.note(|trace| {
        trace.cloud = shown.iter().map(dot).collect();
        trace.matrix = cheapest.iter().map(|path| (dot(path), matrix.costs(*path).to_vec())).collect();
    });
    Ok(())
}
