//! The keys that a paper's algorithm has no way to honour, and so refuses.

use super::{Algorithm, HoursRule, Order, QueryKind, ScenarioData};

#[derive(Clone, Copy)]
pub struct Key {
    /// As a file spells it.
    pub name: &'static str,
    pub in_words: &'static str,
}

const fn key(name: &'static str, in_words: &'static str) -> Key {
    Key { name, in_words }
}

impl ScenarioData {
    /// The first such key that this scenario uses.
    pub fn key_refused_by(&self, algorithm: Algorithm) -> Option<Key> {
        let hours = (key("opening_hours", "opening hours"), self.hours_rule() != HoursRule::Ignore);
        let most = (
            key("a member's most", "a limit on one member's trip"),
            self.members().iter().any(|member| member.most.is_some()),
        );
        let keys = match (self.query.kind(), algorithm) {
            (QueryKind::Outing, Algorithm::Gnn) => vec![
                hours,
                most,
                (key("order: any", "stops in any order"), self.query.order() == Order::Any),
                (key("most_together", "a limit on the way between stops"), self.query.most_together().is_some()),
            ],
            // Its ellipses hold the places of the cheapest plan, and of no other.
            (QueryKind::Errands, Algorithm::Ellipse) => vec![
                hours,
                most,
                (
                    key("a member's cannot", "errands that are kept from a member"),
                    self.members().iter().any(|member| !member.cannot.is_empty()),
                ),
                (key("max_envy", "a limit on the gap"), self.max_envy.is_some()),
                (key("alternatives", "alternatives"), self.alternatives.is_some_and(|wanted| wanted > 1)),
            ],
            (QueryKind::Meetup, Algorithm::Approximate) => vec![hours, most],
            _ => Vec::new(),
        };
        keys.into_iter().find(|&(_, is_used)| is_used).map(|(key, _)| key)
    }
}
