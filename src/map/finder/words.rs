//! Breaks names and typed addresses into words that compare equal however they were spelt.

use crate::support::text::fold;

/// Kinds of street, each with its abbreviations. The first of a row stands for them all.
const KINDS_OF_STREET: &[&[&str]] = &[
    // "St" is both, so the two cannot be told apart.
    &["st", "street", "strasse", "str", "straat", "saint", "sainte", "ste", "sankt", "sint"],
    &["calle", "cl", "cll", "carrer"],
    &["av", "avenue", "avenida", "avinguda", "ave", "avda", "avd", "aven"],
    &["bd", "boulevard", "bulevar", "blvd", "bld", "boul", "bvd"],
    &["pl", "place", "plaza", "placa", "platz", "piazza", "praca", "plein", "plz", "pza", "pzza"],
    &["rue", "rua"],
    &["rd", "road"],
    &["dr", "drive", "doctor", "docteur", "doktor"],
    &["ln", "lane"],
    &["sq", "square"],
    &["ct", "court"],
    &["paseo", "pso", "po", "passeig"],
    &["pasaje", "passage", "pje", "psje"],
    &["carretera", "ctra", "crta"],
    &["camino", "cno", "cmno"],
    &["chemin", "ch", "chem"],
    &["route", "rte"],
    &["impasse", "imp"],
    &["corso", "cso"],
    &["viale", "vle"],
    &["allee"],
    &["gasse"],
    &["laan"],
    &["quai"],
    &["via"],
    &["weg"],
];
const OTHER_ABBREVIATIONS: &[&[&str]] = &[
    &["general", "gral"],
    &["santa", "sta"],
    &["santo", "sto"],
    &["mount", "mt", "mont"],
    &["1", "1er", "1st", "ier"],
];
/// In German and Dutch these end the street's name: `Lindenstr.` is `Linden Straße`.
const ENDINGS: &[&str] = &["strasse", "straat", "str", "platz", "plein", "allee", "gasse", "laan", "weg"];
const SMALL_WORDS: &[&str] = &[
    "de", "del", "la", "las", "el", "los", "y", "du", "des", "le", "les", "l", "d", "di", "della", "dei", "da", "do",
    "dos", "das", "der", "den", "van", "von", "am", "an", "the", "of", "and", "et",
];
/// What stands before a house number, and countries, which one map need not tell apart.
const FILLERS: &[&str] = &[
    "no",
    "n",
    "nr",
    "num",
    "numero",
    "spain",
    "espana",
    "france",
    "germany",
    "deutschland",
    "italy",
    "italia",
    "portugal",
    "netherlands",
    "nederland",
    "belgium",
    "austria",
    "osterreich",
    "switzerland",
    "schweiz",
    "finland",
    "suomi",
    "uk",
    "usa",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub text: String,
    /// It ends in a full stop or a slash, so it may stand for any word that begins so.
    pub is_cut_short: bool,
    /// A name is still that name without it.
    pub is_optional: bool,
}

impl Word {
    pub fn is_number(&self) -> bool {
        self.text.starts_with(|letter: char| letter.is_ascii_digit())
    }

    pub fn is_filler(&self) -> bool {
        FILLERS.contains(&self.text.as_str()) || SMALL_WORDS.contains(&self.text.as_str())
    }
}

pub fn words_of(text: &str) -> Vec<Word> {
    let folded = fold(text);
    let mut words = Vec::new();
    for piece in folded.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
        let spelt = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        // A bare C is a house's letter.
        let spelt = if piece == "c/" { "calle" } else { spelt };
        for part in parts_of(spelt) {
            words.push(word(part, piece.ends_with(['.', '/']) && spelt.ends_with(part)));
        }
    }
    words
}

/// `7a` is a number and a letter, and `lindenstr` a name and a kind of street.
fn parts_of(spelt: &str) -> Vec<&str> {
    if OTHER_ABBREVIATIONS.iter().any(|row| row.contains(&spelt)) {
        return vec![spelt];
    }
    let mut parts = Vec::new();
    let mut rest = spelt;
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|letter: char| letter.is_ascii_digit() != first.is_ascii_digit()).unwrap_or(rest.len());
        let (part, after) = rest.split_at(end);
        match ENDINGS.iter().find(|ending| part.len() > ending.len() + 1 && part.ends_with(*ending)) {
            Some(ending) => parts.extend([&part[..part.len() - ending.len()], ending]),
            None => parts.push(part),
        }
        rest = after;
    }
    parts
}

fn word(part: &str, is_cut_short: bool) -> Word {
    let row_in = |rows: &[&[&'static str]]| rows.iter().find(|row| row.contains(&part)).map(|row| row[0]);
    let kind = row_in(KINDS_OF_STREET);
    let text = match kind.or_else(|| row_in(OTHER_ABBREVIATIONS)) {
        Some(usual) => usual.to_owned(),
        // Folding made `u` of `ü`, which is also written `ue`.
        None => part.replace("ae", "a").replace("oe", "o").replace("ue", "u").replace("aa", "a"),
    };
    Word {
        text,
        is_cut_short: is_cut_short && kind.is_none(),
        is_optional: kind.is_some() || SMALL_WORDS.contains(&part),
    }
}
