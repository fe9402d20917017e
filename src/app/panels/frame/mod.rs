//! What surrounds the other panels: their layout, the menus, the keyboard and the dialogs.

mod dialogs;
mod example;
pub mod layout;
mod menu;
mod notice;
mod search_box;
mod share;
mod shortcuts;
