//! Reads one area out of a file, in memory that grows with the area alone.
//!
//! A file that has its nodes before its ways is decoded once, but for the few blocks that complete what crosses the
//! area's edge. Lines end a little past the edge; outlines, coasts, ferries and multipolygons are whole.

use super::batch::{Batch, Way};
use super::file::File;
use super::memory;
use super::sieve::{Blocks, Contents, Numbers, Sieve, Window};
use crate::map::Kind;
use crate::scenario::Area;
use crate::support::{Control, Result};
use std::collections::BTreeMap;

/// Nodes so near the area are kept on sight, since most of what crosses its edge needs no others.
const MARGIN_KM: f64 = 0.25;

struct Cutter<'a> {
    file: &'a File,
    control: &'a Control,
    batch: Batch,
    contents: BTreeMap<usize, Contents>,
}

pub fn cut(file: &File, area: Area, control: &Control) -> Result<Batch> {
    let mut cutter = Cutter { file, control, batch: Batch::default(), contents: BTreeMap::new() };
    let inside = cutter.take_nodes_and_ways(area)?;

    let ways: Numbers = cutter.batch.ways.iter().map(|way| way.number).collect();
    cutter.take(Sieve::RelationsOf(&ways), |contents| contents.has_relations)?;

    let members = || {
        let outlines = cutter.batch.multipolygons.iter().map(|multipolygon| &multipolygon.ways);
        let boundaries = cutter.batch.address_parts.boundaries.iter().map(|boundary| &boundary.ways);
        outlines.chain(boundaries).chain(cutter.batch.ferry_routes.iter().map(|route| &route.ways)).flatten().copied()
    };
    let in_relations: Numbers = members().collect();
    let missing = ascending(members().filter(|&way| !ways.contains(way)));
    cutter.take(Sieve::Ways(&missing.iter().copied().collect()), |contents| contents.ways.holds_any(&missing))?;

    let known: Numbers = cutter.batch.nodes.iter().map(|node| node.number).collect();
    let needed = |way| nodes_needed(&cutter.batch, way, &inside, &in_relations);
    let missing = ascending(cutter.batch.ways.iter().flat_map(needed).filter(|&node| !known.contains(node)));
    cutter.take(Sieve::Nodes(&missing.iter().copied().collect()), |contents| contents.nodes.holds_any(&missing))?;
    Ok(cutter.batch)
}

impl Cutter<'_> {
    /// Returns the nodes that are in the area itself.
    fn take_nodes_and_ways(&mut self, area: Area) -> Result<Numbers> {
        let Self { file, control, batch, contents } = self;
        let window = Window::new(area.bounds());
        let near = Window::new(Area { km: area.km + MARGIN_KM, ..area }.bounds());
        contents.extend(file.scan(Blocks::UntilTheWays, Sieve::NodesIn(near), batch, control)?);
        memory::check_area_fits(&file.source, batch.nodes.len())?;
        let first_with_ways = contents.iter().find(|(_, contents)| !contents.ways.is_empty()).map(|(&block, _)| block);
        let blocks = Blocks::From(first_with_ways.unwrap_or(usize::MAX));
        let inside_of = |batch: &Batch| -> Numbers {
            batch.nodes.iter().filter(|node| window.contains(node.at)).map(|node| node.number).collect()
        };
        let mut inside = inside_of(batch);
        let mut rest = Batch::default();
        contents.extend(file.scan(blocks, Sieve::WaysThrough(&inside, near), &mut rest, control)?);
        let had_late_nodes = rest.nodes.iter().any(|node| window.contains(node.at) && !inside.contains(node.number));
        batch.append(rest);
        if had_late_nodes {
            // What this finds again is dropped later, as the objects that two files share are.
            inside = inside_of(batch);
            file.scan(blocks, Sieve::WaysThrough(&inside, near), batch, control)?;
        }
        Ok(inside)
    }

    fn take(&mut self, sieve: Sieve<'_>, may_have_it: impl Fn(&Contents) -> bool) -> Result<()> {
        let blocks: Vec<usize> =
            self.contents.iter().filter(|(_, contents)| may_have_it(contents)).map(|(&block, _)| block).collect();
        if !blocks.is_empty() {
            self.file.scan(Blocks::These(&blocks), sieve, &mut self.batch, self.control)?;
        }
        Ok(())
    }
}

fn nodes_needed(batch: &Batch, way: &Way, inside: &Numbers, in_relations: &Numbers) -> Vec<i64> {
    let refs = &batch.refs[way.nodes.start as usize..way.nodes.end as usize];
    // A ferry's speed follows from its whole length.
    let must_be_whole = way.kind == Some(Kind::Sea) || way.ferry_seconds().is_some() || refs.first() == refs.last();
    if must_be_whole || in_relations.contains(way.number) {
        return refs.to_vec();
    }
    let crossings = refs.windows(2).filter(|ends| inside.contains(ends[0]) != inside.contains(ends[1]));
    crossings.flatten().copied().collect()
}

fn ascending(numbers: impl Iterator<Item = i64>) -> Vec<i64> {
    let mut numbers: Vec<i64> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
