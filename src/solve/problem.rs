//! A scenario as solvers see it: waypoints, routers and whole-number costs.
//!
//! Solvers choose by *judged* costs ([`Traveller::judged`]). A plan and an outcome hold the real ones.

use super::{Goal, Layer, Question, Tuning, Visit};
use crate::geometry::{Cost, Ellipse, Point, Total, Unit, UnitKind, centroid};
use crate::map::kinds::plain_name;
use crate::map::{Map, NEAR_A_STREET_METRES, Places};
use crate::routing::Direction;
use crate::routing::{Router, SharedRouter, Waypoints};
use crate::scenario::QueryKind;
use crate::support::text::clipped;
use std::sync::Arc;

#[derive(Clone)]
pub struct Problem {
    pub question: Question,
    /// One for each way of travelling that is in use.
    pub routers: Vec<SharedRouter>,
    pub members: Vec<Traveller>,
    /// The stops, the errands, or the venues alone.
    pub layers: Vec<Arc<Layer>>,
    pub goal: Goal,
    pub tuning: Tuning,
    pub unit: Unit,
    pub length_unit: UnitKind,
    /// The least ticks that a unit of length can cost, over all routers.
    pub length_factor: f64,

    /// The map's, its lists' and the scenario's own.
    pub places: Arc<Places>,
    pub map: Arc<Map>,
}

#[derive(Clone)]
pub struct Traveller {
    pub name: String,
    pub router: usize,
    /// One waypoint each.
    pub start: Arc<Waypoints>,
    pub end: Arc<Waypoints>,
    pub way_home: WayHome,
    /// The largest cost that they accept.
    pub most: Option<Cost>,
    /// Their cost from start to end, if detours are compared.
    pub direct: Option<Cost>,
    /// From earlier meetings.
    pub carried: Cost,
    /// What they carry, and if detours are compared, the dearest direct trip less their own. A cost plus this is
    /// their burden plus a constant, so it ranks as the burden does and is never negative.
    pub handicap: Cost,
}

/// How a member gets to their end after an outing, when other streets may be open than at its start. Mostly it is
/// their own router and end.
#[derive(Clone)]
pub struct WayHome {
    pub router: usize,
    pub end: Arc<Waypoints>,
}

impl Traveller {
    /// The router and the waypoint of their start, or backwards of their end.
    pub fn home(&self, direction: Direction) -> (usize, &Waypoints) {
        match direction {
            Direction::Forward => (self.router, &self.start),
            Direction::Backward => (self.way_home.router, &self.way_home.end),
        }
    }

    pub fn foci(&self) -> [Point; 2] {
        [self.start[0].plane, self.end[0].plane]
    }
}

impl Problem {
    pub fn kind(&self) -> QueryKind {
        self.question.kind()
    }

    pub fn router(&self, index: usize) -> &dyn Router {
        self.routers[index].as_ref()
    }

    pub fn has_timetables(&self) -> bool {
        self.routers.iter().any(|router| router.is_timetabled())
    }

    pub fn has_hours(&self) -> bool {
        self.all_layers().iter().any(|layer| layer.hours.is_some())
    }

    /// Whether a way costs the same whenever it begins. If not, a stay can absorb waiting.
    pub fn has_fixed_costs(&self) -> bool {
        !self.has_timetables() && !self.has_hours()
    }

    pub fn has_limits(&self) -> bool {
        self.most_together().is_some() || self.members.iter().any(|member| member.most.is_some())
    }

    pub fn most_together(&self) -> Option<Cost> {
        self.question.as_outing()?.most_together
    }

    pub fn deadline(&self) -> Option<Cost> {
        self.question.as_outing()?.deadline
    }

    /// The router of an outing that has a way between stops.
    pub fn shared_router(&self) -> Option<&dyn Router> {
        let outing = self.question.as_outing()?;
        (self.layers.len() > 1).then(|| self.router(outing.router))
    }

    /// The longest straight line that `cost` can cover in any mode. Endless if the network gives no such bound.
    pub fn length_of(&self, cost: impl Into<Total>) -> f64 {
        length_at(self.length_factor, cost.into())
    }

    /// The least ticks that a unit of length can cost `member`, alone or with the group.
    pub fn length_factor_of(&self, member: usize) -> f64 {
        let member = &self.members[member];
        let mut routers = vec![member.router, member.way_home.router];
        if let Some(outing) = self.question.as_outing()
            && self.layers.len() > 1
        {
            routers.extend([outing.router, outing.router_back]);
        }
        routers.into_iter().map(|router| self.router(router).length_factor()).fold(f64::MAX, f64::min)
    }

    /// The longest straight line that `cost` can cover on `member`'s trip.
    pub fn own_length_of(&self, member: usize, cost: impl Into<Total>) -> f64 {
        length_at(self.length_factor_of(member), cost.into())
    }

    /// Holds every place of a plan whose total is at most `total`. By convexity, the members' mean length by way of a
    /// place is at least that between the centroids of their starts and ends. The slow weigh more in both means.
    pub fn group_ellipse(&self, total: Total) -> Ellipse {
        let factors: Vec<f64> = (0..self.members.len()).map(|member| self.length_factor_of(member)).collect();
        let sum: f64 = factors.iter().sum();
        let focus = |end: usize| {
            let points = self.members.iter().map(|member| member.foci()[end]);
            if factors.iter().all(|&factor| factor == factors[0]) {
                return centroid(points);
            }
            points.zip(&factors).fold(Point::zero(), |mean, (point, factor)| mean + point * (factor / sum))
        };
        Ellipse { foci: [focus(0), focus(1)], major_axis: length_at(sum, total) }
    }

    /// Every layer that a plan may visit, members' own errands included.
    pub fn all_layers(&self) -> Vec<&Arc<Layer>> {
        let mut all: Vec<&Arc<Layer>> = Vec::new();
        for layer in self.layers.iter().chain(self.question.own_errands().iter().flatten()) {
            if !all.iter().any(|known| Arc::ptr_eq(known, layer)) {
                all.push(layer);
            }
        }
        all
    }

    /// The place's name, or failing that what and where it is.
    pub fn label(&self, visit: &Visit) -> String {
        let place = self.places.get(visit.place());
        let category = plain_name(&visit.layer.category);
        if !place.name.is_empty() {
            return clipped(place.name, 100);
        }
        let category = if place.is_junction() { "Junction" } else { &category };
        match (self.map.street_near(place.at, NEAR_A_STREET_METRES), self.places.ordinal(visit.place())) {
            (Some(street), _) => format!("{category} by {}", clipped(street, 50)),
            (None, Some(number)) => format!("{category} #{number}"),
            (None, None) => format!("{category} #{}", place.id.rsplit('/').next().unwrap_or(place.id)),
        }
    }

    /// A member's name as it stands beside their letter, which it must not merely repeat.
    pub fn heading(&self, member: usize) -> String {
        let name = &self.members[member].name;
        if *name == crate::scenario::member_letter(member) { format!("Member {name}") } else { name.clone() }
    }

    /// The same question about other places.
    pub fn with_layers(&self, layers: Vec<Arc<Layer>>) -> Self {
        Self { layers, ..self.clone() }
    }

    /// The same question with each layer changed, members' own errands included. Layers that were one stay one.
    pub fn with_each_layer(&self, change: impl Fn(&Arc<Layer>) -> Arc<Layer>) -> Self {
        let changes: Vec<_> = self.all_layers().into_iter().map(|layer| (layer, change(layer))).collect();
        let mut changed = self.clone();
        let own_errands = match &mut changed.question {
            Question::Outing(_) | Question::Errands(_) => &mut [],
            Question::Meetup(meetup) => meetup.errands.as_mut_slice(),
        };
        for layer in changed.layers.iter_mut().chain(own_errands.iter_mut().flatten()) {
            if let Some((_, new)) = changes.iter().find(|(old, _)| Arc::ptr_eq(old, layer)) {
                *layer = new.clone();
            }
        }
        changed
    }
}

fn length_at(factor: f64, Total(ticks): Total) -> f64 {
    if factor > 0.0 && ticks < Total::NEVER.0 { ticks as f64 / factor } else { f64::INFINITY }
}
