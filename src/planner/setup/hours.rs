//! When each place of a layer is open, on the plan's clock.

use super::ProblemBuilder;
use super::day::Day;
use crate::map::{Hours, PlaceId};
use crate::routing::transit::{Moment, SECOND};
use crate::scenario::HoursRule;
use crate::solve::{LATEST_VISIT, Spells};
use crate::support::Result;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The one spell of a place that counts as open because its hours are not known.
pub const TAKEN_AS_OPEN: Range<i64> = i64::MIN / 2..i64::MAX / 2;
/// Neither a stay nor an outing is longer, even on the day that the clocks go back.
const LONGEST_VISIT: Moment = 25 * 3600 * SECOND;

impl ProblemBuilder<'_> {
    /// None if opening hours do not count for these places.
    pub(super) fn hours_of(&self, places: &[PlaceId]) -> Result<Option<Vec<Spells>>> {
        let rule = self.scenario.hours_rule();
        let Some(day) = &self.day else { return Ok(None) };
        if rule == HoursRule::Ignore {
            return Ok(None);
        }
        // Whoever names a place of their own knows that it will be open, and a junction always is.
        let has_hours = |place: PlaceId| !self.is_own(place) && !self.places.get(place).is_junction();
        if !places.iter().any(|&place| has_hours(place)) {
            return Ok(None);
        }
        let always = Spells::from([TAKEN_AS_OPEN]);
        let unknown = if rule == HoursRule::Known { Spells::from([]) } else { always.clone() };
        let mut read = FxHashMap::<&str, Spells>::default();
        let mut hours = Vec::new();
        for &place in places {
            self.control.check()?;
            let text = self.places.details(place).hours;
            let spells = || self.spells(text, day).unwrap_or_else(|| unknown.clone());
            hours.push(if has_hours(place) { read.entry(text).or_insert_with(spells).clone() } else { always.clone() });
        }
        Ok(Some(hours))
    }

    /// Those in which a visit could begin.
    fn spells(&self, text: &str, day: &Day) -> Option<Spells> {
        let horizon = LATEST_VISIT.0 as Moment;
        let (earliest, latest) = if self.scenario.query.meets_at_start() { (-horizon, 0) } else { (0, horizon) };
        let during = day.wall_clock(day.start + earliest)..day.wall_clock(day.start + latest + LONGEST_VISIT);
        let spells = Hours::of_place(text)?.open_spells(during, self.dataset.locality())?;
        let in_ticks =
            spells.into_iter().map(|spell| day.ticks_after_start(spell.start)..day.ticks_after_start(spell.end));
        Some(in_ticks.filter(|spell| spell.start <= latest.into()).collect())
    }
}
