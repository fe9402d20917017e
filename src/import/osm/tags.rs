//! An object's tags, and what they mean for the base map.

use crate::map::DistrictSort;
use crate::map::{Address, Kind};

#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(known, _)| *known == key).map(|&(_, value)| value)
    }

    /// The value of the key that is `first` followed by `second`.
    pub fn get_joined(self, first: &str, second: &str) -> Option<&'a str> {
        let is_it =
            |key: &str| key.len() == first.len() + second.len() && key.starts_with(first) && key.ends_with(second);
        self.0.iter().find(|(key, _)| is_it(key)).map(|&(_, value)| value)
    }

    /// Whether the key is there with any value but `no`.
    pub fn affirms(self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    pub fn name(self) -> Option<Box<str>> {
        self.get("name").map(Box::from)
    }

    /// A relation or an interpolation may yet give it its street.
    pub fn address(self) -> Option<Address<'a>> {
        let first = |keys: &[&str]| keys.iter().find_map(|key| self.get(key)).unwrap_or("");
        let [number, name] = [first(&["addr:housenumber"]), first(&["addr:housename"])];
        if number.is_empty() && name.is_empty() {
            return None;
        }
        let [postcode, town] = [first(&["addr:postcode"]), first(&["addr:city"])];
        Some(Address { street: first(&["addr:street", "addr:place"]), number, postcode, town, name })
    }

    /// Its name, and below it those in other languages and in other use. None if it has no other.
    pub fn other_names(self) -> Option<String> {
        let is_a_language = |code: &str| (2..=3).contains(&code.split(['-', '_']).next().unwrap_or("").len());
        let is_a_name = |key: &str| match key.strip_prefix("name:") {
            Some(code) => is_a_language(code),
            None => matches!(key, "alt_name" | "official_name" | "short_name" | "int_name" | "loc_name"),
        };
        let mut others =
            self.0.iter().filter(|(key, _)| is_a_name(key)).flat_map(|(_, names)| names.split(';')).peekable();
        others.peek()?;
        let mut names = vec![self.get("name")?];
        for other in others.map(str::trim) {
            if !names.contains(&other) {
                names.push(other);
            }
        }
        (names.len() > 1).then(|| names.iter().map(|name| name.replace('\n', " ")).collect::<Vec<_>>().join("\n"))
    }

    /// What a boundary encloses, with its name.
    pub fn district(self) -> Option<(DistrictSort, &'a str)> {
        let level = if self.get("boundary") == Some("administrative") { self.get("admin_level") } else { None };
        let sort = match (level, self.settlement()) {
            _ if self.get("boundary") == Some("postal_code") => {
                return Some((DistrictSort::Postcode, self.get("postal_code")?));
            }
            (Some("6"), _) => DistrictSort::County,
            (Some("7" | "8"), _) | (_, Some(Kind::City | Kind::Town)) => DistrictSort::Town,
            (Some("9" | "10"), _) | (_, Some(_)) => DistrictSort::PartOfATown,
            _ => return None,
        };
        Some((sort, self.get("name")?))
    }

    pub fn settlement(self) -> Option<Kind> {
        match self.get("place")? {
            "city" => Some(Kind::City),
            "town" | "borough" => Some(Kind::Town),
            "village" | "suburb" => Some(Kind::Village),
            "quarter" | "neighbourhood" | "hamlet" => Some(Kind::Quarter),
            _ => None,
        }
    }

    pub fn is_tunnel(self) -> bool {
        self.get("tunnel").is_some_and(|value| !matches!(value, "no" | "building_passage"))
    }

    fn is_underground(self) -> bool {
        self.is_tunnel() || self.get("location") == Some("underground")
    }

    /// How a closed way or a multipolygon is filled.
    pub fn area_kind(self) -> Option<Kind> {
        let kind = |&(key, value): &(&str, &str)| match (key, value) {
            ("building", _) if value != "no" => Some(Kind::Building),
            ("natural", "water") | ("waterway", "riverbank" | "dock") | ("landuse", "reservoir" | "basin") => {
                Some(Kind::Water)
            }
            ("natural", "wood") | ("landuse", "forest") => Some(Kind::Wood),
            ("natural", "beach" | "sand") => Some(Kind::Sand),
            ("leisure", "pitch" | "playground" | "track") => Some(Kind::Pitch),
            ("leisure", "park" | "garden" | "golf_course" | "dog_park" | "stadium")
            | ("landuse", "grass" | "cemetery" | "recreation_ground" | "village_green") => Some(Kind::Park),
            ("natural", "scrub" | "grassland" | "heath" | "wetland")
            | ("landuse", "farmland" | "meadow" | "orchard" | "vineyard" | "allotments") => Some(Kind::Field),
            ("landuse", "residential" | "commercial" | "retail" | "industrial" | "railway") => Some(Kind::Built),
            ("place", "square") | ("man_made", "pier" | "breakwater" | "bridge") => Some(Kind::Square),
            ("highway", "pedestrian" | "footway") if self.affirms("area") || self.affirms("type") => Some(Kind::Square),
            _ => None,
        };
        let kind = self.0.iter().filter_map(kind).max()?;
        if self.is_underground() { None } else { Some(kind) }
    }

    pub fn line_kind(self) -> Option<Kind> {
        let kind = |&(key, value): &(&str, &str)| match (key, value.trim_end_matches("_link")) {
            ("highway", "motorway" | "trunk") => Some(Kind::Motorway),
            ("highway", "primary") => Some(Kind::Primary),
            ("highway", "secondary" | "tertiary") => Some(Kind::Secondary),
            ("highway", "residential" | "unclassified" | "living_street" | "road" | "busway") => Some(Kind::Minor),
            ("highway", "pedestrian") => Some(Kind::Footstreet),
            ("highway", "service" | "track") | ("man_made", "pier") => Some(Kind::Service),
            ("highway", "footway" | "path" | "cycleway" | "steps" | "bridleway") => Some(Kind::Path),
            ("railway", "rail" | "narrow_gauge" | "subway" | "light_rail") => Some(Kind::Rail),
            ("railway", "tram") => Some(Kind::Tram),
            ("waterway", "river" | "stream" | "canal") if !self.affirms("intermittent") => Some(Kind::Stream),
            ("route", "ferry") => Some(Kind::Ferry),
            _ => None,
        };
        match self.0.iter().find_map(kind)? {
            kind if !self.is_underground() => Some(kind),
            kind => (Kind::Minor..=Kind::Motorway).contains(&kind).then_some(Kind::Tunnel),
        }
    }
}
