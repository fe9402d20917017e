//! Sweeps for a few members at a time, each team among the places that concern it.
//!
//! A sweep's work is its members times the subsets times its places. In a crowd, most places on the shortlist are
//! there for someone else's sake.

use super::sweeps::Sweeps;
use crate::geometry::Cost;
use crate::solve::{Context, Layer, Problem, Subset, Visit};
use crate::support::Result;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// Some members, and by errand the slots that they are swept among, ascending.
#[derive(Clone)]
pub struct Team {
    pub members: Range<usize>,
    pub slots: Vec<Vec<usize>>,
}

impl Team {
    /// All members, in order. `slots` picks a team's places for one errand.
    pub fn all(problem: &Problem, slots: impl Fn(Range<usize>, usize) -> Vec<usize>) -> Vec<Self> {
        let size = (problem.tuning.team_cells / Subset::count_among(problem.layers.len())).max(1);
        let count = problem.members.len();
        let team = |first: usize| {
            let members = first..count.min(first + size);
            Self { slots: (0..problem.layers.len()).map(|errand| slots(members.clone(), errand)).collect(), members }
        };
        (0..count).step_by(size).map(team).collect()
    }

    /// By errand, ascending: the slots of any team.
    pub fn slots_of_any(teams: &[Self]) -> Vec<Vec<usize>> {
        let of_errand = |errand: usize| {
            let mut slots: Vec<usize> = teams.iter().flat_map(|team| &team.slots[errand]).copied().collect();
            slots.sort_unstable();
            slots.dedup();
            slots
        };
        (0..teams[0].slots.len()).map(of_errand).collect()
    }
}

/// The single-member columns of the tables, and the places behind them.
pub struct Swept<'a> {
    /// In the order of their members. All but the last are of one size.
    teams: Vec<Sweeps<'a>>,
    /// All places that anyone was swept among.
    pub layers: Vec<Arc<Layer>>,
    /// By member, then by subset.
    pub alone: Vec<Vec<Cost>>,
}

impl<'a> Swept<'a> {
    pub fn among_all_places(context: &'a Context<'a>) -> Result<Self> {
        let problem = context.problem;
        let everyone = Sweeps::new(context, problem.layers.clone(), (0..problem.members.len()).collect())?;
        Ok(Self { layers: problem.layers.clone(), alone: everyone.alone.clone(), teams: vec![everyone] })
    }

    pub fn in_teams(context: &'a Context<'a>, teams: &[Team]) -> Result<Self> {
        let subsets = |slots: &[Vec<usize>]| -> Vec<Arc<Layer>> {
            context.problem.layers.iter().zip(slots).map(|(layer, slots)| layer.subset(slots)).collect()
        };
        let sweep = |team: &Team| {
            let sweeps = Sweeps::new(context, subsets(&team.slots), team.members.clone().collect())?;
            Ok(if teams.len() > 1 { sweeps.without_its_rows() } else { sweeps })
        };
        let mut swept: Vec<Sweeps<'a>> = Vec::new();
        // Two at a time, since each may take much memory.
        for pair in teams.chunks(2) {
            swept.extend(pair.par_iter().map(sweep).collect::<Result<Vec<_>>>()?);
        }
        Ok(Self {
            layers: if let [only] = &swept[..] { only.layers.clone() } else { subsets(&Team::slots_of_any(teams)) },
            alone: swept.iter().flat_map(|team| team.alone.iter().cloned()).collect(),
            teams: swept,
        })
    }

    /// The places behind a cell of `alone`, in the order of travel.
    pub fn trip(&self, member: usize, subset: Subset) -> Result<Vec<Visit>> {
        let size = self.teams[0].alone.len();
        self.teams[member / size].trip(member % size, subset)
    }
}
