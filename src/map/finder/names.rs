//! Every name on a map, with its words worked out once.

use rustc_hash::FxHashMap;

use super::words::{Word, words_of};
use crate::geometry::Point;
use crate::map::{Map, PlaceId, Places};
use std::collections::BTreeMap;
use std::collections::BTreeSet;

/// A place that also offers these is not known by them.
const SIDELINES: [&str; 4] = ["atm", "toilets", "drinking water", "attraction"];

pub struct Name {
    pub text: String,
    pub words: Vec<Word>,
    pub of: Named,
    /// Its words are those of another language, or of another name for it.
    pub is_another: bool,
}

#[derive(Clone)]
pub enum Named {
    Settlement(Point),
    Postcode(Point),
    /// Into the gazetteer.
    House(usize),
    /// All streets of the name, in whichever town.
    Streets(StreetsOfAName),
    Place {
        place: PlaceId,
        category: String,
    },
}

#[derive(Clone, Default)]
pub struct StreetsOfAName {
    /// The middle of each piece.
    pub pieces: Vec<Point>,
    /// Into the gazetteer.
    pub houses: Vec<usize>,
}

/// By a name, what else that is called.
pub type OtherNames = FxHashMap<String, BTreeSet<String>>;

pub fn other_names(map: &Map) -> OtherNames {
    let mut others = OtherNames::default();
    for mut lines in map.gazetteer.other_names.iter().map(str::lines) {
        others.entry(lines.next().unwrap_or("").to_owned()).or_default().extend(lines.map(str::to_owned));
    }
    others
}

pub fn names_on(map: &Map, places: &Places, others: &OtherNames) -> Vec<Name> {
    let mut names = Vec::new();

    let mut add = |text: &str, of: Named| {
        let is_whole_postcode = matches!(of, Named::Postcode(_)) && text.len() >= 5;
        let words = if is_whole_postcode { vec![Word::postcode(text)] } else { words_of(text) };
        for other in others.get(text).into_iter().flatten() {
            names.push(Name { text: text.to_owned(), words: words_of(other), of: of.clone(), is_another: true });
        }
        names.push(Name { text: text.to_owned(), words, of, is_another: false });
    };
    for centre in &map.gazetteer.centres {
        add(&centre.name, if centre.is_a_postcode { Named::Postcode(centre.at) } else { Named::Settlement(centre.at) });
    }
    let mut streets = BTreeMap::<&str, StreetsOfAName>::new();
    for kind in map.scenery.kinds().filter(|kind| kind.is_street() || kind.is_settlement()) {
        map.scenery.visit(kind, [0.0, 0.0, 1.0, 1.0].into(), |feature| {
            if feature.name.is_empty() {
                return;
            }
            let Some(middle) = feature.line().nth(feature.line().len() / 2) else { return };
            let at = map.frame.map_from_world(middle);
            if kind.is_street() {
                streets.entry(feature.name).or_default().pieces.push(at);
            } else {
                add(feature.name, Named::Settlement(at));
            }
        });
    }
    for (house, (address, _)) in map.gazetteer.houses().enumerate() {
        if !address.name.is_empty() {
            add(address.name, Named::House(house));
        }
        if !address.number.is_empty() {
            streets.entry(address.street).or_default().houses.push(house);
        }
    }
    for (name, streets) in streets {
        add(name, Named::Streets(streets));
    }
    for (index, (place, category)) in places.iter().zip(main_categories(places)).enumerate() {
        if !place.name.is_empty() {
            add(place.name, Named::Place { place: PlaceId::new(index), category: category.to_owned() });
        }
    }
    names
}

/// By place: the commonest of its categories.
fn main_categories(places: &Places) -> Vec<&str> {
    let mut categories = places.plain_categories();
    categories.sort_by_key(|(name, _)| SIDELINES.contains(name));
    let mut main = vec!["place"; places.len()];
    for (name, _) in categories.into_iter().rev() {
        for place in places.of_category(name).unwrap_or_default() {
            main[place.index()] = name;
        }
    }
    main
}
