//! OpenStreetMap files. Either reader fills a batch through a sieve; the rest of this module turns that into a map.

mod address_parts;
mod addresses;
mod antimeridian;
mod batch;
mod coast;
mod cutting;
mod extract;
mod ferries;
mod file;
mod guard;
mod memory;
mod outlines;
mod pbf;
mod place_tags;
mod places;
mod progress;
mod restrictions;
mod rules;
mod scenery;
mod sieve;
mod squares;
mod streets;
mod tags;
mod twins;
mod xml;

pub use file::{File, Format};
pub use memory::check_files_fit;
pub use pbf::{block_offsets, stated_bounds};

use super::Source;
use crate::geometry::{Frame, Surface};
use crate::map::{Map, Network, OSM_CREDIT};
use crate::scenario::Area;
use crate::support::text::count;
use crate::support::{Control, Result};
use batch::Batch;
use extract::Extract;
use memory::LEAST_NODES_IN_TURN;
use sieve::{Blocks, Sieve};

const CONVERTED_AT_ONCE: usize = 4_000_000;

/// How an import saves memory. The map is the same whatever it says.
#[derive(Clone, Copy)]
struct Thrift {
    /// Whether the map is built one part at a time.
    in_turn: bool,
    /// So much of a long vector is converted before its room is given back.
    converted_at_once: usize,
}

/// There is at least one file.
pub fn read(files: &[File], area: Option<Area>, control: &Control) -> Result<Map> {
    let batch = gather(files, area, control)?;
    let thrift = Thrift { in_turn: batch.nodes.len() >= LEAST_NODES_IN_TURN, converted_at_once: CONVERTED_AT_ONCE };
    assemble(batch, &files[0].source, area, thrift, control)
}

fn gather(files: &[File], area: Option<Area>, control: &Control) -> Result<Batch> {
    let mut batch = Batch::default();
    for file in files {
        match area {
            Some(area) => batch.append(cutting::cut(file, area, control)?),
            None => drop(file.scan(Blocks::All, Sieve::Everything, &mut batch, control)?),
        }
    }
    Ok(batch)
}

fn assemble(batch: Batch, source: &Source, area: Option<Area>, thrift: Thrift, control: &Control) -> Result<Map> {
    control.stage("Joining the streets")?;
    let mut extract = Extract::new(batch, thrift.converted_at_once);
    control.check()?;
    let Some(bounds) = extract.bounds_of_the_streets() else {
        return Err(source.error(match area {
            Some(Area { lat, lon, km }) => format!("it holds no streets within {km} km of lat {lat}, lon {lon}"),
            None => "it holds no streets; a map needs ways tagged highway, with their nodes".to_owned(),
        }));
    };
    let frame = Frame { surface: Surface::Earth, bounds };
    let ((streets, mut notes), ((places, gazetteer), scenery)) = if thrift.in_turn {
        control.stage("Finding the places")?;
        let places = places::build(&extract, area);
        extract.batch.keep_only_settlements();
        control.stage("Drawing the scenery")?;
        let scenery = scenery::build(&extract, &frame);
        extract.keep_only_streets();
        control.stage("Joining the streets")?;
        (streets::build(&extract), (places, scenery))
    } else {
        let the_rest = || rayon::join(|| places::build(&extract, area), || scenery::build(&extract, &frame));
        rayon::join(|| streets::build(&extract), the_rest)
    };
    control.check()?;
    if extract.batch.malformed > 0 {
        notes.push(format!("Skipped {} without a valid id or position.", count(extract.batch.malformed, "object")));
    }
    let network = Network::Streets(streets);
    Ok(Map { frame, network, places, scenery, gazetteer, credit: OSM_CREDIT.into(), notes })
}

#[cfg(test)]
mod tests {
    use super::*;

    const AS_USUAL: Thrift = Thrift { in_turn: false, converted_at_once: CONVERTED_AT_ONCE };
    const SMALL_PIECE: usize = 5000;

    fn helsinki(thrift: Thrift) -> Vec<u8> {
        let control = Control::default();
        let files = [File { source: Source::new(crate::import::HELSINKI.as_ref()).unwrap(), format: Format::Pbf }];
        let batch = gather(&files, None, &control).unwrap();
        assert!((2 * SMALL_PIECE..CONVERTED_AT_ONCE).contains(&batch.nodes.len()));
        postcard::to_stdvec(&assemble(batch, &files[0].source, None, thrift, &control).unwrap()).unwrap()
    }

    #[test]
    fn a_map_that_is_built_in_turn_is_the_same_map() {
        let at_once = helsinki(AS_USUAL);
        assert!(at_once == helsinki(Thrift { in_turn: true, ..AS_USUAL }));
        assert!(at_once.len() > 1_000_000);
    }

    #[test]
    fn a_map_that_is_converted_in_pieces_is_the_same_map() {
        assert!(helsinki(AS_USUAL) == helsinki(Thrift { converted_at_once: SMALL_PIECE, ..AS_USUAL }));
    }
}
