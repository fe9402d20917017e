//! What tags mean for travel, after the OpenStreetMap wiki. Each file is mostly tables.

mod access;
mod classes;
mod conditions;
mod directions;
mod measures;
mod nodes;
mod speeds;
mod turns;
mod ways;

pub use classes::is_ferry;
pub use measures::duration_seconds;
pub use nodes::node_rules;
pub use turns::turn_rule;
pub use ways::{is_square, way_rules};

#[cfg(test)]
mod tests;
