//! A table's rows as places.

use super::headings::{Column, End, Part};
use super::row::{Fault, Row, each_row};
use super::table::{Columns, Table};
use crate::import::Skipped;
use crate::map::Details;
use crate::scenario::{Position, is_link, pasted_position};
use crate::support::text::fold;

/// What OpenStreetMap's tools write under `type`.
const KINDS_OF_OBJECT: [&str; 5] = ["node", "way", "relation", "multipolygon", "site"];

#[derive(Clone, Debug, PartialEq)]
pub struct ListedPlace {
    pub id: String,
    /// The number that an older id calls it by. It counts the rows that have a category and columns of numbers.
    pub ordinal: Option<usize>,
    pub row: usize,
    pub name: String,
    pub categories: Vec<String>,
    /// As [`Details::pack`] gives them.
    pub details: String,
    pub position: Position,
}

pub fn uses(column: Column) -> bool {
    !matches!(column, Column::Mode | Column::Errands | Column::At(End::From | End::To, _))
}

pub fn read(table: &Table, columns: &Columns, file: &str, skipped: &mut Skipped) -> Result<Vec<ListedPlace>, String> {
    if !columns.has_position(End::Only) {
        return Err(
            "no heading says where each place is: lat and lon, an address, coordinates, x and y, or node".into()
        );
    }
    let mut places = Vec::new();
    let mut counted = 0;
    each_row(table, columns, |row| {
        let numeric = row.numeric_position(End::Only).ok().flatten();
        let is_counted = numeric.is_some() && has_a_plain_category(row, table, columns);
        counted += usize::from(is_counted);
        let position = match numeric.map_or_else(|| row.position(End::Only), |position| Ok(Some(position))) {
            Ok(Some(position)) => position,
            Err(Fault::Ambiguous(cause)) => return Err(cause),
            Err(Fault::Unreadable(cause)) if cause.contains("projection") => return Err(cause),
            Err(Fault::Unreadable(cause)) if cause.contains("shortened link") => {
                skipped.row("with a shortened link, of which only its server knows the place", row.record.number);
                return Ok(());
            }
            Ok(None) | Err(Fault::Unreadable(_)) => {
                skipped.row("without a readable position", row.record.number);
                return Ok(());
            }
        };
        let name = row.text(Column::Name);
        let categories = categories(row, table, columns, file);
        let own = row.text(Column::Id);
        let id = if own.is_empty() { digest(name, &categories, &position) } else { own.to_owned() };
        places.push(ListedPlace {
            id: format!("{file}/{id}"),
            ordinal: if is_counted && own.is_empty() { Some(counted) } else { None },
            row: row.record.number,
            name: name.to_owned(),
            categories,
            details: details(row),
            position,
        });
        Ok(())
    })?;
    Ok(places)
}

fn has_a_plain_category(row: &Row<'_>, table: &Table, columns: &Columns) -> bool {
    let amenity = columns.indices(Column::Tag).filter(|&index| fold(&table.headings[index]) == "amenity");
    columns.indices(Column::Category).chain(amenity).next().is_some_and(|index| !row.record.cell(index).is_empty())
}

/// Saved scenarios depend on every bit of it. It does not change when rows are sorted, added or removed.
fn digest(name: &str, categories: &[String], position: &Position) -> String {
    let spot = match position {
        Position::LonLat(at) | Position::Plane(at) => format!("{} {}", (at.x * 1e6).round(), (at.y * 1e6).round()),
        Position::Node(number) => number.to_string(),
        Position::Address(address) => fold(address),
    };
    let what = fold(if name.is_empty() { &categories[0] } else { name });
    format!("p{:012x}", xxhash_rust::xxh3::xxh3_64(format!("{what}\n{spot}").as_bytes()) >> 16)
}

/// Never empty.
fn categories(row: &Row<'_>, table: &Table, columns: &Columns, file: &str) -> Vec<String> {
    let mut categories = Vec::new();
    let cell =
        Some(row.text(Column::Category)).filter(|cell| !KINDS_OF_OBJECT.contains(cell) || !columns.has(Column::Tag));
    for whole in cell.into_iter().flat_map(|cell| cell.split(';')) {
        categories.extend(whole.split(',').map(str::to_owned));
        // "Bar, Pub & Grill" may be one name.
        if whole.contains(',') {
            categories.push(whole.to_owned());
        }
    }
    for index in columns.indices(Column::Tag) {
        let values = row.record.cell(index).split(';').filter(|value| !["", "no"].contains(&value.trim()));
        categories.extend(values.map(|value| format!("{}={value}", table.headings[index])));
    }
    categories.retain(|category| !fold(category).is_empty());
    if categories.is_empty() {
        let stem = file.split('.').find(|part| !fold(part).is_empty()).unwrap_or("place");
        categories.push(Some(row.text(Column::Folder)).filter(|folder| !folder.is_empty()).unwrap_or(stem).to_owned());
    }
    categories.iter().map(|category| category.trim().to_owned()).collect()
}

fn details(row: &Row<'_>) -> String {
    let address = Some(row.address(End::Only)).filter(|address| pasted_position(address, None).is_none());
    let link = row.text(Column::At(End::Only, Part::Link));
    let is_a_website = is_link(link) && pasted_position(link, None).is_some_and(|at| at.is_err());
    let own = Details {
        address: address.as_deref().unwrap_or(""),
        hours: row.text(Column::Hours),
        website: row.text(Column::Website),
        phone: row.text(Column::Phone),
        wheelchair: "",
    };
    own.or(Details { website: if is_a_website { link } else { "" }, ..Details::default() }).pack()
}
