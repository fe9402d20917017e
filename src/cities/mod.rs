//! From a town's name to its map and timetables on the disk.

mod addresses;
mod client;
mod download;
mod feeds;
mod kept;
mod offer;
mod order;
mod regions;
mod serving;
pub mod towns;

pub use client::Client;
pub use kept::{Content, Kept, Origin};
pub use offer::{Catalogues, Item, Offer, Services};
pub use order::{Delivery, IfKept, Order, Refreshed, refresh};
pub use serving::Standing;

#[cfg(test)]
pub mod mock;
#[cfg(test)]
mod tests;
