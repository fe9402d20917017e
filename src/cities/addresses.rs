//! What may be taken from a catalogue: web addresses, and names for files and for people.

use crate::support::text::clipped;

const MOST_NAME_LETTERS: usize = 60;

pub fn is_on_the_web(address: &str) -> bool {
    address.starts_with("https://") || address.starts_with("http://")
}

/// A plain name within one folder on any system, whatever the catalogue's `id` is.
pub fn file_name(id: &str, extension: &str) -> String {
    let id = id.replace('/', "-");
    let is_plain = |letter: &char| letter.is_ascii_lowercase() || letter.is_ascii_digit() || *letter == '-';
    let plain: String = id.chars().filter(is_plain).take(MOST_NAME_LETTERS).collect();
    let plain = plain.trim_matches('-');
    // Windows keeps names of three and four letters for devices, such as con and lpt1.
    if plain == id && plain.len() > 4 {
        return format!("{plain}.{extension}");
    }
    let digest = xxhash_rust::xxh3::xxh3_64(id.as_bytes()) as u32;
    format!("{}.{extension}", format!("{plain}-{digest:08x}").trim_start_matches('-'))
}

/// On one line, and with nothing that a terminal would obey.
pub fn title(text: &str) -> String {
    let text: String = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    clipped(text.replace("<br />", " ").trim(), 100)
}
