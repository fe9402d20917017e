//! Lists of places and of members, as people save them from a spreadsheet or a map.

mod contents;
mod formats;
mod headings;
mod members;
mod places;
mod row;
mod shapes;
mod table;

pub use formats::is_a_list;
pub use headings::{Column, End, Part};
pub use members::mode_in_words;
pub use places::ListedPlace;

use super::Skipped;
use crate::scenario::{Member, Renaming};
use crate::support::text::{clipped, listed};
use crate::support::{Error, Result, paths::short_name};
use std::path::{Path, PathBuf};
use table::{Columns, Table};

const MOST_NAMED_COLUMNS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    Members,
    Places,
}

pub struct List<T> {
    pub items: Vec<T>,
    /// What was skipped or ignored.
    pub notes: Vec<String>,
}

/// A list that is read, and not yet taken as members or as places.
pub struct ListFile {
    pub path: PathBuf,
    table: Table,
}

pub struct ColumnSummary {
    pub heading: String,
    /// None if it is ignored.
    pub meaning: Option<Column>,
    pub first_cell: String,
}

impl ListFile {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), table: formats::read(path)? })
    }

    /// None if its headings would suit either.
    pub fn kind(&self) -> Option<ListKind> {
        let columns = Columns::of(&self.table, &Renaming::new());
        let has_any = |wanted: &[Column]| wanted.iter().any(|&column| columns.has(column));
        let is_categorised = has_any(&[Column::Category, Column::Tag, Column::Folder]);
        if is_categorised && columns.has_position(End::Only) {
            Some(ListKind::Places)
        } else if columns.has_position(End::From)
            || columns.has_position(End::To)
            || has_any(&[Column::Mode, Column::Errands])
            || !is_categorised
                && !has_any(&[Column::Hours, Column::Website])
                && self.meanings(ListKind::Members, &Renaming::new()).0.has(Column::Mode)
        {
            Some(ListKind::Members)
        } else {
            (is_categorised || has_any(&[Column::Hours, Column::Website])).then_some(ListKind::Places)
        }
    }

    pub fn places(&self, renaming: &Renaming) -> Result<List<ListedPlace>> {
        let name = short_name(&self.path);
        self.list(ListKind::Places, renaming, |columns, skipped| {
            places::read(&self.table, columns, name.trim_start_matches("builtin:"), skipped)
        })
    }

    pub fn members(&self, renaming: &Renaming) -> Result<List<Member>> {
        self.refuse_a_projection()?;
        self.list(ListKind::Members, renaming, |columns, skipped| members::read(&self.table, columns, skipped))
    }

    /// For a map on the globe, which needs degrees.
    pub fn refuse_a_projection(&self) -> Result<()> {
        let Some(name) = &self.table.projection else { return Ok(()) };
        Err(Error::file(
            &self.path,
            format!("it is in the projection {}; save it in WGS 84 (EPSG:4326)", clipped(name, 80)),
        ))
    }

    /// With a remark on each column that is known by its cells.
    fn meanings(&self, kind: ListKind, renaming: &Renaming) -> (Columns, Vec<String>) {
        match kind {
            ListKind::Members => contents::members_columns(&self.table, renaming),
            ListKind::Places => (Columns::of(&self.table, renaming), Vec::new()),
        }
    }

    /// Those that hold anything.
    pub fn columns(&self, kind: ListKind, renaming: &Renaming) -> Vec<ColumnSummary> {
        let (columns, _) = self.meanings(kind, renaming);
        let is_used = |&column: &Column| match kind {
            ListKind::Members => members::uses(column, &columns),
            ListKind::Places => places::uses(column),
        };
        // Of two that mean the same, the second is read only where the first is empty.
        let is_hidden = |index: usize, column: Column| {
            let better: Vec<usize> = columns.indices(column).take_while(|&other| other != index).collect();
            let mut filled = self.table.records.iter().filter(|record| !record.cell(index).is_empty());
            column != Column::Tag && filled.all(|record| better.iter().any(|&other| !record.cell(other).is_empty()))
        };
        let summary = |(index, heading): (usize, &String)| {
            Some(ColumnSummary {
                first_cell: self.table.cells_of(index).next()?.to_owned(),
                meaning: columns.meaning(index).filter(is_used).filter(|&column| !is_hidden(index, column)),
                heading: heading.clone(),
            })
        };
        self.table.headings.iter().enumerate().filter_map(summary).collect()
    }

    fn list<T>(
        &self,
        kind: ListKind,
        renaming: &Renaming,
        read: impl FnOnce(&Columns, &mut Skipped) -> std::result::Result<Vec<T>, String>,
    ) -> Result<List<T>> {
        let mut skipped = Skipped::default();
        let (columns, inferred) = self.meanings(kind, renaming);
        let items = read(&columns, &mut skipped).map_err(|cause| Error::file(&self.path, cause))?;
        if items.is_empty() {
            return Err(skipped.nothing_left(&self.path, if kind == ListKind::Members { "members" } else { "places" }));
        }
        let remarks = self.table.remarks.iter().cloned().chain(inferred).chain(self.ignored_columns(kind, renaming));
        let mut notes = skipped.notes(&self.path);
        notes.extend(remarks.map(|remark| format!("{}: {remark}.", short_name(&self.path))));
        Ok(List { items, notes })
    }

    /// A column that `renaming` leaves out needs no warning.
    fn ignored_columns(&self, kind: ListKind, renaming: &Renaming) -> Option<String> {
        let mut ignored = self.columns(kind, renaming);
        ignored.retain(|column| column.meaning.is_none() && !renaming.contains_key(&column.heading));
        let name = |column: &ColumnSummary| match column.heading.as_str() {
            "" => format!("with \"{}\" and no heading", clipped(&column.first_cell, 20)),
            heading => format!("\"{}\"", clipped(heading, 30)),
        };
        let mut names: Vec<String> = ignored.iter().take(MOST_NAMED_COLUMNS).map(name).collect();
        if ignored.len() > MOST_NAMED_COLUMNS {
            names.push(format!("{} more", ignored.len() - MOST_NAMED_COLUMNS));
        }
        let plural = if ignored.len() > 1 { "s" } else { "" };
        (!names.is_empty()).then(|| format!("ignored the column{plural} {}", listed(&names, "and")))
    }
}

#[cfg(test)]
mod tests;
