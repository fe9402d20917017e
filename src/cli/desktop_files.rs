//! `fairtrip desktop-files`, for packages: the man pages, the shells' completions and the icon.

use crate::draw::icon;
use crate::platform::files;
use crate::support::saving;
use crate::support::{Error, Result};
use clap_complete::Shell;
use std::path::Path;

pub fn write(mut command: clap::Command, folder: &Path) -> Result<()> {
    let unwritten = |cause: std::io::Error| Error::io(folder, &cause);
    files::make_folder(folder).map_err(unwritten)?;
    clap_mangen::generate_to(command.clone(), folder).map_err(unwritten)?;
    for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
        clap_complete::generate_to(shell, &mut command, "fairtrip", folder).map_err(unwritten)?;
    }
    saving::save(&folder.join("fairtrip.png"), &icon::png().ok_or_else(|| Error::internal("the icon is not drawn"))?)
}
