//! What tags say of a place: its kinds, whether it can be visited, and how it is entered.

use super::tags::Tags;
use crate::map::{Address, Details, Hours};

/// Keys whose values are plain category names.
const PLACE_KEYS: &[&str] =
    &["amenity", "shop", "tourism", "leisure", "historic", "craft", "office", "healthcare", "club"];

/// Keys that tell one place from another, rather than a kind of place.
const INDIVIDUAL_KEYS: &[&str] = &[
    "name",
    "addr",
    "contact",
    "phone",
    "fax",
    "email",
    "website",
    "url",
    "source",
    "note",
    "fixme",
    "description",
    "wikidata",
    "wikipedia",
    "wikimedia_commons",
    "image",
    "ref",
    "opening_hours",
    "check_date",
    "created_by",
    "alt_name",
    "old_name",
    "official_name",
    "short_name",
    "loc_name",
    "int_name",
    "start_date",
    "survey",
    "ele",
    "height",
    "inscription",
    "mapillary",
    "type",
];

/// A service that another place offers, as in `atm=yes`. It makes that place an `amenity` of the same name.
const SERVICES: &[&str] =
    &["atm", "toilets", "drinking_water", "car_wash", "compressed_air", "shower", "bureau_de_change", "post_box"];

/// The better comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Entrance {
    Main,
    Other,
}

impl Tags<'_> {
    /// A place's plain names and tags, one to a line; none if the object is no place.
    pub fn categories(self) -> Option<Box<str>> {
        if !self.0.iter().any(|&(key, value)| makes_a_place(key, value)) {
            return None;
        }
        let mut lines = String::new();
        for &(key, values) in self.0.iter().filter(|(key, _)| describes_a_kind(key)) {
            for value in values.split(';').map(str::trim).filter(|value| (1..60).contains(&value.len())) {
                if value == "fuel" && self.serves_boats_only() {
                    lines.push_str("boat fuel\n");
                    continue;
                }
                lines.extend([key, "=", value, "\n"]);
                if makes_a_place(key, value) && value != "yes" {
                    lines.extend([value, "\n"]);
                }
            }
        }
        for service in self.0.iter().map(|&(key, _)| key).filter(|key| SERVICES.contains(key) && self.offers(key)) {
            lines.extend([service, "\namenity=", service, "\n"]);
        }
        Some(lines.into())
    }

    fn serves_boats_only(self) -> bool {
        let serves_boats = self.get("waterway") == Some("fuel")
            || self.get("boat") == Some("yes")
            || self.get("seamark:small_craft_facility:category") == Some("fuel_station");
        serves_boats && self.get("motorcar").or(self.get("motor_vehicle")) != Some("yes")
    }

    /// To anyone who comes for that alone.
    fn offers(self, service: &str) -> bool {
        let is_public = matches!(self.get_joined(service, ":access"), None | Some("yes" | "public" | "permissive"));
        self.get(service) == Some("yes") && is_public
    }

    /// Whether no one can visit it.
    pub fn is_shut(self) -> bool {
        // A park that bans all but walkers is open.
        let is_barred = matches!(self.get("access"), Some("private" | "no"))
            && !matches!(self.get("foot"), Some("yes" | "designated" | "permissive"));
        let is_gone = ["disused", "abandoned"].iter().any(|key| self.get(key) == Some("yes"));
        // Nearly every pool that is mapped with no name and no word on access is in someone's garden.
        let is_a_garden_pool = self.get("leisure") == Some("swimming_pool")
            && ["name", "access", "fee", "opening_hours", "operator"].iter().all(|key| self.get(key).is_none());
        is_barred || is_gone || is_a_garden_pool || self.get("opening_hours").is_some_and(Hours::are_always_closed)
    }

    pub fn is_fenced(self) -> bool {
        matches!(self.get("barrier"), Some("fence" | "wall" | "hedge" | "city_wall"))
            || self.get("fenced") == Some("yes")
    }

    /// None for a node that is no way in for a visitor.
    pub fn entrance(self) -> Option<Entrance> {
        let entrance = match self.get("entrance")? {
            "main" => Entrance::Main,
            "no" | "exit" | "emergency" | "service" | "garage" | "staircase" | "home" => return None,
            _ => Entrance::Other,
        };
        (!matches!(self.get("access"), Some("private" | "no" | "delivery"))).then_some(entrance)
    }

    /// As [`Details::pack`] gives them.
    pub fn details(self) -> Box<str> {
        let first = |keys: &[&str]| keys.iter().find_map(|key| self.get(key)).unwrap_or("");
        let street = self
            .address()
            .filter(|address| !address.street.is_empty())
            .map_or_else(|| first(&["addr:street", "addr:place"]).into(), Address::street_and_number);
        let town = format!("{} {}", first(&["addr:postcode"]), first(&["addr:city"]));
        let address = match (street.as_str(), town.trim()) {
            ("", _) => first(&["addr:full"]).to_owned(),
            (street, "") => street.to_owned(),
            (street, town) => format!("{street}, {town}"),
        };
        let details = Details {
            address: &address,
            hours: first(&["opening_hours"]),
            website: first(&["website", "contact:website", "url"]),
            phone: first(&["phone", "contact:phone", "contact:mobile"]),
            wheelchair: first(&["wheelchair"]),
        };
        details.pack().into()
    }
}

fn makes_a_place(key: &str, value: &str) -> bool {
    match key {
        "railway" => matches!(value, "station" | "halt" | "tram_stop"),
        "highway" => value == "bus_stop",
        "natural" => matches!(value, "beach" | "peak" | "spring"),
        "aeroway" => matches!(value, "aerodrome" | "terminal"),
        "place" => value == "square",
        _ => PLACE_KEYS.contains(&key) && value != "no",
    }
}

fn describes_a_kind(key: &str) -> bool {
    !key.split(':').any(|part| INDIVIDUAL_KEYS.contains(&part))
}
