//! All plans of an outing, or a sample of them, for the scatter and the path matrix of any algorithm's trace.

use super::four_partite::path_matrix;
use super::pairs::Pairs;

use crate::solve::trace::{Dot, Trace};
use crate::solve::{Context, Criterion, Outing, Score};
use crate::support::{ErrorKind, Result};

/// With more plans or costs than these, none are shown.
const MOST_PATHS: usize = 400_000;
const MOST_PATHS_TO_SETTLE: usize = 100_000;
const MOST_CELLS: usize = 5_000_000;
const MOST_DOTS: usize = 4000;
const SHOWN_COLUMNS: usize = 200;

/// The sample keeps the cheapest plans, the fairest, the Pareto-optimal and those on the staircase.
pub fn survey(context: &Context<'_>, outing: &Outing, trace: &mut Trace) -> Result<()> {
    let pairs = Pairs::new(context, outing)?;
    trace.plan_count = pairs.count();
    trace.ends = Some([pairs.firsts.clone(), pairs.lasts.clone()]);
    let most_paths = if pairs.tour.may_repeat_a_place() { MOST_PATHS_TO_SETTLE } else { MOST_PATHS };
    if pairs.count() > most_paths || pairs.count() * pairs.members() > MOST_CELLS {
        return Ok(());
    }
    let matrix = match path_matrix(&pairs) {
        Err(error) if error.kind() == ErrorKind::Limit => return Ok(()),
        matrix => matrix?,
    };
    let optimal = matrix.pareto_set(context.control)?;
    let cheapest = matrix.best(context.problem, matrix.possible(), Criterion::Total, SHOWN_COLUMNS, context.control)?;

    let mut shown = matrix.best(context.problem, matrix.possible(), Criterion::Envy, SHOWN_COLUMNS, context.control)?;
    shown.extend(&cheapest);
    let mut random = fastrand::Rng::with_seed(0);
    for pareto_optimal in [false, true] {
        let paths = matrix.possible().map(|(path, _)| path).filter(|&path| optimal[path] == pareto_optimal);
        shown.extend(random.choose_multiple(paths, MOST_DOTS / 2));
    }
    let stairs = matrix.staircase(context.problem.goal.efficient, context.control)?;
    let is_a_stair = |score: Score| {
        stairs.binary_search_by_key(&score.envy, |stair| stair.envy).is_ok_and(|at| stairs[at].total == score.total)
    };
    shown.extend(matrix.possible().filter(|&(_, score)| is_a_stair(score)).map(|(path, _)| path).take(SHOWN_COLUMNS));
    shown.sort_unstable();
    shown.dedup();

    let real_costs = |path: usize| context.problem.real_costs(matrix.costs(path));
    let dot = |path: usize| {
        let pair = pairs.numbered(path);
        let score = Score { envy: Score::of(matrix.costs(path)).envy, ..Score::of(&real_costs(path)) };
        Dot { slots: [pair.first, pair.last], score, pareto_optimal: optimal[path] }
    };
    trace.cloud = shown.into_iter().map(dot).collect();
    trace.matrix = cheapest.into_iter().map(|path| (dot(path), real_costs(path))).collect();
    Ok(())
}
