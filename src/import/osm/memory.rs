//! Refuses an import that would use the memory up, before it does.

use super::file::{File, Format};
use crate::import::Source;
use crate::platform::memory;
use crate::support::{Error, Result, text};
use std::io::Read;

/// From so many nodes on, a map is built one part at a time, and lets go of what each part was made from.
pub const LEAST_NODES_IN_TURN: usize = 20_000_000;
/// At the peak of an import that builds all at once, and of one that builds in turn.
const BYTES_A_NODE: u64 = 75;
const BYTES_A_NODE_IN_TURN: u64 = 52;

/// From the size of the files, which takes no time.
pub fn check_files_fit(files: &[File]) -> Result<()> {
    let Some(first) = files.first() else { return Ok(()) };
    let nodes = files.iter().map(likely_nodes).sum();
    let advice = r#"Import only a part, with "area": {"lat": …, "lon": …, "km": 10} in the scenario's map (map.area)."#;
    check_nodes_fit(&first.source, nodes, if files.len() == 1 { "it" } else { "it and the other files" }, advice)
}

pub fn check_area_fits(source: &Source, nodes: usize) -> Result<()> {
    check_nodes_fit(source, nodes as u64, "this area of it", "Make km smaller in map.area.")
}

fn check_nodes_fit(source: &Source, nodes: u64, what: &str, advice: &str) -> Result<()> {
    let needed = nodes * if nodes < LEAST_NODES_IN_TURN as u64 { BYTES_A_NODE } else { BYTES_A_NODE_IN_TURN };
    match memory::at_hand(needed) {
        Some(free) if free < needed => {
            let [needed, free] = [needed, free].map(text::bytes);
            let cause = format!("importing {what} would take about {needed} of memory, and {free} is free");
            Err(Error::too_large(&source.path, cause).with_footnote(advice))
        }
        _ => Ok(()),
    }
}

/// A node takes, with its share of the ways, about 7 bytes of PBF, 150 of XML, or 13 of packed XML.
fn likely_nodes(file: &File) -> u64 {
    let mut head = [0; 2];
    let has_a_head = file.source.raw().is_ok_and(|mut raw| raw.read_exact(&mut head).is_ok());
    let is_packed = has_a_head && matches!(&head, b"\x1f\x8b" | b"BZ");
    match file.format {
        Format::Pbf => file.source.size / 7,
        Format::Xml if is_packed => file.source.size / 13,
        Format::Xml => file.source.size / 150,
    }
}
