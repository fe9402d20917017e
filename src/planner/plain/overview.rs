//! What holds for an answer as a whole, whichever of its plans is shown.

use crate::geometry::{Cost, Point, Unit};
use crate::routing::Waypoint;
use crate::scenario::QueryKind;
use crate::solve::trace::Region;
use crate::solve::{Outcome, Problem, Work, bounds_the_first_stop_only};

pub struct Overview {
    pub kind: QueryKind,
    pub unit: Unit,
    pub members: Vec<Person>,
    /// The stops, the errands or the venue.
    pub categories: Vec<String>,
    pub max_envy: Option<Cost>,
    pub limits_a_member: bool,
    /// With one stop there is no way together to limit.
    pub limits_the_way_together: bool,
    pub compares_detours: bool,
    pub has_timetables: bool,
    pub has_stays: bool,
    /// Whether the stays at errands are part of the members' costs.
    pub stays_count: bool,

    pub plan_count: usize,
    /// No plan meets the threshold, and the one plan given has the least envy.
    pub infeasible: bool,
    pub inexact: bool,
    pub feasible_combinations: Option<u128>,
    pub work: Work,
    /// Outside these, no place can be part of a plan as good as the last.
    pub regions: Vec<Region>,
    /// With timetables between the stops, a region says nothing of the later ones.
    pub regions_hold_the_first_stop_only: bool,
}

pub struct Person {
    pub name: String,
    /// The name as it stands beside their letter.
    pub heading: String,
    pub start: Doorstep,
    /// None where the trips end at the venue.
    pub end: Option<Doorstep>,
}

/// A member's start or end, in map coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct Doorstep {
    pub at: Point,
    /// Where it joins the network.
    pub joins_at: Point,
}

impl Doorstep {
    fn of(waypoint: Waypoint) -> Self {
        Self { at: waypoint.at, joins_at: waypoint.joins_at().unwrap_or(waypoint.at) }
    }
}

impl Person {
    /// Their end, unless they have none or it is their start.
    pub fn end_elsewhere(&self) -> Option<Doorstep> {
        self.end.filter(|end| end.at != self.start.at)
    }
}

impl Overview {
    /// What a member's trip covers.
    pub fn extent(&self, member: usize) -> &'static str {
        let person = &self.members[member];
        match (person.end, person.end_elsewhere()) {
            (None, _) => "one way",
            (Some(_), None) => "there and back",
            (Some(_), Some(_)) => "from start to end",
        }
    }

    /// The same for all of them.
    pub fn common_extent(&self) -> &'static str {
        let first = self.extent(0);
        if (1..self.members.len()).all(|member| self.extent(member) == first) { first } else { "from start to end" }
    }

    pub(in crate::planner) fn new(problem: &Problem, outcome: &Outcome) -> Self {
        let mut members = Vec::new();
        for (index, member) in problem.members.iter().enumerate() {
            members.push(Person {
                name: member.name.clone(),
                heading: problem.heading(index),
                start: Doorstep::of(member.start[0]),
                end: problem.kind().has_ends().then(|| Doorstep::of(member.end[0])),
            });
        }
        Self {
            kind: problem.kind(),
            unit: problem.unit,
            members,
            categories: problem.layers.iter().map(|layer| layer.category.clone()).collect(),
            max_envy: problem.goal.max_envy,
            limits_a_member: problem.members.iter().any(|member| member.most.is_some()),
            limits_the_way_together: problem.most_together().is_some() && problem.layers.len() > 1,
            compares_detours: problem.compares_detours(),
            has_timetables: problem.has_timetables(),
            has_stays: problem.all_layers().iter().any(|layer| layer.stay > Cost::ZERO),
            stays_count: problem.question.stays_count(),
            plan_count: outcome.plans.len(),
            infeasible: outcome.infeasible,
            inexact: outcome.inexact,
            feasible_combinations: outcome.feasible_combinations,
            work: outcome.work,
            regions: outcome.regions.clone(),
            regions_hold_the_first_stop_only: bounds_the_first_stop_only(problem),
        }
    }
}
