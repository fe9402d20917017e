//! The text, numbers and positions in a row's cells.

use super::headings::{Column, End, Part};
use super::shapes;
use super::table::{Columns, Record, Table};
use crate::geometry::xy;
use crate::scenario::{Position, pasted_position, sexagesimal};
use crate::support::text::clipped;
use unicode_normalization::UnicodeNormalization;

/// O is left out: it is east in German, and west in Spanish.
const COMPASS: [char; 4] = ['N', 'E', 'S', 'W'];

pub struct Row<'a> {
    pub record: &'a Record,
    columns: &'a Columns,
    marks: DecimalMarks,
}

#[derive(Clone, Copy)]
struct DecimalMarks {
    is_comma_separated: bool,
    has_decimal_commas: bool,
}

pub enum Fault {
    /// The cell holds no such value.
    Unreadable(String),
    /// The cell could be read in two ways.
    Ambiguous(String),
}

/// Visits each row. An error stops it, and gains the row's number.
pub fn each_row(
    table: &Table,
    columns: &Columns,
    mut visit: impl FnMut(&Row<'_>) -> Result<(), String>,
) -> Result<(), String> {
    if let Some(&index) = columns.doubled.first() {
        let heading = clipped(&table.headings[index], 30);
        return Err(format!("two columns mean \"{heading}\"; rename or remove one"));
    }
    let is_planar = |&index: &usize| matches!(columns.meaning(index), Some(Column::At(_, Part::X | Part::Y)));
    let mut planar = (0..table.headings.len()).filter(is_planar).flat_map(|index| table.cells_of(index));
    let has_decimal_commas = planar.any(|cell| cell.rsplit_once(',').is_some_and(|(_, rest)| !rest.contains('.')));
    let marks = DecimalMarks { is_comma_separated: table.is_comma_separated, has_decimal_commas };
    for record in &table.records {
        visit(&Row { record, columns, marks }).map_err(|cause| format!("row {}: {cause}", record.number))?;
    }
    Ok(())
}

/// None unless the cell has minutes. Then, their sum in degrees if they make one.
fn angle_in_parts(cell: &str) -> Option<Option<f64>> {
    let is_mark = |letter: char| letter.is_whitespace() || "°º'′’\"″”:".contains(letter) || COMPASS.contains(&letter);
    let plain = cell.replace(['−', '–'], "-").replace(',', ".");
    let parts: Vec<&str> = plain.split(is_mark).filter(|part| !part.is_empty()).collect();
    // "50.000 1799" is a number with its digits in groups, and "5.025E1" one with an exponent.
    if parts.len() < 2 || parts[0].contains('.') || parts[0] == "-" {
        return None;
    }
    let parts: Option<Vec<f64>> = parts.iter().map(|part| part.parse().ok()).collect();
    let angle = parts.and_then(|parts| sexagesimal(&parts));
    Some(angle.map(|angle| if cell.contains(['S', 'W']) { -angle.abs() } else { angle }))
}

impl Row<'_> {
    pub fn text(&self, column: Column) -> &str {
        self.columns.indices(column).map(|index| self.record.cell(index)).find(|cell| !cell.is_empty()).unwrap_or("")
    }

    /// From the columns of numbers alone. None when their cells are empty.
    pub fn numeric_position(&self, end: End) -> Result<Option<Position>, Fault> {
        let number = |part, degrees| self.number_in(Column::At(end, part), degrees);
        let pair = |x, y, degrees| match (number(x, degrees)?, number(y, degrees)?) {
            (Some(x), Some(y)) => Ok(Some(xy(x, y))),
            (None, None) => Ok(None),
            _ => Err(Fault::Unreadable("only one of two coordinates is given".into())),
        };
        if let Some(at) = pair(Part::Lon, Part::Lat, true)? {
            return Ok(Some(Position::LonLat(at)));
        }
        if let Some(at) = pair(Part::X, Part::Y, false)? {
            return Ok(Some(Position::Plane(at)));
        }
        self.whole_number_in(Column::At(end, Part::Node)).map(|node| node.map(Position::Node))
    }

    /// From the most exact of the cells that give one.
    pub fn position(&self, end: End) -> Result<Option<Position>, Fault> {
        if let Some(position) = self.numeric_position(end)? {
            return Ok(Some(position));
        }
        let address = self.address(end);
        let cells = [self.text(Column::At(end, Part::Coordinates)), self.text(Column::At(end, Part::Link)), &address];
        let mut fault = None;
        for cell in cells.into_iter().filter(|cell| !cell.is_empty()) {
            match shapes::in_wkt(cell).or_else(|| pasted_position(cell, None)) {
                Some(Ok(at)) => return Ok(Some(Position::LonLat(at))),
                Some(Err(cause)) => fault = fault.or(Some(format!("\"{}\" {cause}", clipped(cell, 40)))),
                None if cell.contains(char::is_alphabetic) => return Ok(Some(Position::Address(cell.to_owned()))),
                None => fault = fault.or(Some(format!("\"{}\" is not a position", clipped(cell, 40)))),
            }
        }
        fault.map_or(Ok(None), |fault| Err(Fault::Unreadable(fault)))
    }

    /// Empty unless it has a street, or is given whole.
    pub fn address(&self, end: End) -> String {
        let part = |part| self.text(Column::At(end, part));
        let street = if part(Part::Street).is_empty() { part(Part::Address) } else { part(Part::Street) };
        if street.is_empty() || pasted_position(street, None).is_some() {
            return street.to_owned();
        }
        // Beside a whole address, "No." more likely counts the rows.
        let has_its_number = street.contains(|letter: char| letter.is_ascii_digit()) && part(Part::Street).is_empty();
        let house = format!("{street} {}", if has_its_number { "" } else { part(Part::Number) });
        let town = format!("{} {}", part(Part::Postcode), part(Part::Town));
        format!("{}, {}", house.trim(), town.trim()).trim_end_matches([',', ' ']).to_owned()
    }

    /// Reads a decimal point or comma, any minus sign, and for `degrees` a sign or compass letter.
    fn number_in(&self, column: Column, degrees: bool) -> Result<Option<f64>, Fault> {
        let cell = self.text(column);
        if cell.is_empty() {
            return Ok(None);
        }
        let shown = || clipped(cell, 30);
        if degrees && let Some(angle) = angle_in_parts(cell) {
            return angle.map(Some).ok_or_else(|| Fault::Unreadable(format!("\"{}\" is not an angle", shown())));
        }
        let mut plain: String = cell
            .replace(['−', '–'], "-")
            .replace('º', "°")
            .nfkc()
            .filter(|&letter| !letter.is_whitespace() && !"°'".contains(letter))
            .collect();
        if degrees && let Some(number) = plain.strip_suffix(COMPASS).or(plain.strip_prefix(COMPASS)) {
            plain = format!("{}{number}", if plain.contains(['S', 'W']) { "-" } else { "" });
        }
        let last_mark =
            plain.rfind([',', '.']).map(|at| (&plain[..at], &plain[at + 1..], plain[at..].starts_with(',')));
        let plain = match last_mark {
            Some((whole, _, comma)) if whole.contains(if comma { ',' } else { '.' }) => {
                return Err(Fault::Ambiguous(format!(
                    "\"{}\" has several decimal marks; a spreadsheet may have taken them for thousands",
                    shown()
                )));
            }
            Some((whole, rest, true))
                if !degrees && rest.len() == 3 && self.marks.is_comma_separated && !whole.contains('.') =>
            {
                return Err(Fault::Ambiguous(format!(
                    "in \"{}\" the comma could mark decimals or thousands; use a decimal point",
                    shown()
                )));
            }
            Some((whole, rest, false))
                if !degrees && rest.len() == 3 && self.marks.has_decimal_commas && !whole.contains(',') =>
            {
                return Err(Fault::Ambiguous(format!(
                    "in \"{}\" the point could mark decimals or, as other cells have decimal commas, thousands",
                    shown()
                )));
            }
            Some((whole, rest, _)) => format!("{}.{rest}", whole.replace([',', '.'], "")),
            None => plain,
        };
        let number = plain.parse::<f64>().ok().filter(|number| number.abs() <= Position::FARTHEST);
        number.map(Some).ok_or_else(|| Fault::Unreadable(format!("\"{}\" is not a number", shown())))
    }

    /// Reads 1234, 1234.0, 1,234 and 1.234 alike.
    fn whole_number_in(&self, column: Column) -> Result<Option<i64>, Fault> {
        let cell = self.text(column);
        let plain: String = cell.nfkc().filter(|&letter| !letter.is_whitespace() && letter != '\'').collect();
        if plain.contains(['e', 'E']) && plain.replace(',', ".").parse::<f64>().is_ok() {
            return Err(Fault::Ambiguous(format!(
                "\"{}\" may have lost digits of a node's number; format the column as whole numbers",
                clipped(cell, 30)
            )));
        }
        let groups: Vec<&str> = plain.split([',', '.']).collect();
        let digits = match groups.as_slice() {
            [""] => return Ok(None),
            [whole] | [whole, "0" | "00"] => (*whole).to_owned(),
            // A node's number has no fraction, so these can only be thousands.
            [_, thousands @ ..] if thousands.iter().all(|group| group.len() == 3) => groups.concat(),
            _ => plain.clone(),
        };
        digits
            .parse()
            .map(Some)
            .map_err(|_| Fault::Unreadable(format!("\"{}\" is not a node's number", clipped(cell, 30))))
    }
}
