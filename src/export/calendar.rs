//! An iCalendar file. Times are local ones, or exact instants where a timetable has told the time zone.

use super::Export;
use crate::planner::When;
use crate::scenario::QueryKind;
use crate::support::fingerprint;
use icalendar::{Calendar, Component, Event, EventLike};
use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

const MINUTE: SignedDuration = SignedDuration::from_mins(1);
/// For a meeting whose stay is not given.
const USUAL_LENGTH: SignedDuration = SignedDuration::from_hours(1);

/// A time on the one clock that an entry is written in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stamp {
    time: DateTime,
    is_universal: bool,
}

impl Stamp {
    fn of(when: When) -> Self {
        let time = when.instant.map_or(when.local, |instant| TimeZone::UTC.to_datetime(instant));
        Self { time, is_universal: when.instant.is_some() }
    }

    fn later(self, by: SignedDuration) -> Self {
        Self { time: self.time.saturating_add(by), ..self }
    }

    fn on_the_minute(self) -> Self {
        Self { time: self.time.date().at(self.time.hour(), self.time.minute(), 0, 0), ..self }
    }

    fn text(self) -> String {
        self.time.strftime(if self.is_universal { "%Y%m%dT%H%M%SZ" } else { "%Y%m%dT%H%M%S" }).to_string()
    }
}

impl Export<'_> {
    /// None if the plan has no clock.
    pub(super) fn calendar(&self) -> Option<String> {
        let plan = self.plan();
        let events = match self.solved.kind() {
            QueryKind::Errands => self.errands()?,
            QueryKind::Outing => self.gathering(Stamp::of(plan.trips[0].hops.last()?.begins?))?,
            QueryKind::Meetup => {
                let stay = SignedDuration::from_secs_f64(self.solved.overview.unit.value(plan.stops.first()?.stay));
                self.gathering(Stamp::of(plan.meets?).later(stay))?
            }
        };
        let mut calendar = Calendar::new();
        calendar.extend(events);
        Some(calendar.to_string())
    }

    /// An event for each who has some.
    fn errands(&self) -> Option<Vec<Event>> {
        let trips = &self.plan().trips;
        let anyone_has_errands = self.members().any(|member| trips[member].hops.len() > 1);
        let mut events = Vec::new();
        for member in self.members().filter(|&member| trips[member].hops.len() > 1 || !anyone_has_errands) {
            let leaves = Stamp::of(trips[member].leaves?);
            let arrives = Stamp::of(trips[member].hops.last()?.ends?);
            events.push(self.event(&format!("{}'s errands", self.name(member)), leaves, arrives, member));
        }
        Some(events)
    }

    /// The time together, and for one member their way there too.
    fn gathering(&self, parts: Stamp) -> Option<Vec<Event>> {
        let plan = self.plan();
        let meets = Stamp::of(plan.meets?);
        let parts = if parts > meets { parts } else { meets.later(USUAL_LENGTH) };
        let mut events = vec![self.event(&self.solved.occasion(), meets, parts, 0)];
        if let Some(member) = self.reader {
            let title = format!("Leave for {}", plan.stops.first()?.place.label);
            events.push(self.event(&title, Stamp::of(plan.trips[member].leaves?), meets, member));
        }
        Some(events)
    }

    /// It takes place at the group's first stop, or else at the member's.
    fn event(&self, title: &str, begins: Stamp, ends: Stamp, member: usize) -> Event {
        let begins = begins.on_the_minute();
        let ends = ends.on_the_minute().max(begins.later(MINUTE));
        let mut event = Event::new();
        event.summary(title).description(&self.summary());
        event.add_property("DTSTART", begins.text()).add_property("DTEND", ends.text());
        // The same plan, sent again, replaces its entry.
        event.uid(&format!("{:016x}@fairtrip", fingerprint(&(title, Some(begins.text()), member))));
        if let Some(stop) = self.picture.stops().find(|stop| stop.member.is_none_or(|owner| owner == member)) {
            let address = stop.place.address.as_ref().map(|address| format!(", {address}")).unwrap_or_default();
            event.location(&format!("{}{address}", stop.place.label));
            if let Some(link) = &stop.place.map_link {
                event.add_property("URL", link);
            }
        }
        event.done()
    }
}
