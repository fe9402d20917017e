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
    &["ul", "ulica", "ulice", "ulitsa", "улица", "ул", "вулиця", "вул"],
    &["aleja", "aleje", "al"],
    &["namesti", "nam"],
    &["utca"],
    &["strada"],
    &["οδος"],
    &["проспект", "просп"],
    &["jalan", "jl", "jln"],
    &["caddesi", "cadde", "cad", "cd"],
    &["sokak", "sokagi", "sok", "sk"],
    &["travessa", "trav", "tv"],
    &["hwy", "highway"],
    &["pkwy", "parkway"],
    &["ter", "terrace", "tce"],
    &["cres", "crescent"],
    &["cir", "circle"],
];
const OTHER_ABBREVIATIONS: &[&[&str]] = &[
    &["general", "gral"],
    &["santa", "sta"],
    &["santo", "sto"],
    &["mount", "mt", "mont"],
    &["1th", "1er", "ier"],
    &["n", "north"],
    &["s", "south"],
    &["e", "east"],
    &["w", "west"],
    &["ne", "northeast"],
    &["nw", "northwest"],
    &["se", "southeast"],
    &["sw", "southwest"],
];
const ORDINALS: [&str; 20] = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
    "twentieth",
];
/// From twenty on.
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

/// In German and Dutch these end the street's name: `Lindenstr.` is `Linden Straße`.
const ENDINGS: &[&str] = &["strasse", "straat", "str", "platz", "plein", "allee", "gasse", "laan", "weg"];
const SMALL_WORDS: &[&str] = &[
    "de", "del", "la", "las", "el", "los", "y", "du", "des", "le", "les", "l", "d", "di", "della", "dei", "da", "do",
    "dos", "das", "der", "den", "van", "von", "am", "an", "the", "of", "and", "et",
];
/// What goes with a house number or a town's name.
const FILLERS: &[&str] =
    &["no", "nr", "num", "numero", "cp", "д", "дом", "г", "号", "號", "番", "地", "市", "区", "省"];

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    /// An ordinal is its number and `th`.
    pub text: String,
    /// Before it was shortened, for a word that is not yet typed to its end.
    pub spelt: String,
    /// It ends in a full stop or a slash, so it may stand for any word that begins so.
    pub is_cut_short: bool,
    /// A name is still that name without it.
    pub is_optional: bool,
    /// By its form or its place, it can be no house number.
    pub is_a_postcode: bool,
    /// It was typed in a part of its own, after those of the house and the town.
    pub is_appended: bool,
}

impl Word {
    pub fn is_number(&self) -> bool {
        !self.is_a_postcode && self.text.bytes().all(|letter| letter.is_ascii_digit())
    }

    /// As one word, however it is spaced.
    pub fn postcode(text: &str) -> Self {
        let text: String = fold(text).chars().filter(|letter| letter.is_alphanumeric()).collect();
        Self {
            spelt: text.clone(),
            text,
            is_cut_short: false,
            is_optional: false,
            is_a_postcode: true,
            is_appended: false,
        }
    }

    /// Such a script has no spaces, so each of its letters is taken as a word.
    pub fn is_one_character(&self) -> bool {
        self.text.starts_with(is_unspaced)
    }

    pub fn is_filler(&self) -> bool {
        FILLERS.contains(&self.text.as_str()) || SMALL_WORDS.contains(&self.text.as_str())
    }
}

pub fn words_of(text: &str) -> Vec<Word> {
    let folded = plain_digits(&fold(text)).replace('’', "'").replace("'s", "s");
    let mut words = Vec::new();
    for piece in folded.split_inclusive(|letter: char| !letter.is_alphanumeric()) {
        let spelt = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        // A bare C is a house's letter.
        let spelt = if piece == "c/" { "calle" } else { spelt };
        for part in parts_of(spelt) {
            words.push(word(part, piece.ends_with(['.', '/']) && spelt.ends_with(part)));
        }
    }
    // `twenty-first`.
    words.dedup_by(|unit, tens| {
        let Some(index) = TENS.iter().position(|&known| known == tens.spelt) else { return false };
        let is_an_ordinal = ORDINALS[..9].contains(&unit.spelt.as_str());
        if is_an_ordinal {
            tens.text = format!("{}{}", index + 2, unit.text);
        }
        is_an_ordinal
    });
    words
}

fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}')
}

/// For those of Arabic, Persian, Devanagari and Thai.
fn plain_digits(text: &str) -> String {
    let plain = |letter: char| {
        let mut values =
            [0x660, 0x6f0, 0x966, 0xe50].into_iter().filter_map(|zero| u32::from(letter).checked_sub(zero));
        values.find_map(|value| char::from_digit(value, 10)).unwrap_or(letter)
    };
    text.chars().map(plain).collect()
}

/// The number of `2nd` or `second`.
fn ordinal(spelt: &str) -> Option<usize> {
    if let Some(index) = ORDINALS.iter().position(|&known| known == spelt) {
        return Some(index + 1);
    }
    ["st", "nd", "rd", "th"].iter().find_map(|ending| spelt.strip_suffix(ending))?.parse().ok()
}

/// `7a` is a number and a letter, and `lindenstr` a name and a kind of street.
fn parts_of(spelt: &str) -> Vec<&str> {
    if ordinal(spelt).is_some() || OTHER_ABBREVIATIONS.iter().any(|row| row.contains(&spelt)) {
        return vec![spelt];
    }
    let mut parts = Vec::new();
    let mut rest = spelt;
    while let Some(first) = rest.chars().next() {
        let is_unlike = |letter: char| letter.is_ascii_digit() != first.is_ascii_digit() || is_unspaced(letter);
        let end = if is_unspaced(first) { first.len_utf8() } else { rest.find(is_unlike).unwrap_or(rest.len()) };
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
    let text = match (kind.or_else(|| row_in(OTHER_ABBREVIATIONS)), ordinal(part)) {
        (Some(usual), _) => usual.to_owned(),
        (None, Some(number)) => format!("{number}th"),
        // Folding made `u` of `ü`, which is also written `ue`.
        (None, None) => part.replace("ae", "a").replace("oe", "o").replace("ue", "u").replace("aa", "a"),
    };
    Word {
        text,
        spelt: part.to_owned(),
        is_a_postcode: false,
        is_appended: false,
        is_cut_short: is_cut_short && kind.is_none(),
        is_optional: kind.is_some() || SMALL_WORDS.contains(&part),
    }
}
