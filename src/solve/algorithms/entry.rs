//! What is known of an algorithm, apart from its code.

use crate::scenario::{Objective, QueryKind};
use crate::solve::trace::Listing;
use crate::solve::{Context, Errands, Meetup, Outcome, Outing, errands, meetup, outing};
use crate::support::Result;

pub struct AlgorithmEntry {
    pub(super) solver: Solver,
    /// A sentence that says whose it is.
    pub about: &'static str,
    pub(super) pseudocode: Listing,
    pub objectives: &'static [Objective],
    pub(super) refuses: &'static [Feature],
    pub(super) examines: Counted,
    pub(super) quirks: &'static [Quirk],
}

/// Its variant is the query that it answers.
#[derive(Clone, Copy)]
pub enum Solver {
    Outing(fn(&Context<'_>, &Outing, &mut dyn outing::Observer) -> Result<Outcome>),
    Errands(fn(&Context<'_>, &Errands, &mut dyn errands::Observer) -> Result<Outcome>),
    Meetup(fn(&Context<'_>, &Meetup, &mut dyn meetup::Observer) -> Result<Outcome>),
}

/// Something about a question that a paper's algorithm may have no way to honour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Transit,
    NoCoordinates,
    OpeningHours,
    MembersMost,
    AnyOrder,
    MostTogether,
    Cannot,
    MaxEnvy,
    Alternatives,
    Carried,
    Efficient,
}

/// What an algorithm's work is counted in.
#[derive(Clone, Copy)]
pub enum Counted {
    Pairs,
    Combinations,
    Places,
    Venues,
}

#[derive(PartialEq)]
pub enum Quirk {
    /// It is there to be compared with, and may take long.
    SlowBaseline,
    /// It gives no alternatives, however many are asked for.
    FindsOnePlan,
    /// It follows this pseudocode for an outing of one stop.
    WithOneStop(Listing),
}

impl AlgorithmEntry {
    pub fn query(&self) -> QueryKind {
        match self.solver {
            Solver::Outing(_) => QueryKind::Outing,
            Solver::Errands(_) => QueryKind::Errands,
            Solver::Meetup(_) => QueryKind::Meetup,
        }
    }

    pub fn is_a_slow_baseline(&self) -> bool {
        self.quirks.contains(&Quirk::SlowBaseline)
    }

    pub fn finds_alternatives(&self) -> bool {
        !self.quirks.contains(&Quirk::FindsOnePlan)
    }

    pub fn pseudocode(&self, stops: usize) -> Listing {
        for quirk in self.quirks {
            if let Quirk::WithOneStop(listing) = quirk
                && stops == 1
            {
                return listing;
            }
        }
        self.pseudocode
    }

    /// What [`crate::solve::Work`] counts as candidates.
    pub fn noun(&self, stops: usize) -> &'static str {
        match self.examines {
            Counted::Pairs if stops == 1 => "path",
            Counted::Pairs => "pair",
            Counted::Combinations => "combination",
            Counted::Places => "place",
            Counted::Venues => "venue",
        }
    }
}
