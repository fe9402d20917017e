//! Which day of its timetable each feed runs on a date, which may lie outside that timetable.

use super::Locality;
use super::timetable::Feed;
use jiff::ToSpan;
use jiff::civil::Date;
use std::sync::Arc;

const MOST_WEEKS: usize = 520;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RideDays {
    pub date: Date,
    /// By feed: the day that stands in for the date. Empty if nothing is borrowed.
    borrowed: Vec<Option<Date>>,
}

impl RideDays {
    pub fn as_published(date: Date) -> Self {
        Self { date, borrowed: Vec::new() }
    }

    /// An agency's old feed lends nothing while its new one is in force.
    pub fn borrowing(date: Date, feeds: &[Arc<Feed>], locality: &Locality) -> Self {
        let day_of = |feed: &Arc<Feed>| {
            let is_in_force = feeds.iter().any(|other| other.name == feed.name && other.covers(date));
            if is_in_force { None } else { feed.ordinary_day(date, locality) }
        };
        let borrowed: Vec<Option<Date>> = feeds.iter().map(day_of).collect();
        if borrowed.iter().any(Option::is_some) { Self { date, borrowed } } else { Self::as_published(date) }
    }

    /// `feed` counts the map's feeds.
    pub fn borrowed(&self, feed: usize) -> Option<Date> {
        *self.borrowed.get(feed)?
    }

    /// The day of the timetable that runs so many days after the date.
    pub fn running(&self, index: usize, feed: &Feed, days: i32) -> Date {
        let Some(borrowed) = self.borrowed(index) else { return self.date.saturating_add(days.days()) };
        // The day beside a feed's last or first is taken from the week before or after.
        let [day, earlier, later] = [0, -7, 7].map(|shift| borrowed.saturating_add((days + shift).days()));
        [day, earlier, later].into_iter().find(|&day| feed.covers(day)).unwrap_or(day)
    }
}

impl Feed {
    fn trips_by_service(&self) -> Vec<usize> {
        let mut trips = vec![0; self.services.len()];
        for trip in &self.trips {
            trips[trip.service.index()] += trip.shifts().count();
        }
        trips
    }

    pub fn trips_on(&self, day: Date) -> usize {
        self.trips_by_service()
            .into_iter()
            .zip(&self.services)
            .filter(|(_, service)| service.runs_on(day))
            .map(|(trips, _)| trips)
            .sum()
    }

    /// The nearest day of the same weekday that is no holiday and has about its usual number of trips. A feed's first
    /// and last weeks often have only a few.
    pub fn ordinary_day(&self, date: Date, locality: &Locality) -> Option<Date> {
        let (first, last) = self.service_dates()?;
        let weeks = if date < first {
            first.yesterday().ok()?.nth_weekday(1, date.weekday()).ok()?.series(1.week())
        } else {
            date.min(last).tomorrow().ok()?.nth_weekday(-1, date.weekday()).ok()?.series(-1.week())
        };
        let by_service = self.trips_by_service();
        let trips_on = |day: Date| -> usize {
            self.services
                .iter()
                .zip(&by_service)
                .filter(|(service, _)| service.runs_on(day))
                .map(|(_, trips)| trips)
                .sum()
        };
        let days = weeks.take(MOST_WEEKS).take_while(|&day| self.covers(day)).map(|day| (day, trips_on(day)));
        let days: Vec<(Date, usize)> = days.filter(|&(_, trips)| trips > 0).collect();

        let mut counts: Vec<usize> = days.iter().map(|&(_, trips)| trips).collect();
        counts.sort_unstable();
        let least_usual = (counts.get(counts.len() / 2)? * 8 / 10).max(counts.last()? / 2);
        // Each of these speaks against a day, the gravest first.
        let oddness = |&(day, trips): &(Date, usize)| {
            let holiday = locality.holiday_on(day);
            let is_excepted = self.services.iter().any(|service| service.exceptions.get(&day) == Some(&false));
            [holiday == Some(super::Holiday::Everywhere), trips < least_usual, is_excepted, holiday.is_some()]
        };
        days.into_iter().min_by_key(oddness).map(|(day, _)| day)
    }
}
