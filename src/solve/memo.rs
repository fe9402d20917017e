//! Rows of costs that an edit leaves unchanged, kept by a fingerprint of all that they depend on.

use super::retrieval::PlaceTree;
use crate::routing::{Row, Waypoints};
use crate::support::{Result, lock, recent::Recent};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex};

/// Two generations are kept, so the memo holds at most twice this.
const GENERATION_BYTES: usize = 64 << 20;
const MOST_TREES: usize = 16;

#[derive(Default)]
pub struct Memo {
    rows: Mutex<Generations>,
    trees: Mutex<Vec<(u64, Arc<PlaceTree>)>>,
    /// The waypoints of several layers as one set.
    pub(super) unions: Recent<Waypoints, 16>,
}

#[derive(Default)]
struct Generations {
    young: FxHashMap<u64, Arc<Row>>,
    old: FxHashMap<u64, Arc<Row>>,
    young_bytes: usize,
}

impl Generations {
    fn get(&mut self, key: u64) -> Option<Arc<Row>> {
        if let Some(row) = self.old.remove(&key) {
            self.put(key, row);
        }
        self.young.get(&key).cloned()
    }

    fn put(&mut self, key: u64, row: Arc<Row>) {
        if self.young_bytes > GENERATION_BYTES {
            self.old = std::mem::take(&mut self.young);
            self.young_bytes = 0;
        }
        self.young_bytes += size_of_val(row.as_slice()) + 100;
        self.young.insert(key, row);
    }
}

impl Memo {
    /// The row of each key. `compute` gets the positions of the keys that are not known.
    pub fn rows(&self, keys: &[u64], compute: impl FnOnce(&[usize]) -> Result<Vec<Row>>) -> Result<Vec<Arc<Row>>> {
        let mut rows: Vec<_> = keys.iter().map(|&key| lock(&self.rows).get(key)).collect();
        let missing: Vec<usize> = (0..keys.len()).filter(|&index| rows[index].is_none()).collect();
        if !missing.is_empty() {
            let computed = compute(&missing)?;
            debug_assert_eq!(computed.len(), missing.len());
            for (&index, row) in missing.iter().zip(computed) {
                let row = Arc::new(row);
                lock(&self.rows).put(keys[index], row.clone());
                rows[index] = Some(row);
            }
        }
        Ok(rows.into_iter().flatten().collect())
    }

    pub fn row(&self, key: u64, compute: impl FnOnce() -> Result<Row>) -> Result<Arc<Row>> {
        Ok(self.rows(&[key], |_| Ok(vec![compute()?]))?.pop().unwrap_or_default())
    }

    pub fn known_row(&self, key: u64) -> Option<Arc<Row>> {
        lock(&self.rows).get(key)
    }

    pub(super) fn tree(&self, key: u64, build: impl FnOnce() -> PlaceTree) -> Arc<PlaceTree> {
        if let Some((_, tree)) = lock(&self.trees).iter().find(|(known, _)| *known == key) {
            return tree.clone();
        }
        let tree = Arc::new(build());
        let mut trees = lock(&self.trees);
        trees.insert(0, (key, tree.clone()));
        trees.truncate(MOST_TREES);
        tree
    }

    /// Lets a timed run start as cold as the one before it.
    pub fn forget_rows(&self) {
        *lock(&self.rows) = Generations::default();
    }
}
