//! The keys that a paper's algorithm has no way to honour, and so refuses.

use super::{Algorithm, HoursRule, Order, QueryKind, ScenarioData};

impl ScenarioData {
    /// The first such key that this scenario uses, as a file spells it.
    pub fn key_refused_by(&self, algorithm: Algorithm) -> Option<&'static str> {
        let hours = ("opening_hours", self.hours_rule() != HoursRule::Ignore);
        let most = ("a member's most", self.members().iter().any(|member| member.most.is_some()));
        let keys = match (self.query.kind(), algorithm) {
            (QueryKind::Outing, Algorithm::Gnn) => vec![
                hours,
                most,
                ("order: any", self.query.order() == Order::Any),
                ("most_together", self.query.most_together().is_some()),
            ],
            // Its ellipses hold the places of the cheapest plan, and of no other.
            (QueryKind::Errands, Algorithm::Ellipse) => vec![
                hours,
                most,
                ("a member's cannot", self.members().iter().any(|member| !member.cannot.is_empty())),
                ("max_envy", self.max_envy.is_some()),
                ("alternatives", self.alternatives.is_some_and(|wanted| wanted > 1)),
            ],
            (QueryKind::Meetup, Algorithm::Approximate) => vec![hours, most],
            _ => Vec::new(),
        };
        keys.into_iter().find(|&(_, is_used)| is_used).map(|(key, _)| key)
    }
}
