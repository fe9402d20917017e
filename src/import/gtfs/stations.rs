//! How long it takes to walk inside a station, by `pathways.txt`, or else straight from its entrances.

use super::reader::Reader;
use super::stops::StopAccess;
use super::stops::{LocationTable, LocationType};
use crate::geometry::great_circle;
use crate::map::Speed;
use crate::map::timetable::{DaySeconds, Door, StopId};
use crate::support::Result;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// From one platform, only so many of the nearest locations are found.
const MOST_LOCATIONS: usize = 2000;
const MOST_PATHWAY_SECONDS: f64 = 3600.0;
const SECONDS_A_STAIR: f64 = 0.8;
const ELEVATOR: u8 = 5;
const ELEVATOR_SECONDS: f64 = 60.0;

/// From each location, where one can go and in how long.
type Pathways = FxHashMap<StopId, Vec<(StopId, DaySeconds)>>;

fn walking_seconds(metres: f64) -> f64 {
    metres * Speed::WALKING.pace() / 100.0
}

impl Reader<'_> {
    /// Gives each platform that is `inside` the map its doors and passages.
    pub(super) fn lay_out_stations(&mut self, stops: &mut LocationTable, inside: &[bool]) -> Result<()> {
        let (outwards, inwards) = self.pathways(stops)?;
        let mut by_station = FxHashMap::<StopId, Vec<StopId>>::default();
        for (id, stop) in (0..).map(StopId).zip(&stops.all) {
            if let Some(station) = stop.station {
                by_station.entry(station).or_default().push(id);
            }
        }
        for platform in (0..stops.all.len()).map(StopId::new) {
            if stops.types[platform.index()] != LocationType::Platform || !inside[platform.index()] {
                continue;
            }
            self.control.check()?;
            if stops.access[platform.index()] == StopAccess::FromTheStreet {
                continue;
            }
            let (from_it, to_it) = if outwards.contains_key(&platform) || inwards.contains_key(&platform) {
                (quickest(platform, &outwards), quickest(platform, &inwards))
            } else {
                let siblings = stops.all[platform.index()].station.and_then(|station| by_station.get(&station));
                let straight = straight_across(stops, platform, siblings.map_or(&[], Vec::as_slice));
                (straight.clone(), straight)
            };
            let is = |stop: StopId, sort: LocationType| {
                stops.types[stop.index()] == sort
                    && stop != platform
                    && stops.access[stop.index()] != StopAccess::FromTheStreet
            };
            let mut entrances: Vec<StopId> =
                from_it.keys().chain(to_it.keys()).copied().filter(|&stop| is(stop, LocationType::Entrance)).collect();
            entrances.sort_unstable();
            entrances.dedup();
            let door = |entrance: StopId| Door {
                at: stops.all[entrance.index()].at,
                inwards: to_it.get(&entrance).copied(),
                outwards: from_it.get(&entrance).copied(),
            };
            let mut doors: Vec<Door> = entrances.into_iter().map(door).collect();
            if doors.is_empty() && stops.access[platform.index()] == StopAccess::ThroughTheStation {
                doors.extend(door_at_the_station(stops, platform));
            }
            let passages = from_it.into_iter().filter(|&(stop, _)| is(stop, LocationType::Platform)).collect();
            stops.all[platform.index()].doors = doors;
            stops.all[platform.index()].passages = passages;
        }
        Ok(())
    }

    /// As they lead, and reversed.
    fn pathways(&mut self, stops: &LocationTable) -> Result<(Pathways, Pathways)> {
        let mut outwards = Pathways::default();
        let mut inwards = Pathways::default();
        let columns = [
            "from_stop_id",
            "to_stop_id",
            "is_bidirectional",
            "pathway_mode",
            "traversal_time",
            "length",
            "stair_count",
        ];
        self.rows("pathways.txt", columns, 0, |[from, to, both_ways, mode, time, length, stairs]| {
            let location = |id: &[u8]| -> std::result::Result<StopId, &'static str> {
                let stop = *stops.ids.get(id).ok_or("with an unknown stop")?;
                let is_part = stops.types[stop.index()] == LocationType::BoardingArea;
                Ok(if is_part { stops.all[stop.index()].station.unwrap_or(stop) } else { stop })
            };
            let from = location(from.0)?;
            let to = location(to.0)?;
            let seconds = time.number::<f64>().unwrap_or_else(|| {
                let metres = length
                    .number()
                    .unwrap_or_else(|| great_circle(stops.all[from.index()].at, stops.all[to.index()].at));
                let climb = stairs.number::<f64>().map_or(0.0, |stairs| stairs.abs() * SECONDS_A_STAIR);
                let wait = if mode.number() == Some(ELEVATOR) { ELEVATOR_SECONDS } else { 0.0 };
                walking_seconds(metres).max(climb) + wait
            });
            if !(0.0..=MOST_PATHWAY_SECONDS).contains(&seconds) {
                return Err("that takes less than no time, or over an hour");
            }
            let mut add = |from: StopId, to: StopId| {
                outwards.entry(from).or_default().push((to, seconds.ceil() as DaySeconds));
                inwards.entry(to).or_default().push((from, seconds.ceil() as DaySeconds));
            };
            add(from, to);
            if both_ways.number() != Some(0_u8) {
                add(to, from);
            }
            Ok(())
        })?;
        Ok((outwards, inwards))
    }
}

/// For a station whose entrances are not listed.
fn door_at_the_station(stops: &LocationTable, platform: StopId) -> Option<Door> {
    let platform = &stops.all[platform.index()];
    let at = stops.all[platform.station?.index()].at;
    let seconds = Some(walking_seconds(great_circle(at, platform.at)).min(MOST_PATHWAY_SECONDS).ceil() as DaySeconds);
    Some(Door { at, inwards: seconds, outwards: seconds })
}

/// Dijkstra.
fn quickest(start: StopId, pathways: &Pathways) -> BTreeMap<StopId, DaySeconds> {
    let mut settled = BTreeMap::new();
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while settled.len() < MOST_LOCATIONS {
        let Some(Reverse((seconds, here))) = queue.pop() else { break };
        if settled.contains_key(&here) {
            continue;
        }
        settled.insert(here, seconds);
        for &(next, more) in pathways.get(&here).into_iter().flatten() {
            queue.push(Reverse((seconds + more, next)));
        }
    }
    settled
}

/// Straight lines to the rest of the station. A station without entrances is only a name for stops on the street.
fn straight_across(stops: &LocationTable, platform: StopId, station: &[StopId]) -> BTreeMap<StopId, DaySeconds> {
    let station = &station[..station.len().min(MOST_LOCATIONS)];
    if !station.iter().any(|stop| stops.types[stop.index()] == LocationType::Entrance) {
        return BTreeMap::new();
    }
    let seconds =
        |stop: StopId| walking_seconds(great_circle(stops.all[platform.index()].at, stops.all[stop.index()].at));
    let near = station.iter().filter(|&&stop| seconds(stop) <= MOST_PATHWAY_SECONDS);
    near.map(|&stop| (stop, seconds(stop).ceil() as DaySeconds)).collect()
}
