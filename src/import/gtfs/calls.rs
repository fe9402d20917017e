//! `stop_times.txt` and `frequencies.txt`: when each trip calls where.

use super::cell::Cell;
use super::ids::Ids;
use super::reader::Reader;
use crate::geometry::great_circle;
use crate::map::timetable::{Call, DaySeconds, Frequency, HeadsignId, Stop, StopId, Stopping, Trip, TripId};
use crate::support::Result;

const DAY: DaySeconds = 86_400;

/// A row as it stands in the file.
#[derive(Clone)]
struct Listed {
    order: u32,
    call: Call,
    timed: bool,
    travelled: Option<f32>,
}

impl Reader<'_> {
    /// Returns the headsigns that the calls name.
    pub(super) fn calls(
        &mut self,
        trips: &mut [Trip],
        trip_ids: &Ids<TripId>,
        stops: &[Stop],
        stop_ids: &Ids<StopId>,
        inside: &[bool],
    ) -> Result<Vec<String>> {
        // Rows come in any order, so a national feed is read twice rather than held whole.
        let mut calls_inside = vec![2_u8; trips.len()];
        if inside.contains(&false) {
            calls_inside.fill(0);
            self.rows("stop_times.txt", ["trip_id", "stop_id"], 1, |[trip, stop]| {
                if stop_ids.get(stop.0).is_some_and(|stop| inside[stop.index()])
                    && let Some(trip) = trip_ids.get(trip.0)
                {
                    calls_inside[trip.index()] = calls_inside[trip.index()].saturating_add(1);
                }
                Ok(())
            })?;
        }
        let mut listed = vec![Vec::new(); trips.len()];
        let columns = [
            "trip_id",
            "stop_sequence",
            "stop_id",
            "arrival_time",
            "departure_time",
            "pickup_type",
            "drop_off_type",
            "shape_dist_traveled",
            "stop_headsign",
            "start_pickup_drop_off_window",
            "pickup_booking_rule_id",
        ];
        let mut headsigns = Vec::new();
        let mut headsign_ids = Ids::<HeadsignId>::default();
        let mut on_demand = 0;
        let mut fixed = 0;
        self.rows(
            "stop_times.txt",
            columns,
            2,
            |[trip, order, stop, arrives, departs, pickup, drop_off, travelled, headsign, window, booking]| {
                if !window.0.is_empty() {
                    on_demand += 1;
                    return Err("for a service on demand, which keeps no timetable");
                }
                fixed += 1;
                let trip = trip_ids.get(trip.0).ok_or("with an unknown trip")?;
                if calls_inside[trip.index()] < 2 {
                    return Ok(());
                }
                let stop = *stop_ids.get(stop.0).ok_or("with an unknown stop")?;
                let time = |cell: Cell<'_>| {
                    if cell.0.is_empty() { Ok(None) } else { cell.time().map(Some).ok_or("with an unreadable time") }
                };
                let arrives = time(arrives)?;
                let departs = time(departs)?;
                if !headsign.0.is_empty() && !headsign_ids.contains_key(headsign.0) {
                    headsign_ids.insert(headsign.0.into(), HeadsignId::new(headsigns.len()));
                    headsigns.push(headsign.text());
                }
                let pickup = match stopping(pickup) {
                    Stopping::Regular if !booking.0.is_empty() => Stopping::IfBooked,
                    pickup => pickup,
                };
                let call = Call {
                    stop,
                    arrives: arrives.or(departs).unwrap_or(0),
                    departs: departs.or(arrives).unwrap_or(0),
                    pickup,
                    drop_off: stopping(drop_off),
                    headsign: headsign_ids.get(headsign.0).copied(),
                };
                let order = order.number().ok_or("without a stop_sequence")?;
                listed[trip.index()].push(Listed {
                    order,
                    call,
                    timed: arrives.or(departs).is_some(),
                    travelled: travelled.number(),
                });
                Ok(())
            },
        )?;
        self.calls_on_demand = on_demand;
        self.fixed_calls = fixed;
        for (trip, rows) in trips.iter_mut().zip(listed) {
            self.control.check()?;
            let mut calls = in_order(rows, stops, |cause| self.skipped.add(cause, || format!("in trip {}", trip.id)));
            if let (Some(first), Some(last)) = (calls.first(), calls.last()) {
                trip.ends =
                    [(stops[first.stop.index()].at, first.departs), (stops[last.stop.index()].at, last.arrives)];
                if trip.headsign.is_empty() {
                    trip.headsign.clone_from(&stops[last.stop.index()].name);
                }
            }
            calls.retain(|call| inside[call.stop.index()]);
            if calls.len() > 1 {
                calls.shrink_to_fit();
                trip.calls = calls;
            }
        }
        self.rows(
            "frequencies.txt",
            ["trip_id", "start_time", "end_time", "headway_secs", "exact_times"],
            4,
            |[trip, start, end, headway, exact]| {
                let trip = trip_ids.get(trip.0).ok_or("with an unknown trip")?.index();
                let (Some(start), Some(end)) = (start.time(), end.time()) else {
                    return Err("with an unreadable time");
                };
                let headway =
                    headway.number().filter(|headway| (1..=7 * DAY).contains(headway)).ok_or("without a headway")?;
                let first = start - trips[trip].ends[0].1;
                trips[trip].frequencies.push(Frequency {
                    first,
                    end: first + (end - start).max(1),
                    headway,
                    is_exact: exact.number() == Some(1_u8),
                });
                Ok(())
            },
        )?;
        Ok(headsigns)
    }
}

/// A `pickup_type` or a `drop_off_type`. Telling the driver, which is 3, takes no planning.
fn stopping(cell: Cell<'_>) -> Stopping {
    match cell.number::<u8>() {
        Some(1) => Stopping::Never,
        Some(2) => Stopping::IfBooked,
        _ => Stopping::Regular,
    }
}

/// One trip's calls in order, with blank times interpolated by distance.
fn in_order(mut rows: Vec<Listed>, stops: &[Stop], mut skip: impl FnMut(&str)) -> Vec<Call> {
    rows.sort_by_key(|row| row.order);
    let mut clock = None;
    let mut last_order = None;
    rows.retain_mut(|row| {
        let fault = if last_order.replace(row.order) == Some(row.order) {
            "of stop_times.txt with a repeated stop_sequence"
        } else if !row.timed {
            return true;
        } else {
            // Some feeds write 00:10 where they mean 24:10.
            let unwrapped =
                |time: DaySeconds, after: DaySeconds| if after - time > DAY / 2 { time + DAY } else { time };
            row.call.arrives = unwrapped(row.call.arrives, clock.unwrap_or(0));
            row.call.departs = unwrapped(row.call.departs, row.call.arrives).max(row.call.arrives);
            if clock.is_none_or(|clock| row.call.arrives >= clock) {
                clock = Some(row.call.departs);
                return true;
            }
            "of stop_times.txt with a time that goes backwards"
        };
        skip(fault);
        false
    });
    let timed: Vec<usize> = (0..rows.len()).filter(|&index| rows[index].timed).collect();
    for gap in timed.windows(2).filter(|gap| gap[1] > gap[0] + 1) {
        interpolate(&mut rows[gap[0]..=gap[1]], stops);
    }
    let usable = match (timed.first(), timed.last()) {
        (Some(&first), Some(&last)) => &rows[first..=last],
        _ => &[],
    };
    for _ in usable.len()..rows.len() {
        skip("of stop_times.txt with no time before or after it");
    }
    usable.iter().map(|row| row.call).collect()
}

/// Fills in the rows between the first and the last, which have times.
fn interpolate(rows: &mut [Listed], stops: &[Stop]) {
    let stated: Option<Vec<f64>> =
        rows.iter().map(|row| row.travelled.map(f64::from).filter(|along| along.is_finite())).collect();
    let along = stated.filter(|along| along.is_sorted() && along.first() < along.last()).unwrap_or_else(|| {
        // The millimetre spaces out stops that share a position.
        let hops = rows
            .windows(2)
            .map(|hop| great_circle(stops[hop[0].call.stop.index()].at, stops[hop[1].call.stop.index()].at) + 0.001);
        let sums = hops.scan(0.0, |sum, hop| {
            *sum += hop;
            Some(*sum)
        });
        std::iter::once(0.0).chain(sums).collect()
    });
    let last = rows.len() - 1;
    let from = rows[0].call.departs;
    let to = rows[last].call.arrives;
    for index in 1..last {
        let time =
            from + (f64::from(to - from) * (along[index] - along[0]) / (along[last] - along[0])).round() as DaySeconds;
        rows[index].call.arrives = time;
        rows[index].call.departs = time;
    }
}
