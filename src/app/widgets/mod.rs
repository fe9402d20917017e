//! What several panels share: controls, plots, painting and the theme.

mod address_field;
mod amounts;
mod controls;
pub mod fonts;
mod obstacles;
mod outbox;
pub mod paint;
mod plot;
mod row;
pub mod theme;

pub use address_field::{AddressField, Typing};
pub use amounts::{amount, minutes};
pub use controls::*;
pub use obstacles::obstacles;
pub use outbox::Outbox;
pub use plot::still_plot;
pub use row::Row;
