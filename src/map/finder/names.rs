//! Every name on a map, with its words worked out once.

use super::words::{Word, words_of};
use crate::geometry::Point;
use crate::map::{Map, PlaceId, Places};
use std::collections::BTreeMap;

/// A place that also offers these is not known by them.
const SIDELINES: [&str; 4] = ["atm", "toilets", "drinking water", "attraction"];

pub struct Name {
    pub text: String,
    pub words: Vec<Word>,
    pub of: Named,
}

pub enum Named {
    Settlement(Point),
    /// All streets of the name, in whichever town.
    Streets(StreetsOfAName),
    Place {
        place: PlaceId,
        category: String,
    },
}

#[derive(Default)]
pub struct StreetsOfAName {
    /// The middle of each piece.
    pub pieces: Vec<Point>,
    /// Into the gazetteer.
    pub houses: Vec<usize>,
}

pub fn names_on(map: &Map, places: &Places) -> Vec<Name> {
    let mut names = Vec::new();
    let mut add = |text: &str, of: Named| names.push(Name { text: text.to_owned(), words: words_of(text), of });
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
        streets.entry(address.street).or_default().houses.push(house);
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
