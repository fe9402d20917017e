//! The numbers of a network's nodes and edges.

use crate::support::id_type;

id_type!(
    /// A junction of a street map, or a node of a research network.
    NodeId
);

id_type!(
    /// A stretch of street between two junctions, or a link of a research network.
    EdgeId
);

id_type!(
    /// An edge, travelled along its direction or against it.
    DirectedEdge
);

impl DirectedEdge {
    /// Along the edge, then against it.
    pub fn both(edge: EdgeId) -> [Self; 2] {
        [Self::new(2 * edge.index()), Self::new(2 * edge.index() + 1)]
    }

    pub fn edge(self) -> EdgeId {
        EdgeId(self.0 / 2)
    }

    /// Which end of the edge it leaves from: 0 along, 1 against.
    pub fn side(self) -> usize {
        self.index() % 2
    }

    /// Puts what belongs to the edge's first and last end in the order of travel.
    pub fn in_travel_order<T>(self, [first, last]: [T; 2]) -> [T; 2] {
        if self.side() == 0 { [first, last] } else { [last, first] }
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}
