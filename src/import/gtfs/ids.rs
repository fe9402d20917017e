//! The ids by which a feed's files refer to each other.

use super::cell::Cell;
use super::reader::Verdict;
use rustc_hash::FxHashMap;

/// The feed's own ids, and what they became.
pub type Ids<T> = FxHashMap<Box<[u8]>, T>;

pub fn register<T>(ids: &mut Ids<T>, id: Cell<'_>, value: T) -> Verdict {
    if id.0.is_empty() {
        return Err("without an id");
    }
    if ids.contains_key(id.0) {
        return Err("with an id that is already taken");
    }
    ids.insert(id.0.into(), value);
    Ok(())
}

/// For ids that need no row of their own: a new one gets the next number. None if the cell is empty.
pub fn numbered<T: Copy>(ids: &mut Ids<T>, id: Cell<'_>, from_number: fn(usize) -> T) -> Option<T> {
    if id.0.is_empty() {
        return None;
    }
    let next = from_number(ids.len());
    Some(*ids.entry(id.0.into()).or_insert(next))
}
