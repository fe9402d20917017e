//! Plain text, to paste into a chat.

use super::Export;
use super::invitation::Venue;
use crate::support::text::clipped;

impl Venue {
    pub(super) fn lines(&self) -> Vec<String> {
        let time = self.time.as_ref().map(|time| format!("{time} ")).unwrap_or_default();
        let about = if self.about.is_empty() { String::new() } else { format!(" ({})", self.about) };
        let whereabouts = [&self.address, &self.map_link].into_iter().flatten().cloned();
        std::iter::once(format!("{time}{}{about}", self.name)).chain(whereabouts).collect()
    }
}

impl Export<'_> {
    pub fn summary(&self) -> String {
        let mut paragraphs = vec![std::iter::once(self.solved.title()).chain(self.meeting()).collect::<Vec<_>>()];
        paragraphs.push(self.cautions().iter().map(|caution| format!("Note: {caution}")).collect());
        paragraphs.extend(self.venues().iter().map(Venue::lines));
        let mut departures = Vec::new();
        for member in self.members() {
            departures.push(format!("{}: {}", self.name(member), self.departure(member)));
            // The others find their way by the links. A rider needs the timetable.
            if self.reader.is_some() || self.plan().trips[member].legs().any(|leg| leg.ride.is_some()) {
                for line in &self.plan().trips[member].itinerary {
                    let time = line.time.as_ref().map(|time| format!("{time} ")).unwrap_or_default();
                    departures.push(format!("  {time}{}", clipped(&line.text, 300)));
                }
            }
        }
        paragraphs.extend([departures, vec![format!("Travel: {}.", self.figures()), self.credit()]]);
        paragraphs.retain(|lines| !lines.is_empty());
        paragraphs.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }
}
