//! Times as OpenStreetMap writes them, in `opening_hours` and in the conditions of `*:conditional`.

use crate::support::error::guarded;
use chrono::{Datelike, NaiveDateTime, Timelike};
use jiff::civil::DateTime;
use opening_hours::{OpeningHours, RuleKind};
use std::ops::Range;

/// OpenStreetMap's own limit on a value.
const MOST_LETTERS: usize = 255;

pub struct Hours(OpeningHours);

impl Hours {
    /// None if the text says nothing readable about times.
    pub fn parse(text: &str) -> Option<Self> {
        if text.chars().count() > MOST_LETTERS {
            return None;
        }
        guarded(|| Ok(text.trim().parse().ok())).ok().flatten().map(Self)
    }

    /// A place's hours. `Su off` alone does not say when it is open on the other days, so it is taken as all day.
    pub fn of_place(text: &str) -> Option<Self> {
        // A remark alone, such as `"by appointment"`, would be read as always open.
        if text.trim_start().starts_with('"') {
            return None;
        }
        let hours = Self::parse(text)?;
        if hours.only_close() { Self::parse(&format!("24/7; {text}")) } else { Some(hours) }
    }

    fn only_close(&self) -> bool {
        self.0.get_expression().rules.iter().all(|rule| rule.kind == RuleKind::Closed)
    }

    /// `when` is by the local clock.
    pub fn hold_at(&self, when: DateTime) -> bool {
        to_chrono(when).is_some_and(|moment| guarded(|| Ok(self.0.is_open(moment))).unwrap_or(false))
    }

    /// The unbroken spells that are open `during` a time, in order. None if part of it is said to be unknown.
    pub fn open_spells(&self, during: Range<DateTime>) -> Option<Vec<Range<DateTime>>> {
        let from = to_chrono(during.start)?;
        let until = to_chrono(during.end)?;
        let states: Vec<_> = guarded(|| Ok(self.0.iter_range(from, until).collect())).ok()?;
        let mut spells: Vec<Range<DateTime>> = Vec::new();
        for state in states {
            let spell = from_chrono(state.range.start)?..from_chrono(state.range.end)?;
            match (state.kind, spells.last_mut()) {
                (RuleKind::Unknown, _) => return None,
                (RuleKind::Closed, _) => {}
                (RuleKind::Open, Some(before)) if before.end == spell.start => before.end = spell.end,
                (RuleKind::Open, _) => spells.push(spell),
            }
        }
        Some(spells)
    }

    /// Whether the text says that a place never opens. `Su off` does not: its writer meant the other days to be open.
    pub fn are_always_closed(text: &str) -> bool {
        // Most hours have neither word, and parsing them all would slow an import.
        let text = text.trim().replace("Closed", "closed");
        if !text.contains("off") && !text.contains("closed") {
            return false;
        }
        if !Self::parse(&text).is_some_and(|hours| hours.only_close()) {
            return false;
        }
        let Some(otherwise_open) = Self::of_place(&text) else { return false };
        // Every eleventh hour of a year meets each weekday, month and hour.
        let samples = jiff::civil::date(2024, 1, 1).at(0, 30, 0, 0).series(jiff::Span::new().hours(11));
        !samples.take(800).any(|when| otherwise_open.hold_at(when))
    }
}

/// Seconds are dropped.
fn to_chrono(when: DateTime) -> Option<NaiveDateTime> {
    let date = chrono::NaiveDate::from_ymd_opt(when.year().into(), when.month() as u32, when.day() as u32)?;
    date.and_hms_opt(when.hour() as u32, when.minute() as u32, 0)
}

fn from_chrono(when: NaiveDateTime) -> Option<DateTime> {
    let date = jiff::civil::Date::new(when.year() as i16, when.month() as i8, when.day() as i8).ok()?;
    Some(date.at(when.hour() as i8, when.minute() as i8, 0, 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From Saturday 9 March 2024 to the Monday, as "day hour" pairs.
    fn weekend(text: &str) -> Option<String> {
        let [from, until] = [9, 11].map(|day| jiff::civil::date(2024, 3, day).at(0, 0, 0, 0));
        let spells = Hours::of_place(text)?.open_spells(from..until)?;
        let said = |spell: &Range<DateTime>| format!("{}-{}", spell.start.strftime("%a%H"), spell.end.strftime("%a%H"));
        Some(spells.iter().map(said).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn open_spells_run_on_past_midnight_and_past_a_change_of_rule() {
        assert_eq!(weekend("Fr,Sa 20:00-02:00").unwrap(), "Sat00-Sat02 Sat20-Sun02");
        assert_eq!(weekend("Sa 10:00-24:00; Su 00:00-03:00 \"late\"").unwrap(), "Sat10-Sun03");
        assert_eq!(weekend("Mo-Fr 09:00-17:00").unwrap(), "");
        assert_eq!(weekend("Su off").unwrap(), "Sat00-Sun00");
        assert_eq!(["\"by appointment\"", "evenings", "Sa unknown"].map(weekend), [None, None, None]);
    }

    #[test]
    fn only_hours_that_close_every_day_are_always_closed() {
        for text in
            ["closed", "off", "Closed", "Mo-Su off", "24/7 closed", "closed \"burnt down\"", "Mo-Fr off; Sa,Su off"]
        {
            assert!(Hours::are_always_closed(text), "{text}");
        }
        for text in ["Su off", "Mo-Fr 09:00-17:00; Sa off", "Nov-Mar closed", "coffee time", "24/7", ""] {
            assert!(!Hours::are_always_closed(text), "{text}");
        }
    }
}
