//! A sentence about each algorithm, which says whose it is.

use super::{Algorithm, QueryKind};

impl Algorithm {
    pub fn about(self, kind: QueryKind) -> &'static str {
        match self {
            Self::Auto => "Ours: exact for every objective, and usually the quickest.",
            Self::Exhaustive => "Singhal and Banerjee's. It tries every combination of one place for each stop.",
            Self::Gnn => "Singhal and Banerjee's. It hops to the nearest place each time, and may miss the best plan.",
            Self::FourPartite => "Solanki and others'. It fills a matrix of every first and last stop, and chooses.",
            Self::Ellipse if kind == QueryKind::Outing => {
                "Ours, and in no paper: it borrows the ellipse of the errands paper for a joint outing."
            }
            Self::Ellipse => "Jahan and others'. It takes in places outwards, until no further one could help.",
            Self::Independent => {
                "Jahan and others' baseline. The search for each trip is ours: their ellipse, for one."
            }
            Self::EveryVenue => {
                "Chen and others' baseline. A sweep of ours finds each route, in place of their own search, E-OSR."
            }
            Self::CircleFilter => {
                "Chen and others'. A venue outside anyone's circle cannot win. A sweep of ours finds each route, in \
                 place of their own search, E-OSR."
            }
            Self::LowerBound => {
                "Chen and others'. It tries the most promising venues first. A sweep of ours finds each route, in \
                 place of their own search, E-OSR."
            }
            Self::Approximate => {
                "Chen and others'. It stops early, and may miss the best plan. A sweep of ours finds the optimal \
                 routes, in place of their own search, E-OSR."
            }
        }
    }
}
