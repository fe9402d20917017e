//! The bundled list of towns. `assets/world/README.md` has its source.

use crate::geometry::{Point, great_circle, xy};
use crate::scenario::Area;
use crate::support::text::{clipped, fold, listed, nearest_names};
use crate::support::{Error, Result};
use std::cmp::Reverse;
use std::io::Read;
use std::sync::LazyLock;

pub const CREDIT: &str = "Towns: GeoNames (CC BY 4.0)";
/// A name means the largest town that has it, if that is so many times the size of the next.
const CLEARLY_LARGER: u32 = 5;
const MOST_NAMED: usize = 5;
const LETTERS_TO_A_SLIP: usize = 4;
const MOST_SLIPS: usize = 2;

static TEXT: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    let packed: &[u8] = include_bytes!("../../assets/world/towns.tsv.bz2");
    bzip2::bufread::BzDecoder::new(packed).read_to_string(&mut text).map_or_else(|_| String::new(), |_| text)
});
static TOWNS: LazyLock<Vec<Town>> = LazyLock::new(|| parse(&TEXT));

#[derive(Debug, PartialEq)]
pub struct Town {
    pub name: &'static str,
    /// Its country, after its state in the United States.
    pub region: &'static str,
    /// ISO 3166-1.
    pub country_code: &'static str,
    pub at: Point,
    pub thousands: u32,
    key: String,
    /// Folded, with `|` between them.
    other_names: &'static str,
}

/// How well a town fits what was typed; the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// One of its names, or the first words of its own.
    Whole,
    Begun,
}

impl Town {
    pub fn label(&self) -> String {
        format!("{}, {}", self.name, self.region)
    }

    /// Enough for the town and what is next to it, in kilometres.
    pub fn usual_reach(&self) -> f64 {
        match self.thousands {
            ..30 => 5.0,
            30..150 => 8.0,
            150..800 => 12.0,
            800..3000 => 16.0,
            _ => 22.0,
        }
    }

    /// `name` is folded.
    pub fn is_called(&self, name: &str) -> bool {
        !name.is_empty() && (self.key == name || self.other_names.split('|').any(|other| other == name))
    }

    fn fit(&self, name: &str) -> Option<Fit> {
        match self.key.strip_prefix(name) {
            Some(rest) if rest.starts_with([' ', '-', '/']) => Some(Fit::Whole),
            _ if self.is_called(name) => Some(Fit::Whole),
            rest => rest.map(|_| Fit::Begun),
        }
    }

    /// The wrong, missing, spare or swapped letters between `name` and its own, or its first words; none past `most`.
    fn slips_from(&self, name: &str, most: usize) -> Option<usize> {
        // Few mistype the first letter, and this runs at every key.
        if self.key.chars().next() != name.chars().next() {
            return None;
        }
        let ends = self.key.match_indices([' ', '-', '/']).map(|(end, _)| end).chain([self.key.len()]);
        let beginnings = ends.filter(|end| end.abs_diff(name.len()) <= most).map(|end| &self.key[..end]);
        beginnings.map(|words| strsim::osa_distance(words, name)).min().filter(|&slips| slips <= most)
    }

    fn lies_in(&self, place: &str) -> bool {
        let is_usual_code = matches!((place, self.country_code), ("uk", "GB") | ("usa", "US"));
        let is_named = || self.region.split(", ").any(|part| fold(part).trim_start_matches("the ").starts_with(place));
        is_usual_code || self.country_code.eq_ignore_ascii_case(place) || is_named()
    }
}

fn parse(text: &'static str) -> Vec<Town> {
    let mut towns = Vec::new();
    let mut under = ("", "");
    for line in text.lines() {
        match line.strip_prefix('#') {
            Some(heading) => under = heading.split_once('\t').unwrap_or_default(),
            None => towns.extend(town_of(line, under)),
        }
    }
    towns.sort_by_key(|town| Reverse(town.thousands));
    towns
}

fn town_of(line: &'static str, (country_code, region): (&'static str, &'static str)) -> Option<Town> {
    let mut cells = line.split('\t');
    let name = cells.next()?;
    let lat = cells.next()?.parse::<f64>().ok()? / 100.0;
    let lon = cells.next()?.parse::<f64>().ok()? / 100.0;
    let thousands = cells.next()?.parse().ok()?;
    let other_names = cells.next().unwrap_or_default();
    Some(Town { name, region, country_code, at: xy(lon, lat), thousands, key: fold(name), other_names })
}

/// The largest first. The first call unpacks them, in about a tenth of a second.
pub fn all() -> &'static [Town] {
    &TOWNS
}

pub fn nearest(at: Point) -> Option<&'static Town> {
    all()
        .iter()
        .map(|town| (great_circle(town.at, at) as u64, town))
        .min_by_key(|(metres, _)| *metres)
        .map(|(_, town)| town)
}

/// The largest near the middle of an area, which may be a district of it; or else the nearest.
pub fn about(area: Area) -> Option<&'static Town> {
    largest_in(Area { km: area.km / 3.0, ..area }).or_else(|| nearest(area.centre()))
}

pub fn largest_in(area: Area) -> Option<&'static Town> {
    all().iter().find(|town| area.contains(town.at))
}

/// The best first. After a comma may come the state or the country.
pub fn search(text: &str) -> Vec<&'static Town> {
    fitting(text).into_iter().map(|(_, town)| town).collect()
}

/// The towns for which `text` may be a slip of the keys; the likeliest first.
pub fn misspelt_as(text: &str) -> Vec<&'static Town> {
    let Some((name, places)) = name_and_places(text) else { return Vec::new() };
    let most = (name.len() / LETTERS_TO_A_SLIP).min(MOST_SLIPS);
    let slips = |town: &'static Town| Some((town.slips_from(&name, most)?, town));
    let mut found: Vec<_> = all().iter().filter_map(slips).collect();
    found.retain(|(_, town)| places.iter().all(|place| town.lies_in(place)));
    found.sort_by_key(|&(slips, _)| slips);
    found.into_iter().map(|(_, town)| town).collect()
}

/// Folded.
fn name_and_places(text: &str) -> Option<(String, Vec<String>)> {
    let mut parts = text.split(',').map(fold).filter(|part| !part.is_empty());
    Some((parts.next()?, parts.collect()))
}

fn fitting(text: &str) -> Vec<(Fit, &'static Town)> {
    let Some((name, places)) = name_and_places(text) else { return Vec::new() };
    let mut found = Vec::new();
    for town in all() {
        if let Some(fit) = town.fit(&name)
            && places.iter().all(|place| town.lies_in(place))
        {
            found.push((fit, town));
        }
    }
    if found.is_empty()
        && places.is_empty()
        && let Some((name, place)) = name.rsplit_once(' ')
    {
        return fitting(&format!("{name}, {place}"));
    }
    found.sort_by_key(|&(fit, _)| fit);
    found
}

/// The one town that `text` clearly means, and the smaller ones that it could.
pub fn choose(text: &str) -> Result<(&'static Town, Vec<String>)> {
    let mut found = fitting(text);
    if let Some(&(_, best)) = found.first() {
        // Suva is not to be taken for Suva Reka.
        if best.key == fold(text) {
            found.retain(|(_, town)| town.is_called(&best.key));
        }
        // A district is often named after its town.
        found.retain(|(_, town)| {
            std::ptr::eq(*town, best) || great_circle(town.at, best.at) > best.usual_reach() * 1000.0
        });
    }
    let labels = |fit: Fit| -> Vec<String> {
        found.iter().filter(|(own, _)| *own == fit).take(MOST_NAMED).map(|(_, town)| quoted(town)).collect()
    };
    let whole: Vec<&Town> = found.iter().filter(|(fit, _)| *fit == Fit::Whole).map(|&(_, town)| town).collect();
    let typed = clipped(text, 60);
    match whole[..] {
        [only] => Ok((only, Vec::new())),
        [first, next, ..] if first.thousands >= next.thousands * CLEARLY_LARGER => {
            Ok((first, labels(Fit::Whole).split_off(1)))
        }
        [_, _, ..] => Err(Error::scenario(format!(
            "{typed} could be {}. Add the country or state after a comma, or give a position as \"lat, lon\".",
            listed(&labels(Fit::Whole), "or")
        ))),
        [] => {
            let mut guesses = labels(Fit::Begun);
            if guesses.is_empty() {
                guesses = misspelt_as(text).into_iter().take(MOST_NAMED).map(quoted).collect();
            }
            if guesses.is_empty() {
                let keys = nearest_names(&fold(text), all().iter().map(|town| town.key.as_str()));
                let towns = keys.into_iter().filter_map(|key| all().iter().find(|town| town.key == key));
                guesses = towns.map(quoted).collect();
            }
            Err(Error::scenario(format!(
                "No town of over 5,000 people is called {typed}. Did you mean {}? For a smaller place, give its \
                 position as \"lat, lon\".",
                listed(&guesses, "or")
            )))
        }
    }
}

fn quoted(town: &Town) -> String {
    format!("\"{}\"", town.label())
}
