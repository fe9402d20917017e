//! Runs a query on an open map, and asks further questions of its outcome.

pub mod alternatives;
pub mod compare;
pub mod ground;
mod inspecting;
pub mod routes;
pub mod solved;
