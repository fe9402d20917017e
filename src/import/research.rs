//! Research networks: `.cedge` with `.cnode`, DIMACS `.gr` with `.co`, Matrix Market and `.edges`.

use super::{Skipped, Source, layout};
use crate::geometry::{Bounds, Frame, Surface, xy};
use crate::map::{Link, Map, Network, NodeId, OSM_CREDIT, Research, Scenery, world_grid};
use crate::scenario::Position;
use crate::support::{Control, Result, encoding, paths::short_name, text};
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 4 << 30;
/// A header may declare nodes that no link names, but only so many: its count could be forged.
const MOST_UNLINKED_NODES: usize = 100_000;
/// Each file of links, and its file of coordinates.
const PAIRS: [(&str, &str); 2] = [(".cedge", ".cnode"), (".gr", ".co")];
const ENDINGS: [&str; 4] = ["", ".gz", ".txt", ".txt.gz"];

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Cedge,
    Dimacs,
    MatrixMarket,
    Edges,
}

/// The file beside `path` that has the extension `to` where `path` has `from`.
fn sibling(path: &Path, from: &str, to: &str) -> Option<PathBuf> {
    let name = short_name(path);
    let stem = ENDINGS.iter().find_map(|ending| name.strip_suffix(&format!("{from}{ending}")))?;
    ENDINGS
        .iter()
        .map(|ending| path.with_file_name(format!("{stem}{to}{ending}")))
        .find(|path| Source::new(path).is_ok())
}

/// The file of links, when a person has opened the file of coordinates.
pub fn main_file(path: &Path) -> PathBuf {
    PAIRS.iter().find_map(|(links, coordinates)| sibling(path, coordinates, links)).unwrap_or_else(|| path.to_owned())
}

pub fn coordinates_file(path: &Path) -> Option<PathBuf> {
    PAIRS.iter().find_map(|(links, coordinates)| sibling(path, links, coordinates))
}

pub fn format_of(path: &Path, opening: &str) -> Option<Format> {
    let named =
        |extension: &str| ENDINGS.iter().any(|ending| short_name(path).ends_with(&format!("{extension}{ending}")));
    if opening.to_lowercase().trim_start_matches('%').starts_with("matrixmarket") {
        return Some(Format::MatrixMarket);
    }
    if opening.lines().any(|line| line.split_whitespace().take(2).eq(["p", "sp"])) {
        return Some(Format::Dimacs);
    }
    // Bare rows of numbers could be anything, so here the name decides.
    let by_name =
        [(".cedge", Format::Cedge), (".gr", Format::Dimacs), (".mtx", Format::MatrixMarket), (".edges", Format::Edges)];
    by_name.into_iter().find(|(extension, _)| named(extension)).map(|(_, format)| format)
}

/// The first few words of a line, without allocating.
struct Row<'a> {
    number: usize,
    words: [&'a str; 5],
    count: usize,
}

fn rows(content: &str) -> impl Iterator<Item = Row<'_>> {
    let ending = if content.contains('\n') { '\n' } else { '\r' };
    content.split(ending).enumerate().filter_map(|(index, line)| {
        let mut row = Row { number: index + 1, words: [""; 5], count: 0 };
        let mut add = |word| {
            row.words[row.count.min(4)] = word;
            row.count += 1;
        };
        if line.contains(',') && !line.trim().replace(", ", ",").contains([' ', '\t']) {
            line.split(',').map(str::trim).for_each(&mut add);
        } else {
            line.split_ascii_whitespace().for_each(&mut add);
        }
        (row.count > 0 && !row.words[0].starts_with(['%', '#']) && row.words[0] != "c").then_some(row)
    })
}

struct Links {
    links: Vec<([i64; 2], f64)>,
    directed: bool,
    declared_nodes: usize,
}

fn read_links(
    source: &Source,
    content: &str,
    format: Format,
    skipped: &mut Skipped,
    control: &Control,
) -> Result<Links> {
    let banner = text::clipped(content.lines().next().unwrap_or(""), 200).to_lowercase();
    let directed = match format {
        Format::Cedge => false,
        Format::Dimacs => true,
        Format::MatrixMarket => banner.contains("general"),
        Format::Edges => {
            content.lines().take_while(|line| line.starts_with(['%', '#'])).any(|line| line.contains("asym"))
        }
    };
    if format == Format::MatrixMarket && banner.contains("array") {
        return Err(source.error("this is a dense matrix; a network needs the coordinate format"));
    }
    let mut links = Vec::new();
    let mut declared = None;
    let mut seen = 0;
    for (index, row) in rows(content).enumerate() {
        control.check_at(index)?;
        let counts = |nodes: usize, links: usize| {
            Some((row.words[nodes].parse::<usize>().ok()?, row.words[links].parse::<usize>().ok()?))
        };
        let [from, to, weight] = match format {
            Format::Dimacs if row.words[0] == "p" => {
                declared = counts(2, 3);
                continue;
            }
            Format::MatrixMarket if index == 0 => {
                declared = counts(0, 2);
                continue;
            }
            Format::Edges if index == 0 && is_size_line(&row, content) => continue,
            Format::Dimacs | Format::Cedge => {
                [row.words[1], row.words[2], if row.count > 3 { row.words[3] } else { "none" }]
            }
            Format::MatrixMarket | Format::Edges => {
                [row.words[0], row.words[1], if row.count > 2 { row.words[2] } else { "1" }]
            }
        };
        seen += 1;
        match (from.parse(), to.parse(), weight.parse::<f64>()) {
            (Ok(from), Ok(to), Ok(weight)) if (0.0..f64::INFINITY).contains(&weight) => {
                links.push(([from, to], weight))
            }
            (Ok(_), Ok(_), Ok(_)) => {
                return Err(source.error(format!(
                    "line {} has the weight {weight}; a weight cannot be negative or endless",
                    row.number
                )));
            }
            _ => skipped.row("without two nodes and a weight", row.number),
        }
    }
    if let Some((_, promised)) = declared.filter(|&(_, promised)| promised > seen) {
        return Err(source.damaged(format!("it declares {promised} links and holds {seen}")));
    }
    Ok(Links { links, directed, declared_nodes: declared.map_or(0, |(nodes, _)| nodes) })
}

/// Whether the first row of an `.edges` file counts the links and nodes of the rest.
fn is_size_line(first: &Row<'_>, content: &str) -> bool {
    let Ok(sizes) = first.words[..3].iter().map(|word| word.parse()).collect::<std::result::Result<Vec<i64>, _>>()
    else {
        return false;
    };
    let mut links = 0;
    let mut highest = 0;
    let mut weighted = false;
    for row in rows(content).skip(1) {
        links += 1;
        weighted |= row.count > 2;
        highest = row.words[..2].iter().filter_map(|word| word.parse().ok()).fold(highest, i64::max);
    }
    let counts = |links_at: usize, nodes: [usize; 2]| {
        sizes[links_at] == links && sizes[nodes[0]] == sizes[nodes[1]] && sizes[nodes[0]] >= highest
    };
    first.count == 3 && links > 0 && (!weighted || counts(0, [1, 2]) || counts(2, [0, 1]))
}

type Coordinates = Vec<(i64, [f64; 2])>;

fn read_coordinates(path: &Path) -> Result<(Coordinates, Vec<String>)> {
    let bytes = Source::new(path)?.bytes(MOST_BYTES)?;
    let mut nodes = Vec::new();
    let mut skipped = Skipped::default();
    for row in rows(&encoding::decode(&bytes)).filter(|row| row.words[0] != "p") {
        let words = &row.words[usize::from(row.words[0] == "v")..];
        let coordinate = |word: &str| word.parse::<f64>().ok().filter(|value| value.abs() <= Position::FARTHEST);
        match (words[0].parse(), coordinate(words[1]), coordinate(words[2])) {
            (Ok(number), Some(x), Some(y)) => nodes.push((number, [x, y])),
            _ => skipped.row("without a node and two coordinates", row.number),
        }
    }
    if nodes.is_empty() {
        return Err(skipped.nothing_left(path, "nodes"));
    }
    nodes.sort_by_key(|&(number, _)| number);
    nodes.dedup_by_key(|(number, _)| *number);
    Ok((nodes, skipped.notes(path)))
}

pub fn read(source: &Source, format: Format, control: &Control) -> Result<Map> {
    control.stage("Reading the network")?;
    let bytes = source.bytes(MOST_BYTES)?;
    let content = encoding::decode(&bytes);
    let mut skipped = Skipped::default();
    let beside = coordinates_file(&source.path);
    let (read, coordinates) = rayon::join(
        || read_links(source, &content, format, &mut skipped, control),
        || beside.as_deref().map(read_coordinates).transpose(),
    );
    let Links { links, directed, declared_nodes } = read?;
    let coordinates = coordinates?;
    if links.is_empty() {
        return Err(skipped.nothing_left(&source.path, "links"));
    }
    let mut notes = skipped.notes(&source.path);
    let (numbers, points): (Vec<i64>, Option<Vec<[f64; 2]>>) = match coordinates {
        Some((nodes, more)) => {
            notes.extend(more);
            let (numbers, points) = nodes.into_iter().unzip();
            (numbers, Some(points))
        }
        None => {
            if format == Format::Cedge {
                notes.push(format!(
                    "{}: no .cnode file lies beside it, so it has no coordinates.",
                    short_name(&source.path)
                ));
            }
            let declared = 1..=declared_nodes.min(2 * links.len() + MOST_UNLINKED_NODES) as i64;
            let mut numbers: Vec<i64> = links.iter().flat_map(|&(ends, _)| ends).chain(declared).collect();
            numbers.sort_unstable();
            numbers.dedup();
            (numbers, None)
        }
    };
    let node = |number: i64| {
        let guess = number.wrapping_sub(numbers[0]) as usize;
        let found = if numbers.get(guess) == Some(&number) { Ok(guess) } else { numbers.binary_search(&number) };
        found.map(NodeId::new).map_err(|_| {
            let beside = beside.as_deref().map(short_name).unwrap_or_default();
            source.error(format!("a link names the node {number}, which {beside} does not have; is that file whole?"))
        })
    };
    let link = |([from, to], weight): ([i64; 2], f64)| Ok(Link { ends: [node(from)?, node(to)?], weight });
    let links = links.into_iter().map(link).collect::<Result<Vec<_>>>()?;
    let has_coordinates = points.is_some();
    let points = points.map_or_else(|| layout::arrange(numbers.len(), &links, control), Ok)?;
    let bounds = Bounds::around(points.iter().map(|&[x, y]| xy(x, y)));
    let frame = Frame { surface: if has_coordinates { surface_of(bounds, format) } else { Surface::Layout }, bounds };
    control.stage("Drawing the network")?;
    let drawn: Vec<_> = points.iter().map(|&[x, y]| world_grid(frame.world_from_map(xy(x, y)))).collect();
    let scenery = Scenery::of_links(links.iter().map(|link| link.ends.map(|end| drawn[end.index()])).collect());
    let from_osm = content.lines().take(10).any(|line| line.contains("OpenStreetMap"));
    let credit = match short_name(&source.path) {
        _ if from_osm => OSM_CREDIT.to_owned(),
        name if name.starts_with("builtin:") => "Invented map".to_owned(),
        name => format!("Network: {name}"),
    };
    let network = Network::Research(Research::new(numbers, points, links, directed));
    Ok(Map { frame, network, places: Default::default(), scenery, gazetteer: Default::default(), credit, notes })
}

/// Degrees (millionths, in DIMACS) if the extent fits the globe. A made-up plane starts near its origin.
fn surface_of(bounds: Bounds, format: Format) -> Surface {
    let per_unit = if format == Format::Dimacs { 1e-6 } else { 1.0 };
    let degrees = Bounds { min: bounds.min * per_unit, max: bounds.max * per_unit };
    let globe = Bounds::from([-180.0, -85.0, 180.0, 85.0]);
    let away_from_origin = degrees.distance_to(xy(0.0, 0.0)) > degrees.longer_side().max(5.0) / 2.0;
    if globe.contains(degrees.min) && globe.contains(degrees.max) && away_from_origin {
        Surface::Degrees { per_unit }
    } else {
        Surface::Plane
    }
}
