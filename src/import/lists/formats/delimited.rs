//! Finds the table in a saved sheet: its separator and its heading row.

use crate::import::lists::table::{MOST_COLUMNS, TOO_WIDE};
use crate::import::lists::table::{MOST_TITLE_ROWS, Record, Table, understood};

const SEPARATORS: [u8; 4] = *b",;\t|";

struct Layout {
    separator: u8,
    heading_row: usize,
    headings: Vec<String>,
}

fn records(content: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(content.as_bytes())
}

/// Whether it has headings that say where each row is, or lines of `category x y`.
pub fn is_a_list(opening: &str) -> bool {
    layout(opening, understood).is_some() || has_bare_lines(opening)
}

pub fn read(content: &str) -> Result<Table, String> {
    let opening = &content[..content.floor_char_boundary(1 << 16)];
    let known = layout(opening, understood);
    if known.is_none() && has_bare_lines(opening) {
        return bare(content);
    }
    // Headings that mean nothing yet can still be given a meaning.
    let any = || layout(opening, |headings| Some(headings.len()).filter(|&width| width > 1));
    known.or_else(any).map_or(Ok(Table::default()), |layout| rows(content, layout))
}

/// With each separator, the first row that has a `merit`; of those, the best.
fn layout(opening: &str, merit: impl Fn(&[String]) -> Option<usize>) -> Option<Layout> {
    let first_with = |separator| {
        let rows = records(opening, separator).into_records().take(MOST_TITLE_ROWS).enumerate();
        let headed = rows.filter_map(|(heading_row, cells)| {
            let cells = cells.ok()?;
            let mut headings = Record::new(0, &cells).as_headings();
            let merit = merit(&headings)?;
            headings.resize(
                cells.len().min(MOST_COLUMNS).clamp(headings.len(), headings.len() + MOST_TITLE_ROWS),
                String::new(),
            );
            Some((merit, Layout { separator, heading_row, headings }))
        });
        // A title such as "Map" is no heading row, if a better one follows.
        headed.reduce(|first, later| if first.0 == 1 && later.0 > 1 { later } else { first })
    };
    // With one column, no separator is in use, and an address may hold commas.
    SEPARATORS.into_iter().filter_map(first_with).max_by_key(|(merit, _)| *merit).map(|(_, layout)| layout)
}

fn rows(content: &str, Layout { separator, heading_row, headings }: Layout) -> Result<Table, String> {
    let mut table = Table { headings, is_comma_separated: separator == b',', ..Table::default() };
    if table.headings.len() > MOST_COLUMNS {
        return Err(TOO_WIDE.into());
    }
    let bytes = content.as_bytes();
    let mut reader = records(content, separator);
    let mut cells = csv::StringRecord::new();
    let mut index = 0;
    let mut number = 1;
    let mut counted = 0;
    while reader.read_record(&mut cells).map_err(|cause| cause.to_string())? {
        // The reader passes over empty lines, which a spreadsheet counts.
        let mut start = cells.position().map_or(counted, |position| position.byte() as usize);
        start += bytes[start..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        let ends_a_line = |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        number += (counted..start).filter(ends_a_line).count();
        counted = start;
        let written = bytes.get(start..reader.position().byte() as usize).unwrap_or_default().trim_ascii_end();
        if written.iter().any(|byte| b"\r\n".contains(byte)) && !closes_its_quotes(written, separator) {
            return Err(format!(
                "row {number}: a quote is opened and never closed, so it would swallow the rows below"
            ));
        }
        if index > heading_row {
            let record = Record::new(number, &cells);
            if record.cells.last().is_some_and(|(column, _)| *column >= table.headings.len()) {
                return Err(format!(
                    "row {number}: it has more cells than there are headings; quote any cell that holds the \
                     separator, a decimal comma too"
                ));
            }
            table.push(record)?;
        }
        index += 1;
    }
    Ok(table)
}

/// Whether each cell that begins with a quote ends with one.
fn closes_its_quotes(mut row: &[u8], separator: u8) -> bool {
    while !row.is_empty() {
        while let [b'"', inside @ ..] = row {
            let Some(closing) = inside.iter().position(|&byte| byte == b'"') else { return false };
            row = &inside[closing + 1..];
            if row.iter().find(|&&byte| byte != b' ').is_some_and(|&next| next != separator && next != b'"') {
                return false;
            }
        }
        row = row.iter().position(|&byte| byte == separator).map_or(&[], |end| &row[end + 1..]);
    }
    true
}

fn has_bare_lines(opening: &str) -> bool {
    let is_a_place = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        words.len() >= 3 && words.iter().rev().take(2).all(|word| word.parse::<f64>().is_ok())
    };
    opening.lines().take(5).any(is_a_place)
}

/// Lines of `category x y`, where the category may have spaces.
fn bare(content: &str) -> Result<Table, String> {
    let mut table = Table { headings: ["category", "x", "y"].map(String::from).into(), ..Table::default() };
    for (number, line) in (1..).zip(content.lines()) {
        let words: Vec<&str> = line.split_whitespace().collect();
        table.push(match words.as_slice() {
            [category @ .., x, y] if !category.is_empty() => Record::new(number, [category.join(" ").as_str(), x, y]),
            _ => Record::new(number, [line]),
        })?;
    }
    Ok(table)
}
