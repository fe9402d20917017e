//! Workbooks and KMZ, which are zips.

use super::xml;
use crate::import::lists::table::{MOST_COLUMNS, MOST_TITLE_ROWS, Record, Table, understood};
use crate::support::encoding;
use crate::support::text::{clipped, listed};
use calamine::{Data, Ods, Reader, SheetVisible, Xlsx};
use quick_xml::events::{BytesStart, Event};
use std::io::{Cursor, Read, Seek};
use zip::ZipArchive;

/// A sheet of OpenDocument is read whole, its empty cells too.
const MOST_CELLS: u64 = 5_000_000;

enum Content {
    Excel,
    OpenDocument,
    Kml(String),
}

fn content_of(archive: &ZipArchive<impl Read + Seek>) -> Option<Content> {
    let names: Vec<String> = archive.file_names().filter_map(|name| Some(name.ok()?.into_owned())).collect();
    if names.iter().any(|name| name.ends_with("stops.txt")) {
        return None;
    }
    names.iter().find_map(|name| match name.as_str() {
        "xl/workbook.xml" => Some(Content::Excel),
        "content.xml" => Some(Content::OpenDocument),
        _ => (name.ends_with(".kml") && !name.contains('/')).then(|| Content::Kml(name.clone())),
    })
}

pub fn is_a_list(zip: impl Read + Seek) -> bool {
    ZipArchive::new(zip).is_ok_and(|archive| content_of(&archive).is_some())
}

fn damaged(cause: impl ToString) -> String {
    format!("the file is damaged or cut short ({})", clipped(&cause.to_string(), 200))
}

pub fn read(bytes: &[u8], most_unpacked: u64) -> Result<Table, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // A zip's own sizes may lie.
    let mut left = most_unpacked;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(left + 1);
        let size = std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or(format!("it unpacks past the limit of {} MB", most_unpacked >> 20))?;
    }
    let content = content_of(&archive).ok_or("this zip is no workbook and no KMZ")?;
    let mut text_of = |name: &str| {
        let mut bytes = Vec::new();
        archive.by_name(name).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok::<_, String>(encoding::decode(&bytes).into_owned())
    };
    let sheets = match content {
        Content::Kml(name) => return xml::read(&text_of(&name)?),
        Content::Excel => excel_sheets(bytes)?,
        Content::OpenDocument => {
            check_its_extent(&text_of("content.xml")?)?;
            open_document_sheets(bytes)?
        }
    };
    first_list(sheets)
}

struct Sheet {
    name: String,
    records: Vec<Record>,
}

impl Sheet {
    /// Cells come row by row.
    fn add(&mut self, row: usize, column: usize, value: &Data) {
        let text = value.to_string();
        if text.trim().is_empty() || column >= MOST_COLUMNS {
            return;
        }
        match self.records.last_mut().filter(|record| record.number == row + 1) {
            Some(record) => record.cells.push((column, text.trim().into())),
            None => self.records.push(Record { number: row + 1, cells: vec![(column, text.trim().into())] }),
        }
    }

    /// The index of the record, and how many of its headings are understood.
    fn heading_row(&self) -> Option<(usize, usize)> {
        let rows = self.records.iter().take(MOST_TITLE_ROWS).enumerate();
        let headed = rows.filter_map(|(index, record)| Some((index, understood(&record.as_headings())?)));
        headed.reduce(|first, later| if first.1 == 1 && later.1 > 1 { later } else { first })
    }
}

fn shown_sheets<R: Read + Seek>(workbook: &impl Reader<R>) -> Vec<Sheet> {
    let shown = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let grids = shown.filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    grids.map(|sheet| Sheet { name: sheet.name.clone(), records: Vec::new() }).collect()
}

fn excel_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = shown_sheets(&workbook);
    for sheet in &mut sheets {
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            sheet.add(row as usize, column as usize, &cell.get_value().clone().into());
        }
    }
    Ok(sheets)
}

fn open_document_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = shown_sheets(&workbook);
    for sheet in &mut sheets {
        let range = workbook.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            sheet.add(top as usize + row, left as usize + column, value);
        }
    }
    Ok(sheets)
}

/// A few bytes can repeat a cell a billion times.
fn check_its_extent(content: &str) -> Result<(), String> {
    let repeats = |element: &BytesStart<'_>| {
        let repeated = element.attributes().flatten().find(|attribute| attribute.key.0.ends_with("-repeated"));
        repeated.and_then(|attribute| attribute.value.parse::<u32>().ok()).map_or(1, u64::from)
    };
    let has_a_value =
        |cell: &BytesStart<'_>| cell.attributes().flatten().any(|attribute| attribute.key.0.contains("value"));
    let mut reader = quick_xml::Reader::from_str(content);
    let [mut rows, mut columns, mut widest] = [0_u64; 3];
    loop {
        let element = match reader.read_event().map_err(damaged)? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(()),
            _ => continue,
        };
        match element.name().0 {
            "table:table" => rows = 0,
            "table:table-row" => {
                rows += repeats(&element);
                columns = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns += repeats(&element);
                if has_a_value(&element) {
                    widest = widest.max(columns);
                    if rows.saturating_mul(widest) > MOST_CELLS {
                        return Err("a sheet is past the limit of 5 million cells; save it as CSV".into());
                    }
                }
            }
            _ => {}
        }
    }
}

/// The first sheet whose headings say where each row is, or else the first of all.
fn first_list(mut sheets: Vec<Sheet>) -> Result<Table, String> {
    sheets.retain(|sheet| !sheet.records.is_empty());
    if sheets.is_empty() {
        return Err("the workbook is empty".into());
    }
    let chosen = sheets.remove(sheets.iter().position(|sheet| sheet.heading_row().is_some()).unwrap_or(0));
    let heading_row = chosen.heading_row().map_or(0, |(index, _)| index);
    let mut table = Table { headings: chosen.records[heading_row].as_headings(), ..Table::default() };
    for record in chosen.records.into_iter().skip(heading_row + 1) {
        let width = record.cells.iter().map(|(column, _)| column + 1).fold(table.headings.len(), usize::max);
        table.headings.resize(width, String::new());
        table.push(record)?;
    }
    let others: Vec<String> = sheets.iter().take(8).map(|sheet| format!("\"{}\"", clipped(&sheet.name, 30))).collect();
    if !others.is_empty() {
        table.remarks.push(format!(
            "read the sheet \"{}\", and not {}",
            clipped(&chosen.name, 30),
            listed(&others, "or")
        ));
    }
    Ok(table)
}
