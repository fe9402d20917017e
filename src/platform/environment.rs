//! What the process is told when it starts, and where fairtrip keeps its own files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub fn arguments() -> impl Iterator<Item = OsString> {
    std::env::args_os()
}

pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

pub fn process_id() -> u32 {
    std::process::id()
}

pub fn current_folder() -> Option<PathBuf> {
    std::env::current_dir().ok()
}

/// What `~` stands for.
pub fn users_folder() -> Option<PathBuf> {
    std::env::home_dir()
}

/// The folders for caches, downloads, settings and recovery files.
#[derive(Clone, Debug)]
pub struct Home {
    pub cache: PathBuf,
    pub downloads: PathBuf,
    pub settings: PathBuf,
    pub recovery: PathBuf,
}

impl Home {
    /// Under `FAIRTRIP_HOME`, or else in the platform's usual folders.
    pub fn find() -> Option<Self> {
        if let Some(root) = std::env::var_os("FAIRTRIP_HOME").filter(|root| !root.is_empty()) {
            return Some(Self::at(Path::new(&root)));
        }
        let folders = directories::ProjectDirs::from("", "", "fairtrip")?;
        Some(Self {
            cache: folders.cache_dir().to_owned(),
            downloads: folders.data_local_dir().join("downloads"),
            settings: folders.config_dir().join("settings.json"),
            recovery: folders.data_local_dir().join("recovery"),
        })
    }

    pub fn at(root: &Path) -> Self {
        Self {
            cache: root.join("cache"),
            downloads: root.join("downloads"),
            settings: root.join("settings.json"),
            recovery: root.join("recovery"),
        }
    }
}

/// The window's toolkit takes no dropped files on Wayland.
#[cfg(feature = "window")]
pub fn can_drop_files() -> bool {
    !cfg!(target_os = "linux") || variable("WAYLAND_DISPLAY").is_none_or(|display| display.is_empty())
}
