//! Answers "why not this one?" about any place of a query.

use super::Solved;
use crate::scenario::{Algorithm, QueryKind};
use crate::solve::Visit;
use crate::solve::trace::{Bound, Fate, excluded_by};
use crate::support::text::listed;
use crate::support::{Control, Result};

impl Solved {
    pub fn chooses(&self, visit: &Visit) -> bool {
        self.best().visits.iter().flatten().any(|chosen| chosen.place() == visit.place())
    }

    /// What became of the place: by the trace if there is one, and otherwise by the answer's regions.
    pub fn verdict(&self, visit: &Visit) -> String {
        // A meetup's regions bound its venue, not its members' errands.
        let is_bounded = self.kind() != QueryKind::Meetup || self.problem.layers[0].category == visit.layer.category;
        let outside = excluded_by(&self.outcome.regions, self.kind(), visit.point()).filter(|_| is_bounded);
        let by_region = outside.map(|region| Bound::of_region(&self.problem, region, visit.point()));
        match (self.trace.as_ref().and_then(|trace| trace.fates.get(&visit.place())), by_region) {
            _ if self.chooses(visit) => "Chosen: it is in the best plan.".into(),
            (Some(Fate { pruned_by: Some(bound), serial }), _) => {
                format!("Pruned at step {}. {}", serial + 1, bound.sentence(&self.problem))
            }
            (Some(Fate { serial, .. }), _) => format!("Examined at step {}, and not chosen.", serial + 1),
            (None, Some(bound)) => format!("It lies outside the pruning region. {}", bound.sentence(&self.problem)),
            (None, None) if self.outcome.inexact => {
                format!("It was not chosen, but {} may miss the best plan.", self.scenario.algorithm)
            }
            (None, None) => "It was in the running, but no plan with it beats the answer.".into(),
        }
    }

    /// The best plan that does use the place, in a sentence.
    pub fn best_plan_with(&self, visit: &Visit, control: &Control) -> Result<String> {
        let mut scenario = self.scenario.with_algorithm(Algorithm::Auto);
        scenario.pinned.insert(visit.layer.category.clone(), self.problem.places.get(visit.place()).id.to_owned());
        scenario.alternatives = None;
        let other = self.dataset.solve(&scenario, false, control)?;
        let unit = self.problem.unit;
        let own = self.best().score();
        let theirs = other.best().score();
        let against = |theirs: u64, own: u64| {
            let value = unit.say(crate::geometry::Total(theirs));
            let difference = unit.say(crate::geometry::Total(theirs.abs_diff(own)));
            if theirs == own {
                value
            } else {
                format!("{value} ({}{difference})", if theirs > own { "+" } else { "−" })
            }
        };
        let [longest, gap] = [(theirs.longest, own.longest), (theirs.envy, own.envy)]
            .map(|(theirs, own)| against(theirs.0.into(), own.0.into()));
        let figures =
            format!("{} in all, a longest trip of {longest} and a gap of {gap}", against(theirs.total.0, own.total.0));
        let others = other.best().visits[0]
            .iter()
            .filter(|stop| self.kind() == QueryKind::Outing && stop.place() != visit.place());
        let company =
            Some(others.map(|stop| other.problem.label(stop)).collect::<Vec<_>>()).filter(|names| !names.is_empty());
        let company = company.map(|names| format!(", with {},", listed(&names, "and"))).unwrap_or_default();
        Ok(if other.outcome.infeasible {
            format!("No plan that uses it is within the limit. The most equal{company} has {figures}.")
        } else {
            format!("The best plan that uses it{company} has {figures}.")
        })
    }
}
