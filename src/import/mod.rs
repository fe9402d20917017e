//! One reader per format. Content decides the format, not the extension.

pub mod gtfs;
mod layout;
pub mod lists;
mod osm;
mod plane;
mod research;
mod skipped;
mod source;

pub use plane::PLANE;
pub use skipped::Skipped;
pub use source::{HELSINKI, HELSINKI_TRAMS, Source};

use crate::geometry::Bounds;
use crate::map::Map;
use crate::platform::files;
use crate::scenario::{Area, NetworkFiles};
use crate::support::{Control, Error, Result, encoding};
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Map,
    Timetable,
    List,
    Scenario,
}

enum MapFormat {
    Osm(osm::Format),
    Research(research::Format),
}

/// Of OpenStreetMap files, only the `area`, if there is one.
pub fn read_map(files: &NetworkFiles, area: Option<Area>, control: &Control) -> Result<Map> {
    let is_plain = files.all().len() == 1 && area.is_none();
    if is_plain && files.first() == Path::new(PLANE) {
        return Ok(plane::map());
    }
    let mut extracts = Vec::new();
    for path in files.all() {
        let source = Source::new(&research::main_file(path))?;
        match map_format(&source)? {
            Some(MapFormat::Osm(format)) => extracts.push(osm::File { source, format }),
            Some(MapFormat::Research(format)) if is_plain => return research::read(&source, format, control),
            Some(MapFormat::Research(_)) => {
                return Err(source.error("a research network cannot be cut to an area, or joined with other maps"));
            }
            None => return Err(not_a_map(&source)),
        }
    }
    osm::read(&extracts, area, control)
}

/// Whether the whole of these files would fit the memory, by their sizes. Any other fault is left to [`read_map`].
pub fn check_it_fits(files: &NetworkFiles) -> Result<()> {
    let extract = |path: &PathBuf| {
        let source = Source::new(path).ok()?;
        let Some(MapFormat::Osm(format)) = map_format(&source).ok()? else { return None };
        Some(osm::File { source, format })
    };
    osm::check_files_fit(&files.all().iter().filter_map(extract).collect::<Vec<_>>())
}

fn not_a_map(source: &Source) -> Error {
    source.error(match kind_of(&source.path) {
        Ok(FileKind::Timetable) => "this is a zip or a folder, as timetables are, and not a map",
        Ok(FileKind::List) => "this is a list, not a map",
        _ if source.size == 0 => "the file is empty",
        _ => "this is not a map that fairtrip reads (.osm.pbf, OSM XML, .cedge, .gr, .mtx or .edges)",
    })
}

/// Fails unless `path` is a whole `.osm.pbf`, as far as can be told without reading its objects.
pub fn check_pbf(path: &Path) -> Result<()> {
    let source = Source::new(path)?;
    match map_format(&source)? {
        Some(MapFormat::Osm(osm::Format::Pbf)) => osm::block_offsets(&source).map(drop),
        _ => Err(source.error("this is not an OpenStreetMap extract")),
    }
}

/// What the header of a `.osm.pbf` says that it covers.
pub fn stated_bounds(path: &Path) -> Option<Bounds> {
    osm::stated_bounds(&Source::new(path).ok()?)
}

/// Every file that a map is read from.
pub fn map_files(files: &NetworkFiles) -> Vec<PathBuf> {
    let with_coordinates = |path: &PathBuf| {
        let main = research::main_file(path);
        research::coordinates_file(&main).into_iter().chain([main])
    };
    files.all().iter().flat_map(with_coordinates).collect()
}

pub fn kind_of(path: &Path) -> Result<FileKind> {
    if path == Path::new(PLANE) {
        return Ok(FileKind::Map);
    }
    if files::is_folder(path) {
        return Ok(FileKind::Timetable);
    }
    let source = Source::new(&research::main_file(path))?;
    let head = head(&source)?;
    let opening = encoding::decode(&head);
    if head.starts_with(b"PK") && head.get(2).is_some_and(|&byte| byte < 8) {
        Ok(if lists::is_a_list(&source, &head) { FileKind::List } else { FileKind::Timetable })
    } else if map_format(&source)?.is_some() {
        Ok(FileKind::Map)
    } else if lists::is_a_list(&source, &head) {
        Ok(FileKind::List)
    } else if opening.trim_start().starts_with('{') {
        Ok(FileKind::Scenario)
    } else if source.size == 0 {
        Err(source.error("the file is empty"))
    } else {
        Err(source.error(
            "this is not a map, timetable or scenario that fairtrip reads, nor a list with the headings of \
             places (category, lat, lon) or of members (name, address)",
        ))
    }
}

fn head(source: &Source) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    source.unpacked()?.take(32 << 10).read_to_end(&mut head).map_err(|cause| source.damaged(cause))?;
    Ok(head)
}

fn map_format(source: &Source) -> Result<Option<MapFormat>> {
    if files::is_folder(&source.path) {
        return Ok(None);
    }
    let head = head(source)?;
    if head.get(6..15) == Some(b"OSMHeader") {
        return Ok(Some(MapFormat::Osm(osm::Format::Pbf)));
    }
    let opening = encoding::decode(&head);
    if opening.trim_start().starts_with('<') {
        return Ok((!lists::is_a_list(source, &head)).then_some(MapFormat::Osm(osm::Format::Xml)));
    }
    if opening.starts_with("version https://git-lfs") {
        return Err(source.error("this is only a Git LFS pointer; fetch the file itself"));
    }
    Ok(research::format_of(&source.path, &opening).map(MapFormat::Research))
}

#[cfg(test)]
mod tests;
