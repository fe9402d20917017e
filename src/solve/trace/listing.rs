//! Each algorithm's pseudocode, in our own words. A step names the line that it carries out.

use crate::scenario::{Algorithm, QueryKind};

/// What a line does. No listing has two of a kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Line {
    #[default]
    Prepare,
    Bound,
    Tighten,
    Filter,
    /// The head of a loop, which no step stays on.
    Repeat,
    Skip,
    Examine,
    Improve,
    Stop,
    Answer,
}

use Line::*;

/// Lines within a loop begin with spaces.
pub type Listing = &'static [(Line, &'static str)];

const OUTING_AUTO: Listing = &[
    (Prepare, "Find each member's way to every first stop, and home from every last"),
    (Filter, "Drop the first stops whose every pair is too unequal"),
    (Repeat, "Take the first stop with the best bound:"),
    (Examine, "  route the shared way from it to every last stop"),
    (Stop, "  stop when no bound beats the best plan"),
    (Answer, "Answer with the best plan"),
];

const ONE_STOP: Listing =
    &[(Examine, "Find each member's way to every place and home again"), (Answer, "Answer with the best place")];

const EXHAUSTIVE: Listing = &[
    (Prepare, "Count the combinations of one place for each stop"),
    (Repeat, "For each first stop:"),
    (Examine, "  cost every combination that begins there"),
    (Improve, "  keep the cheapest whose envy is within the limit"),
    (Answer, "Answer with it, or else with the least unequal"),
];

const GNN: Listing = &[
    (Prepare, "Take the first stop nearest to all the starts"),
    (Examine, "Take each middle stop nearest to the one before"),
    (Tighten, "Take the last stop nearest to all the ends"),
    (Answer, "Answer with those, whatever their envy"),
];

const FOUR_PARTITE: Listing = &[
    (Prepare, "Join each start to each first stop"),
    (Bound, "Join each last stop to each end"),
    (Tighten, "Join each first stop to each last, by the cheapest way between"),
    (Examine, "Cost each path for each member: the path matrix"),
    (Filter, "For pareto, drop each path that another beats"),
    (Answer, "Answer with the best path left"),
];

const OUTING_ELLIPSE: Listing = &[
    (Repeat, "While the known ellipse is inside the search ellipse:"),
    (Examine, "  take in the next ring of places, and plan among all taken"),
    (Improve, "  if that plan is better, shrink the search ellipse to its total"),
    (Answer, "Answer with the best plan"),
];

const ERRANDS_AUTO: Listing = &[
    (Prepare, "Plan among each member's places of least detour"),
    (Filter, "Drop the places that would take anyone further than that plan allows"),
    (Examine, "Find each member's best trip for each subset of the errands"),
    (Answer, "Share the errands out, by the tables"),
];

const ERRANDS_ELLIPSE: Listing = &[
    (Prepare, "Fill in everyone's direct trip"),
    (Repeat, "Take the next place outwards from the centre:"),
    (Skip, "  if it lies in no ellipse, pass it by"),
    (Examine, "  try it in each member's trip for each subset"),
    (Improve, "  if one gets shorter, share out anew and shrink the ellipses"),
    (Stop, "  stop when the known circle covers every ellipse"),
    (Answer, "Answer with the best sharing"),
];

const INDEPENDENT: Listing = &[
    (Repeat, "For each member, and each subset of the errands:"),
    (Examine, "  search from scratch for their best trip"),
    (Answer, "Share the errands out, by the tables"),
];

const MEETUP_AUTO: Listing = &[
    (Repeat, "For each member:"),
    (Examine, "  sweep from errand to errand, and on to all venues at once"),
    (Answer, "Answer with the best venue"),
];

const EVERY_VENUE: Listing = &[
    (Repeat, "For each venue:"),
    (Examine, "  find each member's best route to it"),
    (Improve, "  if its longest route is the shortest yet, keep it"),
    (Answer, "Answer with the best venue"),
];

const CIRCLE_FILTER: Listing = &[
    (Prepare, "Find each member's direct way to every venue"),
    (Bound, "Set the radius by greedy routes to the most central venue"),
    (Tighten, "Shrink it to the best greedy routes to any venue"),
    (Repeat, "For each venue that is still inside every circle:"),
    (Examine, "  find each member's best route to it"),
    (Improve, "  if its longest route is shorter, shrink the circles to it"),
    (Answer, "Answer with the best venue"),
];

const LOWER_BOUND: Listing = &[
    (Prepare, "Sort the venues by their longest direct way: their bound"),
    (Repeat, "For each venue in that order:"),
    (Stop, "  stop if its bound is above the best longest route"),
    (Examine, "  find each member's best route to it"),
    (Improve, "  if its longest route is the shortest yet, keep it"),
    (Answer, "Answer with the best venue"),
];

const APPROXIMATE: Listing = &[
    (Prepare, "Sort the venues by their longest direct way: their bound"),
    (Repeat, "For each venue in that order:"),
    (Stop, "  stop if λ times its bound reaches the longest route kept"),
    (Examine, "  find best routes for a share μ of the members, quick ones for the rest"),
    (Improve, "  if its longest route is the shortest yet, keep it"),
    (Answer, "Answer with the venue kept"),
];

pub fn listing(kind: QueryKind, algorithm: Algorithm, stops: usize) -> Listing {
    match (algorithm, kind) {
        (Algorithm::Auto, QueryKind::Outing) if stops == 1 => ONE_STOP,
        (Algorithm::Auto, QueryKind::Outing) => OUTING_AUTO,
        (Algorithm::Auto, QueryKind::Errands) => ERRANDS_AUTO,
        (Algorithm::Auto, QueryKind::Meetup) => MEETUP_AUTO,
        (Algorithm::Exhaustive, _) => EXHAUSTIVE,
        (Algorithm::Gnn, _) => GNN,
        (Algorithm::FourPartite, _) => FOUR_PARTITE,
        (Algorithm::Ellipse, QueryKind::Outing) => OUTING_ELLIPSE,
        (Algorithm::Ellipse, _) => ERRANDS_ELLIPSE,
        (Algorithm::Independent, _) => INDEPENDENT,
        (Algorithm::EveryVenue, _) => EVERY_VENUE,
        (Algorithm::CircleFilter, _) => CIRCLE_FILTER,
        (Algorithm::LowerBound, _) => LOWER_BOUND,
        (Algorithm::Approximate, _) => APPROXIMATE,
    }
}
