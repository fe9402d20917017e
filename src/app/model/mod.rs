//! What is worked on and what is kept: the document and its edits, lessons, settings and unsaved work.

pub mod category_offers;
pub mod defaults;
pub mod document;
pub mod edit;
#[cfg(test)]
pub mod fixtures;
pub mod lessons;
pub mod own_places;
pub mod recovery;
#[cfg(test)]
mod saved_files;
pub mod settings;
