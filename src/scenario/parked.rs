//! The queries that are not being asked now, kept so that a switch of tab loses nothing.

use super::{Algorithm, Compare, Objective, Query, QueryKind, ScenarioData, is_default};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::mem::replace;

/// A query and the options that belong to it alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ParkedQuery {
    query: Query,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    objective: Option<Objective>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    max_envy: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    alternatives: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    compare: Compare,
    #[serde(default)]
    algorithm: Algorithm,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pinned: BTreeMap<String, String>,
}

impl ScenarioData {
    /// Parks the query, and takes up the one of `kind` as it was left, or a new one about the same categories.
    pub fn switch_to(&mut self, kind: QueryKind) {
        if kind == self.query.kind() {
            return;
        }
        let known = self.other_queries.iter().find(|parked| parked.query.kind() == kind).cloned();
        let next = known.unwrap_or_else(|| ParkedQuery {
            query: Query::new(kind, self.query.categories().to_vec()),
            objective: None,
            max_envy: None,
            alternatives: None,
            compare: Compare::default(),
            algorithm: Algorithm::default(),
            pinned: BTreeMap::new(),
        });
        let left = ParkedQuery {
            query: replace(&mut self.query, next.query),
            objective: replace(&mut self.objective, next.objective),
            max_envy: replace(&mut self.max_envy, next.max_envy),
            alternatives: replace(&mut self.alternatives, next.alternatives),
            compare: replace(&mut self.compare, next.compare),
            algorithm: replace(&mut self.algorithm, next.algorithm),
            pinned: replace(&mut self.pinned, next.pinned),
        };
        self.other_queries.retain(|parked| ![kind, left.query.kind()].contains(&parked.query.kind()));
        self.other_queries.push(left);
    }

    /// Drops the threshold of every query, parked or not.
    pub fn forget_thresholds(&mut self) {
        self.max_envy = None;
        for parked in &mut self.other_queries {
            parked.max_envy = None;
        }
    }
}
