//! One OpenStreetMap file, and the reader for its format.

use super::batch::Batch;
use super::sieve::{Blocks, Contents, Sieve};
use super::{pbf, xml};
use crate::import::Source;
use crate::support::{Control, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Pbf,
    Xml,
}

pub struct File {
    pub source: Source,
    pub format: Format,
}

impl File {
    /// Adds to `batch` what passes the sieve in some blocks, and says what each of those holds. XML is one block.
    pub(super) fn scan(
        &self,
        blocks: Blocks<'_>,
        sieve: Sieve<'_>,
        batch: &mut Batch,
        control: &Control,
    ) -> Result<Vec<(usize, Contents)>> {
        match self.format {
            Format::Pbf => pbf::scan(&self.source, blocks, sieve, batch, control),
            Format::Xml if blocks.holds(0) => Ok(vec![(0, xml::scan(&self.source, sieve, batch, control)?)]),
            Format::Xml => Ok(Vec::new()),
        }
    }
}
