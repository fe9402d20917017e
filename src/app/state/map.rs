//! What a person is doing on the map. The camera belongs to the map's panel.

use crate::app::model::edit::Marker;
use crate::app::model::own_places::Visitor;
use crate::app::work::why_not::WhyNot;
use crate::geometry::{Bounds, Point};

/// What the next click on the map places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placing {
    NewMember,
    /// A start or an end that is there already.
    Anew(Marker),
    /// With `then_more`, the next member follows.
    End {
        member: usize,
        then_more: bool,
    },
    /// A place of the scenario's own.
    Spot(Visitor),
    /// Any number of them, of one category.
    Places(&'static str),
}

/// What to bring into view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    Plan,
    Map,
    SearchResult,
    /// The place whose card is open.
    Card,
}

pub struct SearchResult {
    /// In map coordinates.
    pub at: Point,
    pub name: String,
}

#[derive(Default)]
pub struct MapState {
    pub placing: Option<Placing>,
    pub selected: Option<Marker>,
    pub why_not: Option<WhyNot>,
    pub search_result: Option<SearchResult>,
    /// Whether to fit again when the next answer comes, whose routes may stray.
    pub fit_the_answer: bool,
    /// The view and a margin, in world coordinates.
    pub covered: Option<Bounds>,
}

impl MapState {
    pub fn close_card(&mut self) {
        self.why_not = None;
        self.search_result = None;
    }
}
