//! `.osm.pbf`: blocks are read in turn and decoded in parallel.

use super::batch::{Batch, Member};
use super::guard::Guard;
use super::progress;
use super::sieve::{Blocks, Contents, Sieve, Sifter};
use super::tags::Tags;
use crate::geometry::{Bounds, xy};
use crate::import::Source;
use crate::support::{Control, Error, Result, lock, paths::short_name};
use osmpbf::{Blob, BlobDecode, BlobError, BlobReader, ByteOffset, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// Each with its index in the file.
type Blobs<'a> = Box<dyn Iterator<Item = (usize, osmpbf::Result<Blob>)> + Send + 'a>;

/// Joins the blocks in the order in which they were read, whichever is decoded first.
struct InOrder<'a> {
    batch: &'a mut Batch,
    contents: Vec<(usize, Contents)>,
    /// By turn.
    early: BTreeMap<usize, (usize, Sifter<'a>)>,
}

impl<'a> InOrder<'a> {
    fn add(&mut self, turn: usize, block: usize, sifted: Sifter<'a>) {
        self.early.insert(turn, (block, sifted));
        while let Some((block, sifted)) = self.early.remove(&self.contents.len()) {
            self.contents.push((block, sifted.contents));
            self.batch.append(sifted.batch);
        }
    }
}

pub fn scan(
    source: &Source,
    blocks: Blocks<'_>,
    sieve: Sieve<'_>,
    batch: &mut Batch,
    control: &Control,
) -> Result<Vec<(usize, Contents)>> {
    let joined = Mutex::new(InOrder { batch, contents: Vec::new(), early: BTreeMap::new() });
    let has_enough = AtomicBool::new(false);
    let wanted = blobs(source, blocks, control)?.take_while(|_| !has_enough.load(Ordering::Relaxed));
    wanted.enumerate().par_bridge().try_for_each(|(turn, (block, blob))| {
        control.check()?;
        let blob = blob.map_err(|error| explain(source, &error))?;
        let mut sifted = Sifter::new(sieve);
        decode(source, &blob, |objects, guard| sift(objects, guard, &mut sifted))?;
        if matches!(blocks, Blocks::UntilTheWays) && !sifted.contents.ways.is_empty() {
            has_enough.store(true, Ordering::Relaxed);
        }
        lock(&joined).add(turn, block, sifted);
        Ok(())
    })?;
    Ok(std::mem::take(&mut lock(&joined).contents))
}

fn blobs<'a>(source: &'a Source, blocks: Blocks<'a>, control: &'a Control) -> Result<Blobs<'a>> {
    let report = move |read: u64| progress::report(source, read, control);
    let Some(offsets) = block_offsets(source)? else {
        let all = BlobReader::new(source.unpacked_with(report)?).enumerate();
        return Ok(Box::new(all.filter(move |(block, blob)| blocks.holds(*block) || blob.is_err())));
    };
    let mut reader = BlobReader::new_seekable(source.raw()?).map_err(|cause| source.damaged(cause))?;
    let wanted = offsets.into_iter().enumerate().filter(move |&(block, _)| blocks.holds(block));
    Ok(Box::new(wanted.map(move |(block, offset)| {
        // The passes that only complete an area would set the bar back.
        if !matches!(blocks, Blocks::These(_)) {
            report(offset);
        }
        (block, reader.blob_from_offset(ByteOffset(offset)))
    })))
}

/// Hands a block of objects to `read`, which must put each of its calls of the decoder under the guard.
fn decode(source: &Source, blob: &Blob, read: impl FnOnce(&PrimitiveBlock, &Guard)) -> Result<()> {
    let guard = Guard::default();
    if let Some(decoded) = guard.run(|| blob.decode()) {
        match decoded.map_err(|error| explain(source, &error))? {
            BlobDecode::OsmData(block) => read(&block, &guard),
            BlobDecode::OsmHeader(header) => {
                if header.required_features().iter().any(|need| need == "HistoricalInformation") {
                    return Err(source.error("this is a history file; make a snapshot of it with `osmium time-filter`"));
                }
            }
            BlobDecode::Unknown(_) => {}
        }
    }
    if guard.has_caught() { Err(source.damaged("a block is garbled")) } else { Ok(()) }
}

/// Where each block begins; none if the whole file is packed again. The decoder alone takes some files that are cut
/// short for whole ones.
pub fn block_offsets(source: &Source) -> Result<Option<Vec<u64>>> {
    use std::io::{Read, Seek};
    let mut raw = source.raw()?;
    let mut opening = [0; 15];
    if raw.read_exact(&mut opening).is_err() || &opening[6..] != b"OSMHeader" {
        return Ok(None);
    }
    raw.rewind().map_err(|cause| source.damaged(cause))?;
    let mut blocks = BlobReader::new_seekable(&mut raw).map_err(|cause| source.damaged(cause))?;
    let mut offsets = Vec::new();
    let mut end = 0;
    while let Some(block) = blocks.next_header_skip_blob() {
        let (header, _) = block.map_err(|error| explain(source, &error))?;
        if !(0..=32 << 20).contains(&header.get_blob_size()) {
            return Err(source.damaged("a block claims an impossible size"));
        }
        offsets.push(end);
        end = blocks.seek_raw(std::io::SeekFrom::Current(0)).map_err(|cause| source.damaged(cause))?;
    }
    if end == source.size { Ok(Some(offsets)) } else { Err(source.damaged("it ends in the middle of a block")) }
}

pub fn stated_bounds(source: &Source) -> Option<Bounds> {
    let stated = BlobReader::new(source.unpacked().ok()?).next()?.ok()?.to_headerblock().ok()?.bbox()?;
    let bounds = Bounds::around([xy(stated.left, stated.bottom), xy(stated.right, stated.top)]);
    let globe = Bounds { min: xy(-180.0, -90.0), max: xy(180.0, 90.0) };
    (globe.contains(bounds.min) && globe.contains(bounds.max)).then_some(bounds)
}

fn explain(source: &Source, error: &osmpbf::Error) -> Error {
    if let osmpbf::ErrorKind::Blob(BlobError::Empty) = error.kind() {
        let name = short_name(&source.path);
        return source.error(format!(
            "its blocks are compressed with LZ4 or another method that fairtrip does not read; \
             `osmium cat {name} -f pbf,pbf_compression=zlib -o converted.osm.pbf` converts it"
        ));
    }
    source.damaged(error)
}

/// The guard covers all that the decoder works out: sums of deltas, positions and the types of members. Groups,
/// ways, relations and raw tags are only stepped through.
fn sift(block: &PrimitiveBlock, guard: &Guard, sifter: &mut Sifter<'_>) {
    let strings: Vec<_> = block.raw_stringtable().iter().map(|bytes| String::from_utf8_lossy(bytes)).collect();
    let string = |index: u32| strings.get(index as usize).map_or("", |string| string.as_ref());
    let tag = |(key, value): (u32, u32)| (string(key), string(value));
    let mut tags = Vec::new();
    for group in block.groups() {
        let dense_nodes =
            group.dense_nodes().map(|node| (node.id(), [node.decimicro_lon(), node.decimicro_lat()], node.raw_tags()));
        for (number, at, raw_tags) in guard.each(dense_nodes) {
            if sifter.wants_node(number, at) {
                tags.clear();
                tags.extend(raw_tags.map(|(key, value)| tag((key as u32, value as u32))));
                sifter.batch.add_node(number, at, Tags(&tags));
            }
        }
        let nodes =
            group.nodes().map(|node| (node.id(), [node.decimicro_lon(), node.decimicro_lat()], node.raw_tags()));
        for (number, at, raw_tags) in guard.each(nodes) {
            if sifter.wants_node(number, at) {
                tags.clear();
                tags.extend(raw_tags.map(tag));
                sifter.batch.add_node(number, at, Tags(&tags));
            }
        }
        for way in group.ways() {
            let positions = way.node_locations().map(|at| [at.decimicro_lon(), at.decimicro_lat()]);
            for (number, at) in guard.each(way.refs().zip(positions)) {
                sifter.offer_bare_node(number, at);
            }
            if sifter.wants_way(way.id(), guard.each(way.refs())) {
                tags.clear();
                tags.extend(way.raw_tags().map(tag));
                sifter.batch.add_way(way.id(), guard.each(way.refs()), Tags(&tags));
            }
        }
        for relation in group.relations() {
            let members = || {
                let nodes_and_ways =
                    guard.each(relation.members()).filter(|member| member.member_type != RelMemberType::Relation);
                nodes_and_ways.map(|member| Member {
                    is_way: member.member_type == RelMemberType::Way,
                    number: member.member_id,
                    role: string(member.role_sid as u32),
                })
            };
            if sifter.wants_relation(members()) {
                tags.clear();
                tags.extend(relation.raw_tags().map(tag));
                sifter.batch.add_relation(relation.id(), members(), Tags(&tags));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::{ErrorKind, error::guarded};

    #[test]
    fn a_panic_of_ours_is_not_reported_as_a_damaged_file() {
        let source = Source::new(crate::import::HELSINKI.as_ref()).unwrap();
        let first_with_nodes = BlobReader::new(source.raw().unwrap()).nth(1).unwrap().unwrap();
        let faulty_rules = |block: &PrimitiveBlock, guard: &Guard| {
            for group in block.groups() {
                if guard.each(group.dense_nodes()).next().is_some() {
                    panic!("a bug in a rule");
                }
            }
        };
        // As a worker thread would run it.
        let error = guarded(|| decode(&source, &first_with_nodes, faulty_rules)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(error.to_string().contains("a bug in a rule"), "{error}");
        assert!(!error.to_string().contains("damaged"), "{error}");
    }
}
