//! Every algorithm: its query, solver, pseudocode in our own words, objectives and refusals.

use super::entry::Feature::*;
use super::entry::{AlgorithmEntry, Counted, Quirk, Solver};
use crate::scenario::{Algorithm, Objective};
use crate::solve::trace::Line::*;
use crate::solve::trace::Listing;
use crate::solve::{errands, meetup, outing};

/// One for each query that has an algorithm of that name.
pub fn entries(algorithm: Algorithm) -> &'static [AlgorithmEntry] {
    match algorithm {
        Algorithm::Auto => &[OUTING_AUTO, ERRANDS_AUTO, MEETUP_AUTO],
        Algorithm::Exhaustive => &[EXHAUSTIVE],
        Algorithm::Gnn => &[GNN],
        Algorithm::FourPartite => &[FOUR_PARTITE],
        Algorithm::Ellipse => &[OUTING_ELLIPSE, ERRANDS_ELLIPSE],
        Algorithm::Independent => &[INDEPENDENT],
        Algorithm::EveryVenue => &[EVERY_VENUE],
        Algorithm::CircleFilter => &[CIRCLE_FILTER],
        Algorithm::LowerBound => &[LOWER_BOUND],
        Algorithm::Approximate => &[APPROXIMATE],
    }
}

const OUTING_AUTO: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Outing(outing::auto::solve),
    about: "Ours: exact for every objective, and usually the quickest.",
    pseudocode: &[
        (Prepare, "Find each member's way to every first stop, and home from every last"),
        (Filter, "Drop the first stops whose every pair is too unequal"),
        (Repeat, "Take the first stop with the best bound:"),
        (Examine, "  route the shared way from it to every last stop"),
        (Stop, "  stop when no bound beats the best plan"),
        (Answer, "Answer with the best plan"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Pairs,
    quirks: &[Quirk::WithOneStop(ONE_STOP)],
};

const ONE_STOP: Listing =
    &[(Examine, "Find each member's way to every place and home again"), (Answer, "Answer with the best place")];

const EXHAUSTIVE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Outing(outing::exhaustive::solve),
    about: "Singhal and Banerjee's. It tries every combination of one place for each stop.",
    pseudocode: &[
        (Prepare, "Count the combinations of one place for each stop"),
        (Repeat, "For each first stop:"),
        (Examine, "  cost every combination that begins there"),
        (Improve, "  keep the cheapest whose envy is within the limit"),
        (Answer, "Answer with it, or else with the least unequal"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Combinations,
    quirks: &[Quirk::SlowBaseline],
};

const GNN: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Outing(outing::gnn::solve),
    about: "Singhal and Banerjee's. It hops to the nearest place each time, and may miss the best plan.",
    pseudocode: &[
        (Prepare, "Take the first stop nearest to all the starts"),
        (Examine, "Take each middle stop nearest to the one before"),
        (Tighten, "Take the last stop nearest to all the ends"),
        (Answer, "Answer with those, whatever their envy"),
    ],
    objectives: &[Objective::Total],
    refuses: &[Transit, OpeningHours, MembersMost, AnyOrder, MostTogether, Carried, Efficient],
    examines: Counted::Places,
    quirks: &[Quirk::FindsOnePlan],
};

const FOUR_PARTITE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Outing(outing::four_partite::solve),
    about: "Solanki and others'. It fills a matrix of every first and last stop, and chooses.",
    pseudocode: &[
        (Prepare, "Join each start to each first stop"),
        (Bound, "Join each last stop to each end"),
        (Tighten, "Join each first stop to each last, by the cheapest way between"),
        (Examine, "Cost each path for each member: the path matrix"),
        (Filter, "For pareto, drop each path that another beats"),
        (Answer, "Answer with the best path left"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Pairs,
    quirks: &[],
};

const OUTING_ELLIPSE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Outing(outing::ellipse::solve),
    about: "Ours, and in no paper: it borrows the ellipse of the errands paper for a joint outing.",
    pseudocode: &[
        (Repeat, "While the known ellipse is inside the search ellipse:"),
        (Examine, "  take in the next ring of places, and plan among all taken"),
        (Improve, "  if that plan is better, shrink the search ellipse to its total"),
        (Answer, "Answer with the best plan"),
    ],
    objectives: &[Objective::Total],
    refuses: &[Transit, NoCoordinates, Efficient],
    examines: Counted::Places,
    quirks: &[],
};

const ERRANDS_AUTO: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Errands(errands::auto::solve),
    about: "Ours: exact for every objective, and usually the quickest.",
    pseudocode: &[
        (Prepare, "Plan among each member's places of least detour"),
        (Filter, "Drop the places that would take anyone further than that plan allows"),
        (Examine, "Find each member's best trip for each subset of the errands"),
        (Answer, "Share the errands out, by the tables"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Places,
    quirks: &[],
};

/// Its ellipses hold the places of the cheapest plan, and of no other.
const ERRANDS_ELLIPSE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Errands(errands::ellipse::solve),
    about: "Jahan and others'. It takes in places outwards, until no further one could help.",
    pseudocode: &[
        (Prepare, "Fill in everyone's direct trip"),
        (Repeat, "Take the next place outwards from the centre:"),
        (Skip, "  if it lies in no ellipse, pass it by"),
        (Examine, "  try it in each member's trip for each subset"),
        (Improve, "  if one gets shorter, share out anew and shrink the ellipses"),
        (Stop, "  stop when the known circle covers every ellipse"),
        (Answer, "Answer with the best sharing"),
    ],
    objectives: &[Objective::Total],
    refuses: &[Transit, NoCoordinates, OpeningHours, MembersMost, Cannot, MaxEnvy, Alternatives, Efficient],
    examines: Counted::Places,
    quirks: &[],
};

const INDEPENDENT: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Errands(errands::independent::solve),
    about: "Jahan and others' baseline. The search for each trip is ours: their ellipse, for one.",
    pseudocode: &[
        (Repeat, "For each member, and each subset of the errands:"),
        (Examine, "  search from scratch for their best trip"),
        (Answer, "Share the errands out, by the tables"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Places,
    quirks: &[Quirk::SlowBaseline],
};

const MEETUP_AUTO: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Meetup(meetup::auto::solve),
    about: "Ours: exact for every objective, and usually the quickest.",
    pseudocode: &[
        (Repeat, "For each member:"),
        (Examine, "  sweep from errand to errand, and on to all venues at once"),
        (Answer, "Answer with the best venue"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Venues,
    quirks: &[],
};

const EVERY_VENUE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Meetup(meetup::every_venue::solve),
    about: "Chen and others' baseline. A sweep of ours finds each route, in place of their own search, E-OSR.",
    pseudocode: &[
        (Repeat, "For each venue:"),
        (Examine, "  find each member's best route to it"),
        (Improve, "  if its longest route is the shortest yet, keep it"),
        (Answer, "Answer with the best venue"),
    ],
    objectives: Objective::ALL,
    refuses: &[],
    examines: Counted::Venues,
    quirks: &[Quirk::SlowBaseline],
};

const CIRCLE_FILTER: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Meetup(meetup::circle_filter::solve),
    about: "Chen and others'. A venue outside anyone's circle cannot win. A sweep of ours finds each route, in \
            place of their own search, E-OSR.",
    pseudocode: &[
        (Prepare, "Find each member's direct way to every venue"),
        (Bound, "Set the radius by greedy routes to the most central venue"),
        (Tighten, "Shrink it to the best greedy routes to any venue"),
        (Repeat, "For each venue that is still inside every circle:"),
        (Examine, "  find each member's best route to it"),
        (Improve, "  if its longest route is shorter, shrink the circles to it"),
        (Answer, "Answer with the best venue"),
    ],
    objectives: &[Objective::Longest],
    refuses: &[Transit, Efficient],
    examines: Counted::Venues,
    quirks: &[],
};

const LOWER_BOUND: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Meetup(meetup::lower_bound::solve),
    about: "Chen and others'. It tries the most promising venues first. A sweep of ours finds each route, in \
            place of their own search, E-OSR.",
    pseudocode: &[
        (Prepare, "Sort the venues by their longest direct way: their bound"),
        (Repeat, "For each venue in that order:"),
        (Stop, "  stop if its bound is above the best longest route"),
        (Examine, "  find each member's best route to it"),
        (Improve, "  if its longest route is the shortest yet, keep it"),
        (Answer, "Answer with the best venue"),
    ],
    objectives: &[Objective::Longest],
    refuses: &[Transit, Efficient],
    examines: Counted::Venues,
    quirks: &[],
};

const APPROXIMATE: AlgorithmEntry = AlgorithmEntry {
    solver: Solver::Meetup(meetup::approximate::solve),
    about: "Chen and others'. It stops early, and may miss the best plan. A sweep of ours finds the optimal \
            routes, in place of their own search, E-OSR.",
    pseudocode: &[
        (Prepare, "Sort the venues by their longest direct way: their bound"),
        (Repeat, "For each venue in that order:"),
        (Stop, "  stop if λ times its bound reaches the longest route kept"),
        (Examine, "  find best routes for a share μ of the members, quick ones for the rest"),
        (Improve, "  if its longest route is the shortest yet, keep it"),
        (Answer, "Answer with the venue kept"),
    ],
    objectives: &[Objective::Longest],
    refuses: &[Transit, OpeningHours, MembersMost, Carried, Efficient],
    examines: Counted::Venues,
    quirks: &[],
};
