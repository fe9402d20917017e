//! The kinds of place that OpenStreetMap spells as tags, and the words that people have for them.

use crate::support::text::fold;

pub struct PlaceKind {
    /// As `Places::of_category` takes it.
    pub category: &'static str,
    pub name: &'static str,
    pub icon: &'static str,
    /// What else people call it, between commas.
    other_words: &'static str,
}

const fn kind(category: &'static str, name: &'static str, icon: &'static str, other_words: &'static str) -> PlaceKind {
    PlaceKind { category, name, icon, other_words }
}

/// What people go out for comes first, before the commonest things, which are benches and car parks.
pub const KINDS: &[PlaceKind] = &[
    kind("cafe", "cafe", "☕", "coffee, coffee house, tea room"),
    kind("restaurant", "restaurant", "🍴", "dinner, lunch, food"),
    kind("bar", "bar", "🍸", "drinks, cocktails"),
    kind("pub", "pub", "🍺", "beer, inn"),
    kind("pizza", "pizza", "🍕", "pizzeria"),
    kind("cinema", "cinema", "🎬", "movies, movie theater, film"),
    kind("museum", "museum", "🏛", "exhibition"),
    kind("park", "park", "🌳", ""),
    kind("theatre", "theatre", "🎭", "theater, play"),
    kind("library", "library", "📚", ""),
    kind("ice cream", "ice cream", "🍦", "gelato"),
    kind("fast food", "fast food", "🍔", "takeaway, takeout, snack"),
    kind("supermarket", "supermarket", "🍎", "groceries, grocery store"),
    kind("bakery", "bakery", "🍞", "bread, baker"),
    kind("pharmacy", "pharmacy", "💊", "chemist, medicine, drugstore"),
    kind("bank", "bank", "🏦", ""),
    kind("post office", "post office", "📮", "post, mail, parcel"),
    kind("atm", "cash machine", "🏧", "cash, cashpoint"),
    kind("fuel", "petrol station", "⛽", "petrol, gas, gas station, filling station, diesel"),
    kind("charging station", "charging station", "🔌", "charger, electric car"),
    kind("car wash", "car wash", "🚗", ""),
    kind("parking", "car park", "🚗", "parking lot, parking garage"),
    kind("place of worship+religion=christian", "church", "⛪", "chapel, cathedral"),
    kind("place of worship+religion=muslim", "mosque", "☪", ""),
    kind("place of worship+religion=jewish", "synagogue", "✡", ""),
    kind("place of worship", "place of worship", "⛪", "temple"),
    kind("diet:vegan=yes", "vegan food", "🌱", "vegan"),
    kind("diet:vegetarian=yes", "vegetarian food", "🌱", "vegetarian, veggie"),
    kind("burger", "burgers", "🍔", "hamburger"),
    kind("sushi", "sushi", "🍣", ""),
    kind("biergarten", "beer garden", "🍺", ""),
    kind("nightclub", "nightclub", "🎵", "disco, dancing"),
    kind("bowling alley", "bowling alley", "🎳", "bowling"),
    kind("beach", "beach", "🌊", "seaside"),
    kind("viewpoint", "viewpoint", "🔭", "lookout, view"),
    kind("playground", "playground", "🎠", ""),
    kind("garden", "garden", "🌷", ""),
    kind("gallery", "gallery", "🎨", "art gallery"),
    kind("zoo", "zoo", "🐘", ""),
    kind("swimming pool", "swimming pool", "🏊", "pool, baths"),
    kind("fitness centre", "gym", "💪", "fitness"),
    kind("hotel", "hotel", "🏨", ""),
    kind("convenience", "corner shop", "🏪", "convenience store, minimarket"),
    kind("chemist", "drugstore", "💄", "toiletries"),
    kind("greengrocer", "greengrocer", "🍎", "fruit, vegetables"),
    kind("butcher", "butcher", "🍖", "meat"),
    kind("alcohol", "off-licence", "🍷", "liquor store, bottle shop"),
    kind("marketplace", "market", "🍎", ""),
    kind("mall", "shopping centre", "🏬", "shopping mall"),
    kind("clothes", "clothes shop", "👕", "fashion"),
    kind("shoes", "shoe shop", "👞", ""),
    kind("books", "bookshop", "📖", "bookstore"),
    kind("florist", "florist", "💐", "flowers"),
    kind("gift", "gift shop", "🎁", "presents, souvenirs"),
    kind("doityourself", "DIY shop", "🔨", "diy, hardware store"),
    kind("hairdresser", "hairdresser", "✂", "barber, haircut"),
    kind("laundry", "launderette", "👕", "laundromat"),
    kind("dry cleaning", "dry cleaner", "👔", ""),
    kind("post box", "post box", "📮", "letter box, mailbox"),
    kind("recycling", "recycling point", "♻", "bottle bank"),
    kind("toilets", "toilet", "🚻", "restroom, wc, loo"),
    kind("doctors", "doctor", "🏥", "gp, surgery"),
    kind("dentist", "dentist", "🏥", ""),
    kind("hospital", "hospital", "🏥", ""),
    kind("veterinary", "vet", "🐕", "veterinarian"),
    kind("school", "school", "🏫", ""),
    kind("kindergarten", "kindergarten", "🏫", "nursery, daycare"),
    kind("townhall", "town hall", "🏛", "city hall"),
    kind("police", "police station", "👮", ""),
    kind("station", "station", "🚉", "railway station, train station"),
    kind("bus stop", "bus stop", "🚌", ""),
    kind("aerodrome", "airport", "✈", ""),
];

impl PlaceKind {
    /// Folded, its name first.
    pub fn words(&self) -> impl Iterator<Item = String> {
        std::iter::once(self.name).chain(self.other_words.split(',')).map(fold).filter(|word| !word.is_empty())
    }

    /// For a scenario, which should read well.
    pub fn spelling(&self) -> &'static str {
        if self.category.contains('=') { self.name } else { self.category }
    }
}

/// The kind that is spelt so, or else the one that people call so.
pub fn kind_called(word: &str) -> Option<&'static PlaceKind> {
    let word = fold(word);
    KINDS.iter().find(|kind| kind.category == word).or_else(|| kinds_also_called(&word).next())
}

/// `word` is folded.
pub(super) fn kinds_also_called(word: &str) -> impl Iterator<Item = &'static PlaceKind> {
    KINDS.iter().filter(move |kind| kind.words().any(|known| known == word))
}
