//! The changes that are offered where there is no plan. Each is tried first, and the nearest to the question leads.

use super::Inquiry;
use crate::scenario::{MOST_STOPS_IN_ANY_ORDER, Order};
use crate::solve::Baseline;
use crate::support::{ErrorKind, Remedy, Result};
use jiff::SignedDuration;
use jiff::civil::DateTime;

/// Other starts that are tried on the same day, in minutes before and after the one that was asked for.
const SHIFTS: [i64; 6] = [30, 60, 90, 120, 180, 240];
/// The same time is tried on so many later days.
const DAYS: i64 = 6;

/// Changes of one kind, of which the first that works is offered.
pub type Attempts = Vec<Remedy>;

impl Inquiry<'_> {
    /// One of each kind, in their order. Only if none works within the limits is one offered that lifts them.
    pub(super) fn repairs(&self, kinds: &[Attempts]) -> Result<Vec<Remedy>> {
        let mut working = Vec::new();
        for attempts in kinds {
            working.extend(self.first_that_works(attempts.iter().cloned())?);
        }
        if working.is_empty() && self.context.problem.has_limits() {
            let unlimited = kinds.iter().flatten().map(|remedy| Remedy::WithoutLimits(Box::new(remedy.clone())));
            working.extend(self.first_that_works(unlimited)?);
        }
        Ok(working)
    }

    pub(super) fn first_that_works(&self, attempts: impl IntoIterator<Item = Remedy>) -> Result<Option<Remedy>> {
        for remedy in attempts {
            let mut mended = self.scenario.clone();
            mended.mend(remedy.clone());
            match self
                .dataset
                .set_up(Baseline::default(), &mended, self.context.control)
                .and_then(|setup| self.has_a_plan(&setup.problem))
            {
                Ok(true) => return Ok(Some(remedy)),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Ok(false) | Err(_) => {}
            }
        }
        Ok(None)
    }

    pub(super) fn in_any_order(&self) -> Attempts {
        let query = &self.scenario.query;
        let has_an_order = query.kind().moves_together() && query.order() == Order::Given;
        let can_be_freed = has_an_order && (2..=MOST_STOPS_IN_ANY_ORDER).contains(&query.categories().len());
        Vec::from_iter(can_be_freed.then_some(Remedy::AnyOrder))
    }
}

/// The nearest first, and of two as near the later. A closed category next `opens` then.
pub fn other_starts(start: DateTime, opens: Option<DateTime>) -> Attempts {
    let shifts = SHIFTS.into_iter().flat_map(|minutes| [minutes, -minutes]);
    let mut starts: Vec<DateTime> =
        shifts.map(|minutes| start.saturating_add(SignedDuration::from_mins(minutes))).collect();
    starts.retain(|other| other.date() == start.date());
    starts.extend((1..=DAYS).map(|days| start.saturating_add(SignedDuration::from_hours(24 * days))));
    starts.extend(opens.filter(|opens| !starts.contains(opens)));
    starts.sort_by_key(|other| start.duration_until(*other).abs());
    starts.into_iter().map(Remedy::StartAt).collect()
}
