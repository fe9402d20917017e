//! The system's file dialog, which blocks its thread until it is answered.

use super::task::Task;
use std::path::PathBuf;
use std::task::Waker;

const OPENED: [(&str, &[&str]); 4] = [
    ("Maps", &["pbf", "osm", "gz", "bz2", "xml", "cedge", "gr", "mtx", "edges"]),
    ("Timetables (GTFS)", &["zip"]),
    ("Lists of places or members", &["csv", "tsv", "txt", "xlsx", "ods", "geojson", "kml", "kmz", "gpx"]),
    ("Scenarios and lessons", &["json"]),
];

pub enum Asking {
    WhatToOpen,
    WhereOneFileIs,
    WhereToSave { name: String, extension: &'static str },
}

/// A blank dialog whose parent is our window, so that it opens in front of that.
pub struct SystemDialogs(pub rfd::FileDialog);

impl SystemDialogs {
    /// No path comes if it is cancelled or absent.
    pub fn start(&self, waker: &Waker, folder: PathBuf, asking: Asking) -> Task<Vec<PathBuf>> {
        let dialog = self.0.clone().set_directory(folder);
        Task::once(waker, move |_| {
            Ok(match asking {
                Asking::WhatToOpen => with_filters(dialog).pick_files().unwrap_or_default(),
                Asking::WhereOneFileIs => Vec::from_iter(with_filters(dialog).pick_file()),
                Asking::WhereToSave { name, extension } => {
                    let dialog = dialog.add_filter(extension.to_uppercase(), &[extension]);
                    Vec::from_iter(dialog.set_file_name(name).save_file())
                }
            })
        })
    }
}

fn with_filters(mut dialog: rfd::FileDialog) -> rfd::FileDialog {
    let all: Vec<&str> = OPENED.iter().flat_map(|(_, extensions)| extensions.iter().copied()).collect();
    dialog = dialog.add_filter("All that fairtrip opens", &all);
    for (name, extensions) in OPENED {
        dialog = dialog.add_filter(name, extensions);
    }
    // Content decides a file's format, not its name.
    dialog.add_filter("All files", &["*"])
}
