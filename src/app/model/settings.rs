//! What the window remembers between runs. A missing or damaged file gives the defaults.

use crate::platform::environment;
use crate::platform::environment::Home;
use crate::platform::files;
use crate::scenario::MapFiles;
use crate::support::paths;
use crate::support::saving;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

pub const LEAST_WINDOW: [f32; 2] = [960.0, 600.0];
const MOST_RECENT: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Workspace {
    Plan,
    /// It adds the algorithms, their timeline and regions, lessons and experiments.
    Study,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub theme: Theme,
    pub window: [f32; 2],
    pub maximised: bool,
    pub recent: Vec<PathBuf>,
    /// The scenario or the map that the next start opens.
    pub last_trip: Option<PathBuf>,
    /// If that is a map, its area, its other extracts and its timetables.
    pub last_map: Option<MapFiles>,
    pub workspace: Workspace,
    pub show_places: bool,
    pub show_cheapest: bool,
    pub show_transit: bool,
    pub online_tiles: bool,
    /// With `{z}`, `{x}` and `{y}`.
    pub tile_address: String,
    pub tile_credit: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            window: [1280.0, 720.0],
            maximised: false,
            recent: Vec::new(),
            last_trip: None,
            last_map: None,
            workspace: Workspace::Plan,
            show_places: true,
            show_cheapest: true,
            show_transit: true,
            online_tiles: false,
            tile_address: "https://tile.openstreetmap.org/{z}/{x}/{y}.png".into(),
            tile_credit: crate::map::OSM_CREDIT.into(),
        }
    }
}

impl Settings {
    pub fn load(home: Option<&Home>) -> Self {
        let read = |home: &Home| {
            serde_json::from_str(&crate::support::encoding::decode(&files::read(&home.settings).ok()?)).ok()
        };
        let mut settings: Self = home.and_then(read).unwrap_or_default();
        settings.paths_mut().for_each(paths::unpack);
        settings
    }

    fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.recent.iter_mut().chain(&mut self.last_trip).chain(self.last_map.iter_mut().flat_map(MapFiles::paths_mut))
    }

    /// Settings that cannot be kept are no reason to stop anyone's work.
    pub fn save(&self, home: Option<&Home>) {
        let Some(home) = home else { return };
        let mut packed = self.clone();
        packed.paths_mut().for_each(paths::pack);
        let Ok(json) = serde_json::to_vec_pretty(&packed) else { return };
        if let Some(folder) = home.settings.parent() {
            let _ = files::make_folder(folder);
        }
        let _ = saving::save(&home.settings, &json);
    }

    pub fn window_size(&self) -> [f32; 2] {
        [0, 1].map(|axis| self.window[axis].clamp(LEAST_WINDOW[axis], 8000.0))
    }

    /// A maximised window keeps the size that it had before.
    pub fn remember_window(&mut self, size: [f32; 2], maximised: bool) {
        self.maximised = maximised;
        if !maximised {
            self.window = size;
        }
    }

    pub fn has_usable_tile_address(&self) -> bool {
        let address = self.tile_address.trim();
        (address.starts_with("https://") || address.starts_with("http://"))
            && ["{z}", "{x}", "{y}"].iter().all(|part| address.contains(part))
    }

    pub fn remember_files(&mut self, paths: &[PathBuf]) {
        self.recent.retain(|known| !paths.contains(known));
        self.recent.splice(0..0, paths.iter().cloned());
        self.recent.truncate(MOST_RECENT);
    }

    pub fn last_folder(&self) -> PathBuf {
        let recent = self.recent.first().and_then(|path| path.parent()).filter(|folder| files::is_folder(folder));
        recent.map(Path::to_owned).or_else(environment::current_folder).unwrap_or_default()
    }
}
