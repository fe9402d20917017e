//! Solanki, Jain, Banerjee and Kumar, "Fairness Driven Efficient Algorithms for Sequenced Group Trip
//! Planning Query Problem": Algorithm 1 builds the path matrix, and Algorithm 2 chooses from it.
//!
//! Shortest-path searches stand in for Floyd-Warshall, on a layered graph that is directed.
//!
//! Cost: `O(m + k p)` searches and `O(m p²)` memory. Finding the Pareto-optimal paths is `O(m p⁴)` at worst.

use super::combinations::Combinations;
use super::distinct::Distinct;
use super::events::{Event, Observer};
use super::pairs::Pairs;
use super::tour::Tour;
use crate::geometry::Cost;

use crate::solve::choice::{Candidates, Choice};
use crate::solve::{Context, Outcome, Outing, Work};
use crate::support::text::{count, grouped};
use crate::support::{Error, Result};

/// These keep the matrix, and the sorting of it, under 1 GB.
const MOST_PATHS: usize = 12_000_000;
const MOST_CELLS: usize = 100_000_000;

pub fn solve(context: &Context<'_>, outing: &Outing, observer: &mut dyn Observer) -> Result<Outcome> {
    refuse_a_large_matrix("four-partite", Tour::new(context, outing)?.pair_count(), context.problem.members.len())?;
    let pairs = Pairs::new(context, outing)?;
    observer.note(Event::GraphBuilt);
    from_the_matrix(&pairs, observer)
}

pub fn refuse_a_large_matrix(algorithm: &str, paths: usize, members: usize) -> Result<()> {
    if paths <= MOST_PATHS && paths * members <= MOST_CELLS {
        return Ok(());
    }
    let paths = grouped(paths as u128);
    let members = count(members, "member");
    Err(Error::limit(format!(
        "{algorithm} would hold {paths} pairs for {members}; its limits are 12 million pairs and 100 million \
         costs. Use auto."
    )))
}

/// Algorithm 1, lines 6 to 12: `P[member][path]`, with one path for each pair.
pub fn path_matrix(pairs: &Pairs<'_>) -> Result<Candidates> {
    let mut matrix = Candidates::new(pairs.members(), pairs.count());
    let firsts: Vec<usize> = (0..pairs.firsts.len()).collect();
    if pairs.has_one_stop() {
        for slot in firsts {
            let beginning = pairs.beginning(slot)?;
            matrix.push(beginning.costs(slot, beginning.limited(slot, Cost::ZERO)));
        }
        return Ok(matrix);
    }
    let mut distinct = Distinct::new(&pairs.tour);
    for chunk in firsts.chunks(64) {
        pairs.context.control.advance("Filling the path matrix", chunk[0], firsts.len())?;
        for (&first, row) in chunk.iter().zip(pairs.through(chunk)?) {
            let beginning = pairs.beginning(first)?;
            let mut row = row.to_vec();
            beginning.apply_limits(0, &mut row);
            for (last, at_least) in row.into_iter().enumerate() {
                matrix.push(beginning.costs(last, beginning.settle(last, at_least, &mut distinct)?));
            }
        }
    }
    Ok(matrix)
}

pub fn from_the_matrix(pairs: &Pairs<'_>, observer: &mut dyn Observer) -> Result<Outcome> {
    let context = pairs.context;
    let problem = pairs.context.problem;
    let matrix = path_matrix(pairs)?;
    observer.note(Event::MatrixFilled { paths: matrix.len() });
    let choice = if problem.goal.needs_rivals() && !pairs.has_one_stop() {
        // Algorithm 2: the paths that no other path beats, and of those the one of least envy.
        let optimal = matrix.pareto_set(context.control)?;
        observer.note(Event::PathsCompared { optimal: &optimal });
        Choice::by(problem.goal, |goal| {
            let allowed = matrix.possible().filter(|&(path, score)| optimal[path] && score.meets(goal.max_envy));
            matrix.best(problem, allowed, goal.criterion, goal.wanted, context.control)
        })?
    } else {
        matrix.choose(problem, problem.goal, context.control)?
    };
    let mut outcome = outcome_of(pairs, &matrix, &choice)?;
    if let Some(combinations) = Combinations::new(&pairs.tour)? {
        let feasible = matrix.possible().filter(|(_, score)| score.meets(problem.goal.max_envy));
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
    let picks: Vec<_> = choice.picks.iter().map(|&path| (pairs.numbered(path), matrix.costs(path).to_vec())).collect();
    Ok(Outcome {
        plans: pairs.plans(&picks)?,
        infeasible: choice.infeasible,
        least: Some(matrix.least(pairs.context.problem, pairs.context.control)?),
        work: Work { candidates: matrix.len() as u128, examined: matrix.len() as u128, ..Work::default() },
        ..Outcome::default()
    })
}
