//! The named choices of a scenario.

use crate::support::text::{clipped, fold, listed};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// An enum that files spell by name, in any case and with any outer spaces.
macro_rules! choice {
    ($name:ident, $noun:literal, $($(#[$mark:meta])* $variant:ident = $text:literal),+) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name { $($(#[$mark])* $variant),+ }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text),+ }
            }

            pub fn named(text: &str) -> Result<Self, String> {
                let wanted = fold(text).replace(' ', "-");
                Self::ALL.iter().copied().find(|choice| choice.name() == wanted).ok_or_else(|| {
                    format!("\"{}\" is no {}; use {}", clipped(text, 40), $noun, listed(&[$($text),+], "or"))
                })
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::named(&String::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    };
}

choice!(
    Mode,
    "mode",
    #[default]
    Walk = "walk",
    Bike = "bike",
    Car = "car",
    Transit = "transit"
);
choice!(
    Metric,
    "metric",
    #[default]
    Distance = "distance",
    Time = "time",
    Straight = "straight"
);
choice!(
    QueryKind,
    "query",
    #[default]
    Outing = "outing",
    Errands = "errands",
    Meetup = "meetup"
);
choice!(
    Objective,
    "objective",
    #[default]
    Total = "total",
    Balanced = "balanced",
    Longest = "longest",
    Envy = "envy",
    Pareto = "pareto"
);
choice!(
    Compare,
    "way to compare",
    #[default]
    Trip = "trip",
    Detour = "detour"
);
choice!(
    Order,
    "order",
    #[default]
    Given = "given",
    Any = "any"
);
choice!(
    HoursRule,
    "rule for opening hours",
    #[default]
    Ignore = "ignore",
    Respect = "respect",
    Known = "known"
);
choice!(
    Algorithm,
    "algorithm",
    #[default]
    Auto = "auto",
    Exhaustive = "exhaustive",
    Gnn = "gnn",
    FourPartite = "four-partite",
    Ellipse = "ellipse",
    Independent = "independent",
    EveryVenue = "every-venue",
    CircleFilter = "circle-filter",
    LowerBound = "lower-bound",
    Approximate = "approximate"
);

impl QueryKind {
    /// Whether each member goes on to an end of their own.
    pub fn has_ends(self) -> bool {
        match self {
            Self::Outing | Self::Errands => true,
            Self::Meetup => false,
        }
    }

    /// Whether everyone visits the places of the query's categories. If not, each place is one member's.
    pub fn gathers(self) -> bool {
        match self {
            Self::Outing | Self::Meetup => true,
            Self::Errands => false,
        }
    }

    /// Whether its one category is where the trips end.
    pub fn has_a_venue(self) -> bool {
        !self.has_ends()
    }

    /// Whether each of its categories is given to one member.
    pub fn shares_out(self) -> bool {
        !self.gathers()
    }

    /// Whether the group goes from stop to stop as one, and parts after the last.
    pub fn moves_together(self) -> bool {
        match self {
            Self::Outing => true,
            Self::Errands | Self::Meetup => false,
        }
    }

    /// Whether a category that is named twice needs two places.
    pub fn keeps_stops_apart(self) -> bool {
        match self {
            Self::Outing => true,
            Self::Errands | Self::Meetup => false,
        }
    }

    /// Whether the members' own errands count.
    pub fn takes_own_errands(self) -> bool {
        match self {
            Self::Outing | Self::Errands => false,
            Self::Meetup => true,
        }
    }
}

impl Objective {
    pub fn takes_threshold(self) -> bool {
        match self {
            Self::Total | Self::Balanced | Self::Longest => true,
            Self::Envy | Self::Pareto => false,
        }
    }
}
