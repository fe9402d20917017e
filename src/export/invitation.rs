//! What every form of an invitation says: where, when to meet, when to leave, and what to beware of.

use super::Export;

use crate::map::kinds::plain_name;
use crate::planner::{Concern, PlannedStop, When};
use crate::scenario::Mode;
use crate::support::text::{clipped, fold, listed};

/// A stop as a guest is told of it. All of it is on one line each.
pub struct Venue {
    pub mark: String,
    pub time: Option<String>,
    pub name: String,
    /// Its kind, and whose errand it is.
    pub about: String,
    pub address: Option<String>,
    pub map_link: Option<String>,
    pub hours: String,
    pub website: String,
    /// Its address and its host.
    pub web_link: Option<(String, String)>,
}

impl Export<'_> {
    pub(super) fn venues(&self) -> Vec<Venue> {
        self.picture.stops().map(|stop| self.venue(stop)).collect()
    }

    fn venue(&self, stop: &PlannedStop) -> Venue {
        let place = &stop.place;
        let mut about = Vec::new();
        if fold(&place.category) != fold(&place.label) {
            about.push(plain_name(&place.category));
        }
        about.extend(stop.member.map(|member| format!("{}'s errand", self.name(member))));
        Venue {
            mark: stop.mark(),
            time: stop.begins.map(When::time_of_day),
            name: place.label.clone(),
            about: about.join(", "),
            address: place.address.clone(),
            map_link: place.map_link.clone(),
            hours: clipped(&place.hours, 200),
            website: clipped(&place.website, 300),
            web_link: place.web_link.clone(),
        }
    }

    pub(super) fn name(&self, member: usize) -> String {
        clipped(&self.solved.overview.members[member].heading, 60)
    }

    /// "Meet at 19:00 at Regatta."
    pub(super) fn meeting(&self) -> Option<String> {
        let first = self.picture.stops().find(|stop| stop.member.is_none())?;
        let time = first.begins.map(|when| format!(" at {}", when.time_of_day()));
        let end = self.plan().ends.map(|when| format!(" It ends at {}.", when.time_of_day()));
        Some(format!("Meet{} at {}.{}", time.unwrap_or_default(), first.place.label, end.unwrap_or_default()))
    }

    /// "leave at 18:42, by bus 12, back at 22:31".
    pub(super) fn departure(&self, member: usize) -> String {
        let lines = &self.plan().trips[member].itinerary;
        let hops = &self.plan().trips[member].hops;
        let mut parts = Vec::new();
        parts.extend(
            lines
                .iter()
                .find(|line| line.is_stop)
                .and_then(|line| line.time.as_ref())
                .map(|time| format!("leave at {time}")),
        );
        let rides = hops[0].legs.iter().filter_map(|leg| leg.ride.as_ref());
        let vehicles: Vec<String> = rides.map(|ride| clipped(&ride.vehicle, 40)).collect();
        if self.solved.dataset.map().has_streets() {
            parts.push(match self.solved.scenario.members()[member].mode {
                Mode::Transit if !vehicles.is_empty() => format!("by {}", listed(&vehicles, "and")),
                Mode::Walk | Mode::Transit => "on foot".into(),
                Mode::Bike => "by bike".into(),
                Mode::Car => "by car".into(),
            });
        }
        parts.push(format!("{} of travel in all", self.trip(member)));
        parts.join(", ")
    }

    /// The gravest first. One member's version leaves out what is about another.
    pub(super) fn cautions(&self) -> Vec<String> {
        let solved = self.solved;
        let is_for_the_reader =
            |member: Option<usize>| member.is_none() || self.reader.is_none() || member == self.reader;
        let is_about_another = |note: &&String| {
            let mut members = solved.overview.members.iter().enumerate();
            members.any(|(index, member)| {
                !is_for_the_reader(Some(index)) && note.starts_with(&format!("{}'s ", member.name))
            })
        };
        let mut cautions = Vec::new();
        for caution in &self.plan().cautions {
            match caution.concern {
                Concern::Member(member) if !is_for_the_reader(Some(member)) => {}
                Concern::Member(_) | Concern::Everyone | Concern::MissedLimit => cautions.push(caution.text.clone()),
            }
        }
        cautions.extend(self.unknown_hours());
        // What the map's file left out is the planner's business, and a guest can do nothing about it.
        let notes = solved.notes().iter().filter(|note| !solved.dataset.map().notes.contains(note));
        cautions.extend(notes.filter(|note| !is_about_another(note)).cloned());
        cautions.iter().map(|caution| clipped(caution, 600)).collect()
    }

    fn unknown_hours(&self) -> Option<String> {
        let mut names: Vec<&str> = Vec::new();
        for stop in self.picture.stops() {
            if stop.place.hours_unknown && !names.contains(&stop.place.label.as_str()) {
                names.push(&stop.place.label);
            }
        }
        (!names.is_empty()).then(|| format!("The map has no hours for {}; check before you go.", listed(&names, "or")))
    }
}
