//! Which clock a plan keeps: the local time of the map's stops.

use crate::map::timetable::Feed;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// No country's clocks are more hours than this from the sun.
const MOST_HOURS_FROM_THE_SUN: f64 = 3.5;

/// The zone that most stops state. If none does, it is that of the agency with the most stops here.
pub fn local_zone(feeds: &[Arc<Feed>]) -> TimeZone {
    // By name: the stops that state a zone, and all that have it.
    let mut votes = BTreeMap::<&str, (&TimeZone, usize, usize)>::new();
    for feed in feeds {
        for stop in &feed.stops {
            let zone = &stop.zone.as_ref().unwrap_or(&feed.zone).0;
            let (_, stated, all) = votes.entry(zone.iana_name().unwrap_or("")).or_insert((zone, 0, 0));
            *stated += usize::from(stop.zone.is_some());
            *all += 1;
        }
    }
    let longitude = feeds.iter().flat_map(|feed| &feed.stops).map(|stop| stop.at.x).reduce(f64::min).unwrap_or(0.0);
    let standing = |&(zone, stated, all): &(&TimeZone, usize, usize)| {
        let offset = f64::from(zone.to_offset(Timestamp::constant(1_700_000_000, 0)).seconds()) / 3600.0;
        let from_the_sun = ((offset - longitude / 15.0 + 12.0).rem_euclid(24.0) - 12.0).abs();
        // A coach from another continent may have many stops here, and the sun settles a tie.
        (stated, from_the_sun <= MOST_HOURS_FROM_THE_SUN, all, Reverse((from_the_sun * 60.0) as u32))
    };
    votes.into_values().max_by_key(standing).map_or(TimeZone::UTC, |(zone, ..)| zone.clone())
}
