//! What every form of an invitation says: where, when to meet, when to leave, and what to beware of.

use super::Export;
use crate::draw::picture::Stop;
use crate::map::kinds::plain_name;
use crate::planner::{Instruction, Solved};
use crate::scenario::{Mode, QueryKind};
use crate::support::text::{clipped, listed};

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

impl Venue {
    pub fn new(solved: &Solved, routes: &crate::planner::Routes, stop: &Stop) -> Self {
        let details = solved.problem.places.details(stop.visit.place());
        let kind =
            Some(plain_name(&stop.visit.layer.category)).filter(|_| !stop.visit.layer.is_of_the_category(&stop.name));
        let whose = stop.member.map(|member| format!("{}'s errand", clipped(&solved.problem.heading(member), 60)));
        let routes = stop.member.map_or(routes.as_slice(), |member| &routes[member..=member]);
        Self {
            mark: stop.mark.clone(),
            time: solved.visit_begins(&stop.visit, routes),
            name: stop.name.clone(),
            about: [kind, whose].into_iter().flatten().collect::<Vec<_>>().join(", "),
            address: solved.address(&stop.visit),
            map_link: solved.map_link(&stop.visit),
            hours: clipped(details.hours, 200),
            website: clipped(details.website, 300),
            web_link: details.web_link(),
        }
    }
}

impl Export<'_> {
    pub(super) fn venues(&self) -> Vec<Venue> {
        self.picture.stops.iter().map(|stop| Venue::new(self.solved, &self.picture.routes, stop)).collect()
    }

    pub(super) fn name(&self, member: usize) -> String {
        clipped(&self.solved.problem.heading(member), 60)
    }

    pub(super) fn itinerary(&self, member: usize) -> Vec<Instruction<'_>> {
        self.solved.itinerary(&self.picture.plan, &self.picture.routes[member])
    }

    /// "Meet at 19:00 at Regatta."
    pub(super) fn meeting(&self) -> Option<String> {
        let first = self.picture.stops.first().filter(|_| self.solved.kind() != QueryKind::Errands)?;
        let time = self.solved.visit_begins(&first.visit, &self.picture.routes).map(|time| format!(" at {time}"));
        let end = self.solved.end_time().map(|time| format!(" It ends at {time}."));
        Some(format!("Meet{} at {}.{}", time.unwrap_or_default(), first.name, end.unwrap_or_default()))
    }

    /// Where the way really begins, which may be next door to what was typed.
    pub(super) fn start_address(&self, member: usize) -> Option<String> {
        let problem = &self.solved.problem;
        let start = Some(problem.members[member].start[0].at).filter(|_| problem.map.has_streets())?;
        Some(clipped(&problem.map.name_of_spot(&problem.places, start)?, 120))
    }

    /// "leave at 18:42, by bus 12, back at 22:31".
    pub(super) fn departure(&self, member: usize) -> String {
        let lines = self.itinerary(member);
        let hops = &self.picture.routes[member];
        let mut parts = Vec::new();
        parts.extend(
            lines
                .iter()
                .find(|line| line.is_stop)
                .and_then(|line| line.time.as_ref())
                .map(|time| format!("leave at {time}")),
        );
        let rides = hops[0].legs.iter().filter_map(|leg| leg.ride());
        let vehicles: Vec<String> =
            rides.map(|ride| clipped(&format!("{} {}", ride.line.vehicle, ride.line.name), 40)).collect();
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
            let mut members = solved.problem.members.iter().enumerate();
            members.any(|(index, member)| {
                !is_for_the_reader(Some(index)) && note.starts_with(&format!("{}'s ", member.name))
            })
        };
        let mut cautions = Vec::from_iter(solved.missed_limit(&self.picture.plan));
        cautions.extend(solved.ended_timetable());
        let of_the_plan = solved.cautions(&self.picture.routes).into_iter();
        cautions.extend(of_the_plan.filter(|caution| is_for_the_reader(caution.member)).map(|caution| caution.text));
        cautions.extend(solved.unknown_hours(self.picture.stops.iter().map(|stop| &stop.visit)));
        // What the map's file left out is the planner's business, and a guest can do nothing about it.
        let notes = solved.notes().iter().filter(|note| !solved.dataset.map().notes.contains(note));
        cautions.extend(notes.filter(|note| !is_about_another(note)).cloned());
        cautions.iter().map(|caution| clipped(caution, 600)).collect()
    }
}
