//! Finds addresses, streets and places by what a person types, with no network.

mod fit;
mod names;
mod typed;
mod weighing;
mod words;

use super::Locality;
use super::{Map, Places};
use crate::geometry::{Point, distance, great_circle};
use crate::scenario::searched_words;
use crate::support::text::{clipped, listed};
use fit::{Fit, Misfit, NumberFit};
use names::Name;
use weighing::{Candidate, Weighing};
use words::{Word, words_of};

const MOST_HITS: usize = 8;
const MOST_WORDS: usize = 30;
/// Only the names that fit best are looked at more closely.
const MOST_WEIGHED_NAMES: usize = 2000;
/// Things of one name that are this near each other are one thing, mapped twice.
const ONE_SPOT_METRES: f64 = 250.0;

pub struct Finder {
    names: Vec<Name>,
    other_names: names::OtherNames,
    country: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub name: String,
    /// "address", "street", or a place's category.
    pub kind: String,
    /// Its district and town, as far as they are known.
    pub locality: String,
    pub at: Point,
    /// Whether some of what was typed does not fit it at all.
    pub is_far_fetched: bool,
    /// Whether it is what was typed, and nothing else is.
    pub is_certain: bool,
    /// Whether it is on the one street that was typed, which lacks the typed number.
    pub is_a_stand_in: bool,
}

impl Hit {
    pub fn at_position(name: String, kind: &str, at: Point) -> Self {
        Self {
            name,
            kind: kind.to_owned(),
            locality: String::new(),
            at,
            is_far_fetched: false,
            is_certain: true,
            is_a_stand_in: false,
        }
    }

    fn in_full(&self) -> String {
        if self.locality.is_empty() { self.name.clone() } else { format!("{} ({})", self.name, self.locality) }
    }
}

impl Finder {
    pub fn new(map: &Map, places: &Places) -> Self {
        let other_names = names::other_names(map);
        Self { names: names::names_on(map, places, &other_names), other_names, country: Locality::of(map).country }
    }

    /// The best first, and then those nearest `near`. `map` and `places` are those that it was made from.
    pub fn search(&self, map: &Map, places: &Places, text: &str, near: Point) -> Vec<Hit> {
        self.ranked(map, places, text, near).into_iter().map(|(hit, _)| hit).collect()
    }

    /// Where the one thing is that `text` names. The error goes on from the text.
    pub fn locate(&self, map: &Map, places: &Places, text: &str) -> Result<Point, String> {
        let ranked = self.ranked(map, places, text, map.frame.bounds.centre());
        let Some((best, misfit)) = ranked.first() else { return Err("is not on this map".into()) };
        let alike = ranked.iter().filter(|(_, other)| other == misfit);
        let alike: Vec<String> = alike.map(|(hit, _)| clipped(&hit.in_full(), 100)).collect();
        if best.is_certain {
            Ok(best.at)
        } else if is_as_typed(misfit) {
            Err(format!("fits several spots: {}; add the town or the postcode", listed(&alike, "and")))
        } else {
            Err(format!("is not on this map; the most like it is {}", alike[0]))
        }
    }

    fn ranked(&self, map: &Map, places: &Places, text: &str, near: Point) -> Vec<(Hit, Misfit)> {
        let mut typed = typed::typed_words(&searched_words(text), self.country);
        typed.truncate(MOST_WORDS);
        let mut fits: Vec<(&Name, Fit<'_>)> = self
            .names
            .iter()
            .filter_map(|name| {
                let mut fit = Fit::of_name(&typed, &name.words)?;
                fit.misfit.trifles += usize::from(name.is_another);
                Some((name, fit))
            })
            .collect();
        fits.sort_by_key(|(_, fit)| (fit.misfit.left_out, fit.rest.len(), fit.misfit));
        fits.truncate(MOST_WEIGHED_NAMES);
        let weighing = Weighing { map, places, other_names: &self.other_names };
        let mut candidates: Vec<_> = fits.into_iter().flat_map(|(name, fit)| weighing.candidates(name, fit)).collect();
        let least_strange = candidates.iter().map(|candidate| candidate.misfit.strange).min().unwrap_or(0);
        candidates.retain(|candidate| candidate.misfit.strange == least_strange && 2 * least_strange <= typed.len());
        // Once the number is typed the name is whole, and one that merely begins alike is not meant.
        if typed.iter().any(Word::is_number) && candidates.iter().any(|candidate| candidate.misfit.loose == 0) {
            candidates.retain(|candidate| candidate.misfit.loose == 0);
        }
        let rank = |candidate: &Candidate<'_>| (candidate.misfit, candidate.precedence);
        candidates.sort_by(|a, b| rank(a).cmp(&rank(b)).then(distance(a.at, near).total_cmp(&distance(b.at, near))));

        let mut distinct: Vec<Candidate<'_>> = Vec::new();
        for candidate in candidates {
            let repeats = |known: &Candidate<'_>| {
                known.kind == candidate.kind
                    && great_circle(known.at, candidate.at) < ONE_SPOT_METRES
                    && words_of(&known.name) == words_of(&candidate.name)
            };
            if distinct.len() < MOST_HITS && !distinct.iter().any(repeats) {
                distinct.push(candidate);
            }
        }
        let is_alone = |best: &Candidate<'_>| {
            let mut rivals = distinct.iter().filter(|other| rank(other) == rank(best));
            rivals.all(|rival| great_circle(rival.at, best.at) < ONE_SPOT_METRES)
        };
        let hit = |(index, candidate): (usize, &Candidate<'_>)| {
            let hit = Hit {
                name: candidate.name.clone(),
                kind: candidate.kind.clone(),
                locality: weighing.locality(candidate),
                at: candidate.at,
                is_far_fetched: candidate.misfit.strange > 0,
                is_certain: index == 0 && is_as_typed(&candidate.misfit) && is_alone(candidate),
                is_a_stand_in: index == 0 && is_on_the_typed_street(&candidate.misfit) && is_alone(candidate),
            };
            (hit, candidate.misfit)
        };
        distinct.iter().enumerate().map(hit).collect()
    }
}

/// One word of a long name may be left out, as in "Calle Triana" for "Calle Mayor de Triana".
fn is_as_typed(misfit: &Misfit) -> bool {
    misfit.strange + misfit.loose == 0 && misfit.left_out <= 1 && misfit.number <= NumberFit::OneOfSeveral
}

fn is_on_the_typed_street(misfit: &Misfit) -> bool {
    misfit.number == NumberFit::NotMapped && is_as_typed(&Misfit { number: NumberFit::Same, ..*misfit })
}

#[cfg(test)]
mod tests;
