//! Catches the panics of the PBF decoder, and no others.
//!
//! The decoder trusts the numbers in a block, so a damaged one can make it panic. A panic of ours is a bug, and must
//! not be blamed on the file. So what is handed to a guard may call the decoder only.

use crate::support::error::guarded;
use std::cell::Cell;

#[derive(Default)]
pub struct Guard {
    has_caught: Cell<bool>,
}

impl Guard {
    /// None if the decoder panics.
    #[inline]
    pub fn run<T>(&self, decode: impl FnOnce() -> T) -> Option<T> {
        let decoded = guarded(|| Ok(decode())).ok();
        if decoded.is_none() {
            self.has_caught.set(true);
        }
        decoded
    }

    /// Guards each step of a lazy decoder, but not what is done with the item. A panic ends the items.
    #[inline]
    pub fn each<T>(&self, mut decoder: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || self.run(|| decoder.next())?)
    }

    /// If so, what has been decoded is incomplete.
    pub fn has_caught(&self) -> bool {
        self.has_caught.get()
    }
}
