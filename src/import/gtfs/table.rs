//! Streams the rows of one file of a feed.

use super::{Reader, Verdict};
use crate::map::timetable::DaySeconds;
use crate::support::{Result, encoding};
use encoding_rs::Encoding;
use std::io::{BufRead, BufReader, Cursor, Read};

const MOST_ROW_BYTES: u64 = 1 << 20;
const SAMPLE_BYTES: u64 = 1 << 16;
const MOST_UTF16_BYTES: u64 = 1 << 30;
/// No trip runs for longer than a week.
const MOST_HOURS: DaySeconds = 7 * 24;

/// One cell, trimmed. Ids stay bytes, so that they match in any encoding.
#[derive(Clone, Copy)]
pub struct Cell<'a>(pub &'a [u8], Option<&'static Encoding>);

impl Cell<'_> {
    pub fn text(&self) -> String {
        match self.1.filter(|_| std::str::from_utf8(self.0).is_err()) {
            Some(code_page) => code_page.decode_without_bom_handling(self.0).0.into_owned(),
            None => encoding::decode(self.0).into_owned(),
        }
    }

    /// Data tools write `1.0` for a whole number, in a column that has blanks.
    pub fn number<T: std::str::FromStr>(&self) -> Option<T> {
        std::str::from_utf8(self.0.strip_suffix(b".0").unwrap_or(self.0)).ok()?.parse().ok()
    }

    /// `H:MM:SS`, or `H:MM`. Hours go past 24.
    pub fn time(&self) -> Option<DaySeconds> {
        let mut parts =
            self.0.split(|&byte| byte == b':').map(|part| Cell(part, None).number::<u8>().map(DaySeconds::from));
        let hours = parts.next()??;
        let minutes = parts.next()??;
        let seconds = parts.next().unwrap_or(Some(0))?;
        (hours < MOST_HOURS && minutes < 60 && seconds <= 60).then_some(hours * 3600 + minutes * 60 + seconds)
    }

    pub fn date(&self) -> Option<jiff::civil::Date> {
        let digits: u32 = Cell(self.text().replace('-', "").as_bytes(), None)
            .number()
            .filter(|digits| (10_000_101..=99_991_231).contains(digits))?;
        jiff::civil::Date::new((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8).ok()
    }
}

impl Reader<'_> {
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
