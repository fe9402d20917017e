//! What every search of the timetable is given: the stops, the day's runs, and when the clock starts.

use super::{Interchange, Moment, ServiceDay};
use crate::routing::Direction;
use std::sync::Arc;

pub struct Transit {
    pub interchange: Arc<Interchange>,
    pub day: Arc<ServiceDay>,
    pub start: Moment,
}

impl Transit {
    /// The moment that a cost of zero stands for, on the mirror image if backwards.
    pub(super) fn zero(&self, direction: Direction) -> Moment {
        if direction == Direction::Forward { self.start } else { -self.start }
    }
}
