//! Refuses, before any work, options that do not go together and sizes past the limits. Whether the
//! algorithm fits is for its entry in the solvers' table to say.

use super::history::MOST_PAST_TRIPS;
use super::{Algorithm, Compare, HoursRule, Metric, Order, Query, QueryKind, ScenarioData};
use crate::support::text::clipped;
use crate::support::{Error, Result};

pub const MOST_MEMBERS: usize = 256;
/// In an outing, or in one member's sequence before a meetup.
pub const MOST_STOPS: usize = 10;
pub const MOST_STOPS_IN_ANY_ORDER: usize = 6;
const MOST_OWN_PLACES: usize = 10_000;
const MOST_ERRANDS: usize = 10;
const MOST_ALTERNATIVES: usize = 1000;

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::scenario(otherwise())) }
}

fn within(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most { Ok(()) } else { Err(Error::limit(format!("{count} {what} are too many; the limit is {most}."))) }
}

impl ScenarioData {
    pub fn check(&self) -> Result<()> {
        self.check_sizes()?;
        self.check_options()?;
        self.check_amounts()?;
        self.check_the_approximation()?;
        self.check_clock()?;
        self.check_timetables()
    }

    /// The limits that hold even for a scenario that is still being made.
    pub fn check_limits(&self) -> Result<()> {
        if let Some(fault) = self.map.area.and_then(|area| area.fault()) {
            return Err(Error::scenario(format!("In map.area, {fault}.")));
        }
        within(self.members().len() + self.sitting_out.len(), MOST_MEMBERS, "members")?;
        within(self.history.len(), MOST_PAST_TRIPS, "trips in history")?;
        within(self.alternatives.unwrap_or(1), MOST_ALTERNATIVES, "alternatives")?;
        within(self.own_places.len(), MOST_OWN_PLACES, "own_places")?;
        for (index, member) in self.members().iter().enumerate() {
            within(member.errands.len(), MOST_STOPS, &format!("errands for {}", member.label(index)))?;
        }
        match &self.query {
            Query::Outing { stops, .. } => within(stops.len(), MOST_STOPS, "stops"),
            Query::Errands { categories } => within(categories.len(), MOST_ERRANDS, "errands"),
            Query::Meetup { .. } => Ok(()),
        }
    }

    fn check_sizes(&self) -> Result<()> {
        self.check_limits()?;
        if self.query.order() == Order::Any {
            within(self.query.categories().len(), MOST_STOPS_IN_ANY_ORDER, "stops in any order")?;
        }
        require(!self.members().is_empty(), || "There are no members; add at least one.".into())?;
        require(self.alternatives != Some(0), || "alternatives counts the best plan too, so it is at least 1.".into())?;
        let is_empty = self.query.categories().is_empty();
        match self.query.kind() {
            QueryKind::Outing => {
                require(!is_empty, || "An outing needs at least one category in its stops, such as cafe.".into())
            }
            QueryKind::Errands => Ok(()),
            QueryKind::Meetup => require(!is_empty, || "The venue is empty; name a category, such as bar.".into()),
        }
    }

    fn check_options(&self) -> Result<()> {
        let objective = self.objective();
        require(self.compare == Compare::Trip || self.query.kind().has_ends(), || {
            "compare: detour does not go with a meetup, where no one has a direct way of their own.".into()
        })?;
        if let Some(threshold) = self.max_envy {
            require(threshold >= 0.0, || format!("max_envy is {threshold}, but it cannot be negative."))?;
            require(objective.takes_threshold(), || {
                format!("max_envy does not go with the objective {objective}; it restricts total, balanced or longest.")
            })?;
        }
        Ok(())
    }

    fn check_amounts(&self) -> Result<()> {
        for (index, member) in self.members().iter().enumerate() {
            require(member.most.is_none_or(|most| most >= 0.0), || {
                format!("{}'s most cannot be negative.", member.label(index))
            })?;
            require(member.carried >= 0.0, || {
                format!("What {} carries cannot be negative; give the others more.", member.label(index))
            })?;
        }
        require(self.query.most_together().is_none_or(|most| most >= 0.0), || {
            "most_together cannot be negative.".into()
        })?;
        require((0.0..=1440.0).contains(&self.parking_minutes), || "parking_minutes must be from 0 to 1440.".into())
    }

    fn check_clock(&self) -> Result<()> {
        let Some(clock) = self.running_clock() else {
            require(self.hours_rule() == HoursRule::Ignore, || {
                format!("clock.opening_hours does not go with the metric {}; use time.", self.metric)
            })?;
            return require(!self.query.meets_at_start(), || "meet_at needs a clock and the metric time.".into());
        };
        require((0.0..=1440.0).contains(&clock.stay_minutes), || "clock.stay_minutes must be from 0 to 1440.".into())?;
        for (category, minutes) in &clock.stays {
            require((0.0..=1440.0).contains(minutes), || {
                format!("The minutes of {} in clock.stays must be from 0 to 1440.", clipped(category, 60))
            })?;
        }
        Ok(())
    }

    fn check_the_approximation(&self) -> Result<()> {
        let algorithm = self.algorithm;
        if let Query::Meetup { lambda, mu, .. } = self.query {
            require(algorithm == Algorithm::Approximate || lambda.or(mu).is_none(), || {
                format!("lambda and mu do not go with the algorithm {algorithm}; they tune approximate.")
            })?;
            require(lambda.is_none_or(|lambda| (1.0..=self.theta()).contains(&lambda)), || {
                format!("lambda must be from 1 to theta, the longest sequence plus one, which is {}.", self.theta())
            })?;
            require(mu.is_none_or(|mu| (0.0..=1.0).contains(&mu)), || "mu is a share, from 0 to 1.".into())?;
        }
        Ok(())
    }

    fn check_timetables(&self) -> Result<()> {
        if !self.uses_transit() {
            return Ok(());
        }
        require(self.metric == Metric::Time, || {
            format!("The mode transit does not go with the metric {}; use time.", self.metric)
        })?;
        require(!self.map.timetables.is_empty(), || "The mode transit needs a GTFS feed in map.timetables.".into())?;
        let Some(clock) = &self.clock else {
            return Err(Error::scenario("The mode transit needs a clock, with a date and a start."));
        };
        require(!self.query.kind().moves_together() || clock.end.is_some(), || {
            "An outing by transit needs clock.end, the time at which the group leaves its last stop.".into()
        })?;
        require((0.0..=120.0).contains(&clock.max_walk_minutes), || {
            "clock.max_walk_minutes must be from 0 to 120.".into()
        })
    }
}
