//! Makes hits of a name that fits, and weighs the words that are left against where each hit is.

use super::fit::{Fit, Misfit, NumberFit};
use super::names::OtherNames;
use super::names::{Name, Named, StreetsOfAName};
use super::words::{Word, words_of};
use crate::geometry::{Point, distance, great_circle};
use crate::map::{Address, District, DistrictSort, Kind, Map, Places};

/// Pieces of one name that are this near each other are one street.
const ONE_STREET_METRES: f64 = 800.0;

pub struct Candidate<'a> {
    pub misfit: Misfit,
    /// Of two that fit alike, a town comes before a street, and that before a place.
    pub precedence: u8,
    pub name: String,
    pub kind: String,
    pub town: &'a str,
    pub at: Point,
}

pub struct Weighing<'a> {
    pub map: &'a Map,
    pub places: &'a Places,
    pub other_names: &'a OtherNames,
}

impl<'a> Weighing<'a> {
    pub fn candidates(&self, name: &Name, fit: Fit<'_>) -> Vec<Candidate<'a>> {
        let plain = |precedence, kind: &str, at, address: &'a str| Candidate {
            misfit: self.finish(fit.clone(), at, Address { street: address, ..Address::default() }),
            precedence,
            name: name.text.clone(),
            kind: kind.to_owned(),
            town: "",
            at,
        };
        match &name.of {
            Named::Settlement(at) => vec![plain(0, "district", *at, "")],
            Named::Postcode(at) => vec![plain(0, "postcode", *at, "")],
            Named::House(house) => {
                let (address, at) = self.map.gazetteer.house(*house);
                let misfit = self.finish(fit, at, address);
                vec![Candidate {
                    misfit,
                    precedence: 3,
                    name: name.text.clone(),
                    kind: "house".into(),
                    town: address.town,
                    at,
                }]
            }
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
            let is_no_postcode = |typed: &&Word| !houses.iter().any(|house| house.0.postcode == typed.text);
            let Some(typed) = fit.typed_number().filter(is_no_postcode) else {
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

    fn in_every_language(&self, name: &str) -> Vec<Word> {
        let others = self.other_names.get(name).into_iter().flatten().map(String::as_str);
        others.chain([name]).flat_map(words_of).collect()
    }

    fn finish(&self, fit: Fit<'_>, at: Point, address: Address<'a>) -> Misfit {
        if fit.rest.is_empty() {
            return fit.misfit;
        }
        let settlements = self.map.settlements_around(at);
        let districts: Vec<&District> = self.map.gazetteer.districts_around(at).collect();
        let within = |sort: DistrictSort| {
            districts.iter().find(|district| district.sort == sort).map(|district| district.name.as_str())
        };
        let given = |text: &'a str| Some(text).filter(|text| !text.is_empty());
        let nearest = settlements.first().map(|nearest| nearest.name);
        let town = self.in_every_language(given(address.town).or(within(DistrictSort::Town)).or(nearest).unwrap_or(""));
        let postcode = given(address.postcode).or(within(DistrictSort::Postcode));

        let names = districts.iter().map(|district| district.name.as_str()).chain([
            address.street,
            address.number,
            address.name,
            address.postcode,
        ]);
        let mut own: Vec<Word> = names.flat_map(words_of).collect();
        own.extend(town.iter().cloned().chain(postcode.map(Word::postcode)));
        let nearby: Vec<Word> =
            settlements.iter().flat_map(|settlement| self.in_every_language(settlement.name)).collect();
        fit.finish(&own, &town, &nearby, postcode.is_some())
    }

    pub fn locality(&self, candidate: &Candidate<'_>) -> String {
        let settlements = self.map.settlements_around(candidate.at);
        let first = |are_towns: bool| {
            let mut of_the_size = settlements.iter().filter(|settlement| (settlement.kind >= Kind::Town) == are_towns);
            of_the_size.next().map_or("", |settlement| settlement.name)
        };
        let own_town = || self.map.address_near(candidate.at).map_or("", |address| address.town);
        let mut districts = self.map.gazetteer.districts_around(candidate.at);
        let by_boundary = districts.find(|district| district.sort == DistrictSort::Town).map_or("", |town| &town.name);
        let town = [candidate.town, by_boundary, own_town(), first(true)].into_iter().find(|town| !town.is_empty());
        // A village that is near may lie across the boundary.
        let mut parts = vec![
            if by_boundary.is_empty() || first(true) == by_boundary { first(false) } else { "" },
            town.unwrap_or(""),
        ];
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
