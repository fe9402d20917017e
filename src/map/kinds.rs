//! A category in plain words, and its icon.

pub use super::place_kinds::KINDS;

use super::Places;
use super::place_kinds::kind_called;
use crate::support::text::fold;

/// Tags whose values are names in themselves, and which take no article: one goes for pizza, or for tennis.
pub const SELF_NAMING_KEYS: [&str; 2] = ["cuisine", "sport"];
const UNCOUNTED: [&str; 7] = ["ice cream", "fast food", "vegan food", "vegetarian food", "burgers", "pizza", "sushi"];

/// `amenity=fuel` is a "petrol station", and `restaurant+diet:vegan=yes` a "restaurant with vegan food".
pub fn plain_name(category: &str) -> String {
    let category = category.trim();
    if let Some(kind) = KINDS.iter().find(|kind| kind.category == fold(category)) {
        return kind.name.to_owned();
    }
    for (sign, word) in [('+', " with "), (';', " or ")] {
        let parts: Vec<&str> = category.split(sign).collect();
        if parts.len() > 1 && parts.iter().all(|part| !part.trim().is_empty()) {
            return parts.into_iter().map(plain_name).collect::<Vec<_>>().join(word);
        }
    }
    match category.rsplit_once('=') {
        Some((key, "yes")) => key.rsplit([':', '=']).next().unwrap_or(key).replace('_', " "),
        Some((_, value)) => plain_name(value),
        None => category.replace('_', " "),
    }
}

/// "a bar", "an arts centre", "pizza".
pub fn with_article(category: &str, places: &Places) -> String {
    let name = plain_name(category);
    if UNCOUNTED.contains(&name.as_str()) || naming_key(category, places).is_some() {
        return name;
    }
    let article = if fold(&name).starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
    format!("{article} {name}")
}

/// Which of [`SELF_NAMING_KEYS`] the category is a value of.
pub fn naming_key(category: &str, places: &Places) -> Option<&'static str> {
    let key = places.key_of(category)?;
    SELF_NAMING_KEYS.into_iter().find(|known| key.split_once('=').is_some_and(|(own, _)| own == *known))
}

pub fn icon(category: &str, places: &Places) -> &'static str {
    let first = category.split(['+', ';']).next().unwrap_or(category);
    let known = kind_called(category).or_else(|| kind_called(first.rsplit('=').next()?));
    match (known, naming_key(first, places)) {
        (Some(kind), _) => kind.icon,
        (None, Some("cuisine")) => "🍴",
        (None, Some(_)) => "⚽",
        (None, None) => "📍",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{Place, PlacesBuilder};

    #[test]
    fn tags_read_as_words_and_words_find_their_places() {
        let tags =
            ["amenity=fuel", "cuisine=pizza", "restaurant+diet:vegan=yes", "bar;pub", "lgbtq+", "outdoor_seating=yes"];
        assert_eq!(
            tags.map(plain_name),
            ["petrol station", "pizza", "restaurant with vegan food", "bar or pub", "lgbtq+", "outdoor seating"]
        );
        let mut places = PlacesBuilder::default();
        let mapped = [
            "place_of_worship religion=muslim",
            "place_of_worship religion=christian",
            "fuel",
            "pharmacy",
            "cuisine=thai",
        ];
        for categories in mapped {
            places.add(Place { id: "", name: "", at: Default::default(), node: None }, categories.split(' '));
        }
        let places = places.finish();
        let found = ["Church", "petrol", "chemist"].map(|word| places.of_category(word).unwrap());
        assert_eq!(found.map(|found| (found.len(), found[0].index())), [(1, 1), (1, 2), (1, 3)]);
        assert!(places.of_category("synagogue").unwrap_err().to_string().contains("\"synagogue\""));
        assert_eq!(["thai", "fuel"].map(|category| with_article(category, &places)), ["thai", "a petrol station"]);
    }
}
