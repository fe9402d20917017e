//! The country, the time zone, the holidays and the sun of a spot on the globe.

use super::{Map, countries};
use crate::geometry::{Point, great_circle, xy};
use crate::support::zones;
use chrono::NaiveDate;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use opening_hours::ContextHolidays;
use opening_hours::localization::Country;

/// The outlines are a kilometre or two off, so this near a town they know no better.
const IN_A_TOWN_METRES: f64 = 3000.0;
/// Towns further than this say nothing of a spot.
const FARTHEST_DEGREES: f64 = 8.0;
/// The outlines are asked only where so many of the nearest towns disagree.
const TOWNS_ASKED: usize = 12;
/// So many streets vote on where a map is, since a ferry or a corner may lie abroad.
const VOTERS: usize = 5;

/// Its default is that of no known place.
#[derive(Clone, Debug, Default)]
pub struct Locality {
    pub at: Point,
    /// ISO 3166-1, or empty.
    pub country: &'static str,
    pub zone: Option<TimeZone>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holiday {
    Everywhere,
    /// The calendar does not say in which.
    InSomeRegions,
}

struct Town {
    at: Point,
    country: &'static str,
    zone: &'static str,
}

/// The nearest first. `assets/world/make.py` has the file's form.
fn towns_near(at: Point) -> Vec<Town> {
    let bytes: &[u8] = include_bytes!("../../assets/world/clocks.bin");
    let (lines, samples) = bytes.split_at(bytes.windows(2).position(|pair| pair == b"\n\n").map_or(0, |end| end + 2));
    let clocks: Vec<_> = str::from_utf8(lines).unwrap_or("").lines().filter_map(|line| line.split_once(' ')).collect();
    let shrinking = at.y.to_radians().cos();
    let mut near = Vec::new();
    for sample in samples.as_chunks::<2>().0.as_chunks::<3>().0 {
        let [lon, lat, clock] = sample.map(i16::from_le_bytes);
        let town = xy(lon.into(), lat.into()) / 100.0;
        if (town.y - at.y).abs() > FARTHEST_DEGREES {
            continue;
        }
        let east = ((town.x - at.x + 540.0) % 360.0 - 180.0) * shrinking;
        let degrees = (east * east + (town.y - at.y).powi(2)).sqrt();
        if degrees <= FARTHEST_DEGREES
            && let Some(&(country, zone)) = clocks.get(clock as usize)
        {
            near.push((degrees, Town { at: town, country, zone }));
        }
    }
    near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    near.into_iter().take(4 * TOWNS_ASKED).map(|(_, town)| town).collect()
}

impl Locality {
    /// That of the nearest town on this side of any border.
    pub fn at(at: Point) -> Self {
        let towns = towns_near(at);
        let Some(mut town) = towns.first() else { return Self { at, ..Self::default() } };
        let abroad = towns.iter().take(TOWNS_ASKED).find(|other| other.country != town.country);
        let is_clearly_in_town = |abroad: &Town| {
            great_circle(town.at, at) <= IN_A_TOWN_METRES && great_circle(abroad.at, at) > IN_A_TOWN_METRES
        };
        if abroad.is_some_and(|abroad| !is_clearly_in_town(abroad))
            && let Some(outline) = countries::outline_around(at)
        {
            // One town on the border may have been rounded onto the wrong side of it.
            let inside: Vec<&Town> = towns.iter().filter(|town| outline.contains(town.at)).collect();
            let votes = |town: &&Town| inside.iter().filter(|other| other.country == town.country).count();
            town = inside.iter().rev().copied().max_by_key(votes).unwrap_or(town);
        }
        Self { at, country: town.country, zone: zones::named(town.zone) }
    }

    /// A research network is nowhere.
    pub fn of(map: &Map) -> Self {
        let super::Network::Streets(streets) = &map.network else { return Self::default() };
        let voter =
            |index: usize| map.location_numbered(((2 * index + 1) * streets.edges.len() / (2 * VOTERS)) as u64).0;
        let all: Vec<Self> = (0..VOTERS).map(|index| Self::at(voter(index))).collect();
        let votes =
            |own: &&Self| all.iter().filter(|other| (other.country, &other.zone) == (own.country, &own.zone)).count();
        all.iter().max_by_key(votes).cloned().unwrap_or_default()
    }

    /// Those of the whole country. Empty where the calendar lacks it.
    pub(super) fn holidays(&self) -> ContextHolidays {
        self.country.parse().map(Country::holidays).unwrap_or_default()
    }

    pub fn holiday_on(&self, date: Date) -> Option<Holiday> {
        let country: Country = self.country.parse().ok()?;
        let date = to_chrono(date)?;
        if country.holidays().get_public().contains(date) {
            Some(Holiday::Everywhere)
        } else {
            country.holidays_regional().get_public().contains(date).then_some(Holiday::InSomeRegions)
        }
    }
}

pub(super) fn to_chrono(date: Date) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(date.year().into(), date.month() as u32, date.day() as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use jiff::civil::date;

    #[test]
    fn a_spot_has_its_own_country_and_clock_even_beside_a_border() {
        for (lat, lon, country, zone) in [
            (28.12, -15.43, "ES", "Atlantic/Canary"),
            (43.737, 7.421, "MC", "Europe/Monaco"),
            (32.53, -117.02, "MX", "America/Tijuana"),
            (48.573, 7.815, "DE", "Europe/Berlin"),
            (-16.8, 179.99, "FJ", "Pacific/Fiji"),
            // In open country, a few kilometres from a border.
            (38.93, -7.05, "PT", "Europe/Lisbon"),
            (48.96, -122.3, "US", "America/Los_Angeles"),
        ] {
            let locality = Locality::at(xy(lon, lat));
            assert_eq!((locality.country, locality.zone.unwrap().iana_name()), (country, Some(zone)), "{lat} {lon}");
        }
        assert!(Locality::at(xy(-130.0, -40.0)).zone.is_none());
    }

    #[test]
    fn holidays_are_those_of_the_country() {
        let mainz = Locality::at(xy(8.27, 50.0));
        let holidays = [date(2026, 10, 3), date(2026, 6, 4), date(2026, 7, 14)].map(|day| mainz.holiday_on(day));
        assert_eq!(holidays, [Some(Holiday::Everywhere), Some(Holiday::InSomeRegions), None]);
    }
}
