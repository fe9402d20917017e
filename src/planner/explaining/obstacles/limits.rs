//! Which of the members' limits, or the limit on the shared part, leaves no plan.

use super::{Inquiry, always_open, with_outing};
use crate::geometry::{Cost, Unit, UnitKind};
use crate::solve::{self, Problem};
use crate::support::text::listed;
use crate::support::{Error, Remedy, Result};

#[derive(Clone, Copy)]
enum Limit {
    Together,
    OfMember(usize),
}

/// A limit, what it is, and the least that would do.
struct Raise {
    limit: Limit,
    from: Cost,
    to: Cost,
}

impl Limit {
    fn set(self, problem: &mut Problem, most: Option<Cost>) {
        match self {
            Self::Together => *problem = with_outing(problem, |outing| outing.most_together = most),
            Self::OfMember(member) => problem.members[member].most = most,
        }
    }
}

fn limits_of(problem: &Problem) -> Vec<(Limit, Cost)> {
    let own =
        problem.members.iter().enumerate().filter_map(|(index, member)| Some((Limit::OfMember(index), member.most?)));
    own.chain(problem.most_together().map(|most| (Limit::Together, most))).collect()
}

pub fn lifted(problem: &Problem) -> Problem {
    let mut lifted = problem.clone();
    for (limit, _) in limits_of(problem) {
        limit.set(&mut lifted, None);
    }
    lifted
}

impl Inquiry<'_> {
    /// For a problem that has a plan without its limits.
    pub(super) fn explain_limits(&self) -> Result<Error> {
        let problem = self.context.problem;
        let raises = match self.least_single_raise()? {
            Some(raise) => vec![raise],
            None => self.least_raises_in_turn()?,
        };
        let mut sentences: Vec<String> = raises.iter().map(|raise| sentence(problem, raise)).collect();
        let mut members = Vec::new();
        let mut together = None;
        for raise in &raises {
            match raise.limit {
                Limit::Together => together = Some(problem.unit.value(raise.to)),
                Limit::OfMember(member) => members.push((member, problem.unit.value(raise.to))),
            }
        }
        let mut remedies = Vec::from_iter(self.first_that_works(self.in_any_order())?);
        remedies.push(Remedy::RaiseLimits { members, together });
        if problem.has_hours() && self.has_a_plan(&problem.with_each_layer(always_open))? {
            sentences.push("That is because nearer places are not open then.".into());
            remedies.push(Remedy::IgnoreHours);
        }
        let unrounded: Vec<String> = raises.iter().map(|raise| unrounded(problem.unit, raise.to)).collect();
        let footnote = format!("Unrounded, that is {}.", listed(&unrounded, "and"));
        Ok(Error::no_plan(sentences.join(" ")).with_footnote(&footnote).mended_by(remedies))
    }

    /// The least value of `limit` that leaves a plan, with the others as `problem` has them.
    fn least_value(&self, problem: &Problem, limit: Limit) -> Result<Option<Cost>> {
        let mut without = problem.clone();
        limit.set(&mut without, None);
        let Ok(outcome) = self.cheapest(&without)? else { return Ok(None) };
        Ok(match limit {
            Limit::Together => Some(solve::least_together(&self.context.about(&without))?),
            Limit::OfMember(member) => outcome.least.map(|(_, own)| own[member]),
        })
    }

    /// Of the limits that alone stand in the way, the one that need rise the least.
    fn least_single_raise(&self) -> Result<Option<Raise>> {
        let problem = self.context.problem;
        let mut raises = Vec::new();
        for (limit, from) in limits_of(problem) {
            raises.extend(self.least_value(problem, limit)?.map(|to| Raise { limit, from, to }));
        }
        Ok(raises.into_iter().min_by_key(|raise| raise.to - raise.from))
    }

    /// Each limit is put back in turn, as low as those before it allow. So none of the raises could be less.
    fn least_raises_in_turn(&self) -> Result<Vec<Raise>> {
        let mut so_far = lifted(self.context.problem);
        let mut raises = Vec::new();
        for (limit, from) in limits_of(self.context.problem) {
            let to = self.least_value(&so_far, limit)?.unwrap_or(from).max(from);
            limit.set(&mut so_far, Some(to));
            if to > from {
                raises.push(Raise { limit, from, to });
            }
        }
        Ok(raises)
    }
}

fn sentence(problem: &Problem, raise: &Raise) -> String {
    let [from, to] = problem.unit.kind.say_apart(problem.unit.value(raise.from), problem.unit.value(raise.to));
    match raise.limit {
        Limit::Together => format!("The way together may be {from} at most, and the least that would do is {to}."),
        Limit::OfMember(member) => {
            format!("{} accepts {from} at most, and the least that would do is {to}.", problem.members[member].name)
        }
    }
}

/// As a file needs it.
fn unrounded(unit: Unit, cost: Cost) -> String {
    match unit.kind {
        UnitKind::File => unit.value(cost).to_string(),
        kind => format!("{} {}", unit.value(cost), kind.symbol()),
    }
}
