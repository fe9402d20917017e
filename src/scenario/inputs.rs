//! The files that a scenario is made from, which nothing that is made from it may replace.

use super::{Members, ScenarioData};
use crate::platform::files;
use crate::support::{Error, Result};
use std::path::{Path, PathBuf};

impl ScenarioData {
    pub fn inputs(&self) -> Vec<PathBuf> {
        let mut inputs: Vec<PathBuf> = self.map.clone().paths_mut().map(|path| path.clone()).collect();
        if let Members::File(list) = &self.members {
            inputs.push(list.clone());
        }
        inputs
    }
}

/// An input may be a folder, as an unpacked timetable is. Links are followed.
pub fn refuse_to_replace(inputs: &[PathBuf], output: &Path) -> Result<()> {
    let target = files::real(output);
    if files::exists(output) && inputs.iter().any(|input| target.starts_with(files::real(input))) {
        return Err(Error::file(output, "this is one of the inputs, so it is not replaced; choose another name"));
    }
    Ok(())
}
