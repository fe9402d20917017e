//! Reading and writing scenario files. In a file, paths are relative to it; in memory they are whole.

use super::{Member, Members, Scenario, ScenarioData, VERSION};
use crate::platform::files;
use crate::support::saving;
use crate::support::{Error, Result, encoding, paths, text};
use serde::de::{Deserialize, Deserializer, SeqAccess, Visitor, value::SeqAccessDeserializer};
use std::path::{Component, Path, PathBuf};

const MOST_BYTES: u64 = 16 << 20;

/// Whether `path` names data inside the program, such as `builtin:helsinki`.
pub fn is_builtin(path: &Path) -> bool {
    path.to_str().is_some_and(|path| path.starts_with("builtin:"))
}

impl Scenario {
    /// Reads a scenario file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        ScenarioData::open(path.as_ref()).map(Self)
    }

    /// Reads a scenario from text. Its paths are relative to the current folder.
    pub fn from_json(json: &str) -> Result<Self> {
        ScenarioData::from_json(json, Path::new("."))
            .map(Self)
            .map_err(|cause| Error::scenario(format!("The scenario: {cause}.")))
    }

    /// Writes the scenario file, wholly or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.0.save(path.as_ref())
    }
}

impl ScenarioData {
    pub fn open(path: &Path) -> Result<Self> {
        let bytes = files::read_first(path, MOST_BYTES + 1).map_err(|cause| Error::io(path, &cause))?;
        if bytes.len() as u64 > MOST_BYTES {
            return Err(Error::file(path, "this is too large to be a scenario; the limit is 16 MB"));
        }
        Self::from_json(&encoding::decode(&bytes), &folder_of(path)).map_err(|cause| Error::file(path, cause))
    }

    pub fn from_json(json: &str, folder: &Path) -> std::result::Result<Self, String> {
        #[derive(serde::Deserialize)]
        struct Versioned {
            version: Option<f64>,
        }
        let json = json.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        // Serde would read a list as the keys' values in order.
        if json.trim_start().starts_with('[') {
            return Err("this is a list, and a scenario is one object in braces".into());
        }
        // A newer file has keys that we do not know, and its version says why.
        if let Ok(Versioned { version: Some(version) }) = serde_json::from_str(json)
            && version != f64::from(VERSION)
        {
            let advice = if version > f64::from(VERSION) { "; it needs a newer fairtrip" } else { "" };
            return Err(format!("this has version {version}, and this fairtrip reads version {VERSION}{advice}"));
        }
        let mut reader = serde_json::Deserializer::from_str(json);
        let mut scenario: Self =
            serde_path_to_error::deserialize(&mut reader).map_err(|error| explain_json("scenario", error))?;
        reader.end().map_err(|cause| format!("there is more after the scenario: {cause}"))?;
        for path in scenario.paths_mut().filter(|path| !is_builtin(path)) {
            paths::unpack(path);
            *path = resolved(path, folder);
        }
        Ok(scenario)
    }

    /// The text of the file, with paths relative to `folder` where there is one.
    pub fn to_json(&self, folder: Option<&Path>) -> Result<String> {
        let mut scenario = self.clone();
        if let Some(folder) = folder {
            for path in scenario.paths_mut().filter(|path| !is_builtin(path)) {
                *path = relative(path, folder);
            }
        }
        scenario.paths_mut().for_each(paths::pack);
        serde_json::to_string_pretty(&scenario)
            .map(|json| json + "\n")
            .map_err(|cause| Error::scenario(format!("The scenario cannot be written: {cause}.")))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        saving::save(path, self.to_json(Some(&folder_of(path)))?.as_bytes())
    }

    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let list = if let Members::File(path) = &mut self.members { Some(path) } else { None };
        self.map.paths_mut().chain(list)
    }
}

/// `what` the file was to be.
pub fn explain_json(what: &str, error: serde_path_to_error::Error<serde_json::Error>) -> String {
    let cause =
        error.inner().to_string().replace("unknown field", "unknown key").replace("missing field", "missing key");
    match error.path().to_string() {
        _ if cause.contains("invalid escape") => format!("{cause}; in a path, write / or \\\\ for \\"),
        _ if !error.inner().is_data() => {
            format!("this is not a {what} in valid JSON: {}", text::clipped(&cause, 300))
        }
        place if place == "." => text::clipped(&cause, 400),
        place => text::clipped(&format!("in {place}, {cause}"), 400),
    }
}

pub fn folder_of(file: &Path) -> PathBuf {
    let whole = files::absolute(file);
    whole.parent().map(Path::to_owned).unwrap_or(whole)
}

fn resolved(path: &Path, folder: &Path) -> PathBuf {
    let as_written = folder.join(path);
    // Written on Windows and opened elsewhere.
    let with_slashes = folder.join(path.to_string_lossy().replace('\\', "/"));
    let whole = if files::exists(&as_written) || path.to_str().is_none() { as_written } else { with_slashes };
    files::absolute(&whole)
}

/// `path` as seen from `folder`, with forward slashes; unchanged if they share no more than the root.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    // `..` leaves the real folder, not a link to it.

    let Some((parent, name)) = path.parent().zip(path.file_name()) else { return path.to_owned() };
    let whole = files::real(parent).join(name);
    let folder = files::real(folder);
    let shared: Vec<_> = whole.components().zip(folder.components()).take_while(|(a, b)| a == b).collect();
    if !shared.iter().any(|(part, _)| matches!(part, Component::Normal(_))) {
        return path.to_owned();
    }
    let up = folder.components().skip(shared.len()).map(|_| Some(".."));
    let down = whole.components().skip(shared.len()).map(|part| part.as_os_str().to_str());
    up.chain(down).collect::<Option<Vec<_>>>().map_or_else(|| path.to_owned(), |parts| parts.join("/").into())
}

/// By hand, because an untagged enum would hide which member or key is wrong.
impl<'de> Deserialize<'de> for Members {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Members;

            fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str("members, or the path of a list of them")
            }

            fn visit_str<E>(self, path: &str) -> std::result::Result<Members, E> {
                Ok(Members::File(path.into()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> std::result::Result<Members, A::Error> {
                Vec::<Member>::deserialize(SeqAccessDeserializer::new(items)).map(Members::Listed)
            }
        }
        deserializer.deserialize_any(Either)
    }
}
