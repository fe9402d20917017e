//! An iCalendar file. Times are local ones, or exact instants where a timetable has told the time zone.

use super::Export;
use crate::planner::Hop;
use crate::routing::transit::{Moment, SECOND};
use crate::scenario::QueryKind;
use crate::support::fingerprint;
use icalendar::{Calendar, Component, Event, EventLike};

const MINUTE: Moment = 60 * SECOND;
/// For a meeting whose stay is not given.
const USUAL_LENGTH: Moment = 60 * MINUTE;

impl Export<'_> {
    /// The gathering, and for one member their way there too. Errands are an event for each who has some.
    pub(super) fn calendar(&self) -> Option<String> {
        let solved = self.solved;
        let routes = &self.picture.routes;
        let mut calendar = Calendar::new();
        if solved.kind() == QueryKind::Errands {
            let anyone_has_errands = self.members().any(|member| routes[member].len() > 1);
            for member in self.members().filter(|&member| routes[member].len() > 1 || !anyone_has_errands) {
                let title = format!("{}'s errands", self.name(member));
                calendar.push(self.event(
                    &title,
                    leaves(&routes[member][0])?,
                    routes[member].last()?.ends()?,
                    member,
                )?);
            }
            return Some(calendar.to_string());
        }
        let meets = solved.meeting_time(routes)?;
        let stay = self.picture.stops.first()?.visit.layer.stay.0 as Moment;
        let parts = if solved.kind() == QueryKind::Outing { routes[0].last()?.begins? } else { meets + stay };
        let parts = if parts > meets { parts } else { meets + USUAL_LENGTH };
        calendar.push(self.event(&solved.occasion(), meets, parts, 0)?);
        if let Some(member) = self.reader {
            let title = format!("Leave for {}", self.picture.stops.first()?.name);
            calendar.push(self.event(&title, leaves(&routes[member][0])?, meets, member)?);
        }
        Some(calendar.to_string())
    }

    /// It takes place at the group's first stop, or else at the member's.
    fn event(&self, title: &str, begins: Moment, ends: Moment, member: usize) -> Option<Event> {
        let begins = begins - begins.rem_euclid(MINUTE);
        let ends = (ends - ends.rem_euclid(MINUTE)).max(begins + MINUTE);
        let mut event = Event::new();
        event.summary(title).description(&self.summary());
        event.add_property("DTSTART", self.stamp(begins)?).add_property("DTEND", self.stamp(ends)?);
        // The same plan, sent again, replaces its entry.
        event.uid(&format!("{:016x}@fairtrip", fingerprint(&(title, self.stamp(begins), member))));
        if let Some(stop) = self.picture.stops.iter().find(|stop| stop.member.is_none_or(|owner| owner == member)) {
            let address = self.solved.address(&stop.visit).map(|address| format!(", {address}")).unwrap_or_default();
            event.location(&format!("{}{address}", stop.name));
            if let Some(link) = self.solved.map_link(&stop.visit) {
                event.add_property("URL", link);
            }
        }
        Some(event.done())
    }

    fn stamp(&self, moment: Moment) -> Option<String> {
        Some(match self.solved.instant(moment) {
            Some(instant) => instant.strftime("%Y%m%dT%H%M%SZ").to_string(),
            None => self.solved.wall_clock(moment)?.strftime("%Y%m%dT%H%M%S").to_string(),
        })
    }
}

/// Not before there is need to.
fn leaves(first: &Hop) -> Option<Moment> {
    Some(first.begins? + first.wait_before_the_first_ride().map_or(0, |wait| first.legs[wait].cost.0 as Moment))
}
