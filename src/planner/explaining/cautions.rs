//! What those who follow a plan must be told. It goes wherever the plan does.

use crate::map::timetable::ended_on;
use crate::planner::{Routes, Solved};
use crate::routing::transit::Moment;
use crate::solve::{Solution, Visit};
use crate::support::text::listed;

#[derive(Clone, Debug, PartialEq)]
pub struct Caution {
    /// None if it is for everyone.
    pub member: Option<usize>,
    pub text: String,
}

impl Caution {
    pub fn for_all(text: String) -> Self {
        Self { member: None, text }
    }
}

impl Solved {
    /// Of rides and of the end.
    pub fn cautions(&self, routes: &Routes) -> Vec<Caution> {
        let mut cautions = self.ride_cautions(routes);
        cautions.extend(self.lateness(routes).map(Caution::for_all));
        cautions
    }

    /// The warnings that are about the files or the question, and so hold for every plan.
    pub fn notes(&self) -> &[String] {
        &self.warnings[..self.warnings.len() - self.warnings_of_the_best]
    }

    pub fn missed_limit(&self, plan: &Solution) -> Option<String> {
        let unit = self.problem.unit;
        let limit = self.problem.goal.max_envy.filter(|&most| self.gap(plan) > most)?;
        let figures = self.figures(plan);
        let verdict = if self.outcome.inexact { "Another plan may meet it." } else { "No plan is more equal." };
        Some(format!(
            "The {}s differ by {}, which misses the limit of {}. {verdict}",
            figures.noun,
            figures.say(figures.gap()),
            unit.kind.say_limit(unit.value(limit)),
        ))
    }

    /// It depends on today's date, and so is not among an answer's warnings.
    pub fn ended_timetable(&self) -> Option<String> {
        let date = self.scenario.running_clock().filter(|_| self.problem.has_timetables())?.date;
        let running = self.dataset.feeds.iter().filter(|feed| feed.covers(date));
        ended_on(running.map(|feed| &**feed))?;
        let date = date.strftime("%-d %B %Y");
        Some(format!("The rides are those of {date}, from a timetable that has ended. Check them before you go."))
    }

    pub fn unknown_hours<'a>(&self, visits: impl Iterator<Item = &'a Visit>) -> Option<String> {
        let mut names: Vec<String> = Vec::new();
        for name in visits.filter(|visit| self.has_unknown_hours(visit)).map(|visit| self.problem.label(visit)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        (!names.is_empty()).then(|| format!("The map has no hours for {}; check before you go.", listed(&names, "or")))
    }

    /// If the end leaves the group less than its stay at the last stop, or does not bind it and is missed.
    fn lateness(&self, routes: &Routes) -> Option<String> {
        let last = routes[0].iter().rfind(|hop| hop.shared)?;
        let arrives = last.ends()?;
        let end = self.day.as_ref()?.start + self.end?.0 as Moment;
        let [reached, ended] = [self.time_of_day(arrives)?, self.time_of_day(end)?];
        let is_cut_short = arrives + last.reaches.as_ref()?.layer.stay.0 as Moment > end;
        let when = if arrives > end { "after the end" } else { "too late for a whole stay before the end" };
        is_cut_short.then(|| format!("The group reaches its last stop at {reached}, {when} at {ended}."))
    }
}
