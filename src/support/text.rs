//! Comparing and phrasing text.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Lower case, without accents or outer spaces, and with one space for each run of spaces and underscores.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    let mut add = |letter: char| match letter {
        'ß' => folded.push_str("ss"),
        'æ' => folded.push_str("ae"),
        'œ' => folded.push_str("oe"),
        'ø' => folded.push('o'),
        'ł' => folded.push('l'),
        'đ' | 'ð' => folded.push('d'),
        'ı' => folded.push('i'),
        '’' => folded.push('\''),
        '\u{feff}' | '\u{200b}' | '\0' => {}
        _ if letter == '_' || letter.is_whitespace() => {
            if !folded.is_empty() && !folded.ends_with(' ') {
                folded.push(' ');
            }
        }
        _ => folded.push(letter),
    };
    if text.is_ascii() {
        for letter in text.chars() {
            add(letter.to_ascii_lowercase());
        }
    } else {
        text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).for_each(add);
    }
    folded.truncate(folded.trim_end().len());
    folded
}

/// Up to three of `known` that are spelt most like `wanted`.
pub fn nearest_names<'a>(wanted: &str, known: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted: String = wanted.chars().take(80).collect();
    let mut scored: Vec<_> = known.map(|name| (strsim::jaro_winkler(&wanted, name), name)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    scored.dedup_by_key(|(_, name)| *name);
    scored.into_iter().take(3).map(|(_, name)| name).collect()
}

/// "35 kB", "4.2 MB", "120 MB".
pub fn bytes(bytes: u64) -> String {
    let (amount, unit) = match bytes {
        ..999_500 => ((bytes as f64 / 1e3).ceil(), "kB"),
        999_500..999_500_000 => (bytes as f64 / 1e6, "MB"),
        _ => (bytes as f64 / 1e9, "GB"),
    };
    if amount < 9.95 && unit != "kB" { format!("{amount:.1} {unit}") } else { format!("{amount:.0} {unit}") }
}

/// "1 place", "1,200 places".
pub fn count(number: usize, noun: &str) -> String {
    let digits = grouped(number as u128);
    match (number, noun.strip_suffix("ry")) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{digits} {stem}ries"),
        _ => format!("{digits} {noun}s"),
    }
}

/// A whole number with thousands separated.
pub fn grouped(number: u128) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// "a", "a and b", "a, b and c", with any conjunction.
pub fn listed(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// At most `most` characters of `text` on one line, with an ellipsis if it was longer.
pub fn clipped(text: &str, most: usize) -> String {
    let line = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    if text.chars().nth(most).is_none() { line.collect() } else { line.take(most - 1).chain(['…']).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_accents_and_spacing() {
        assert_eq!(fold("  Café\u{a0} FAST_food "), "cafe fast food");
        assert_eq!(fold("Straße Łódź Töölö"), "strasse lodz toolo");
    }
}
