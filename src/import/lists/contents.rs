//! What the columns of a list of members mean by their cells, where their headings do not say.

use super::headings::{Column, End, Part};
use super::members::mode_in_words;
use super::table::{Columns, Table};
use crate::scenario::{Renaming, pasted_position};
use crate::support::text::{clipped, fold};

/// A price has two, and a position that is of any use has more.
const LEAST_DECIMALS: usize = 3;
/// Members start and end in one region.
const MOST_DEGREES_APART: f64 = 5.0;

/// The columns, and a remark on each that was not known by its heading. A renamed one stays as it is.
pub fn members_columns(table: &Table, renaming: &Renaming) -> (Columns, Vec<String>) {
    let mut columns = Columns::of(table, renaming);
    let mut remarks = Vec::new();
    let name = |index: usize| match table.headings[index].as_str() {
        "" => format!("number {}", index + 1),
        heading => format!("\"{}\"", clipped(heading, 30)),
    };
    let is_free = |columns: &Columns, index: usize| {
        let is_unused = match columns.meaning(index) {
            // Two columns under one heading, such as `lat` twice.
            Some(column @ Column::At(End::Only, _)) => {
                columns.indices(column).next() != Some(index) || columns.has_position(End::From)
            }
            Some(Column::At(..) | Column::Name | Column::Mode | Column::Errands) => false,
            _ => true,
        };
        index < table.headings.len()
            && is_unused
            && !renaming.contains_key(&table.headings[index])
            && table.cells_of(index).next().is_some()
    };
    let all = || 0..table.headings.len();

    let holds_modes = |index: usize| table.cells_of(index).all(|cell| mode_in_words(cell).is_ok());
    if !columns.has(Column::Mode)
        && let Some(index) = all().find(|&index| is_free(&columns, index) && holds_modes(index))
    {
        columns.take_for(index, Column::Mode);
        remarks.push(format!("took the column {} for the way to travel", name(index)));
    }

    for (end, role) in [(End::From, "start"), (End::To, "end")] {
        if columns.has_position(end) || end == End::From && columns.has_position(End::Only) {
            continue;
        }
        let pair = |index: usize| {
            let are_free = is_free(&columns, index) && is_free(&columns, index + 1);
            if are_free { latitude_and_longitude(table, &columns, [index, index + 1]) } else { None }
        };
        let holds_positions = |index: usize| {
            table.cells_of(index).all(|cell| cell.contains('.') && matches!(pasted_position(cell, None), Some(Ok(_))))
        };
        if let Some([lat, lon]) = all().find_map(pair) {
            columns.take_for(lat, Column::At(end, Part::Lat));
            columns.take_for(lon, Column::At(end, Part::Lon));
            remarks.push(format!(
                "took the columns {} and {} for the latitude and longitude of the {role}",
                name(lat),
                name(lon)
            ));
        } else if let Some(index) = all().find(|&index| is_free(&columns, index) && holds_positions(index)) {
            columns.take_for(index, Column::At(end, Part::Coordinates));
            remarks.push(format!("took the column {} for the {role}", name(index)));
        }
    }
    (columns, remarks)
}

/// The first of them, if all cells are precise degrees.
fn degrees_in(table: &Table, index: usize) -> Option<f64> {
    let degrees = |cell: &str| cell.replace(',', ".").parse::<f64>().ok().filter(|degrees| degrees.abs() <= 180.0);
    let is_precise =
        |cell: &str| cell.rsplit_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() >= LEAST_DECIMALS);
    let all: Vec<f64> = table.cells_of(index).map(degrees).collect::<Option<_>>()?;
    if table.cells_of(index).any(is_precise) { all.first().copied() } else { None }
}

/// Two columns in that order: as the start's coordinates suggest, or else their headings, or else as they come.
fn latitude_and_longitude(table: &Table, columns: &Columns, [first, second]: [usize; 2]) -> Option<[usize; 2]> {
    let orders = [[first, second], [second, first]];
    let start = |part: Part| {
        let index = [End::From, End::Only].into_iter().find_map(|end| columns.indices(Column::At(end, part)).next())?;
        table.cells_of(index).next()?.replace(',', ".").parse::<f64>().ok()
    };
    let gap = |[lat, lon]: [usize; 2]| {
        Some((degrees_in(table, lat)? - start(Part::Lat)?).abs() + (degrees_in(table, lon)? - start(Part::Lon)?).abs())
    };
    if start(Part::Lat).is_some() {
        let gaps = orders.into_iter().filter_map(|order| Some((gap(order)?, order)));
        return gaps
            .filter(|&(gap, _)| gap <= MOST_DEGREES_APART)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, order)| order);
    }
    let [leading, _] = [degrees_in(table, first)?, degrees_in(table, second)?];
    let is_a_longitude =
        leading.abs() > 90.0 || ["lon", "lng"].iter().any(|word| fold(&table.headings[first]).contains(word));
    Some(orders[usize::from(is_a_longitude)])
}
