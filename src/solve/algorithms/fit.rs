//! Whether an algorithm can answer a scenario. The file's check and the window both ask here.

use super::entry::{AlgorithmEntry, Feature};
use super::table::entries;
use crate::map::Map;
use crate::scenario::{Algorithm, HoursRule, Order, QueryKind, ScenarioData};
use crate::support::text::listed;
use crate::support::{Error, Result};

impl Algorithm {
    /// None if the query has no algorithm of this name.
    pub fn entry(self, query: QueryKind) -> Option<&'static AlgorithmEntry> {
        entries(self).iter().find(|entry| entry.query() == query)
    }

    /// Its entry, if it can answer the scenario as that stands. Before the map is open, any map is taken to suit.
    pub fn fit(self, scenario: &ScenarioData, map: Option<&Map>) -> Result<&'static AlgorithmEntry> {
        let query = scenario.query.kind();
        let objective = scenario.objective();
        let Some(entry) = self.entry(query) else {
            let names: Vec<&str> = query.algorithms().map(|(algorithm, _)| algorithm.name()).collect();
            return Err(self.does_not_go_with(&format!("the query {query}; use {}.", listed(&names, "or"))));
        };
        if !entry.objectives.contains(&objective) {
            let names: Vec<&str> = entry.objectives.iter().map(|objective| objective.name()).collect();
            let taken = listed(&names, "or");
            return Err(self.does_not_go_with(&format!("the objective {objective}; it takes {taken} only.")));
        }
        match entry.refused_feature(scenario, map) {
            Some(feature) => Err(Error::scenario(format!("The algorithm {self} {}", feature.words().in_a_file))),
            None => Ok(entry),
        }
    }

    fn does_not_go_with(self, what: &str) -> Error {
        Error::scenario(format!("The algorithm {self} does not go with {what}"))
    }
}

impl QueryKind {
    /// `auto` first.
    pub fn algorithms(self) -> impl Iterator<Item = (Algorithm, &'static AlgorithmEntry)> {
        Algorithm::ALL.iter().filter_map(move |&algorithm| Some((algorithm, algorithm.entry(self)?)))
    }
}

impl AlgorithmEntry {
    /// Why no change of the objective or of `efficient` would make it fit, as the window says it.
    pub fn refusal(&self, scenario: &ScenarioData, map: &Map) -> Option<&'static str> {
        let lasting =
            self.refuses.iter().find(|&&feature| feature != Feature::Efficient && feature.is_of(scenario, Some(map)));
        Some(lasting?.words().in_the_window)
    }

    pub fn takes_efficient(&self) -> bool {
        !self.refuses.contains(&Feature::Efficient)
    }

    fn refused_feature(&self, scenario: &ScenarioData, map: Option<&Map>) -> Option<Feature> {
        self.refuses.iter().copied().find(|feature| feature.is_of(scenario, map))
    }
}

struct Refusal {
    /// It follows the algorithm's name, and names the key.
    in_a_file: &'static str,
    in_the_window: &'static str,
}

impl Feature {
    fn is_of(self, scenario: &ScenarioData, map: Option<&Map>) -> bool {
        match self {
            Self::Transit => scenario.uses_transit(),
            Self::NoCoordinates => map.is_some_and(|map| !map.frame.has_coordinates()),
            Self::OpeningHours => scenario.hours_rule() != HoursRule::Ignore,
            Self::MembersMost => scenario.members().iter().any(|member| member.most.is_some()),
            Self::AnyOrder => scenario.query.order() == Order::Any,
            Self::MostTogether => scenario.query.most_together().is_some(),
            Self::Cannot => scenario.members().iter().any(|member| !member.cannot.is_empty()),
            Self::MaxEnvy => scenario.max_envy.is_some(),
            Self::Alternatives => scenario.alternatives.is_some_and(|wanted| wanted > 1),
            Self::Carried => scenario.members().iter().any(|member| member.carried > 0.0),
            Self::Efficient => scenario.efficient,
        }
    }

    fn words(self) -> Refusal {
        let (in_a_file, in_the_window) = match self {
            Self::Transit => (
                "does not go with transit: it needs fixed costs, and with timetables a stay can absorb waiting, so \
                 the direct trip is no lower bound. Use auto.",
                "It needs fixed costs, and timetables have none.",
            ),
            Self::NoCoordinates => (
                "needs coordinates, and this network has none; its layout is for display only.",
                "It needs coordinates, and this network has none.",
            ),
            Self::OpeningHours => ("does not go with opening_hours. Use auto.", "It knows nothing of opening hours."),
            Self::MembersMost => {
                ("does not go with a member's most. Use auto.", "It knows nothing of a limit on one member's trip.")
            }
            Self::AnyOrder => ("does not go with order: any. Use auto.", "It knows nothing of stops in any order."),
            Self::MostTogether => {
                ("does not go with most_together. Use auto.", "It knows nothing of a limit on the way between stops.")
            }
            Self::Cannot => (
                "does not go with a member's cannot. Use auto.",
                "It knows nothing of errands that are kept from a member.",
            ),
            Self::MaxEnvy => ("does not go with max_envy. Use auto.", "It knows nothing of a limit on the gap."),
            Self::Alternatives => ("does not go with alternatives. Use auto.", "It knows nothing of alternatives."),
            Self::Carried => (
                "does not go with what a member has carried. Use auto.",
                "It knows nothing of what members carry from earlier trips.",
            ),
            Self::Efficient => {
                ("does not go with efficient. Use auto.", "It cannot tell whether another plan beats its own.")
            }
        };
        Refusal { in_a_file, in_the_window }
    }
}
