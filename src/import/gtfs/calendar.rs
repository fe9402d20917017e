//! On which days each service runs.

use super::ids::{Ids, register};
use super::reader::Reader;
use crate::map::timetable::{Service, ServiceId};
use crate::support::Result;

impl Reader<'_> {
    pub(super) fn services(&mut self) -> Result<(Vec<Service>, Ids<ServiceId>)> {
        let mut services = Vec::new();
        let mut ids = Ids::default();
        let columns = [
            "service_id",
            "start_date",
            "end_date",
            "monday",
            "tuesday",
            "wednesday",
            "thursday",
            "friday",
            "saturday",
            "sunday",
        ];
        self.rows("calendar.txt", columns, columns.len(), |[id, start, end, days @ ..]| {
            let (start, end) = match (start.date(), end.date()) {
                (Some(start), Some(end)) if start <= end => (start, end),
                _ => return Err("without valid dates"),
            };
            register(&mut ids, id, ServiceId::new(services.len()))?;
            services.push(Service {
                weekdays: days.map(|day| day.number() == Some(1u8)),
                period: Some(start..=end),
                ..Service::default()
            });
            Ok(())
        })?;
        self.rows("calendar_dates.txt", ["service_id", "date", "exception_type"], 3, |[id, date, sort]| {
            let date = date.date().ok_or("without a valid date")?;
            let sort =
                sort.number::<u8>().filter(|sort| matches!(sort, 1 | 2)).ok_or("with an unknown exception_type")?;
            let service = *ids.entry(id.0.into()).or_insert_with(|| {
                services.push(Service::default());
                ServiceId::new(services.len() - 1)
            });
            services[service.index()].exceptions.insert(date, sort == 1);
            Ok(())
        })?;
        Ok((services, ids))
    }
}
