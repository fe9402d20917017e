//! `transfers.txt`: rules for changing, and for staying seated.

use super::cell::Cell;
use super::ids::Ids;
use super::reader::Reader;
use crate::map::timetable::*;
use crate::support::Result;

type Read<T> = std::result::Result<T, &'static str>;

fn optional<T: Copy>(ids: &Ids<T>, id: Cell<'_>) -> Read<Option<T>> {
    if id.0.is_empty() {
        Ok(None)
    } else {
        ids.get(id.0).copied().map(Some).ok_or("with an unknown stop, route or trip")
    }
}

impl Reader<'_> {
    pub(super) fn transfers(
        &mut self,
        stops: &Ids<StopId>,
        lines: &Ids<LineId>,
        trip_ids: &Ids<TripId>,
        trips: &[Trip],
    ) -> Result<(Vec<Transfer>, Vec<SeatRule>)> {
        let mut transfers = Vec::new();
        let mut seat_rules = Vec::new();
        let columns = [
            "from_stop_id",
            "from_route_id",
            "from_trip_id",
            "to_stop_id",
            "to_route_id",
            "to_trip_id",
            "transfer_type",
            "min_transfer_time",
        ];
        self.rows(
            "transfers.txt",
            columns,
            0,
            |[from_stop, from_line, from_trip, to_stop, to_line, to_trip, sort, time]| {
                let sort = sort.number::<u8>().unwrap_or(0);
                let from_trip = optional(trip_ids, from_trip)?;
                let to_trip = optional(trip_ids, to_trip)?;
                if let (4 | 5, Some(from), Some(to)) = (sort, from_trip, to_trip) {
                    seat_rules.push(SeatRule { trips: [from, to], may_stay: sort == 4 });
                    return Ok(());
                }
                // A rule that names no stop is from the end of one trip to the start of the next.
                let side = |stop, line, trip: Option<TripId>, end: fn(&[Call]) -> Option<&Call>| -> Read<_> {
                    let line = optional(lines, line)?;
                    let line = if trip.is_some() { None } else { line };
                    let stop = optional(stops, stop)?.or_else(|| Some(end(&trips[trip?.index()].calls)?.stop));
                    Ok(stop.map(|stop| TransferSide { stop, line, trip }))
                };
                let change = match (sort, time.number::<u16>()) {
                    (1 | 4, _) => Change::Timed,
                    (2, Some(seconds)) => Change::Takes(seconds.into()),
                    (3, _) => Change::Forbidden,
                    (_, Some(seconds)) => Change::AtLeast(seconds.into()),
                    _ => Change::Usual,
                };
                let from = side(from_stop, from_line, from_trip, <[Call]>::last)?;
                let to = side(to_stop, to_line, to_trip, <[Call]>::first)?;
                if let (Some(from), Some(to)) = (from, to) {
                    transfers.push(Transfer { sides: [from, to], change });
                }
                Ok(())
            },
        )?;
        Ok((transfers, seat_rules))
    }
}
