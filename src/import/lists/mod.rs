//! Lists of places and of members, as people save them from a spreadsheet.

mod geojson;
mod headings;
mod sheet;

use super::{FileKind, Skipped, Source};
use crate::geometry::xy;
use crate::scenario::{MOST_MEMBERS, Member, Mode, Position};
use crate::support::{Result, encoding, files::short_name, text};
use headings::{Column, End};
use sheet::{Fault, Row, Sheet};
use std::path::Path;

const MOST_BYTES: u64 = 256 << 20;

#[derive(Clone, Debug, PartialEq)]
pub struct ListedPlace {
    pub id: String,
    pub name: String,
    pub categories: String,
    /// As OpenStreetMap spells them; empty if the list does not say.
    pub hours: String,
    pub position: Position,
}

pub struct List<T> {
    pub items: Vec<T>,
    /// What was skipped.
    pub notes: Vec<String>,
}

pub(super) fn kind_of(opening: &str) -> Option<FileKind> {
    let sheet = Sheet::find(opening)?;
    let has_start = sheet.has_position(End::From);
    Some(if !has_start && sheet.has(Column::Category) { FileKind::Places } else { FileKind::Members })
}

fn read<T>(
    path: &Path,
    what: &str,
    parse: impl FnOnce(&str, &mut Skipped) -> std::result::Result<Vec<T>, String>,
) -> Result<List<T>> {
    let source = Source::new(path)?;
    let bytes = source.bytes(MOST_BYTES)?;
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(source.error("this is a workbook; save the sheet as CSV"));
    }
    let mut skipped = Skipped::default();
    let items = parse(&encoding::decode(&bytes), &mut skipped).map_err(|cause| source.error(cause))?;
    if items.is_empty() {
        return Err(skipped.nothing_left(path, what));
    }
    Ok(List { items, notes: skipped.notes(path) })
}

pub fn read_places(path: &Path) -> Result<List<ListedPlace>> {
    let mut list = read(path, "places", |content, skipped| {
        if content.trim_start().starts_with('{') { geojson::places(content, skipped) } else { places(content, skipped) }
    })?;
    // Ids count the usable places, so that a title or an empty row changes none of them.
    let name = short_name(path);
    for (index, place) in list.items.iter_mut().enumerate() {
        let own = if place.id.is_empty() { (index + 1).to_string() } else { std::mem::take(&mut place.id) };
        place.id = format!("{}/{own}", name.trim_start_matches("builtin:"));
    }
    Ok(list)
}

fn places(content: &str, skipped: &mut Skipped) -> std::result::Result<Vec<ListedPlace>, String> {
    let sheet = Sheet::find(content).filter(|sheet| sheet.has(Column::Category) && sheet.has_position(End::Only));
    let sheet =
        sheet.ok_or("no row has the headings of a list of places: category, and lat and lon, x and y, or node")?;
    let mut places = Vec::new();
    sheet.each_row(|row| {
        match (row.text(Column::Category), position(row, End::Only)) {
            (_, Err(Fault::Ambiguous(cause))) => return Err(cause),
            ("", _) => skipped.row("without a category", row.number),
            (categories, Ok(Some(position))) => places.push(ListedPlace {
                id: row.text(Column::Id).to_owned(),
                name: row.text(Column::Name).to_owned(),
                categories: categories.to_owned(),
                hours: row.text(Column::Hours).to_owned(),
                position,
            }),
            _ => skipped.row("without a readable position", row.number),
        }
        Ok(())
    })?;
    Ok(places)
}

/// A row that cannot be read is an error here: a plan without one of the group would be no plan.
pub fn read_members(path: &Path) -> Result<List<Member>> {
    read(path, "members", |content, skipped| {
        let sheet = Sheet::find(content).filter(|sheet| sheet.has_position(End::From) || sheet.has_position(End::Only));
        let sheet = sheet.ok_or("no row has the headings of a list of members: name, from lat and from lon")?;
        let start = if sheet.has_position(End::From) { End::From } else { End::Only };
        let mut members = Vec::new();
        sheet.each_row(|row| {
            let at = |end| position(row, end).map_err(|(Fault::Ambiguous(cause) | Fault::Unreadable(cause))| cause);
            let Some(from) = at(start)? else {
                skipped.add("without a start", || {
                    format!("row {}, \"{}\"", row.number, text::clipped(row.text(Column::Name), 30))
                });
                return Ok(());
            };
            let errands =
                row.text(Column::Errands).split(['>', ';', ',', '→']).map(|errand| errand.trim_end_matches('-').trim());
            members.push(Member {
                to: at(End::To)?,
                mode: mode(row.text(Column::Mode))?,
                errands: errands.filter(|errand| !errand.is_empty()).map(str::to_owned).collect(),
                ..Member::new(row.text(Column::Name), from)
            });
            if members.len() > MOST_MEMBERS { Err(format!("the limit is {MOST_MEMBERS} members")) } else { Ok(()) }
        })?;
        Ok(members)
    })
}

fn mode(word: &str) -> std::result::Result<Mode, String> {
    match text::fold(word).trim_start_matches("by ") {
        "" | "walking" | "foot" | "on foot" => Ok(Mode::Walk),
        "bicycle" | "cycle" | "cycling" => Ok(Mode::Bike),
        "drive" | "driving" => Ok(Mode::Car),
        "bus" | "tram" | "train" | "metro" | "public transport" | "public transit" => Ok(Mode::Transit),
        other => Mode::named(other),
    }
}

/// None when the cells are empty.
fn position(row: &Row<'_>, end: End) -> std::result::Result<Option<Position>, Fault> {
    let pair = |x, y, degrees| match (row.number_in(x, degrees)?, row.number_in(y, degrees)?) {
        (Some(x), Some(y)) => Ok(Some(xy(x, y))),
        (None, None) => Ok(None),
        _ => Err(Fault::Unreadable("only one of two coordinates is given".into())),
    };
    if let Some(at) = pair(Column::Lon(end), Column::Lat(end), true)? {
        return Ok(Some(Position::LonLat(at)));
    }
    if let Some(at) = pair(Column::X(end), Column::Y(end), false)? {
        return Ok(Some(Position::Plane(at)));
    }
    row.whole_number_in(Column::Node(end)).map(|node| node.map(Position::Node))
}

#[cfg(test)]
mod tests;
