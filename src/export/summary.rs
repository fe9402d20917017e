//! Plain text for a chat, on one screen of a phone: where, when, and a line for each member. The page has the rest.

use super::Export;
use super::invitation::Venue;
use crate::planner::{Aside, Instruction};
use crate::planner::{PlannedLeg, When};
use crate::support::text::{clipped, count};

const MOST_NOTES: usize = 2;

impl Venue {
    /// "18:00 Regatta (cafe), Mill Lane 3".
    pub(super) fn line(&self) -> String {
        let time = self.time.as_ref().map(|time| format!("{time} ")).unwrap_or_default();
        let about = if self.about.is_empty() { String::new() } else { format!(" ({})", self.about) };
        let street = self.street().map(|street| format!(", {street}")).unwrap_or_default();
        format!("{time}{}{about}{street}", clipped(&self.name, 50))
    }

    /// Its address without the town, unless its name has that already.
    fn street(&self) -> Option<String> {
        let street = self.address.as_ref()?.split(", ").next()?.replacen("Near ", "near ", 1);
        (!self.name.contains(street.trim_start_matches("near "))).then_some(street)
    }
}

impl Export<'_> {
    pub fn summary(&self) -> String {
        let mut paragraphs = vec![
            vec![self.solved.title()],
            self.shared_stops(),
            self.members().flat_map(|member| self.lines_for(member)).collect(),
        ];
        let cautions = self.cautions();
        let mut notes: Vec<String> =
            cautions.iter().take(MOST_NOTES).map(|caution| format!("Note: {caution}")).collect();
        if cautions.len() > MOST_NOTES {
            notes.push(format!("The plan's page has {}.", count(cautions.len() - MOST_NOTES, "more note")));
        }
        paragraphs.extend([notes, vec![self.credit()]]);
        paragraphs.retain(|lines| !lines.is_empty());
        paragraphs.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }

    /// Only the first has a link: from there on, the group is together.
    fn shared_stops(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for venue in self.picture.stops().filter(|stop| stop.member.is_none()).map(|stop| self.venue(stop)) {
            if !lines.is_empty() {
                lines.push(venue.line());
                continue;
            }
            lines.push(format!(
                "Meet at {}",
                match &venue.time {
                    Some(time) => venue.line().replacen(time, &format!("{time} at"), 1),
                    None => venue.line(),
                }
            ));
            lines.extend(venue.map_link);
        }
        lines.extend(self.plan().ends.map(|ends| format!("{} Time to go home", ends.time_of_day())));
        lines
    }

    fn lines_for(&self, member: usize) -> Vec<String> {
        let mut steps: Vec<(Option<When>, String)> = Vec::new();
        for stop in self.picture.stops().filter(|stop| stop.member == Some(member)) {
            let venue = Venue { about: self.kind_of(stop).unwrap_or_default(), ..self.venue(stop) };
            steps.push((stop.begins, venue.line()));
        }
        if self.reader.is_some() {
            steps.extend(self.plan().trips[member].legs().filter_map(boarding));
        }
        steps.sort_by_key(|(when, _)| *when);
        let heading = format!("{}: {}", self.name(member), self.departure(member));
        let is_told = |line: &&Instruction| {
            self.reader.is_some() && matches!(line.aside, Some(Aside::FewerChanges | Aside::LastHome))
        };
        let asides = self.plan().trips[member].itinerary.iter().filter(is_told).map(|line| line.text.clone());
        let steps = steps.into_iter().map(|(_, step)| step).chain(asides);
        std::iter::once(heading).chain(steps.map(|step| format!("· {step}"))).collect()
    }
}

/// "17:40 bus 12 from Market to Harbour".
fn boarding(leg: &PlannedLeg) -> Option<(Option<When>, String)> {
    let ride = leg.ride.as_ref()?;
    let [vehicle, from, to] = [&ride.vehicle, ride.stops.first()?, ride.stops.last()?].map(|name| clipped(name, 40));
    let stay = if ride.stays_on { "stay on as " } else { "" };
    Some((leg.departs, format!("{} {stay}{vehicle} from {from} to {to}", leg.departs?.time_of_day())))
}
