//! Streams the rows of a feed's files, and counts those that are skipped.

use super::archive::Archive;
use super::cell::Cell;
use crate::import::Skipped;
use crate::support::{Control, Result, encoding};
use encoding_rs::Encoding;
use std::io::{BufRead, BufReader, Cursor, Read};

const MOST_ROW_BYTES: u64 = 1 << 20;
const SAMPLE_BYTES: u64 = 1 << 16;
const MOST_UTF16_BYTES: u64 = 1 << 30;

/// What a row's reader says of a row that it cannot use.
pub type Verdict = std::result::Result<(), &'static str>;

pub struct Reader<'a> {
    pub archive: Archive,
    pub skipped: Skipped,
    pub control: &'a Control,
    /// The rows of `stop_times.txt` that have a window to book in and no time, and those that have not.
    pub calls_on_demand: usize,
    pub fixed_calls: usize,
    /// Of text that is not Unicode.
    code_page: Option<&'static Encoding>,
}

impl<'a> Reader<'a> {
    pub fn new(archive: Archive, control: &'a Control) -> Self {
        Self { archive, skipped: Skipped::default(), control, calls_on_demand: 0, fixed_calls: 0, code_page: None }
    }

    /// One name is too short to tell its code page by, so the beginnings of all files with names are looked at.
    pub(super) fn find_the_code_page(&mut self) {
        let mut sample = Vec::new();
        for file in ["stops.txt", "routes.txt", "agency.txt", "trips.txt"] {
            // What cannot be read is reported when its rows are.
            if let Ok(Some(stream)) = self.archive.file(file) {
                let _ = stream.take(SAMPLE_BYTES).read_to_end(&mut sample);
                sample.truncate(sample.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
            }
        }
        self.code_page = encoding::legacy_code_page(&sample);
    }

    /// Hands `visit` the cells of `columns` in each row of `file`, if the feed has that file.
    /// The first `required` columns must exist; the others are empty where they do not.
    pub(super) fn rows<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        required: usize,
        mut visit: impl FnMut([Cell<'_>; N]) -> Verdict,
    ) -> Result<()> {
        let source = self.archive.named_source();
        let damaged = |cause: &dyn std::fmt::Display| source.damaged(format!("{file}: {cause}"));
        let Some(stream) = self.archive.file(file)? else { return Ok(()) };
        let stream = in_one_byte_units(stream).map_err(|cause| damaged(&cause))?;
        let mut reader =
            csv::ReaderBuilder::new().flexible(true).has_headers(false).from_reader(stream.take(MOST_ROW_BYTES));
        let mut record = csv::ByteRecord::new();
        let mut places = None;
        for row in 1.. {
            self.control.check_at(row)?;
            reader.get_mut().set_limit(MOST_ROW_BYTES);
            if !reader.read_byte_record(&mut record).map_err(|cause| damaged(&cause))? {
                break;
            }
            if reader.get_ref().limit() == 0 {
                return Err(
                    source.error(format!("row {row} of {file} is past the limit of 1 MB; is a quote left open?"))
                );
            }
            let Some(places) = places else {
                let found = columns
                    .map(|name| record.iter().position(|heading| bare(heading).eq_ignore_ascii_case(name.as_bytes())));
                if let Some(missing) = found[..required].iter().position(Option::is_none) {
                    let advice =
                        if record.len() == 1 { "; its first row must be headings, between commas" } else { "" };
                    return Err(source.error(format!("{file} has no column {}{advice}", columns[missing])));
                }
                places = Some(found);
                continue;
            };
            let cells = places.map(|place: Option<usize>| {
                Cell(place.and_then(|place| record.get(place)).map_or(&[], bare), self.code_page)
            });
            if places.iter().all(Option::is_none) && !record.iter().all(|cell| bare(cell).is_empty()) {
                self.skipped.row(&format!("of {file}, whose first row is not its headings between commas"), row);
            } else if cells.iter().any(|cell| !cell.0.is_empty())
                && let Err(cause) = visit(cells)
            {
                self.skipped.row(&format!("of {file} {cause}"), row);
            }
        }
        Ok(())
    }
}

/// Without outer spaces, or the quotes that spaces hid from the reader.
fn bare(cell: &[u8]) -> &[u8] {
    let cell = cell.trim_ascii();
    cell.strip_prefix(b"\"")
        .and_then(|inner| inner.strip_suffix(b"\""))
        .filter(|inner| !inner.contains(&b'"'))
        .unwrap_or(cell)
}

/// Drops a byte-order mark, and converts UTF-16.
fn in_one_byte_units<'a>(stream: Box<dyn Read + 'a>) -> std::io::Result<Box<dyn Read + 'a>> {
    let mut stream = BufReader::with_capacity(1 << 16, stream);
    match stream.fill_buf()? {
        [0xef, 0xbb, 0xbf, ..] => stream.consume(3),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
            let mut bytes = Vec::new();
            crate::import::source::Limited { inner: stream, left: MOST_UTF16_BYTES }.read_to_end(&mut bytes)?;
            return Ok(Box::new(Cursor::new(encoding::decode(&bytes).into_owned())));
        }
        _ => {}
    }
    Ok(Box::new(stream))
}
