//! Tests that read the sources, and hold them to the architecture.

mod layers;
mod sources;
mod window;
