//! Turns a scenario into a problem: routers for its modes, and sites for its members and places.

use super::World;
use crate::geometry::{Bounds, Cost, Point, Surface, Unit, great_circle, xy};
use crate::map::PlaceId;
use crate::routing::transit::{Interchange, Moment, SECOND, ServiceDay, Transit};
use crate::routing::{JOINING_METRES, SharedRouter, Site, Sites, Spot, Straight};
use crate::scenario::{Algorithm, Clock, Member, Metric, Mode, Position, Query, QueryKind, Spec, time_text};
use crate::solve::{Approximation, Layer, Problem, Timing, Traveller};
use crate::support::text::{clipped, count, fold};
use crate::support::{Control, Error, Result};
use rayon::prelude::*;
use std::sync::Arc;

const PLACE_JOINING_METRES: f64 = 500.0;
const SURPRISING_STRETCH_METRES: f64 = 200.0;
const HALF_A_DAY: Moment = 12 * 3600 * SECOND;

pub struct Posed {
    pub problem: Problem,
    /// The timetable and the clock's start, when someone rides.
    pub transit: Option<Arc<Transit>>,
    pub warnings: Vec<String>,
}

struct Poser<'a> {
    world: &'a World,
    spec: &'a Spec,
    control: &'a Control,
    /// One for each router.
    modes: Vec<Mode>,
    routers: Vec<SharedRouter>,
    /// Routers that join places alike share a key here.
    joining_keys: Vec<u64>,
    transit: Option<Arc<Transit>>,
    warnings: Vec<String>,
}

impl World {
    pub(super) fn pose(&self, spec: &Spec, control: &Control) -> Result<Posed> {
        spec.check()?;
        self.check_the_map_suits(spec)?;
        let mut poser = Poser {
            world: self,
            spec,
            control,
            modes: Vec::new(),
            routers: Vec::new(),
            joining_keys: Vec::new(),
            transit: None,
            warnings: self.notes.clone(),
        };
        let spots = spec
            .members()
            .iter()
            .enumerate()
            .map(|(index, member)| poser.spots(member, index))
            .collect::<Result<Vec<_>>>()?;
        let unit = poser.add_routers(&spots)?;
        control.stage("Joining places to the streets")?;
        let kind = spec.query.kind();
        let layers = spec.query.categories().iter().map(|category| poser.layer(category)).collect::<Result<_>>()?;
        let members = spec
            .members()
            .iter()
            .zip(spots)
            .enumerate()
            .map(|(index, (member, spots))| poser.traveller(member, index, spots))
            .collect::<Result<_>>()?;
        let (lambda, mu) = if let Query::Meetup { lambda, mu, .. } = spec.query { (lambda, mu) } else { (None, None) };
        let problem = Problem {
            kind,
            members,
            layers,
            group_router: spec.group_mode().map_or(0, |mode| poser.router_of(mode)),
            timing: poser.timing()?,
            objective: spec.objective(),
            max_envy: spec.max_envy.map(|most| unit.within(most)),
            wanted: spec.alternatives.unwrap_or(1),
            approximation: Approximation { lambda: lambda.unwrap_or(spec.theta().min(3.0)), mu: mu.unwrap_or(0.5) },
            unit,
            length_unit: self.map().frame.length_unit(),
            length_factor: poser.routers.iter().map(|router| router.length_factor()).fold(f64::MAX, f64::min),
            places: self.places.clone(),
            map: self.atlas.map.clone(),
            routers: poser.routers,
        };
        refuse_overflow(&problem)?;
        let mut warnings = poser.warnings;
        let unused = spec
            .pinned
            .keys()
            .filter(|pinned| !spec.categories().iter().any(|category| fold(category) == fold(pinned)));
        warnings.extend(
            unused.map(|category| format!("A place is pinned for {category}, which this query does not visit.")),
        );
        if kind != QueryKind::Meetup && spec.members().iter().any(|member| !member.errands.is_empty()) {
            warnings.push("Members' own errands count in a meetup only, and are left out here.".into());
        }
        Ok(Posed { problem, transit: poser.transit, warnings })
    }

    fn check_the_map_suits(&self, spec: &Spec) -> Result<()> {
        let lacks = |what: &str| {
            Err(Error::scenario(format!(
                "The {what} needs coordinates, and this network has none; its layout is for display only."
            )))
        };
        match () {
            () if !self.map().has_streets() && spec.metric == Metric::Time => Err(Error::scenario(
                "The metric time does not go with a research network, which has only its weights; use distance.",
            )),
            () if self.map().frame.has_coordinates() => Ok(()),
            () if spec.metric == Metric::Straight => lacks("metric straight"),
            () if spec.algorithm == Algorithm::Ellipse => lacks("algorithm ellipse"),
            () => Ok(()),
        }
    }
}

impl Poser<'_> {
    /// A member's start and end. At a meetup they end where they meet, so `to` plays no part.
    fn spots(&self, member: &Member, index: usize) -> Result<[Spot; 2]> {
        let map = self.world.map();
        let spot = |position: Position| {
            let fault = |fault: String| Err(Error::scenario(format!("{} {fault}.", member.label(index))));
            match (position, map.frame.surface) {
                (Position::Node(number), _) => match map.find_nodes(&[number])[0] {
                    Some((at, node)) => Ok(Spot { at, node }),
                    None => fault(format!("is at node {number}, which this map does not have")),
                },
                (_, Surface::Layout) => fault("is given by coordinates, and this network has none; give a node".into()),
                (Position::LonLat(at) | Position::Plane(at), Surface::Earth)
                    if at.x.abs() > 180.0 || at.y.abs() > 90.0 =>
                {
                    fault(format!(
                        "is at latitude {} and longitude {}, which is not on the globe{}",
                        at.y,
                        at.x,
                        self.swap_advice(at)
                    ))
                }
                (Position::LonLat(at) | Position::Plane(at), _) => Ok(Spot { at, node: None }),
            }
        };
        let end = member.to.filter(|_| self.spec.query.kind() != QueryKind::Meetup);
        Ok([spot(member.from)?, spot(end.unwrap_or(member.from))?])
    }

    fn swap_advice(&self, at: Point) -> &'static str {
        let bounds = self.world.map().frame.bounds.grown(0.02);
        if bounds.contains(xy(at.y, at.x)) && !bounds.contains(at) {
            "; it would fit if you swap latitude and longitude"
        } else {
            ""
        }
    }

    fn router_of(&self, mode: Mode) -> usize {
        self.modes.iter().position(|&known| known == mode).unwrap_or(0)
    }

    fn add_routers(&mut self, spots: &[[Spot; 2]]) -> Result<Unit> {
        let (world, spec) = (self.world, self.spec);
        if spec.metric == Metric::Straight {
            let straight = Straight::new(
                world.map().frame,
                spots.iter().flatten().map(|spot| spot.at).fold(world.extent, Bounds::with),
            );
            let unit = straight.unit();
            self.routers.push(Arc::new(straight));
            self.joining_keys.push(0);
            return Ok(unit);
        }
        let together = spec.group_mode().filter(|_| spec.query.categories().len() > 1 || spec.uses_transit());
        self.modes = spec.members().iter().map(|member| member.mode).chain(together).collect();
        self.modes.sort_unstable();
        self.modes.dedup();
        self.modes.truncate(if world.map().has_streets() { Mode::ALL.len() } else { 1 });
        let mut unit = Unit::METRES;
        for mode in self.modes.clone() {
            let roads = world.atlas.roads(
                if mode == Mode::Transit { Mode::Walk } else { mode },
                spec.metric == Metric::Time,
                self.control,
            )?;
            unit = roads.unit();
            self.joining_keys.push(crate::routing::Router::key(roads.as_ref()));
            match spec.clock.as_ref().filter(|_| mode == Mode::Transit) {
                Some(clock) => {
                    let transit = Arc::new(self.timetable(roads, clock)?);
                    self.routers.push(self.transit.insert(transit).clone());
                }
                None => self.routers.push(roads),
            }
        }
        Ok(unit)
    }

    fn timetable(&mut self, walk: Arc<crate::routing::Roads>, clock: &Clock) -> Result<Transit> {
        let world = self.world;
        let Some((first, last)) = world.service_dates() else {
            let overlaps = world.feeds.iter().any(|feed| !feed.trips.is_empty());
            return Err(Error::no_plan(if overlaps {
                "The timetable has no day of service."
            } else {
                "The timetable does not overlap the map, so no one can ride. Add a feed of this area."
            }));
        };
        let max_walk = Unit::SECONDS.within(clock.max_walk_minutes * 60.0);
        let interchange =
            world.interchanges.get(max_walk, || Interchange::new(walk, world.feeds.clone(), max_walk, self.control))?;
        let day = world.days.get(clock.date, || ServiceDay::new(&interchange, clock.date, self.control))?;
        let (start, when) = (day.moment(0, clock.start)?, format!("{} on {}", time_text(clock.start), clock.date));
        if !day.has_departure(start - HALF_A_DAY..=start + HALF_A_DAY) {
            return Err(Error::no_plan(format!(
                "No vehicle leaves within 12 hours of {when}. The timetable runs from {first} to {last}; choose a day with service."
            )));
        } else if !day.has_departure(start..=start + HALF_A_DAY) {
            self.warnings.push(format!("The last vehicle has left by {when}; none follows within 12 hours."));
        }
        if world.feeds.iter().any(|feed| feed.invented) {
            self.warnings.push("The tram times are invented. Do not travel by them.".into());
        }
        Ok(Transit { interchange, day, start })
    }

    fn timing(&self) -> Result<Option<Timing>> {
        let Some((transit, clock)) = self.transit.as_ref().zip(self.spec.clock.as_ref()) else { return Ok(None) };
        let end = clock.end.map(|end| transit.day.moment(i32::from(end < clock.start), end)).transpose()?;
        let duration = Cost(end.map_or(0, |end| (end - transit.start).max(0)) as u32);
        Ok(Some(Timing { stay: Unit::SECONDS.within(clock.stay_minutes * 60.0), duration }))
    }

    fn traveller(&mut self, member: &Member, index: usize, spots: [Spot; 2]) -> Result<Traveller> {
        let (name, router) = (clipped(&member.label(index), 60), self.router_of(member.mode));
        let bounds = self.world.map().frame.bounds;
        if !self.world.map().has_streets()
            && spots.iter().any(|spot| bounds.distance_to(spot.at) > bounds.longer_side())
        {
            self.warnings.push(format!("{name} is far outside the network; are the coordinates in its plane?"));
        }
        let join = |spot: Spot, which: &str| {
            let site = self.routers[router].join(spot, JOINING_METRES).ok_or_else(|| {
                let advice = Some(self.swap_advice(spot.at))
                    .filter(|advice| !advice.is_empty())
                    .unwrap_or("; move it onto the map");
                let usable = ["walk on", "cycle on", "drive on", "walk on"][member.mode as usize];
                Error::scenario(format!(
                    "{name}'s {which} is more than 1 km from any street that they can {usable}{advice}."
                ))
            });
            site.map(|site| Sites::shared(vec![site]))
        };
        let (start, end) = (join(spots[0], "start")?, join(spots[1], "end")?);
        self.warn_if_off_the_streets(&name, [("start", start[0]), ("end", end[0])]);
        let own_errands =
            member.errands.iter().filter(|_| self.spec.query.kind() == QueryKind::Meetup).collect::<Vec<_>>();
        let errands = own_errands.into_iter().map(|category| self.layer(category)).collect::<Result<_>>()?;
        Ok(Traveller { name, router, start, end, errands })
    }

    /// A marker in the sea or a field is more often a slip than meant.
    fn warn_if_off_the_streets(&mut self, name: &str, ends: [(&str, Site); 2]) {
        let far_off = ends.into_iter().find_map(|(which, site)| {
            let metres = great_circle(site.at, site.joins_at()?);
            (metres > SURPRISING_STRETCH_METRES).then_some((which, metres))
        });
        self.warnings.extend(far_off.map(|(which, metres)| {
            format!(
                "{name}'s {which} is {metres:.0} m from any street that they can use; that counts as a straight line."
            )
        }));
    }

    fn layer(&mut self, category: &str) -> Result<Arc<Layer>> {
        let folded = fold(category);
        let pinned = self.spec.pinned.iter().find(|(pinned, _)| fold(pinned) == folded).map(|(_, id)| id);
        let key = (category, &self.joining_keys, pinned, &self.spec.ruled_out);
        let (layer, left_out) = self.world.layers.get(key, || self.make_layer(category, pinned))?.as_ref().clone();
        let warning =
            format!("Left out {} of {} over 500 m from any street.", count(left_out, "place"), layer.category);
        if left_out > 0 && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
        Ok(layer)
    }

    /// The layer, and how many places no mode can get near.
    fn make_layer(&self, category: &str, pinned: Option<&String>) -> Result<(Arc<Layer>, usize)> {
        let (world, name) = (self.world, clipped(category.trim(), 60));
        let places = world.places.of_category(category).map_err(|unknown| {
            // The category's only places may be among the rows that were skipped.
            let skipped = world.notes.iter().filter(|note| note.contains(": skipped ")).take(2);
            Error::scenario(skipped.fold(unknown.to_string(), |message, note| format!("{message} {note}")))
        })?;
        let join_all = |(router, key): (&SharedRouter, &u64)| {
            let join = |&place: &PlaceId| {
                let (place, frame) = (world.places.get(place), &world.map().frame);
                self.control.check()?;
                Ok(router
                    .join(Spot { at: place.at, node: place.node }, PLACE_JOINING_METRES)
                    .unwrap_or_else(|| Site::cut_off(place.at, frame.plane_from_map(place.at))))
            };
            world.joined.get((fold(category), key), || {
                places.par_iter().with_min_len(64).map(join).collect::<Result<_>>().map(Sites::new)
            })
        };
        let sites = self.routers.iter().zip(&self.joining_keys).map(join_all).collect::<Result<Vec<_>>>()?;
        let id = |slot: usize| world.places.get(places[slot]).id;
        let allowed: Vec<usize> = match pinned {
            Some(pinned) => (0..places.len()).filter(|&slot| id(slot) == pinned).collect(),
            None => (0..places.len()).filter(|&slot| !self.spec.ruled_out.iter().any(|out| out == id(slot))).collect(),
        };
        let near: Vec<usize> = allowed
            .iter()
            .copied()
            .filter(|&slot| sites.iter().any(|sites| sites[slot].component().is_some()))
            .collect();
        if near.is_empty() {
            return Err(Error::no_plan(match (allowed.first(), pinned) {
                (None, Some(id)) => format!(
                    "The place {} is pinned for {name}, but this map has no such {name}. Unpin it.",
                    clipped(id, 60)
                ),
                (None, None) => format!("Every {name} is ruled out. Allow one again."),
                (Some(&slot), _) => format!(
                    "No {name} is within 500 m of a street that the group can use{}.",
                    self.swap_advice(world.places.get(places[slot]).at)
                ),
            }));
        }
        let whole = Layer { category: name, places, sites };
        let left_out = allowed.len() - near.len();
        Ok((if near.len() == whole.len() { Arc::new(whole) } else { whole.subset(&near) }, left_out))
    }
}

/// Sums are capped, not wrapped, and a capped sum would pass for one that cannot be travelled. So a
/// question is refused unless its dearest conceivable trip fits.
fn refuse_overflow(problem: &Problem) -> Result<()> {
    let stops = problem.members.iter().map(|member| member.errands.len()).max().unwrap_or(0) + problem.layers.len();
    let legs = (stops + usize::from(problem.kind != QueryKind::Meetup)) as u64;
    let dearest = problem.routers.iter().map(|router| router.dearest_trip()).max().unwrap_or(0);
    let waits = problem.timing.map_or(0, |timing| u64::from(timing.stay.0) * legs + u64::from(timing.duration.0));
    if dearest.saturating_mul(legs).saturating_add(waits) < Cost::NEVER.0.into() {
        return Ok(());
    }
    let (legs, most) = (count(legs as usize, "leg"), problem.unit.say(Cost::NEVER));
    Err(Error::limit(format!(
        "A trip of {legs} across this map could overflow the largest cost, {most}. Use a smaller map, smaller weights or fewer stops."
    )))
}
