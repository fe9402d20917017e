//! Answers "why not this one?" about any place of a query.

use crate::geometry::{Cost, Steps};
use crate::planner::{Figures, Plan, Solved};
use crate::routing::transit::Moment;
use crate::scenario::{Algorithm, HoursRule, Order};
use crate::solve::trace::{Bound, Fate, excluded_by};
use crate::solve::{Solution, Visit};
use crate::support::text::listed;
use crate::support::{Control, Error, ErrorKind, Remedy, Result};

impl Solved {
    pub fn chooses(&self, visit: &Visit) -> bool {
        self.best().visits.iter().flatten().any(|chosen| chosen.place() == visit.place())
    }

    /// The rule that keeps the place from serving its category in `plan`, if one does.
    pub fn rule_against(&self, visit: &Visit, plan: &Plan) -> Option<String> {
        let is_in = |plan: &Solution| plan.visits.iter().flatten().any(|stop| stop.place() == visit.place());
        let solution = self.outcome.plans.get(plan.index)?;
        if is_in(solution) {
            return self.already_a_stop(visit, solution);
        }
        if self.scenario.varied
            && let Some(index) = self.outcome.plans[..plan.index].iter().position(is_in)
        {
            return Some(format!("Already visited: it is in plan {}, and alternatives share no place.", index + 1));
        }
        self.closed_then(visit, plan)
    }

    fn already_a_stop(&self, visit: &Visit, plan: &Solution) -> Option<String> {
        let stops = &plan.visits[0];
        let is_alike = |stop: &Visit| stop.layer.is_of_the_category(&visit.layer.category);
        let position = stops.iter().position(|stop| is_alike(stop) && stop.place() == visit.place())?;
        let repeats = self.kind().keeps_stops_apart() && stops.iter().filter(|stop| is_alike(stop)).count() > 1;
        let category = &visit.layer.category;
        repeats.then(|| {
            format!("Already visited: it is stop {}, and each {category} must be another place.", position + 1)
        })
    }

    /// If it is not open for any of the plan's visits to its category.
    fn closed_then(&self, visit: &Visit, plan: &Plan) -> Option<String> {
        let day = self.day.as_ref()?;
        let spells = &visit.layer.hours.as_ref()?[visit.slot];
        let hours = self.problem.places.details(visit.place()).hours;
        if self.scenario.hours_rule() == HoursRule::Known && crate::map::Hours::of_place(hours).is_none() {
            return Some("Its hours are not known, and only places that are known to be open count.".into());
        }
        let mut visits = Vec::new();
        let serving = plan
            .stops
            .iter()
            .enumerate()
            .filter(|(_, stop)| stop.visit.layer.is_of_the_category(&visit.layer.category));
        for (index, stop) in serving {
            let hops = plan.trips.iter().flat_map(|trip| &trip.hops).filter(|hop| hop.reaches == Some(index));
            let last_arrival = day.ticks_after_start(hops.filter_map(|hop| hop.ends).max()?.local);
            // A venue need only be open once the last is there, whatever errands are of its kind.
            if stop.number.is_none() {
                visits = vec![last_arrival];
                break;
            }
            visits.push(last_arrival);
        }
        visits.sort_unstable();
        let spell_at = |begins: i64| spells.iter().find(|spell| spell.contains(&begins));
        let stay = i64::from(visit.layer.stay.0);
        if visits.iter().any(|&begins| spell_at(begins).is_some_and(|spell| begins + stay <= spell.end)) {
            return None;
        }
        let time = |ticks: i64| self.time_of_day(day.start + ticks as Moment);
        let begins = *visits.first()?;
        Some(match (spell_at(begins), spells.iter().find(|spell| spell.start > begins)) {
            (Some(spell), _) => {
                format!("Closed then: it shuts at {}, before a visit from {} is over.", time(spell.end)?, time(begins)?)
            }
            (None, Some(next)) => {
                format!("Closed then: the plan is there at {}, and it opens at {}.", time(begins)?, time(next.start)?)
            }
            (None, None) => format!("Closed then: it is not open at {}, when the plan would be there.", time(begins)?),
        })
    }

    /// What became of the place: by the trace if there is one, and otherwise by the answer's regions.
    pub fn verdict(&self, visit: &Visit) -> String {
        // A meetup's regions bound its venue, not its members' errands.
        let is_bounded = !self.kind().takes_own_errands() || self.problem.layers[0].category == visit.layer.category;
        let outside = if is_bounded { excluded_by(&self.outcome.regions, self.kind(), visit.point()) } else { None };
        let by_region = outside.map(|region| Bound::of_region(&self.problem, region, visit.point()));
        match (self.trace.as_ref().and_then(|trace| trace.fates.get(&visit.place())), by_region) {
            _ if self.chooses(visit) => if self.outcome.inexact {
                "Chosen, though the plan may not be the best."
            } else {
                "Chosen: it is in the best plan."
            }
            .into(),
            (Some(Fate { pruned_by: Some(bound), serial }), _) => {
                format!("Ruled out at step {}. {}", serial + 1, bound.sentence(&self.problem))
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
        let other = match self.dataset.solve(&scenario, false, control) {
            Err(error) if error.kind() == ErrorKind::NoPlan => return Ok(self.no_plan_with(&error)),
            other => other?,
        };
        let own = self.figures(self.best());
        let theirs = other.figures_in(own.rounding, other.best());
        let against = |figure: fn(&Figures) -> Steps| match figure(&theirs) - figure(&own) {
            0 => own.say(figure(&theirs)),
            more @ 1.. => format!("{} (+{})", own.say(figure(&theirs)), own.say(more)),
            less => format!("{} ({})", own.say(figure(&theirs)), own.say(less)),
        };
        let figures = format!(
            "{} in all, a longest {} of {} and a gap of {}",
            against(Figures::total),
            own.noun,
            against(Figures::longest),
            against(Figures::gap)
        );
        let stops_alike = self.problem.layers.iter().filter(|layer| layer.is_of_the_category(&visit.layer.category));
        let is_first_of_several =
            self.kind().moves_together() && self.scenario.query.order() == Order::Given && stops_alike.count() > 1;
        let role = if is_first_of_several { format!(" as the first {}", visit.layer.category) } else { String::new() };
        let others =
            other.best().visits[0].iter().filter(|stop| self.kind().moves_together() && stop.place() != visit.place());
        let company =
            Some(others.map(|stop| other.problem.label(stop)).collect::<Vec<_>>()).filter(|names| !names.is_empty());
        let company = company.map(|names| format!(", with {},", listed(&names, "and"))).unwrap_or_default();
        Ok(if other.outcome.infeasible {
            format!("No plan that uses it{role} is within the limit. The most equal{company} has {figures}.")
        } else {
            format!("The best plan that uses it{role}{company} has {figures}.")
        })
    }

    fn no_plan_with(&self, obstacle: &Error) -> String {
        let raise = obstacle.remedies().iter().find(|remedy| matches!(remedy, Remedy::RaiseLimits { .. }));
        let Some(Remedy::RaiseLimits { members, together }) = raise else {
            return format!("No plan can use it. {}", obstacle.headline());
        };
        let unit = self.problem.unit;
        let against = |least: f64, most: Option<Cost>| {
            let [most, least] = unit.kind.say_apart(unit.value(most.unwrap_or_default()), least);
            format!("at least {least}, and the limit is {most}.")
        };
        let mut sentences = Vec::new();
        for &(member, least) in members {
            let member = &self.problem.members[member];
            sentences.push(format!("Too far for {}: their trip would be {}", member.name, against(least, member.most)));
        }
        if let Some(least) = *together {
            sentences
                .push(format!("The way between the stops would be {}", against(least, self.problem.most_together())));
        }
        sentences.join(" ")
    }
}
