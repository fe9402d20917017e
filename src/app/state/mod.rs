//! The window's state, the actions that change it, and the reducer that carries them out.
//!
//! Nothing here knows a panel or the toolkit. What only a real window can do is asked for as an [`Effect`].

mod action;
mod app_state;
mod cities;
mod dialog;
mod files;
mod hover;
mod map;
mod race;
mod reducer;
mod snapshot;
mod teaching;
mod timeline;

pub use action::Action;
pub use app_state::{AppState, Effect, Notice, Tab};
pub use cities::CityAction;
pub use dialog::{Dialog, PathPrompt, Purpose};
pub use hover::{Hover, ends_of};
pub use map::{Fit, Placing};
pub use race::{Race, RaceAction};
pub use reducer::Activity;
pub use snapshot::Snapshot;
pub use teaching::LessonAction;
pub use timeline::{CurrentStep, SPEEDS, Seek};

#[cfg(test)]
mod tests;
