//! One reader per format. Content decides the format, not the extension.

pub mod gtfs;
mod layout;
pub mod lists;
mod osm;
mod plane;
mod research;
mod source;

pub use plane::PLANE;
pub use source::{HELSINKI, HELSINKI_TRAMS, Source};

use crate::map::Map;
use crate::support::{Control, Error, Result, encoding, text};
use std::collections::BTreeMap;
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
    Pbf,
    Xml,
    Research(research::Format),
}

pub fn read_map(path: &Path, control: &Control) -> Result<Map> {
    if path == Path::new(PLANE) {
        return Ok(plane::map());
    }
    let source = Source::new(&research::main_file(path))?;
    match map_format(&source)? {
        Some(MapFormat::Pbf) => osm::read_pbf(&source, control),
        Some(MapFormat::Xml) => osm::read_xml(&source, control),
        Some(MapFormat::Research(format)) => research::read(&source, format, control),
        None => Err(source.error(match kind_of(path) {
            Ok(FileKind::Timetable) => "this is a zip or a folder, as timetables are, and not a map",
            Ok(FileKind::List) => "this is a list, not a map",
            _ if source.size == 0 => "the file is empty",
            _ => "this is not a map that fairtrip reads (.osm.pbf, OSM XML, .cedge, .gr, .mtx or .edges)",
        })),
    }
}

/// Every file that the map at `path` is read from.
pub fn map_files(path: &Path) -> Vec<PathBuf> {
    let main = research::main_file(path);
    research::coordinates_file(&main).into_iter().chain([main]).collect()
}

pub fn kind_of(path: &Path) -> Result<FileKind> {
    if path == Path::new(PLANE) {
        return Ok(FileKind::Map);
    }
    if path.is_dir() {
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
    if source.path.is_dir() {
        return Ok(None);
    }
    let head = head(source)?;
    if head.get(6..15) == Some(b"OSMHeader") {
        return Ok(Some(MapFormat::Pbf));
    }
    let opening = encoding::decode(&head);
    if opening.trim_start().starts_with('<') {
        return Ok((!lists::is_a_list(source, &head)).then_some(MapFormat::Xml));
    }
    if opening.starts_with("version https://git-lfs") {
        return Err(source.error("this is only a Git LFS pointer; fetch the file itself"));
    }
    Ok(research::format_of(&source.path, &opening).map(MapFormat::Research))
}

/// Counts rows that could not be used, by cause, and remembers the first of each.
#[derive(Default)]
pub struct Skipped(BTreeMap<String, (usize, String)>);

impl Skipped {
    pub fn add(&mut self, cause: &str, example: impl FnOnce() -> String) {
        match self.0.get_mut(cause) {
            Some((count, _)) => *count += 1,
            None => {
                self.0.insert(cause.to_owned(), (1, example()));
            }
        }
    }

    pub fn row(&mut self, cause: &str, row: usize) {
        self.add(cause, || format!("row {row}"));
    }

    pub fn notes(&self, file: &Path) -> Vec<String> {
        let note = |(cause, (count, first)): (&String, &(usize, String))| {
            let file = crate::support::files::short_name(file);
            let which = if *count == 1 { first.clone() } else { format!("the first is {first}") };
            format!("{file}: skipped {} {cause} ({which}).", text::count(*count, "row"))
        };
        self.0.iter().map(note).collect()
    }

    /// The error for a file of which nothing was usable.
    pub fn nothing_left(&self, file: &Path, what: &str) -> Error {
        let causes: Vec<_> = self.0.iter().map(|(cause, (_, first))| format!("; {first} is one {cause}")).collect();
        Error::file(file, format!("it holds no usable {what}{}", causes.concat()))
    }
}

#[cfg(test)]
mod tests;
