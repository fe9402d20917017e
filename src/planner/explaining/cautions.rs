//! What those who follow a plan must be told. It goes wherever the plan does.

use crate::map::timetable::ended_on;
use crate::map::{Holiday, Hours};
use crate::planner::{Caution, Concern, Routes, Solved};
use crate::routing::transit::Moment;
use crate::scenario::HoursRule;
use crate::solve::Solution;
use crate::support::text::{clipped, listed};

impl Solved {
    /// Of rides, of holidays and of the end.
    pub(in crate::planner) fn cautions(&self, routes: &Routes) -> Vec<Caution> {
        let mut cautions =
            Vec::from_iter(self.borrowed_rides().map(|text| Caution { concern: Concern::Everyone, text }));
        cautions.extend(self.holiday(routes).map(|text| Caution { concern: Concern::Everyone, text }));
        cautions.extend(self.ride_cautions(routes));
        cautions.extend(self.lateness(routes).map(|text| Caution { concern: Concern::Everyone, text }));
        cautions
    }

    /// The gravest first.
    pub(in crate::planner) fn all_cautions(&self, plan: &Solution, routes: &Routes) -> Vec<Caution> {
        let mut cautions = Vec::new();
        cautions.extend(self.missed_limit(plan).map(|text| Caution { concern: Concern::MissedLimit, text }));
        cautions.extend(self.ended_timetable().map(|text| Caution { concern: Concern::Everyone, text }));
        cautions.extend(self.cautions(routes));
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
        let verdict = if self.outcome.inexact {
            "Another plan may meet it."
        } else if self.problem.goal.efficient {
            "A more equal plan would only send someone further."
        } else {
            "No plan is more equal."
        };
        Some(format!(
            "The {}s differ by {}, which misses the limit of {}. {verdict}",
            figures.noun,
            figures.say(figures.gap_of_burdens()),
            unit.kind.say_limit(unit.value(limit)),
        ))
    }

    /// It depends on today's date, and so is not among an answer's warnings.
    fn ended_timetable(&self) -> Option<String> {
        if !self.problem.has_timetables() {
            return None;
        }
        let date = self.scenario.running_clock()?.date;
        let running = self.dataset.feeds.iter().filter(|feed| feed.covers(date));
        ended_on(running.map(|feed| &**feed))?;
        let date = date.strftime("%-d %B %Y");
        Some(format!("The rides are those of {date}, from a timetable that has ended. Check them before you go."))
    }

    fn borrowed_rides(&self) -> Option<String> {
        let days = &self.day.as_ref()?.transit.as_ref()?.day.days;
        let feeds = &self.dataset.feeds;
        let mut parts = Vec::new();
        for (index, feed) in feeds.iter().enumerate() {
            if let Some(day) = days.borrowed(index) {
                let whose = if feeds.len() > 1 { format!(" for {}", feed.name) } else { String::new() };
                parts.push(format!("{}{whose}", day.strftime("%A %-d %B %Y")));
            }
        }
        if parts.is_empty() {
            return None;
        }
        let is_a_holiday = self.dataset.locality().holiday_on(days.date) == Some(Holiday::Everywhere);
        let holiday = if is_a_holiday { ", since fewer may run on a holiday" } else { "" };
        Some(format!(
            "The timetable does not cover the date, so the rides are those of {}. Check them before you go{holiday}.",
            listed(&parts, "and")
        ))
    }

    pub(in crate::planner) fn holiday_that_counts(&self) -> Option<Holiday> {
        if self.scenario.hours_rule() == HoursRule::Ignore {
            return None;
        }
        self.dataset.locality().holiday_on(self.scenario.running_clock()?.date)
    }

    /// Where the hours of a stop leave open what it does on the day.
    fn holiday(&self, routes: &Routes) -> Option<String> {
        let holiday = self.holiday_that_counts()?;
        let date = self.scenario.running_clock()?.date;
        let locality = self.dataset.locality();
        let mut doubtful = Vec::new();
        for visit in routes.iter().flatten().filter_map(|hop| hop.reaches.as_ref()) {
            let hours = Hours::of_place(self.problem.places.details(visit.place()).hours);
            let is_in_doubt = match holiday {
                Holiday::Everywhere => !hours.is_some_and(|hours| hours.single_out(date, locality)),
                Holiday::InSomeRegions => hours.is_some_and(|hours| hours.mention_holidays()),
            };
            let label = self.problem.label(visit);
            if is_in_doubt && visit.layer.hours.is_some() && !doubtful.contains(&label) {
                doubtful.push(label);
            }
        }
        if doubtful.is_empty() {
            return None;
        }
        let extent = if holiday == Holiday::Everywhere { "" } else { " in parts of the country" };
        let verb = if doubtful.len() == 1 { "is" } else { "are" };
        let places = clipped(&listed(&doubtful, "and"), 300);
        Some(format!("{} is a public holiday{extent}. Check that {places} {verb} open.", date.strftime("%-d %B")))
    }

    /// If the end leaves the group less than its stay at the last stop, or does not bind it and is missed.
    fn lateness(&self, routes: &Routes) -> Option<String> {
        let last = routes[0].iter().rfind(|hop| hop.shared)?;
        let arrives = last.ends()?;
        let end = self.parting_time()?;
        let [reached, ended] = [self.time_of_day(arrives)?, self.time_of_day(end)?];
        let is_cut_short = arrives + last.reaches.as_ref()?.layer.stay.0 as Moment > end;
        let when = if arrives > end { "after the end" } else { "too late for a whole stay before the end" };
        is_cut_short.then(|| format!("The group reaches its last stop at {reached}, {when} at {ended}."))
    }
}
