//! `stops.txt`: platforms, stations, entrances and the places between them.

use super::cell::position;
use super::ids::{Ids, register};
use super::reader::Reader;
use crate::map::timetable::{Stop, StopId};
use crate::support::Result;
use crate::support::zones::{self, Zone};

#[derive(Clone, Copy, PartialEq)]
pub enum LocationType {
    Platform,
    Station,
    Entrance,
    /// A hall or a corner inside a station.
    Node,
    /// A part of a platform, which is its parent.
    BoardingArea,
}

/// A platform's `stop_access`.
#[derive(Clone, Copy, PartialEq)]
pub enum StopAccess {
    Unstated,
    ThroughTheStation,
    FromTheStreet,
}

/// The usable rows of `stops.txt`. The lists are by [`StopId`].
pub struct LocationTable {
    pub all: Vec<Stop>,
    pub types: Vec<LocationType>,
    pub access: Vec<StopAccess>,
    pub ids: Ids<StopId>,
}

impl Reader<'_> {
    pub(super) fn stops(&mut self) -> Result<LocationTable> {
        let mut stops = LocationTable { all: Vec::new(), types: Vec::new(), access: Vec::new(), ids: Ids::default() };
        let mut parents = Vec::new();
        let mut has_position = Vec::new();
        let mut known_zones = Ids::<Option<Zone>>::default();
        let columns = [
            "stop_id",
            "stop_lat",
            "stop_lon",
            "stop_name",
            "parent_station",
            "location_type",
            "platform_code",
            "stop_timezone",
            "stop_access",
        ];
        self.rows("stops.txt", columns, 3, |[id, lat, lon, name, parent, sort, platform, zone, access]| {
            let at = position(lon, lat);
            if at.is_none() && parent.0.is_empty() {
                return Err("without a position");
            }
            register(&mut stops.ids, id, StopId::new(stops.all.len()))?;
            let zone = known_zones.entry(zone.0.into()).or_insert_with(|| zones::named(&zone.text()).map(Zone)).clone();
            let at_or_parents = at.unwrap_or_default();
            stops.all.push(Stop {
                name: if name.0.is_empty() { id.text() } else { name.text() },
                platform: platform.text(),
                at: at_or_parents,
                zone,
                ..Stop::default()
            });
            stops.types.push(match sort.number::<u8>() {
                Some(1) => LocationType::Station,
                Some(2) => LocationType::Entrance,
                Some(3) => LocationType::Node,
                Some(4) => LocationType::BoardingArea,
                _ => LocationType::Platform,
            });
            stops.access.push(match access.number::<u8>() {
                Some(0) => StopAccess::ThroughTheStation,
                Some(1) => StopAccess::FromTheStreet,
                _ => StopAccess::Unstated,
            });
            has_position.push(at.is_some());
            parents.push(Box::<[u8]>::from(parent.0));
            Ok(())
        })?;
        for (index, parent) in parents.iter().enumerate() {
            let Some(&station) = stops.ids.get(parent) else { continue };
            stops.all[index].station = Some(station);
            // A platform keeps its station's time, whatever its own row says.
            if let Some(zone) = stops.all[station.index()].zone.clone() {
                stops.all[index].zone = Some(zone);
            }
            if !has_position[index] {
                has_position[index] = has_position[station.index()];
                stops.all[index].at = stops.all[station.index()].at;
            }
        }
        stops.ids.retain(|_, stop| has_position[stop.index()]);
        Ok(stops)
    }
}
