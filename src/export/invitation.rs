//! What every form of an invitation says: where and when to meet, and what to beware of.

use super::Export;

use crate::map::kinds::plain_name;
use crate::planner::{Concern, PlannedStop, When};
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
    /// In words. Empty if they are not known, as are the phone and the website.
    pub hours: String,
    pub step_free: Option<&'static str>,
    pub phone: String,
    pub dialled: Option<String>,
    pub website: String,
    /// Its address and its host.
    pub web_link: Option<(String, String)>,
}

impl Export<'_> {
    pub(super) fn venues(&self) -> Vec<Venue> {
        self.picture.stops().map(|stop| self.venue(stop)).collect()
    }

    pub(super) fn venue(&self, stop: &PlannedStop) -> Venue {
        let place = &stop.place;
        let mut about = Vec::from_iter(self.kind_of(stop));
        about.extend(stop.member.map(|member| format!("{}'s errand", self.name(member))));
        Venue {
            mark: stop.mark(),
            time: stop.begins.map(When::time_of_day),
            name: place.label.clone(),
            about: about.join(", "),
            address: place.address.clone(),
            map_link: place.map_link.clone(),
            hours: match &stop.hours_that_day {
                Some(words) => words.clone(),
                None if place.hours.is_empty() => String::new(),
                None => format!("Hours: {}", clipped(&place.hours, 200)),
            },
            step_free: match place.wheelchair.as_str() {
                "yes" | "designated" => Some("Step-free"),
                "limited" => Some("Partly step-free"),
                "no" => Some("Not step-free"),
                _ => None,
            },
            phone: clipped(&place.phone, 60),
            dialled: place.dialled.clone(),
            website: clipped(&place.website, 300),
            web_link: place.web_link.clone(),
        }
    }

    /// None if its name says that.
    pub(super) fn kind_of(&self, stop: &PlannedStop) -> Option<String> {
        let kind = plain_name(&stop.place.category);
        (!fold(&stop.place.label).contains(&fold(&kind))).then_some(kind)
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

    /// "2 h in all, longest trip 40 min, gap 9 min", with what it covers.
    pub(super) fn travel(&self) -> String {
        let overview = &self.solved.overview;
        let stays = match (overview.has_stays, overview.stays_count) {
            (false, _) => "",
            (true, true) => " Waits and errands count.",
            (true, false) => " Waits count, and stays do not.",
        };
        format!("Travel, {}: {}.{stays}", overview.common_extent(), self.figures())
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
        if names.len() > 1 && names.len() == self.picture.stops().count() {
            return Some("The map has no hours for these places; check before you go.".into());
        }
        (!names.is_empty()).then(|| format!("The map has no hours for {}; check before you go.", listed(&names, "or")))
    }
}
