//! `.osm.pbf`: blocks are read in turn and decoded in parallel.

use super::batch::{Batch, Member};
use super::progress;
use super::sieve::{Blocks, Contents, Sieve, Sifter};
use super::tags::Tags;
use crate::geometry::{Bounds, xy};
use crate::import::Source;
use crate::support::{Control, Error, ErrorKind, Result, error::guarded, files::short_name, lock};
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
        let sifted = decode(source, &blob.map_err(|error| explain(source, &error))?, sieve)?;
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

fn decode<'a>(source: &Source, blob: &Blob, sieve: Sieve<'a>) -> Result<Sifter<'a>> {
    // The decoder trusts the numbers in a block, so a damaged one can make it panic.
    let sifted = guarded(|| match blob.decode().map_err(|error| explain(source, &error))? {
        BlobDecode::OsmData(block) => Ok(sift(&block, sieve)),
        BlobDecode::OsmHeader(header)
            if header.required_features().iter().any(|need| need == "HistoricalInformation") =>
        {
            Err(source.error("this is a history file; make a snapshot of it with `osmium time-filter`"))
        }
        _ => Ok(Sifter::new(sieve)),
    });
    sifted
        .map_err(|error| if error.kind() == ErrorKind::Internal { source.damaged("a block is garbled") } else { error })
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

fn sift<'a>(block: &PrimitiveBlock, sieve: Sieve<'a>) -> Sifter<'a> {
    let strings: Vec<_> = block.raw_stringtable().iter().map(|bytes| String::from_utf8_lossy(bytes)).collect();
    let string = |index: u32| strings.get(index as usize).map_or("", |string| string.as_ref());
    let tag = |(key, value): (u32, u32)| (string(key), string(value));
    let mut sifter = Sifter::new(sieve);
    let mut tags = Vec::new();
    for group in block.groups() {
        for node in group.dense_nodes() {
            let at = [node.decimicro_lon(), node.decimicro_lat()];
            if sifter.wants_node(node.id(), at) {
                tags.clear();
                tags.extend(node.raw_tags().map(|(key, value)| tag((key as u32, value as u32))));
                sifter.batch.add_node(node.id(), at, Tags(&tags));
            }
        }
        for node in group.nodes() {
            let at = [node.decimicro_lon(), node.decimicro_lat()];
            if sifter.wants_node(node.id(), at) {
                tags.clear();
                tags.extend(node.raw_tags().map(tag));
                sifter.batch.add_node(node.id(), at, Tags(&tags));
            }
        }
        for way in group.ways() {
            for (number, at) in way.refs().zip(way.node_locations()) {
                sifter.offer_bare_node(number, [at.decimicro_lon(), at.decimicro_lat()]);
            }
            if sifter.wants_way(way.id(), way.refs()) {
                tags.clear();
                tags.extend(way.raw_tags().map(tag));
                sifter.batch.add_way(way.id(), way.refs(), Tags(&tags));
            }
        }
        for relation in group.relations() {
            let members = || {
                relation.members().filter(|member| member.member_type != RelMemberType::Relation).map(|member| Member {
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
    sifter
}
