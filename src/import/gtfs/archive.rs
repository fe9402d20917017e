//! The files of a feed: in a zip or a folder, at the top or in a sub-folder, alone or beside other feeds.

use crate::import::source::{Limited, ReadSeek, Source};
use crate::platform::files;
use crate::support::{Error, Result, text::listed};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_ENTRIES: usize = 10_000;
const MOST_FOLDER_DEPTH: usize = 3;
const MOST_FEEDS: usize = 50;
/// A zip in a zip is unpacked into memory.
const MOST_INNER_ZIP_BYTES: u64 = 1 << 30;

type Zip = zip::ZipArchive<BufReader<Box<dyn ReadSeek>>>;

pub struct Archive {
    source: Source,
    /// What messages call it: the file, and for one of several feeds its place in the file.
    pub name: PathBuf,
    zip: Option<Zip>,
    /// Each file's path in the zip or on the disk, by its name in lower case.
    files: BTreeMap<String, PathBuf>,
}

/// A zip or a folder, which can be opened again for each feed in it.
struct Container {
    source: Source,
    name: PathBuf,
    /// The bytes of a zip that lies within `source`.
    inner: Option<Arc<[u8]>>,
}

/// Hands `visit` each feed at `path`, at least one. A zip that holds no feed but zips is a zip of feeds.
pub fn for_each_feed(path: &Path, visit: &mut dyn FnMut(Result<Archive>) -> Result<()>) -> Result<()> {
    let outer = Container { source: Source::new(path)?, name: path.to_owned(), inner: None };
    let paths = outer.paths()?;
    let is_zip = |path: &&PathBuf| split(path).1.ends_with(".zip") && !split(path).1.starts_with("._");
    let zips: Vec<&PathBuf> = paths.iter().filter(is_zip).collect();
    if zips.is_empty() || !homes(&paths).is_empty() {
        return outer.for_each_home(&paths, visit);
    }
    outer.check_count(zips.len())?;
    for zip in zips {
        match outer.inner_zip(zip).and_then(|inner| Ok((inner.paths()?, inner))) {
            Ok((paths, inner)) => inner.for_each_home(&paths, visit)?,
            Err(error) => visit(Err(error))?,
        }
    }
    Ok(())
}

/// All that the feeds at `path` are read from.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    if !files::is_folder(path) {
        return vec![path.to_owned()];
    }
    let mut files = Vec::new();
    list_folder(path, MOST_FOLDER_DEPTH, &mut files);
    files.retain(|file| [".txt", ".geojson", ".zip"].iter().any(|ending| split(file).1.ends_with(ending)));
    files.sort();
    files
}

impl Container {
    fn open(&self) -> Result<Option<Zip>> {
        let bytes: Box<dyn ReadSeek> = match &self.inner {
            Some(bytes) => Box::new(Cursor::new(bytes.clone())),
            None if files::is_folder(&self.source.path) => return Ok(None),
            None => self.source.raw()?,
        };
        let zip = zip::ZipArchive::new(BufReader::new(bytes)).map_err(|cause| {
            Error::file(&self.name, format!("this is not a GTFS zip, or it is damaged or cut short ({cause})"))
        })?;
        if zip.decompressed_size().is_some_and(|size| size > self.source.most_unpacked().into()) {
            return Err(Error::file(&self.name, self.source.past_the_limit()));
        }
        Ok(Some(zip))
    }

    fn paths(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        match self.open()? {
            Some(zip) => paths.extend(zip.file_names().filter_map(|name| Some(PathBuf::from(name.ok()?.as_ref())))),
            None => list_folder(&self.source.path, MOST_FOLDER_DEPTH, &mut paths),
        }
        paths.sort();
        Ok(paths)
    }

    fn check_count(&self, feeds: usize) -> Result<()> {
        if feeds > MOST_FEEDS {
            return Err(Error::file(
                &self.name,
                format!("it holds {feeds} feeds, past the limit of {MOST_FEEDS}; add those that you need"),
            ));
        }
        Ok(())
    }

    fn inner_zip(&self, path: &Path) -> Result<Self> {
        let Some(mut zip) = self.open()? else {
            return Ok(Self { source: Source::new(path)?, name: path.to_owned(), inner: None });
        };
        let name = self.name_of_part(&path.to_string_lossy());
        let unreadable = |cause: &dyn Display| Error::file(&name, format!("it cannot be unpacked: {cause}"));
        let entry = zip.by_name(&path.to_string_lossy()).map_err(|cause| unreadable(&cause))?;
        let mut bytes = Vec::new();
        let mut limited = Limited { inner: entry, left: self.source.most_unpacked().min(MOST_INNER_ZIP_BYTES) };
        limited.read_to_end(&mut bytes).map_err(|cause| unreadable(&cause))?;
        Ok(Self { source: self.source.clone(), name, inner: Some(bytes.into()) })
    }

    /// With no slash in the part, so that the short name still tells the file.
    fn name_of_part(&self, part: &str) -> PathBuf {
        let mut name = self.name.clone().into_os_string();
        name.push(format!(" ({})", part.replace(['/', '\\'], " ").trim()));
        name.into()
    }

    fn for_each_home(&self, paths: &[PathBuf], visit: &mut dyn FnMut(Result<Archive>) -> Result<()>) -> Result<()> {
        let mut homes = homes(paths);
        self.check_count(homes.len())?;
        // Then the feed says which files it lacks.
        if homes.is_empty() {
            homes.push(String::new());
        }
        for home in &homes {
            let at_home = paths.iter().filter(|path| split(path).0 == *home);
            let folder = home.rsplit('/').next().unwrap_or(home);
            visit(Ok(Archive {
                source: self.source.clone(),
                name: if homes.len() > 1 { self.name_of_part(folder) } else { self.name.clone() },
                zip: self.open()?,
                files: at_home.map(|path| (split(path).1, path.clone())).collect(),
            }))?;
        }
        Ok(())
    }
}

/// A path's folder, and its name in lower case.
fn split(path: &Path) -> (String, String) {
    let whole = path.to_string_lossy().replace('\\', "/");
    let (folder, name) = whole.rsplit_once('/').unwrap_or(("", &whole));
    (folder.to_owned(), name.to_lowercase())
}

/// The topmost folders that hold a feed.
fn homes(paths: &[PathBuf]) -> Vec<String> {
    let is_core = |name: &str| matches!(name, "stops.txt" | "stop_times.txt" | "trips.txt");
    let mut homes: Vec<String> =
        paths.iter().map(|path| split(path)).filter(|(_, name)| is_core(name)).map(|(folder, _)| folder).collect();
    let depth = |folder: &String| if folder.is_empty() { 0 } else { folder.split('/').count() };
    let least = homes.iter().map(depth).min();
    homes.retain(|folder| Some(depth(folder)) == least);
    homes.sort();
    homes.dedup();
    homes
}

impl Archive {
    pub fn error(&self, cause: impl Display) -> Error {
        Error::file(&self.name, cause)
    }

    /// For its errors only.
    pub fn named_source(&self) -> Source {
        let mut source = self.source.clone();
        source.path.clone_from(&self.name);
        source
    }

    pub fn has(&self, name: &str) -> bool {
        self.files.contains_key(name)
    }

    /// Each item of `needs` lists files of which one must be there.
    pub fn require(&self, needs: &[&[&str]]) -> Result<()> {
        let missing = needs.iter().filter(|names| !names.iter().any(|name| self.has(name)));
        match missing.map(|names| listed(names, "or")).collect::<Vec<_>>().as_slice() {
            [] => Ok(()),
            missing => {
                Err(self.error(format!("this is not a whole GTFS feed: it has no {}", listed(missing, "and no"))))
            }
        }
    }

    pub fn file(&mut self, name: &str) -> Result<Option<Box<dyn Read + '_>>> {
        let Some(path) = self.files.get(name) else { return Ok(None) };
        let Some(zip) = &mut self.zip else { return Ok(Some(Box::new(Source::new(path)?.raw()?))) };
        let entry = zip
            .by_name(&path.to_string_lossy())
            .map_err(|cause| Error::file(&self.name, format!("{name} cannot be unpacked: {cause}")))?;
        // The sizes in a zip are only claims.
        Ok(Some(Box::new(Limited { inner: entry, left: self.source.most_unpacked() })))
    }
}

fn list_folder(folder: &Path, depth: usize, paths: &mut Vec<PathBuf>) {
    let (folders, others): (Vec<_>, Vec<_>) =
        files::list(folder).take(MOST_ENTRIES).partition(|path| files::is_folder(path));
    paths.extend(others);
    for inner in folders {
        if depth > 0 && paths.len() < MOST_ENTRIES {
            list_folder(&inner, depth - 1, paths);
        }
    }
}
