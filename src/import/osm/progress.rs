//! How far a reader has come.

use crate::import::Source;
use crate::support::Control;

/// A reader hears of cancelling at its own next check.
pub fn report(source: &Source, bytes_read: u64, control: &Control) {
    drop(control.advance("Reading the map", bytes_read as usize, source.size as usize));
}
