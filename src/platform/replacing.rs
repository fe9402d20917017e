//! Replaces a file wholly or not at all, by way of a draft beside it.

use super::files::{self, File, Kind};
use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const DRAFT_PREFIX: &str = ".fairtrip-";
const DRAFT_LETTERS: usize = 6;

pub fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    // Follow a link, so that its target changes and the link stays one.
    let target = files::absolute(&files::real(path));
    let old = target.metadata().ok().map(|old| old.permissions());
    if old.as_ref().is_some_and(|old| old.readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
    remove_abandoned_drafts(folder);
    // Created as any new file is, not with a temporary file's private permissions.
    let mut draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .rand_bytes(DRAFT_LETTERS)
        .make_in(folder, |path| File::create_new(path))?;
    // The system frees the lock however this process ends.
    let _ = draft.as_file().try_lock();
    if let Some(old) = old {
        draft.as_file().set_permissions(old)?;
    }
    write(draft.as_file_mut())?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}

pub fn is_a_draft(path: &Path) -> bool {
    let letters = path.file_name().and_then(|name| name.to_str()?.strip_prefix(DRAFT_PREFIX)).unwrap_or_default();
    letters.len() == DRAFT_LETTERS && letters.chars().all(|letter| letter.is_ascii_alphanumeric())
}

/// Those that a killed process has left. A folder is looked through once in a run, since a cache's is large.
fn remove_abandoned_drafts(folder: &Path) {
    static TIDIED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    // Held throughout, so that no other thread is just beginning a draft there.
    let mut tidied = TIDIED.lock().unwrap_or_else(PoisonError::into_inner);
    if !tidied.insert(folder.to_owned()) {
        return;
    }
    for path in files::list(folder) {
        if is_a_draft(&path) && is_abandoned(&path) {
            let _ = files::remove(&path);
        }
    }
}

fn is_abandoned(draft: &Path) -> bool {
    let Ok(about) = files::about(draft) else { return false };
    // Another process may have made it this instant, and not have locked it yet.
    let is_just_begun = about.bytes == 0 && about.age().is_none_or(|age| age < Duration::from_secs(1));
    about.kind == Kind::File && !is_just_begun && File::open(draft).is_ok_and(|file| file.try_lock().is_ok())
}
