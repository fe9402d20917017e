//! The time.

pub use std::time::Instant;

/// For measuring how long something takes.
pub fn now() -> Instant {
    Instant::now()
}

/// The date and the time where the user is.
pub fn local_time() -> jiff::ZonedDateTime {
    jiff::ZonedDateTime::now()
}

pub fn timestamp() -> jiff::Timestamp {
    jiff::Timestamp::now()
}
