//! From a town's name to its map and timetables on the disk.

mod addresses;
mod client;
mod download;
mod feeds;
mod kept;
mod offer;
mod order;
mod regions;
pub mod towns;

pub use client::Client;
pub use feeds::Standing;
pub use kept::{Content, Kept, Origin};
pub use offer::{Catalogues, Item, Offer, Services};
pub use order::{Delivery, IfKept, Order, Refreshed, refresh};

#[cfg(test)]
pub mod mock;
#[cfg(test)]
mod tests;
