//! GTFS feeds, as agencies publish them. A bad row is skipped and counted.

mod archive;
mod calendar;
mod calls;
mod cell;
mod ids;
mod reader;
mod stations;
mod stops;
mod transfers;
mod trimming;

pub use archive::files_of;

use super::HELSINKI_TRAMS;
use crate::geometry::{Bounds, Point, unwrapped_near};
use crate::map::Locality;
use crate::map::timetable::Stopping;
use crate::map::timetable::*;
use crate::support::zones::{self, Zone};
use crate::support::{Control, Result, paths::short_name, text};
use cell::{Cell, position};
use ids::{Ids, numbered, register};
use reader::Reader;
use std::path::Path;

/// Extended route types.
const SCHOOL_BUS: u16 = 712;
const BUS_ON_DEMAND: u16 = 715;

/// Reads the feeds at `path`: one, or several in a zip or a folder. With an `area`, keeps only the calls in it,
/// and the trips that make two. Of several feeds, one that cannot be read is left out with a note.
pub fn read(path: &Path, area: Option<Bounds>, control: &Control) -> Result<Vec<Feed>> {
    control.stage("Reading the timetable")?;
    let mut feeds = Vec::new();
    let mut failures = Vec::new();
    archive::for_each_feed(path, &mut |archive| {
        let reader = archive.map(|archive| Reader::new(archive, control));
        match reader.and_then(|reader| reader.read(path, area)) {
            Ok(feed) => feeds.push(feed),
            Err(error) => failures.push(error),
        }
        control.check()
    })?;
    if feeds.is_empty() {
        return Err(failures.swap_remove(0));
    }
    feeds[0].notes.extend(failures.iter().map(|error| format!("Left out a feed. {error}")));
    Ok(feeds)
}

impl Reader<'_> {
    fn read(mut self, file: &Path, area: Option<Bounds>) -> Result<Feed> {
        self.find_the_code_page();
        let feed = self.feed(file, area);
        let has_zones = self.archive.has("locations.geojson") || self.archive.has("location_groups.txt");
        if self.fixed_calls == 0 && (self.calls_on_demand > 0 || has_zones && feed.is_err()) {
            return Err(self.archive.error(
                "this is a feed of on-demand services (GTFS-Flex), which are booked and keep no timetable; \
                 fairtrip plans with timetables only",
            ));
        }
        feed
    }

    fn feed(&mut self, file: &Path, area: Option<Bounds>) -> Result<Feed> {
        self.archive.require(&[
            &["stops.txt"],
            &["stop_times.txt"],
            &["trips.txt"],
            &["routes.txt"],
            &["agency.txt"],
            &["calendar.txt", "calendar_dates.txt"],
        ])?;
        let (name, zone) = self.agency()?;
        let mut stops = self.stops()?;
        let zone = self.zone(&zone, &stops.all);
        let is_inside = |stop: &Stop| area.is_none_or(|area| area.contains(unwrapped_near(area.centre(), stop.at)));
        let inside: Vec<bool> = stops.all.iter().map(is_inside).collect();
        self.lay_out_stations(&mut stops, &inside)?;
        let (lines, route_types, line_ids) = self.lines()?;
        let (services, service_ids) = self.services()?;
        let mut shape_ids = Ids::default();
        let (mut trips, trip_ids) = self.trips(&line_ids, &service_ids, &mut shape_ids)?;
        let headsigns = self.calls(&mut trips, &trip_ids, &stops.all, &stops.ids, &inside)?;
        self.keep_to_what_anyone_may_ride(&mut trips, &route_types);
        let (transfers, seat_rules) = self.transfers(&stops.ids, &line_ids, &trip_ids, &trips)?;
        let shapes = self.shapes(&trips, &shape_ids)?;
        let feed = trimming::without_the_unused(Feed {
            name: if name.is_empty() { short_name(&self.archive.name) } else { name },
            file: file.to_owned(),
            zone,
            invented: file == Path::new(HELSINKI_TRAMS),
            stops: stops.all,
            lines,
            trips,
            services,
            shapes,
            transfers,
            seat_rules,
            headsigns,
            notes: self.skipped.notes(&self.archive.name),
            known_service_dates: Default::default(),
        });
        if feed.trips.is_empty() && !inside.contains(&false) {
            return Err(self.skipped.nothing_left(&self.archive.name, "trips"));
        }
        Ok(feed)
    }

    /// Its name, and that of its time zone.
    fn agency(&mut self) -> Result<(String, String)> {
        let mut names = Vec::new();
        let mut zone = String::new();
        self.rows("agency.txt", ["agency_name", "agency_timezone"], 0, |[name, own_zone]| {
            names.push(name.text());
            if zone.is_empty() {
                zone = own_zone.text();
            }
            Ok(())
        })?;
        Ok((text::clipped(&names.join(", "), 60), zone))
    }

    fn zone(&mut self, name: &str, stops: &[Stop]) -> Zone {
        if let Some(zone) = zones::named(name) {
            return Zone(zone);
        }
        let local = stops.get(stops.len() / 2).and_then(|stop| Locality::at(stop.at).zone);
        let zone = local.unwrap_or(jiff::tz::TimeZone::UTC);
        self.skipped.add("of agency.txt with an unknown time zone", || {
            format!("\"{}\"; {} is used", text::clipped(name, 40), zone.iana_name().unwrap_or("UTC"))
        });
        Zone(zone)
    }

    fn keep_to_what_anyone_may_ride(&mut self, trips: &mut [Trip], route_types: &[u16]) {
        for trip in trips.iter_mut().filter(|trip| !trip.calls.is_empty()) {
            match route_types[trip.line.index()] {
                SCHOOL_BUS => {
                    trip.calls = Vec::new();
                    self.skipped.add("of trips.txt for a school bus", || trip.id.clone());
                }
                BUS_ON_DEMAND => {
                    for call in trip.calls.iter_mut().filter(|call| call.pickup == Stopping::Regular) {
                        call.pickup = Stopping::IfBooked;
                    }
                }
                _ => {}
            }
        }
    }

    /// Each with its `route_type`.
    fn lines(&mut self) -> Result<(Vec<Line>, Vec<u16>, Ids<LineId>)> {
        let mut route_types = Vec::new();
        let mut lines = Vec::new();
        let mut ids = Ids::default();
        let columns = ["route_id", "route_short_name", "route_long_name", "route_type", "route_color"];
        self.rows("routes.txt", columns, 1, |[id, short, long, sort, colour]| {
            register(&mut ids, id, LineId::new(lines.len()))?;
            let colour = u32::from_str_radix(colour.text().trim_start_matches('#'), 16).ok().map(u32::to_be_bytes);
            route_types.push(sort.number().unwrap_or(3));
            lines.push(Line {
                name: [short, long, id].iter().find(|name| !name.0.is_empty()).map(Cell::text).unwrap_or_default(),
                vehicle: vehicle(sort.number().unwrap_or(3)).to_owned(),
                colour: colour.map(|[_, red, green, blue]| [red, green, blue]),
            });
            Ok(())
        })?;
        Ok((lines, route_types, ids))
    }

    fn trips(
        &mut self,
        lines: &Ids<LineId>,
        services: &Ids<ServiceId>,
        shapes: &mut Ids<ShapeId>,
    ) -> Result<(Vec<Trip>, Ids<TripId>)> {
        let mut trips = Vec::new();
        let mut ids = Ids::default();
        let columns = ["trip_id", "route_id", "service_id", "shape_id", "trip_headsign", "block_id"];
        let mut blocks = Ids::default();
        self.rows("trips.txt", columns, 3, |[id, line, service, shape, headsign, block]| {
            let line = *lines.get(line.0).ok_or("with an unknown route")?;
            let service = *services.get(service.0).ok_or("with an unknown service")?;
            register(&mut ids, id, TripId::new(trips.len()))?;
            let shape = numbered(shapes, shape, ShapeId::new);
            let block = numbered(&mut blocks, block, BlockId::new);
            trips.push(Trip {
                id: id.text(),
                line,
                service,
                shape,
                headsign: headsign.text(),
                block,
                ends: Default::default(),
                calls: Vec::new(),
                frequencies: Vec::new(),
            });
            Ok(())
        })?;
        Ok((trips, ids))
    }

    fn shapes(&mut self, trips: &[Trip], ids: &Ids<ShapeId>) -> Result<Vec<Vec<Point>>> {
        let mut shapes: Vec<Option<Vec<(u32, Point)>>> = vec![None; ids.len()];
        for shape in trips.iter().filter(|trip| !trip.calls.is_empty()).filter_map(|trip| trip.shape) {
            shapes[shape.index()].get_or_insert_default();
        }
        self.rows(
            "shapes.txt",
            ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"],
            0,
            |[id, lat, lon, order]| {
                if let Some(points) = ids.get(id.0).and_then(|shape| shapes[shape.index()].as_mut()) {
                    let (Some(order), Some(at)) = (order.number(), position(lon, lat)) else {
                        return Err("without a position or a sequence");
                    };
                    points.push((order, at));
                }
                Ok(())
            },
        )?;
        let in_order = |mut points: Vec<(u32, Point)>| {
            points.sort_by_key(|&(order, _)| order);
            points.into_iter().map(|(_, point)| point).collect()
        };
        Ok(shapes.into_iter().map(Option::unwrap_or_default).map(in_order).collect())
    }
}

/// The word for a `route_type`, basic or extended.
fn vehicle(route_type: u16) -> &'static str {
    match route_type {
        0 | 5 | 900..=999 => "tram",
        1 | 12 | 400..=699 => "metro",
        2 | 100..=199 | 300..=399 => "train",
        3 | 11 | 200..=299 | 700..=899 => "bus",
        4 | 1000..=1099 | 1200..=1299 => "ferry",
        6 | 1300..=1399 => "cable car",
        7 | 1400..=1499 => "funicular",
        _ => "line",
    }
}
