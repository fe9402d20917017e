//! What the planner hands up to the window, the drawings and the exports: plain data, with no router or solver in it.

mod overview;
mod plan;
mod planning;

pub use overview::Overview;
pub use plan::{
    Aside, Caution, Concern, Instruction, LegKind, LegPosition, PlaceCard, Plan, PlannedHop, PlannedLeg, PlannedStop,
    PlannedTrip, Turn, When,
};
