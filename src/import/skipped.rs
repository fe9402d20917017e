//! What a reader had to leave out.

use crate::support::{Error, text};
use std::collections::BTreeMap;
use std::path::Path;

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
            let file = crate::support::paths::short_name(file);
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
