//! One day's opening hours, as a guest is told them.

use super::Hours;
use crate::map::Locality;
use crate::support::text::listed;
use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};

/// What is open before this hour belongs to the night before.
const END_OF_THE_NIGHT: SignedDuration = SignedDuration::from_hours(5);
const DAY: SignedDuration = SignedDuration::from_hours(24);

impl Hours {
    /// "Open 12:00–16:00 and 19:00–01:00 that day", for the day of a `visit`. None if part of it is not known.
    pub fn in_words(&self, visit: DateTime, locality: &Locality) -> Option<String> {
        let midnight = visit.saturating_sub(END_OF_THE_NIGHT).date().to_datetime(Time::midnight());
        let next_midnight = midnight.saturating_add(DAY);
        let horizon = next_midnight.saturating_add(DAY / 2);
        let mut spells = Vec::new();
        for spell in self.open_spells(midnight..horizon, locality)? {
            let is_of_the_day = spell.end > midnight.saturating_add(END_OF_THE_NIGHT) && spell.start < next_midnight;
            if !is_of_the_day && !spell.contains(&visit) {
                continue;
            }
            let [opens, closes] = [spell.start, spell.end].map(|time| time.strftime("%H:%M").to_string());
            let closes = if spell.end == next_midnight { "24:00".into() } else { closes };
            spells.push(match (spell.start == midnight, spell.end) {
                (true, end) if end >= next_midnight => return Some("Open all day".into()),
                (true, _) => format!("until {closes}"),
                (false, end) if end == horizon => format!("from {opens}"),
                (false, _) => format!("{opens}–{closes}"),
            });
        }
        Some(if spells.is_empty() {
            "Closed that day".into()
        } else {
            format!("Open {} that day", listed(&spells, "and"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_has_its_own_night_and_not_the_one_before() {
        let on_friday = |text: &str| {
            Hours::of_place(text)
                .unwrap()
                .in_words(jiff::civil::date(2027, 1, 15).at(20, 0, 0, 0), &Locality::default())
                .unwrap()
        };
        assert_eq!(on_friday("Mo-Su 12:00-16:00,19:00-01:00"), "Open 12:00–16:00 and 19:00–01:00 that day");
        assert_eq!(on_friday("Fr 18:00-24:00"), "Open 18:00–24:00 that day");
        assert_eq!(on_friday("24/7"), "Open all day");
        assert_eq!(on_friday("Th 20:00-03:00"), "Closed that day");
        let after_midnight = jiff::civil::date(2027, 1, 16).at(1, 0, 0, 0);
        assert_eq!(
            Hours::of_place("Fr 20:00-03:00").unwrap().in_words(after_midnight, &Locality::default()).unwrap(),
            "Open 20:00–03:00 that day"
        );
    }
}
