//! Towns, catalogues and downloads. All servers are mocks on loopback.

mod choosing;
mod downloading;
