//! A small cache in memory.

use super::{Result, fingerprint, lock};
use std::sync::{Arc, Mutex};

/// The last few values that were asked for, by fingerprint.
pub struct Recent<T, const MOST: usize>(Mutex<Vec<(u64, Arc<T>)>>);

impl<T, const MOST: usize> Default for Recent<T, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T, const MOST: usize> Recent<T, MOST> {
    pub fn get(&self, key: impl std::hash::Hash, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        self.get_shared(key, || make().map(Arc::new))
    }

    pub fn get_shared(&self, key: impl std::hash::Hash, make: impl FnOnce() -> Result<Arc<T>>) -> Result<Arc<T>> {
        let key = fingerprint(&key);
        let known = lock(&self.0).iter().find(|(known, _)| *known == key).map(|(_, value)| value.clone());
        log_lookup::<T>("memory", known.is_some());
        let value = known.map_or_else(make, Ok)?;
        let mut recent = lock(&self.0);
        recent.retain(|(known, _)| *known != key);
        recent.insert(0, (key, value.clone()));
        recent.truncate(MOST);
        Ok(value)
    }
}

/// Logs whether a cache held a `T`.
pub fn log_lookup<T>(cache: &str, is_a_hit: bool) {
    let outcome = if is_a_hit { "hit" } else { "miss" };
    log::debug!("Cache {outcome} ({cache}): {}", std::any::type_name::<T>().replace("fairtrip::", ""));
}
