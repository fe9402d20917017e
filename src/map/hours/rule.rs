//! One rule of opening hours: its days, and its times on one of them.

use super::sun;
use crate::map::locality::to_chrono;
use crate::map::{Holiday, Locality};
use crate::support::error::guarded;
use jiff::civil::Date;
use opening_hours::{Context, OpeningHours};
use opening_hours_syntax::RuleKind;
use opening_hours_syntax::rules::day::{DaySelector, HolidayKind, MonthdayRange, WeekDayRange};
use opening_hours_syntax::rules::time::{Time, TimeEvent, TimeSpan};
use opening_hours_syntax::rules::{RuleOperator, RuleSequence};
use std::ops::Range;

/// From a day's midnight.
pub type Minutes = i32;

pub const WHOLE_DAY: Range<Minutes> = 0..24 * 60;
/// `sunrise-02:00` ends on the next day, and `sunrise-08:00` in winter does not begin.
const END_OF_THE_NIGHT: Minutes = 5 * 60;

pub struct Rule {
    days: Days,
    spans: Vec<TimeSpan>,
    pub kind: RuleKind,
    pub operator: RuleOperator,
    pub is_for_holidays: bool,
    pub is_for_single_dates: bool,
}

#[derive(Clone)]
enum Days {
    /// From Monday. Nearly all rules are such, and need no second parsing.
    Weekly { weekdays: [bool; 7], holidays: bool },
    /// Open all day on each of them.
    Dated(OpeningHours),
}

impl Days {
    fn new(selector: &DaySelector) -> Option<Self> {
        let dated = || selector.to_string().parse().ok().map(Self::Dated);
        if !selector.year.is_empty() || !selector.monthday.is_empty() || !selector.week.is_empty() {
            return dated();
        }
        let mut weekdays = [selector.weekday.is_empty(); 7];
        let mut holidays = false;
        for range in &selector.weekday {
            match range {
                WeekDayRange::Holiday { kind: HolidayKind::Public, offset: 0 } => holidays = true,
                WeekDayRange::Fixed { range, offset: 0, nth_from_start: [true, true, true, true, true], .. } => {
                    let [first, last] = [range.start(), range.end()].map(|day| day.num_days_from_monday() as usize);
                    for step in 0..=(last + 7 - first) % 7 {
                        weekdays[(first + step) % 7] = true;
                    }
                }
                _ => return dated(),
            }
        }
        Some(Self::Weekly { weekdays, holidays })
    }
}

impl Rule {
    pub fn all_of(written: &[RuleSequence]) -> Option<Vec<Self>> {
        let mut rules: Vec<Self> = Vec::new();
        for sequence in written {
            let mut rule = Self::new(sequence)?;
            let has_times = rule.spans_on(Date::ZERO, &Locality::default()) != [WHOLE_DAY];
            if !has_times && rule.kind == RuleKind::Open && !sequence.comment.is_empty() {
                // A remark such as "by appointment" opens nothing. After the hours, it takes nothing from them.
                if sequence.day_selector.is_empty() && !rules.is_empty() {
                    continue;
                }
                rule.kind = RuleKind::Unknown;
            }
            // In `Mo-Fr 09:00-13:00; 16:00-20:00` the afternoon is that of the same days.
            let adds_times = has_times && rule.kind == RuleKind::Open && sequence.day_selector.is_empty();
            match rules.last() {
                Some(before)
                    if adds_times && rule.operator != RuleOperator::Fallback && before.kind == RuleKind::Open =>
                {
                    rule.days = before.days.clone();
                    rule.operator = RuleOperator::Additional;
                }
                Some(_) if adds_times => rule.operator = RuleOperator::Fallback,
                _ => {}
            }
            rules.push(rule);
        }
        Some(rules)
    }

    fn new(sequence: &RuleSequence) -> Option<Self> {
        let selector = &sequence.day_selector;
        let is_a_holiday =
            |days: &WeekDayRange| matches!(days, WeekDayRange::Holiday { kind: HolidayKind::Public, .. });
        let is_one_date = |days: &MonthdayRange| matches!(days, MonthdayRange::Date { start, end } if start == end);
        Some(Self {
            days: Days::new(selector)?,
            spans: sequence.time_selector.spans.clone(),
            kind: sequence.kind,
            operator: sequence.operator,
            is_for_holidays: selector.weekday.iter().any(is_a_holiday),
            is_for_single_dates: selector.monthday.iter().any(is_one_date),
        })
    }

    pub fn is_for(&self, day: Date, locality: &Locality) -> bool {
        match &self.days {
            Days::Weekly { weekdays, holidays } => {
                weekdays[day.weekday().to_monday_zero_offset() as usize]
                    || *holidays && locality.holiday_on(day) == Some(Holiday::Everywhere)
            }
            Days::Dated(dates) => {
                let Some(noon) = to_chrono(day).and_then(|day| day.and_hms_opt(12, 0, 0)) else { return false };
                let dates = dates.clone().with_context(Context::default().with_holidays(locality.holidays()));
                guarded(|| Ok(dates.is_open(noon))).unwrap_or(false)
            }
        }
    }

    /// One that ends before it begins runs into the next day.
    pub fn spans_on(&self, day: Date, locality: &Locality) -> Vec<Range<Minutes>> {
        let minutes = |time: &Time| match time {
            Time::Fixed(time) => Minutes::from(time.mins_from_midnight()),
            Time::Variable(time) => sun::minutes_of(time.event, day, locality) + Minutes::from(time.offset),
        };
        let mut spans = Vec::new();
        for TimeSpan { range, .. } in &self.spans {
            let [start, end] = [&range.start, &range.end].map(minutes);
            let may_cross_midnight = match [range.start.as_time_event(), range.end.as_time_event()] {
                [_, Some(TimeEvent::Sunset | TimeEvent::Dusk)] => false,
                [Some(_), None] => end <= END_OF_THE_NIGHT || start > 12 * 60 && end < 12 * 60,
                _ => true,
            };
            spans.push(start..if end <= start && may_cross_midnight { end + WHOLE_DAY.end } else { end });
        }
        spans
    }
}
