//! The headings and rows that every format of list comes down to, and what its columns mean.

use super::headings::{Column, End, Part, column_of, is_a_bare_end};
use crate::scenario::{Renaming, parse_date, parse_time};

pub const MOST_COLUMNS: usize = 1000;
pub const TOO_WIDE: &str = "it is past the limit of 1,000 columns";
pub const MOST_ROWS: usize = 2_000_000;
pub const MOST_TITLE_ROWS: usize = 50;

#[derive(Clone, Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub records: Vec<Record>,
    /// Whether a comma in a number could have been meant to part cells, or thousands.
    pub is_comma_separated: bool,
    /// The name of its coordinates' projection, if it says that they are not degrees.
    pub projection: Option<String>,
    /// What was passed over, each going on from the file's name.
    pub remarks: Vec<String>,
}

#[derive(Clone)]
pub struct Record {
    /// As a spreadsheet numbers its rows, or counting the features of another file.
    pub number: usize,
    /// Those that are not empty, each with its column.
    pub cells: Vec<(usize, Box<str>)>,
}

impl Record {
    pub fn new<'a>(number: usize, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let cells = cells.into_iter().map(trimmed).enumerate().filter(|(_, cell)| !cell.is_empty());
        Self { number, cells: cells.map(|(column, cell)| (column, cell.into())).collect() }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.iter().find(|(known, _)| *known == column).map_or("", |(_, cell)| cell)
    }

    /// Every cell up to the last that is not empty.
    pub fn as_headings(&self) -> Vec<String> {
        let width = self.cells.last().map_or(0, |(column, _)| column + 1).min(MOST_COLUMNS + 1);
        (0..width).map(|column| self.cell(column).to_owned()).collect()
    }
}

fn trimmed(cell: &str) -> &str {
    let cell = cell.trim_matches(|letter: char| letter.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(letter));
    // A reader of CSV sees no quotes that follow a space.
    cell.strip_prefix('"')
        .and_then(|inner| inner.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'))
        .unwrap_or(cell)
}

/// How many of the headings are understood, if they say where each row is.
pub fn understood(headings: &[String]) -> Option<usize> {
    let columns = Columns::of(&Table { headings: headings.to_vec(), ..Table::default() }, &Renaming::new());
    (columns.has_position(End::Only) || columns.has_position(End::From)).then_some(columns.known.len())
}

impl Table {
    pub fn push(&mut self, record: Record) -> Result<(), String> {
        if self.records.len() == MOST_ROWS {
            return Err("it is past the limit of 2 million rows".into());
        }
        if record.cells.last().map_or(0, |(column, _)| column + 1).max(self.headings.len()) > MOST_COLUMNS {
            return Err(TOO_WIDE.into());
        }
        if !record.cells.is_empty() {
            self.records.push(record);
        }
        Ok(())
    }

    /// For the formats whose rows each name their own columns.
    pub fn push_named(&mut self, number: usize, cells: &[(String, String)]) -> Result<(), String> {
        let mut record = Record { number, cells: Vec::new() };
        for (heading, cell) in cells.iter().filter(|(_, cell)| !cell.trim().is_empty()) {
            let column = self.headings.iter().position(|known| known == heading).unwrap_or(self.headings.len());
            if column == MOST_COLUMNS {
                return Err(TOO_WIDE.into());
            } else if column == self.headings.len() {
                self.headings.push(heading.clone());
            }
            record.cells.push((column, cell.trim().into()));
        }
        self.push(record)
    }

    pub fn cells_of(&self, column: usize) -> impl Iterator<Item = &str> {
        self.records.iter().map(move |record| record.cell(column)).filter(|cell| !cell.is_empty())
    }
}

pub struct Columns {
    /// Each with its index; of two that mean the same, the more exact comes first.
    known: Vec<(Column, usize)>,
    /// Those whose headings mean what another does, with equal right.
    pub doubled: Vec<usize>,
}

impl Columns {
    pub fn of(table: &Table, renaming: &Renaming) -> Self {
        let mut found = Vec::new();
        for (index, heading) in table.headings.iter().enumerate() {
            let is_a_time =
                |cell: &str| parse_time(cell).is_ok() || parse_date(cell).is_ok() || cell.parse::<f64>().is_ok();
            let meaning = match renaming.get(heading) {
                Some(renamed) => column_of(renamed).map(|(column, _)| (column, None)),
                None if is_a_bare_end(heading) && table.cells_of(index).any(is_a_time) => None,
                None => column_of(heading).map(|(column, rank)| (column, Some(rank))),
            };
            found.extend(meaning.map(|meaning| (meaning, index)));
        }
        found.sort_by_key(|&((_, rank), _)| rank);
        // Features name their own columns, and so may spell one heading in two ways.
        let clash = |a: usize, b: usize| {
            table.records.iter().any(|record| !record.cell(a).is_empty() && !record.cell(b).is_empty())
        };
        let twins = found.iter().filter(|(meaning, index)| {
            meaning.0 != Column::Tag
                && found.iter().any(|other| other.0 == *meaning && other.1 < *index && clash(other.1, *index))
        });
        let doubled = twins.map(|&(_, index)| index).collect();
        Self { known: found.iter().map(|&((column, _), index)| (column, index)).collect(), doubled }
    }

    /// Gives a column a meaning in place of any that its heading gave it.
    pub fn take_for(&mut self, index: usize, column: Column) {
        self.known.retain(|&(_, known)| known != index);
        self.known.push((column, index));
        self.doubled.retain(|&doubled| doubled != index);
    }

    pub fn meaning(&self, index: usize) -> Option<Column> {
        self.known.iter().find(|&&(_, known)| known == index).map(|&(column, _)| column)
    }

    pub fn indices(&self, column: Column) -> impl Iterator<Item = usize> {
        self.known.iter().filter(move |&&(known, _)| known == column).map(|&(_, index)| index)
    }

    pub fn has(&self, column: Column) -> bool {
        self.indices(column).next().is_some()
    }

    pub fn has_position(&self, end: End) -> bool {
        let has = |part| self.has(Column::At(end, part));
        has(Part::Lat) && has(Part::Lon)
            || has(Part::X) && has(Part::Y)
            || [Part::Node, Part::Coordinates, Part::Link, Part::Address, Part::Street].into_iter().any(has)
    }
}
