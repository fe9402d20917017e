//! The queries that are not being asked now, kept so that a switch of tab loses nothing.

use super::{Algorithm, ChosenPlan, Compare, Objective, Query, QueryKind, ScenarioData, is_default};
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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    chosen: ChosenPlan,
    #[serde(default, skip_serializing_if = "is_default")]
    compare: Compare,
    #[serde(default)]
    algorithm: Algorithm,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pinned: BTreeMap<String, String>,
}

impl ScenarioData {
    /// Parks the query, and takes up the one of `kind` as it was left, or a new one.
    pub fn switch_to(&mut self, kind: QueryKind) {
        if kind == self.query.kind() {
            return;
        }
        let known = self.other_queries.iter().find(|parked| parked.query.kind() == kind).cloned();
        let next = known.unwrap_or_else(|| ParkedQuery {
            query: Query::new(kind, self.categories_to_begin(kind)),
            objective: None,
            max_envy: None,
            alternatives: None,
            chosen: Vec::new(),
            compare: Compare::default(),
            algorithm: Algorithm::default(),
            pinned: BTreeMap::new(),
        });
        let left = ParkedQuery {
            query: replace(&mut self.query, next.query),
            objective: replace(&mut self.objective, next.objective),
            max_envy: replace(&mut self.max_envy, next.max_envy),
            alternatives: replace(&mut self.alternatives, next.alternatives),
            chosen: replace(&mut self.chosen, next.chosen),
            compare: replace(&mut self.compare, next.compare),
            algorithm: replace(&mut self.algorithm, next.algorithm),
            pinned: replace(&mut self.pinned, next.pinned),
        };
        self.other_queries.retain(|parked| ![kind, left.query.kind()].contains(&parked.query.kind()));
        self.other_queries.push(left);
    }

    /// Only an outing and a meetup are about the same kinds of place. No one goes to a bar as an errand.
    fn categories_to_begin(&self, kind: QueryKind) -> Vec<String> {
        let source = match kind {
            QueryKind::Outing => self.query_of(QueryKind::Meetup),
            QueryKind::Errands => None,
            QueryKind::Meetup => self.query_of(QueryKind::Outing),
        };
        source.map(|query| query.categories().to_vec()).unwrap_or_default()
    }

    /// The query of a kind, parked or not.
    pub fn query_of(&self, kind: QueryKind) -> Option<&Query> {
        let parked = self.other_queries.iter().map(|parked| &parked.query);
        std::iter::once(&self.query).chain(parked).find(|query| query.kind() == kind)
    }

    /// Every query with its pins, parked or not.
    pub fn queries_mut(&mut self) -> impl Iterator<Item = (&mut Query, &mut BTreeMap<String, String>)> {
        let parked = self.other_queries.iter_mut().map(|parked| (&mut parked.query, &mut parked.pinned));
        std::iter::once((&mut self.query, &mut self.pinned)).chain(parked)
    }

    /// Drops every limit that is in the metric's unit, parked or not.
    pub fn forget_limits(&mut self) {
        self.max_envy = None;
        for parked in &mut self.other_queries {
            parked.max_envy = None;
        }
        for (query, _) in self.queries_mut() {
            query.limit_together(None);
        }
        for member in self.everyone_mut() {
            member.most = None;
        }
    }
}
