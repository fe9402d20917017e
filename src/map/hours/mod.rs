//! Times as OpenStreetMap writes them, in `opening_hours` and in the conditions of `*:conditional`.
//!
//! The crate reads the text and matches dates. The rules are combined here, a day at a time, so that a night belongs
//! to the day on which it began: a rule for Sunday neither cuts Saturday's night short nor leaves another's in place.

mod in_words;
mod rule;
mod spelling;
mod sun;

use super::Locality;
use crate::support::error::guarded;
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use opening_hours_syntax::RuleKind;
use opening_hours_syntax::rules::RuleOperator;
use rule::{Minutes, Rule, WHOLE_DAY};
use std::ops::Range;

/// OpenStreetMap's own limit on a value.
const MOST_LETTERS: usize = 255;

pub struct Hours(Vec<Rule>);

impl Hours {
    /// None if the text says nothing readable about times.
    pub fn parse(text: &str) -> Option<Self> {
        if text.chars().count() > MOST_LETTERS {
            return None;
        }
        let text = spelling::tidied(text)?;
        let read = || Rule::all_of(&opening_hours_syntax::parse(&text).ok()?.rules);
        guarded(|| Ok(read())).ok().flatten().map(Self)
    }

    /// A place's hours. `Su off` alone does not say when it is open on the other days, so it is taken as all day.
    pub fn of_place(text: &str) -> Option<Self> {
        let hours = Self::parse(text)?;
        if hours.0.iter().all(|rule| rule.kind == RuleKind::Unknown) {
            return None;
        }
        if hours.only_close() { Self::parse(&format!("24/7; {text}")) } else { Some(hours) }
    }

    pub fn only_close(&self) -> bool {
        self.0.iter().all(|rule| rule.kind == RuleKind::Closed)
    }

    pub fn mention_holidays(&self) -> bool {
        self.0.iter().any(|rule| rule.is_for_holidays)
    }

    /// Whether a rule names `date` by the calendar or as a holiday, and not just by its weekday.
    pub fn single_out(&self, date: Date, locality: &Locality) -> bool {
        self.0.iter().any(|rule| rule.is_for_holidays || rule.is_for_single_dates && rule.is_for(date, locality))
    }

    /// `when` is by the local clock.
    pub fn hold_at(&self, when: DateTime, locality: &Locality) -> bool {
        let a_moment = when..when.saturating_add(SignedDuration::from_secs(1));
        self.open_spells(a_moment, locality).is_some_and(|spells| !spells.is_empty())
    }

    /// The unbroken spells that are open `during` a time, in order. None if part of it is said to be unknown.
    pub fn open_spells(&self, during: Range<DateTime>, locality: &Locality) -> Option<Vec<Range<DateTime>>> {
        let mut all = Vec::new();
        let days = during.start.date().yesterday().ok()?.series(jiff::Span::new().days(1));
        for day in days.take_while(|&day| day <= during.end.date()) {
            let at = |minutes: Minutes| {
                day.to_datetime(Time::midnight()).saturating_add(SignedDuration::from_mins(minutes.into()))
            };
            for (span, kind) in self.begun_on(day, locality) {
                let spell = at(span.start).max(during.start)..at(span.end).min(during.end);
                if spell.is_empty() {
                    continue;
                }
                if kind == RuleKind::Unknown {
                    return None;
                }
                all.push(spell);
            }
        }
        all.sort_by_key(|spell| spell.start);
        let mut spells: Vec<Range<DateTime>> = Vec::new();
        for spell in all {
            match spells.last_mut() {
                Some(before) if spell.start <= before.end => before.end = before.end.max(spell.end),
                _ => spells.push(spell),
            }
        }
        Some(spells)
    }

    /// The spans that are open or unknown. They may overlap, and run on past midnight.
    fn begun_on(&self, day: Date, locality: &Locality) -> Vec<(Range<Minutes>, RuleKind)> {
        let mut spans: Vec<(Range<Minutes>, RuleKind)> = Vec::new();
        let mut is_settled = false;
        for rule in self.0.iter().filter(|rule| rule.is_for(day, locality)) {
            if rule.operator == RuleOperator::Fallback && is_settled {
                continue;
            }
            is_settled = true;
            let own = rule.spans_on(day, locality);
            match rule.kind {
                RuleKind::Closed if own == [WHOLE_DAY] => spans.clear(),
                RuleKind::Closed => spans = own.iter().fold(spans, without),
                kind => {
                    if rule.operator == RuleOperator::Normal {
                        spans.clear();
                    }
                    spans.extend(own.into_iter().map(|span| (span, kind)));
                }
            }
        }
        spans
    }

    /// Whether the text says that a place never opens. `Su off` does not: its writer meant the other days to be open.
    pub fn are_always_closed(text: &str) -> bool {
        // Most hours have neither word, and parsing them all would slow an import.
        if !["off", "closed", "Closed"].iter().any(|word| text.contains(word)) {
            return false;
        }
        if !Self::parse(text).is_some_and(|hours| hours.only_close()) {
            return false;
        }
        let Some(otherwise_open) = Self::of_place(text) else { return false };
        let mut a_year = jiff::civil::date(2024, 1, 1).series(jiff::Span::new().days(1)).take(366);
        a_year.all(|day| otherwise_open.begun_on(day, &Locality::default()).is_empty())
    }
}

fn without(spans: Vec<(Range<Minutes>, RuleKind)>, closed: &Range<Minutes>) -> Vec<(Range<Minutes>, RuleKind)> {
    let mut left = Vec::new();
    for (span, kind) in spans {
        left.push((span.start..span.end.min(closed.start), kind));
        left.push((span.start.max(closed.end)..span.end, kind));
    }
    left.retain(|(span, _)| !span.is_empty());
    left
}

#[cfg(test)]
mod tests;
