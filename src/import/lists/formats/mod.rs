//! Tells the formats of list apart, and reads each into a table.

mod delimited;
mod json;
mod xml;
mod zipped;

use super::table::Table;
use crate::import::Source;
use crate::support::{Result, encoding, error::guarded, text::clipped};
use std::path::Path;

const MOST_BYTES: u64 = 256 << 20;
const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";
/// Such a file is taken for a list even if it cannot be read, so that its error is a list's.
const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xls", "ods", "kmz", "geojson"];

pub fn is_a_list(source: &Source, head: &[u8]) -> bool {
    let opening = encoding::decode(head);
    let extension = source.path.extension().unwrap_or_default();
    let by_content = match opening.trim_start().chars().next() {
        _ if head.starts_with(b"PK\x03\x04") => source.raw().is_ok_and(zipped::is_a_list),
        Some('{') => json::is_a_list(&opening),
        Some('<') => xml::is_a_list(&opening),
        _ => delimited::is_a_list(&opening),
    };
    by_content || source.size > 0 && EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

pub fn read(path: &Path) -> Result<Table> {
    let source = Source::new(path)?;
    let bytes = source.bytes(MOST_BYTES)?;
    let read = || {
        if bytes.starts_with(OLD_WORKBOOK) {
            return Err("this workbook is of an old kind, or has a password; save it as .xlsx or CSV".into());
        }
        if bytes.starts_with(b"PK\x03\x04") {
            return zipped::read(&bytes, source.most_unpacked().min(MOST_BYTES));
        }
        let content = encoding::decode(&bytes);
        match content.trim_start().chars().next() {
            Some('{') => json::read(&content),
            Some('<') => xml::read(&content),
            _ => delimited::read(&content),
        }
    };
    // The crates that read these formats do not promise never to panic.
    let table = guarded(|| Ok(read())).map_err(|_| source.damaged("it cannot be read"))?;
    let mut table = table.map_err(|cause| source.error(clipped(&cause, 300)))?;
    // A few Chinese, Japanese or Korean names are valid in each other's code pages too.
    let guessed = encoding::legacy_code_page(&bytes).filter(|code_page| !code_page.is_single_byte());
    table.remarks.extend(guessed.map(|code_page| {
        format!("it is not in UTF-8, and was read as {}; if the names are wrong, save it as UTF-8", code_page.name())
    }));
    table.projection = table.projection.or_else(|| projection_beside(path));
    Ok(table)
}

/// GIS programs name a table's projection in a `.prj` file.
fn projection_beside(path: &Path) -> Option<String> {
    let bytes = Source::new(&path.with_extension("prj")).ok()?.bytes(1 << 20).ok()?;
    let text = encoding::decode(&bytes);
    Some(clipped(text.trim_start().strip_prefix("PROJ")?.split('"').nth(1)?, 80))
}
