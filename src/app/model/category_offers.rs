//! The kinds of place that fit what someone has typed.

use crate::map::Places;
use crate::map::kinds::naming_key;
use crate::map::kinds::{KINDS, SELF_NAMING_KEYS, icon, plain_name};
use crate::scenario::ScenarioData;
use crate::support::text::fold;
use std::cmp::Reverse;

const MOST_LISTED: usize = 300;
const MOST_COMBINED: usize = 40;
const MOST_WORDS: usize = 4;

pub struct Offer {
    /// As the scenario will have it.
    pub category: String,
    pub name: String,
    pub icon: &'static str,
    pub count: usize,
}

/// The worse last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    Beginning,
    Within,
}

fn fit(word: &str, wanted: &str) -> Option<Fit> {
    if word == wanted {
        Some(Fit::Whole)
    } else if word.starts_with(wanted) {
        Some(Fit::Beginning)
    } else {
        word.contains(wanted).then_some(Fit::Within)
    }
}

/// The scenario's own categories, then the map's. After a plus, the kinds that the places before it are too.
pub fn offers(scenario: &ScenarioData, places: &Places, text: &str) -> Vec<Offer> {
    if let Some((first, second)) = text.rsplit_once('+').filter(|(first, _)| places.of_category(first).is_ok()) {
        let both = |(_, as_spelt): (Offer, String)| combined(places, first.trim(), &as_spelt);
        return matching(places, second).into_iter().take(MOST_COMBINED).filter_map(both).collect();
    }
    let mut offers: Vec<Offer> = Vec::new();
    for category in scenario.own_places.iter().map(|own| &own.category) {
        let is_new =
            fold(category).contains(&fold(text)) && places.count_of(category).is_none() && offers.len() < MOST_LISTED;
        match offers.iter_mut().find(|known| fold(&known.category) == fold(category)) {
            Some(known) => known.count += 1,
            None if is_new => {
                offers.push(Offer { category: category.clone(), name: category.clone(), icon: "📍", count: 1 })
            }
            None => {}
        }
    }
    offers.extend(matching(places, text).into_iter().map(|(offer, _)| offer));
    for (space, _) in text.trim().match_indices(' ').take(MOST_WORDS) {
        let (first, second) = text.trim().split_at(space);
        for offer in both_kinds(places, first, second.trim()) {
            if offers.iter().all(|known| known.category != offer.category) {
                offers.push(offer);
            }
        }
    }
    offers
}

/// "vegan restaurant" and "restaurant vegan" are both `restaurant+vegan`: what a place offers follows what it is.
fn both_kinds(places: &Places, first: &str, second: &str) -> Vec<Offer> {
    if places.of_category(first).is_err() {
        return Vec::new();
    }
    let Some((_, first)) = matching(places, first).into_iter().next() else { return Vec::new() };
    let is_a_trait = |kind: &str| kind.contains('=') || naming_key(kind, places).is_some();
    let with = |(_, second): (Offer, String)| {
        let [kind, offering] = if is_a_trait(&first) { [&second, &first] } else { [&first, &second] };
        if kind == offering { None } else { combined(places, kind, offering) }
    };
    matching(places, second).into_iter().take(MOST_COMBINED).filter_map(with).collect()
}

fn combined(places: &Places, first: &str, second: &str) -> Option<Offer> {
    let category = format!("{first}+{second}");
    let count = places.of_category(&category).ok()?.len();
    Some(Offer { name: plain_name(&category), icon: icon(&category, places), category, count })
}

fn count_of(places: &Places, category: &str) -> Option<usize> {
    // Only a combination needs its places listed, and only if the map has both of its parts.
    let has_the_parts = category.contains('+') && category.split('+').all(|part| places.count_of(part).is_some());
    if has_the_parts { places.of_category(category).ok().map(|found| found.len()) } else { places.count_of(category) }
}

/// Each with its spelling in the map's own terms. Raw tags are only for those who type one.
fn matching(places: &Places, text: &str) -> Vec<(Offer, String)> {
    let wanted = fold(text).replace(" =", "=").replace("= ", "=");
    let mut found = Vec::new();
    let kinds: &[_] = if wanted.contains('=') { &[] } else { KINDS };
    for (order, kind) in kinds.iter().enumerate() {
        let words = kind.words().chain(Some(kind.category.to_owned()).filter(|category| !category.contains('=')));
        if let Some(fit) = words.filter_map(|word| fit(&word, &wanted)).min()
            && let Some(count) = count_of(places, kind.category)
        {
            found.push(((fit, order, Reverse(count)), kind.spelling(), kind.category));
        }
    }
    for (key, count) in places.categories() {
        let name = match key.split_once('=') {
            Some(_) if wanted.contains('=') => key,
            Some((tag, value)) if SELF_NAMING_KEYS.contains(&tag) && places.key_of(value).as_deref() == Some(key) => {
                value
            }
            Some(_) => continue,
            None => key,
        };
        let is_listed_above = kinds.iter().any(|kind| kind.category == name);
        if !is_listed_above && let Some(fit) = fit(name, &wanted) {
            found.push(((fit, KINDS.len(), Reverse(count)), name, name));
        }
    }
    found.sort();
    let offer = |((.., Reverse(count)), category, as_spelt): ((Fit, usize, Reverse<usize>), &str, &str)| {
        let name = if category.contains('=') { category.to_owned() } else { plain_name(category) };
        (Offer { category: category.to_owned(), name, icon: icon(category, places), count }, as_spelt.to_owned())
    };
    found.into_iter().take(MOST_LISTED).map(offer).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{Place, PlacesBuilder};
    use crate::scenario::{MapFiles, Query, QueryKind};

    #[test]
    fn two_words_find_the_places_that_are_both() {
        let mut places = PlacesBuilder::default();
        for categories in ["restaurant diet:vegan=yes", "restaurant", "cafe diet:vegan=yes"] {
            places.add(Place { id: "", name: "", at: Default::default(), node: None }, categories.split(' '));
        }
        let places = places.finish();
        let scenario = ScenarioData::new(MapFiles::default(), Vec::new(), Query::new(QueryKind::Outing, Vec::new()));
        for text in ["vegan restaurant", "Restaurant vegan", "vegan rest"] {
            let first = offers(&scenario, &places, text).remove(0);
            assert_eq!((first.name.as_str(), first.count), ("restaurant with vegan food", 1), "{text}");
        }
    }
}
