//! The words of an address as it is typed. A flat is left out, a postcode is one word, and a state or a country may be
//! passed over.

use super::words::{Word, words_of};
use crate::map::countries;
use crate::support::text::fold;

/// `9` is a digit and `A` a letter. Each comes with the countries that it is for, if it could be misread elsewhere.
const POSTCODES: [(&str, &str); 13] = [
    ("A99AA", ""),
    ("A999AA", ""),
    ("AA99AA", ""),
    ("AA999AA", ""),
    ("A9A9AA", ""),
    ("AA9A9AA", ""),
    ("A9A9A9", ""),
    ("9999-999", ""),
    ("99999-999", ""),
    ("999-9999", "JP"),
    ("99-999", "PL"),
    ("9999AA", "NL"),
    ("99999", "CZ SK SE GR"),
];
/// Each is followed by the flat's number or letter.
const FLATS: &[&str] = &[
    "apt",
    "apartment",
    "apto",
    "appt",
    "app",
    "flat",
    "unit",
    "suite",
    "room",
    "floor",
    "fl",
    "whg",
    "wohnung",
    "top",
    "piso",
    "planta",
    "puerta",
    "pta",
    "etage",
    "lok",
    "кв",
];
/// Each follows its number.
const FLOORS: &[&str] = &["floor", "fl", "og", "stock", "etage", "piso", "planta", "andar", "piano"];
const SIDES: &[&str] = &["izq", "izda", "izquierda", "dcha", "derecha", "links", "rechts", "esq", "dto", "bajo", "eg"];
/// They look like the codes of states.
const COMPASS_POINTS: [&str; 4] = ["NE", "NW", "SE", "SW"];
/// Besides their English names.
const COUNTRIES: &[&str] = &[
    "espana",
    "deutschland",
    "italia",
    "nederland",
    "the netherlands",
    "belgie",
    "belgique",
    "osterreich",
    "schweiz",
    "suisse",
    "suomi",
    "sverige",
    "norge",
    "danmark",
    "polska",
    "cesko",
    "czech republic",
    "brasil",
    "uk",
    "england",
    "scotland",
    "wales",
    "usa",
    "united states of america",
    "中国",
    "日本",
];

/// `country` is the map's.
pub fn typed_words(text: &str, country: &str) -> Vec<Word> {
    let mut words = Vec::new();
    for (index, part) in text.split([',', '，', '\n']).enumerate() {
        let tokens = without_the_flat(part.split_whitespace().collect(), words.iter().any(Word::is_number));
        let mut own = words_of_tokens(&tokens, country);
        let is_first = words.is_empty();
        if !is_first && own.len() > 1 {
            // As in ", 1010 Wien", but not in "Flat 2, 1355 Elm Street".
            let has_a_number = words.iter().any(Word::is_number);
            let has_a_street = own.iter().any(|word| word.is_optional && !word.is_filler());
            for word in own.iter_mut().filter(|word| word.is_number() && word.text.len() >= 4) {
                word.is_a_postcode = has_a_number || !has_a_street;
            }
        }
        let mut of_the_name: Vec<&mut Word> =
            own.iter_mut().filter(|word| !word.is_number() && !word.is_a_postcode).collect();
        let names: Vec<&str> = tokens.iter().copied().filter(|token| !has_a_digit(token)).collect();
        let ends_in_a_region = names.last().is_some_and(|last| is_a_region(last) && !COMPASS_POINTS.contains(last));
        if !is_first && is_a_region(&names.join(" ")) {
            for word in of_the_name {
                word.is_optional = true;
            }
        } else if ends_in_a_region
            && words.len() + tokens.len() > 2
            && let Some(last) = of_the_name.pop()
        {
            last.is_optional = true;
        }
        if index >= 2 && !own.iter().any(Word::is_number) {
            for word in &mut own {
                word.is_appended = !word.is_a_postcode;
            }
        }
        words.extend(own);
    }
    // A bar may be called Room 13.
    if words.is_empty() { words_of(text) } else { words }
}

/// A country, a state, or the capitals that stand for one.
fn is_a_region(name: &str) -> bool {
    let is_a_code = (2..=3).contains(&name.len()) && name.bytes().all(|letter| letter.is_ascii_uppercase());
    let folded = fold(name);
    is_a_code
        || COUNTRIES.contains(&folded.as_str())
        || countries::names().any(|(_, known)| known.eq_ignore_ascii_case(&folded))
}

fn has_a_digit(token: &str) -> bool {
    token.contains(|letter: char| letter.is_ascii_digit())
}

fn without_the_flat(tokens: Vec<&str>, mut follows_the_number: bool) -> Vec<&str> {
    let is_among = |token: &str, known: &[&str]| known.contains(&fold(token).trim_end_matches('.'));
    let is_a_label = |token: &str| token.chars().count() <= 5 && (has_a_digit(token) || token.chars().count() == 1);
    let mut kept = Vec::new();
    let mut rest = &tokens[..];
    while let [token, after @ ..] = rest {
        let next = after.first().copied().unwrap_or("");
        let is_a_spanish_floor =
            follows_the_number && has_a_digit(token) && token.contains(['º', 'ª', '°']) && !token.starts_with('n');
        // Within a street's name it is none: `Calle de la Puerta 5`.
        let is_a_flat = is_among(token, FLATS) && (follows_the_number || kept.is_empty())
            || follows_the_number && is_among(token, &["ste", "m", "#"]);
        let is_a_floor = follows_the_number && is_a_label(token) && is_among(next, FLOORS);
        rest = if is_a_flat && is_a_label(next) || is_a_floor || is_a_spanish_floor && next.chars().count() == 1 {
            &after[1..]
        } else if is_a_spanish_floor || follows_the_number && (token.starts_with('#') || is_among(token, SIDES)) {
            after
        } else {
            // `n. 12` is a number, and no compass point.
            let announces_the_number =
                is_among(token, &["n", "n°"]) && !follows_the_number && next.parse::<u32>().is_ok();
            if !announces_the_number {
                kept.push(*token);
            }
            follows_the_number |= has_a_digit(token);
            after
        };
    }
    kept
}

fn words_of_tokens(tokens: &[&str], country: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut rest = tokens;
    while let [token, after @ ..] = rest {
        let pair = after.first().map(|next| format!("{token}{next}"));
        let parts_right = after
            .first()
            .is_some_and(|next| next.len() == 3 && !token.starts_with(char::is_numeric) || next.len() == 2);
        if let Some(pair) = pair.filter(|pair| parts_right && is_a_postcode(pair, country)) {
            words.push(Word::postcode(&pair));
            rest = &after[1..];
            continue;
        }
        match (shape_of(token).as_str(), token.split_once('/')) {
            ("99999-9999", _) => words.push(Word::postcode(&token[..5])),
            (shape, _) if shape != "99999" && is_a_postcode(token, country) => words.push(Word::postcode(token)),
            // Before the street, the flat comes first: `4/73 Kiln Street`. After it, it comes last: `Lipowa 5/12`.
            (shape, Some((flat, house))) if shape.starts_with('9') && has_a_digit(house) => {
                let is_before_the_street =
                    words.is_empty() && !after.is_empty() && ["AU", "NZ", "GB", "CA"].contains(&country);
                let aside = |word: Word| Word { is_optional: true, ..word };
                if is_before_the_street {
                    words.extend(words_of(house));
                } else {
                    words.extend(words_of(flat).into_iter().chain(words_of(house).into_iter().map(aside)));
                }
            }
            _ => words.extend(words_of(token)),
        }
        rest = after;
    }
    words
}

fn shape_of(token: &str) -> String {
    let shape = |letter: char| match letter {
        '0'..='9' => '9',
        'a'..='z' | 'A'..='Z' => 'A',
        other => other,
    };
    token.chars().map(shape).collect()
}

fn is_a_postcode(token: &str, country: &str) -> bool {
    let shape = shape_of(token);
    POSTCODES.iter().any(|&(known, countries)| {
        known == shape && (countries.is_empty() || countries.split(' ').any(|own| own == country))
    })
}
