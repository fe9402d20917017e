//! An iCalendar file. Sent again after a change, its entries replace the earlier ones.

use super::Export;
use super::calendar_zone;
use crate::planner::When;
use crate::platform::clock;
use crate::scenario::QueryKind;
use icalendar::Property;
use icalendar::{Calendar, Component, Event, EventLike};
use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

const MINUTE: SignedDuration = SignedDuration::from_mins(1);
/// For a meeting whose stay is not given.
const USUAL_LENGTH: SignedDuration = SignedDuration::from_hours(1);

/// Sequence numbers are the seconds since 2025, so that a later export has a higher one without any record of it.
const SEQUENCE_BEGINS: i64 = 1_735_689_600;

fn later(when: When, by: SignedDuration) -> When {
    When {
        instant: when.instant.and_then(|instant| instant.checked_add(by).ok()),
        local: when.local.saturating_add(by),
    }
}

fn on_the_minute(when: When) -> When {
    later(when, -SignedDuration::new(when.local.second().into(), when.local.subsec_nanosecond()))
}

impl Export<'_> {
    /// None if the plan has no clock.
    pub(super) fn calendar(&self) -> Option<String> {
        let plan = self.plan();
        let events = match self.solved.kind() {
            QueryKind::Errands => self.errands()?,
            QueryKind::Outing => self.gathering(plan.trips[0].hops.last()?.begins?)?,
            QueryKind::Meetup => {
                let stay = SignedDuration::from_secs_f64(self.solved.overview.unit.value(plan.stops.first()?.stay));
                self.gathering(later(plan.meets?, stay))?
            }
        };
        let mut calendar = Calendar::new();
        calendar.extend(events);
        let mut text = calendar.to_string();
        if let Some(zone) = self.solved.zone()
            && let Some(first_event) = text.find("BEGIN:VEVENT")
        {
            let around = plan.meets.or(plan.trips[0].leaves)?.instant?;
            text.insert_str(first_event, &calendar_zone::definition(zone, around));
        }
        Some(text)
    }

    /// An event for each who has some.
    fn errands(&self) -> Option<Vec<Event>> {
        let trips = &self.plan().trips;
        let anyone_has_errands = self.members().any(|member| trips[member].hops.len() > 1);
        let mut events = Vec::new();
        for member in self.members().filter(|&member| trips[member].hops.len() > 1 || !anyone_has_errands) {
            let leaves = trips[member].leaves?;
            let arrives = trips[member].hops.last()?.ends?;
            events.push(self.event(&format!("{}'s errands", self.name(member)), leaves, arrives, Some(member)));
        }
        Some(events)
    }

    /// The time together, and for one member their way there too.
    fn gathering(&self, parts: When) -> Option<Vec<Event>> {
        let plan = self.plan();
        let meets = plan.meets?;
        let parts = if parts > meets { parts } else { later(meets, USUAL_LENGTH) };
        let mut events = vec![self.event(&self.solved.occasion(), meets, parts, None)];
        if let Some(member) = self.reader {
            let title = format!("Leave for {}", plan.stops.first()?.place.label);
            events.push(self.event(&title, plan.trips[member].leaves?, meets, Some(member)));
        }
        Some(events)
    }

    fn time(&self, key: &str, when: When) -> Property {
        let text = |time: DateTime| time.strftime("%Y%m%dT%H%M%S").to_string();
        let Some((zone, instant)) = self.solved.zone().zip(when.instant) else {
            return Property::new(key, text(when.local));
        };
        let local = zone.to_datetime(instant);
        match zone.iana_name() {
            Some(name) if zone.to_timestamp(local).ok() == Some(instant) => {
                Property::new(key, text(local)).add_parameter("TZID", name).done()
            }
            // When the clocks go back an hour comes twice, and a calendar would take the first.
            _ => Property::new(key, text(TimeZone::UTC.to_datetime(instant)) + "Z"),
        }
    }

    /// A trip without an id is known by its file, or else by its members.
    fn uid(&self, member: Option<usize>) -> String {
        let scenario = &self.solved.scenario;
        let trip = match (&scenario.trip_id, &self.trip_file) {
            (Some(id), _) => id.clone(),
            (None, Some(file)) => file.display().to_string(),
            (None, None) => serde_json::to_string(scenario.members()).unwrap_or_default(),
        };
        // By name, since members come and go. The hash must not change between releases.
        let whose = member.map(|member| {
            let namesakes = (0..member).filter(|&other| self.name(other) == self.name(member)).count();
            format!("{} {namesakes}", self.name(member))
        });
        let key = format!("{trip}\n{}\n{}", scenario.query.kind(), whose.unwrap_or_default());
        format!("{:016x}@fairtrip", xxhash_rust::xxh3::xxh3_64(key.as_bytes()))
    }

    /// With no `member` it is the group's. It takes place at the group's first stop, or else at the member's.
    fn event(&self, title: &str, begins: When, ends: When, member: Option<usize>) -> Event {
        let begins = on_the_minute(begins);
        let ends = on_the_minute(ends).max(later(begins, MINUTE));
        let mut event = Event::new();
        event.summary(title).description(&self.summary());
        event.append_property(self.time("DTSTART", begins)).append_property(self.time("DTEND", ends));
        event.uid(&self.uid(member));
        event.sequence((clock::timestamp().as_second() - SEQUENCE_BEGINS).clamp(0, i32::MAX.into()) as u32);
        if let Some(stop) = self.picture.stops().find(|stop| stop.member.is_none_or(|owner| Some(owner) == member)) {
            let address = stop.place.address.as_ref().map(|address| format!(", {address}")).unwrap_or_default();
            event.location(&format!("{}{address}", stop.place.label));
            if let Some(link) = &stop.place.map_link {
                event.add_property("URL", link);
            }
        }
        event.done()
    }
}
