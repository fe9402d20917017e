//! The observer of a search that no one watches.

pub struct Unwatched;
