//! What a plan is called, where its stops are, and which of the alternatives was chosen.

use crate::map::NEAR_A_STREET_METRES;
use crate::map::kinds::{plain_name, with_article};
use crate::planner::Solved;
use crate::scenario::{ChosenPlan, QueryKind};
use crate::solve::{Layer, Solution, Visit};
use crate::support::text::{capitalised, clipped, listed};

impl Solved {
    /// What was asked, in the scenario's own words: "Outing for 4: cafe, cinema, bar".
    pub fn question(&self) -> String {
        let categories: Vec<&str> = self.problem.layers.iter().map(|layer| layer.category.as_str()).collect();
        let day = self.scenario.running_clock().map(|clock| clock.date.strftime(" on %a %-d %b %Y").to_string());
        let about = if categories.is_empty() { String::new() } else { format!(": {}", categories.join(", ")) };
        let kind = capitalised(self.kind().name());
        format!("{kind} for {}{}{about}", self.problem.members.len(), day.unwrap_or_default())
    }

    /// As a friend would say it: "Pizza and a bar".
    pub fn occasion(&self) -> String {
        let mut kinds = Vec::new();
        for alike in self.problem.layers.chunk_by(|a, b| a.is_of_the_category(&b.category)) {
            kinds.push(match alike.len() {
                1 => self.kind_in_words(&alike[0]),
                count => format!("{count} {} stops", plain_name(&alike[0].category)),
            });
        }
        let kinds = listed(&kinds, "and");
        match self.kind() {
            QueryKind::Outing => capitalised(&kinds),
            QueryKind::Errands => "Our errands".into(),
            QueryKind::Meetup if self.dataset.meets_anywhere(&self.scenario) => "Meeting up".into(),
            QueryKind::Meetup if kinds == plain_name(&self.problem.layers[0].category) => {
                format!("Meeting for {kinds}")
            }
            QueryKind::Meetup => format!("Meeting at {kinds}"),
        }
    }

    /// "Pizza and a bar on Friday 25 December".
    pub fn title(&self) -> String {
        let day = self.scenario.running_clock().map(|clock| clock.date.strftime(" on %A %-d %B").to_string());
        self.occasion() + &day.unwrap_or_default()
    }

    fn kind_in_words(&self, layer: &Layer) -> String {
        let places = &self.problem.places;
        let only = places.get(layer.places[0]);
        if layer.place_count() == 1 && layer.is_of_the_category(only.name) {
            return clipped(only.name, 60);
        }
        with_article(&layer.category, places)
    }

    /// Its own address, or else the nearest house or street.
    pub(in crate::planner) fn address(&self, visit: &Visit) -> Option<String> {
        let map = self.dataset.map();
        let own = self.problem.places.details(visit.place()).address;
        if !own.is_empty() {
            return Some(clipped(own, 120));
        }
        if !map.has_streets() {
            return None;
        }
        let at = self.position(visit);
        let house = map.address_near(at).map(|address| address.street_and_number());
        let near = house.or_else(|| map.street_near(at, NEAR_A_STREET_METRES).map(str::to_owned))?;
        Some(format!("Near {}", clipped(&near, 120)))
    }

    /// None for a map that is not on the globe.
    pub(in crate::planner) fn map_link(&self, visit: &Visit) -> Option<String> {
        let at = self.dataset.map().frame.lon_lat(self.position(visit))?;
        let (lat, lon) = (at.y, at.x);
        Some(format!("https://www.openstreetmap.org/?mlat={lat:.5}&mlon={lon:.5}#map=18/{lat:.5}/{lon:.5}"))
    }

    /// Enough to tell it from the other plans: its stops, its venue and where that is, or who goes where.
    pub fn in_short(&self, plan: usize) -> String {
        let plan = &self.outcome.plans[plan];
        let label = |visit: &Visit| clipped(&self.problem.label(visit), 32);
        let labels = |visits: &[Visit], between: &str| visits.iter().map(label).collect::<Vec<_>>().join(between);
        match (self.kind(), self.telling_visits(plan).as_slice()) {
            (QueryKind::Errands, shares) => {
                let busy = self.problem.members.iter().zip(shares).filter(|(_, visits)| !visits.is_empty());
                let shares =
                    busy.map(|(member, visits)| format!("{}: {}", clipped(&member.name, 16), labels(visits, ", ")));
                shares.collect::<Vec<_>>().join(" · ")
            }
            (QueryKind::Outing | QueryKind::Meetup, [[only]]) => {
                [Some(label(only)), self.address(only)].into_iter().flatten().collect::<Vec<_>>().join(" · ")
            }
            (QueryKind::Outing | QueryKind::Meetup, _) => labels(&plan.visits[0], " → "),
        }
    }

    /// The stops, the venue, or each member's errands.
    fn telling_visits<'a>(&self, plan: &'a Solution) -> Vec<&'a [Visit]> {
        let first = plan.visits[0].as_slice();
        match self.kind() {
            QueryKind::Outing => vec![first],
            QueryKind::Meetup => vec![&first[first.len() - 1..]],
            QueryKind::Errands => plan.visits.iter().map(Vec::as_slice).collect(),
        }
    }

    pub fn as_chosen(&self, plan: usize) -> ChosenPlan {
        let plan = &self.outcome.plans[plan];
        let id = |visit: &Visit| self.problem.places.get(visit.place()).id.to_owned();
        self.telling_visits(plan).into_iter().map(|visits| visits.iter().map(id).collect()).collect()
    }

    /// Which of the plans it is, if it still is one.
    pub fn index_of(&self, chosen: &ChosenPlan) -> Option<usize> {
        let are_called = |(visits, ids): (&&[Visit], &Vec<String>)| {
            visits.len() == ids.len()
                && visits.iter().zip(ids).all(|(visit, id)| self.problem.places.is_called(visit.place(), id))
        };
        self.outcome.plans.iter().position(|plan| {
            let visits = self.telling_visits(plan);
            visits.len() == chosen.len() && visits.iter().zip(chosen).all(are_called)
        })
    }

    /// The scenario's choice, or else the best.
    pub fn chosen_index(&self) -> usize {
        self.index_of(&self.scenario.chosen).unwrap_or(0)
    }

    pub fn chosen(&self) -> &Solution {
        &self.outcome.plans[self.chosen_index()]
    }
}
