//! Finds addresses, streets and places by what a person types, with no network.

mod fit;
mod names;
mod words;

use super::{Address, Kind, Map, Places};
use crate::geometry::{Point, distance, great_circle};
use crate::scenario::searched_words;
use crate::support::text::{clipped, listed};
use fit::{Fit, Misfit, NumberFit};
use names::{Name, Named, StreetsOfAName};
use words::{Word, words_of};

const MOST_HITS: usize = 8;
const MOST_WORDS: usize = 30;
/// Only the names that fit best are looked at more closely.
const MOST_WEIGHED_NAMES: usize = 2000;
/// Things of one name that are this near each other are one thing, mapped twice.
const ONE_SPOT_METRES: f64 = 250.0;
const ONE_STREET_METRES: f64 = 800.0;

pub struct Finder {
    names: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hit {
    pub name: String,
    /// "address", "street", or a place's category.
    pub kind: String,
    /// Its district and town, as far as they are known.
    pub locality: String,
    pub at: Point,
    /// Whether it is what was typed, and nothing else is.
    pub is_certain: bool,
    /// Whether it is on the one street that was typed, which lacks the typed number.
    pub is_a_stand_in: bool,
}

impl Hit {
    pub fn at_position(name: String, kind: &str, at: Point) -> Self {
        Self { name, kind: kind.to_owned(), locality: String::new(), at, is_certain: true, is_a_stand_in: false }
    }

    fn in_full(&self) -> String {
        if self.locality.is_empty() { self.name.clone() } else { format!("{} ({})", self.name, self.locality) }
    }
}

struct Candidate<'a> {
    misfit: Misfit,
    /// Of two that fit alike, a town comes before a street, and that before a place.
    precedence: u8,
    name: String,
    kind: String,
    town: &'a str,
    at: Point,
}

impl Finder {
    pub fn new(map: &Map, places: &Places) -> Self {
        Self { names: names::names_on(map, places) }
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
        let mut typed = words_of(&searched_words(text));
        typed.truncate(MOST_WORDS);
        let mut fits: Vec<(&Name, Fit<'_>)> =
            self.names.iter().filter_map(|name| Some((name, Fit::of_name(&typed, &name.words)?))).collect();
        fits.sort_by_key(|(_, fit)| (fit.misfit.left_out, fit.rest.len(), fit.misfit));
        fits.truncate(MOST_WEIGHED_NAMES);
        let weighing = Weighing { map, places };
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

struct Weighing<'a> {
    map: &'a Map,
    places: &'a Places,
}

impl<'a> Weighing<'a> {
    fn candidates(&self, name: &Name, fit: Fit<'_>) -> Vec<Candidate<'a>> {
        let plain = |precedence, kind: &str, at, address: &str| Candidate {
            misfit: self.finish(fit.clone(), at, Address { street: address, ..Address::default() }),
            precedence,
            name: name.text.clone(),
            kind: kind.to_owned(),
            town: "",
            at,
        };
        match &name.of {
            Named::Settlement(at) => vec![plain(0, "district", *at, "")],
            Named::Place { place, category } => {
                vec![plain(2, category, self.places.get(*place).at, self.places.details(*place).address)]
            }
            Named::Streets(streets) => self.on_streets(name, streets, &fit),
        }
    }

    /// The houses with the typed number, and each street of the name that has none of them.
    fn on_streets(&self, name: &Name, streets: &StreetsOfAName, fit: &Fit<'_>) -> Vec<Candidate<'a>> {
        let houses: Vec<_> = streets.houses.iter().map(|&house| self.map.gazetteer.house(house)).collect();
        let candidate = |fit: Fit<'_>, name: String, kind: String, (address, at): (Address<'a>, Point)| Candidate {
            misfit: self.finish(fit, at, Address { street: "", number: "", ..address }),
            precedence: 1,
            name,
            kind,
            town: address.town,
            at,
        };
        let mut candidates = Vec::new();
        if fit.rest.iter().any(|word| word.is_number()) {
            for &house in &houses {
                if let Some(fit) = fit.with_number(house.0.number) {
                    candidates.push(candidate(fit, house.0.street_and_number(), "address".into(), house));
                }
            }
        }
        let spots = if streets.pieces.is_empty() {
            houses.iter().map(|house| house.1).collect()
        } else {
            streets.pieces.clone()
        };
        for street in clusters(spots) {
            let is_on_it = |at: Point| street.iter().any(|&piece| great_circle(piece, at) < ONE_STREET_METRES);
            let mut its_houses = houses.iter().copied().filter(|house| is_on_it(house.1));
            let Some(typed) = fit.typed_number() else {
                let address = its_houses.next().map(|house| house.0).unwrap_or_default();
                candidates.push(candidate(fit.clone(), name.text.clone(), "street".into(), (address, middle(&street))));
                continue;
            };
            if candidates.iter().any(|known| known.misfit.number < NumberFit::Begun && is_on_it(known.at)) {
                continue;
            }
            let gap = |number: &str| Some(value_of(words_of(number).first()?)?.abs_diff(value_of(typed)?));
            let nearest = its_houses.filter_map(|house| Some((gap(house.0.number)?, house))).min_by_key(|near| near.0);
            let (name, house) = match nearest {
                Some((_, house)) => (house.0.street_and_number(), house),
                None => (name.text.clone(), (Address::default(), middle(&street))),
            };
            candidates.push(candidate(
                fit.with_no_such_number(typed),
                name,
                format!("no. {} is not mapped", typed.text),
                house,
            ));
        }
        candidates
    }

    fn finish(&self, fit: Fit<'_>, at: Point, address: Address<'_>) -> Misfit {
        if fit.rest.is_empty() {
            return fit.misfit;
        }
        let settlements = self.map.settlements_around(at);
        let town = match settlements.first() {
            Some(nearest) if address.town.is_empty() => nearest.name,
            _ => address.town,
        };
        let own: Vec<Word> = [address.street, address.postcode, town].into_iter().flat_map(words_of).collect();
        let nearby: Vec<Word> = settlements.iter().flat_map(|settlement| words_of(settlement.name)).collect();
        fit.finish(&own, &nearby, !address.postcode.is_empty())
    }

    fn locality(&self, candidate: &Candidate<'_>) -> String {
        let settlements = self.map.settlements_around(candidate.at);
        let first = |are_towns: bool| {
            let mut of_the_size = settlements.iter().filter(|settlement| (settlement.kind >= Kind::Town) == are_towns);
            of_the_size.next().map_or("", |settlement| settlement.name)
        };
        let own_town = || self.map.address_near(candidate.at).map_or("", |address| address.town);
        let town = [candidate.town, own_town(), first(true)].into_iter().find(|town| !town.is_empty());
        let mut parts = vec![first(false), town.unwrap_or("")];
        parts.dedup();
        parts.retain(|part| !part.is_empty() && *part != candidate.name);
        parts.join(", ")
    }
}

fn value_of(word: &Word) -> Option<u32> {
    word.text.parse().ok()
}

/// Tells the streets of one name apart.
fn clusters(mut spots: Vec<Point>) -> Vec<Vec<Point>> {
    let mut clusters = Vec::new();
    while let Some(first) = spots.pop() {
        let mut cluster = vec![first];
        let mut next = 0;
        while let Some(&from) = cluster.get(next) {
            cluster.extend(spots.extract_if(.., |spot| great_circle(*spot, from) < ONE_STREET_METRES));
            next += 1;
        }
        clusters.push(cluster);
    }
    clusters
}

/// The spot that is nearest the mean of all.
fn middle(spots: &[Point]) -> Point {
    let mean = spots.iter().fold(Point::default(), |sum, &spot| sum + spot) / spots.len() as f64;
    spots.iter().copied().min_by(|a, b| distance(*a, mean).total_cmp(&distance(*b, mean))).unwrap_or(mean)
}

#[cfg(test)]
mod tests;
