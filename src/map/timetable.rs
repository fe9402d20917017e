//! One GTFS feed, cut down to what can serve the map.

use crate::geometry::Point;
use crate::platform::clock;
use crate::support::id_type;
use crate::support::pod::{self, Packed};
use crate::support::zones::Zone;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

id_type!(StopId);
id_type!(LineId);
id_type!(TripId);
id_type!(ServiceId);
id_type!(ShapeId);
id_type!(BlockId);
id_type!(HeadsignId);

/// Seconds from the start of a service day, which is noon less twelve hours.
pub type DaySeconds = i32;

#[derive(Debug, Serialize, Deserialize)]
pub struct Feed {
    pub name: String,
    /// The zip or folder that it was opened from, which may hold other feeds too.
    #[serde(skip)]
    pub file: std::path::PathBuf,
    /// The agency's, in which all times are given.
    pub zone: Zone,
    /// Whether the times are made up, as the bundled ones are.
    pub invented: bool,
    pub stops: Vec<Stop>,
    pub lines: Vec<Line>,
    pub trips: Vec<Trip>,
    pub services: Vec<Service>,
    pub shapes: Vec<Vec<Point>>,
    pub transfers: Vec<Transfer>,
    pub seat_rules: Vec<SeatRule>,
    /// Each distinct `stop_headsign`.
    pub headsigns: Vec<String>,
    /// What the import had to skip.
    pub notes: Vec<String>,
    /// The window asks in every frame, and some feeds list each day of each service.
    #[serde(skip)]
    pub known_service_dates: OnceLock<Option<(Date, Date)>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Stop {
    pub name: String,
    /// Empty if it has none.
    pub platform: String,
    pub at: Point,
    pub station: Option<StopId>,
    /// Of the clocks there, where the feed says so.
    pub zone: Option<Zone>,
    /// Its station's entrances. With none, it is on the street.
    pub doors: Vec<Door>,
    /// The other platforms that can be reached inside the station, and how long that takes.
    pub passages: Vec<(StopId, DaySeconds)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Door {
    pub at: Point,
    /// To the platform and from it; none where that is not allowed.
    pub inwards: Option<DaySeconds>,
    pub outwards: Option<DaySeconds>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub name: String,
    pub vehicle: String,
    pub colour: Option<[u8; 3]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trip {
    pub id: String,
    pub line: LineId,
    pub service: ServiceId,
    pub shape: Option<ShapeId>,
    /// The feed's, or else the name of its last stop.
    pub headsign: String,
    /// The trips of a block are made by one vehicle.
    pub block: Option<BlockId>,
    /// Where and when it begins and ends, on the map or beyond it.
    pub ends: [(Point, DaySeconds); 2],
    /// Those within the map's area, in order. Times never go backwards.
    #[serde(with = "pod::packed")]
    pub calls: Vec<Call>,
    /// When not empty, the trip is a template that runs with each of these shifts.
    pub frequencies: Vec<Frequency>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub stop: StopId,
    pub arrives: DaySeconds,
    pub departs: DaySeconds,
    pub pickup: Stopping,
    pub drop_off: Stopping,
    pub headsign: Option<HeadsignId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stopping {
    Regular,
    IfBooked,
    Never,
}

/// Whether one may stay seated from the end of one trip into the start of another, whatever their blocks.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SeatRule {
    pub trips: [TripId; 2],
    pub may_stay: bool,
}

/// Runs shifted from the template by `first`, then every `headway`, while the shift is below `end`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Frequency {
    pub first: DaySeconds,
    pub end: DaySeconds,
    pub headway: DaySeconds,
    /// Otherwise the agency promises the headway, and not the times.
    pub is_exact: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Service {
    /// From Monday.
    pub weekdays: [bool; 7],
    pub period: Option<RangeInclusive<Date>>,
    pub exceptions: BTreeMap<Date, bool>,
}

/// A row of `transfers.txt`. Its two sides are where one alights, then where one boards.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Transfer {
    pub sides: [TransferSide; 2],
    pub change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TransferSide {
    pub stop: StopId,
    pub line: Option<LineId>,
    pub trip: Option<TripId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Usual,
    /// The next vehicle waits, however long the walk.
    Timed,
    Takes(DaySeconds),
    /// A recommended change that gives a time. It is still a walk.
    AtLeast(DaySeconds),
    Forbidden,
}

/// Where the fields of a packed call's last word begin. Its drop-off has the lowest bits.
const PICKUP_SHIFT: u32 = 2;
const HEADSIGN_SHIFT: u32 = 4;
const STOPPING_MASK: u32 = 0b11;

impl Packed for Call {
    type Plain = [u32; 4];

    fn pack(&self) -> Self::Plain {
        let headsign = self.headsign.map_or(0, |headsign| headsign.0 + 1);
        let rest = headsign << HEADSIGN_SHIFT | (self.pickup as u32) << PICKUP_SHIFT | self.drop_off as u32;
        [self.stop.0, self.arrives.cast_unsigned(), self.departs.cast_unsigned(), rest]
    }

    fn unpack([stop, arrives, departs, rest]: Self::Plain) -> Self {
        let stopping = |bits: u32| match bits & STOPPING_MASK {
            0 => Stopping::Regular,
            1 => Stopping::IfBooked,
            _ => Stopping::Never,
        };
        Self {
            stop: StopId(stop),
            arrives: arrives.cast_signed(),
            departs: departs.cast_signed(),
            pickup: stopping(rest >> PICKUP_SHIFT),
            drop_off: stopping(rest),
            headsign: (rest >> HEADSIGN_SHIFT).checked_sub(1).map(HeadsignId),
        }
    }
}

impl Stop {
    /// Its name, with any platform in brackets.
    pub fn label(&self) -> String {
        if self.platform.is_empty() { self.name.clone() } else { format!("{} ({})", self.name, self.platform) }
    }
}

impl Trip {
    /// How far each run is shifted from the times of the calls.
    pub fn shifts(&self) -> impl Iterator<Item = DaySeconds> {
        let repeated =
            self.frequencies.iter().flat_map(|every| (every.first..every.end).step_by(every.headway as usize));
        let single_run = if self.frequencies.is_empty() { Some(0) } else { None };
        repeated.chain(single_run)
    }
}

impl Service {
    pub fn runs_on(&self, date: Date) -> bool {
        self.exceptions.get(&date).copied().unwrap_or_else(|| {
            self.weekdays[date.weekday().to_monday_zero_offset() as usize]
                && self.period.as_ref().is_some_and(|period| period.contains(&date))
        })
    }

    /// The first day that it runs from `date` on, or with `step` of -1 the last up to it.
    fn day_from(&self, date: Date, step: i64) -> Option<Date> {
        let onwards = |day: &Date| if step > 0 { *day >= date } else { *day <= date };
        let mut weekly = None;
        if let Some(period) = &self.period
            && self.weekdays.contains(&true)
        {
            let from = date.clamp(*period.start(), *period.end());
            let days = from.series(jiff::Span::new().days(step)).take_while(|day| period.contains(day));
            weekly = days.take_while(onwards).find(|&day| self.runs_on(day));
        }
        let days = self.exceptions.iter().filter(|(_, runs)| **runs).map(|(day, _)| *day).filter(onwards).chain(weekly);
        if step > 0 { days.min() } else { days.max() }
    }
}

impl Feed {
    pub fn runs_on(&self, date: Date) -> bool {
        self.services.iter().any(|service| service.runs_on(date))
    }

    /// Whether `date` lies between its first and last days with service.
    pub fn covers(&self, date: Date) -> bool {
        self.service_dates().is_some_and(|(first, last)| (first..=last).contains(&date))
    }

    /// The first day with service from `date` on.
    pub fn next_service_day(&self, date: Date) -> Option<Date> {
        self.services.iter().filter_map(|service| service.day_from(date, 1)).min()
    }

    /// The first and last days with service.
    pub fn service_dates(&self) -> Option<(Date, Date)> {
        *self.known_service_dates.get_or_init(|| {
            let last = self.services.iter().filter_map(|service| service.day_from(Date::MAX, -1)).max();
            Some((self.next_service_day(Date::MIN)?, last?))
        })
    }
}

/// The last day on which any of `feeds` ran, if that was before today. Invented ones do not end.
pub fn ended_on<'a>(feeds: impl IntoIterator<Item = &'a Feed>) -> Option<Date> {
    let real = feeds.into_iter().filter(|feed| !feed.invented);
    let last_day = real.filter_map(Feed::service_dates).map(|(_, last)| last).max();
    last_day.filter(|&last| last < clock::local_time().date())
}
