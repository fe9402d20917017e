//! Time zones by name.

use jiff::tz::{TimeZone, TimeZoneDatabase};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The system's rules are the newer, but some systems have none, or lack the older names.
pub fn named(name: &str) -> Option<TimeZone> {
    first_of(&[jiff::tz::db(), &TimeZoneDatabase::bundled()], name)
}

fn first_of(databases: &[&TimeZoneDatabase], name: &str) -> Option<TimeZone> {
    databases.iter().find_map(|database| database.get(name).ok()).filter(|zone| zone.iana_name().is_some())
}

/// A zone that is kept by its name.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone(pub TimeZone);

impl Serialize for Zone {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.iana_name().unwrap_or("UTC"))
    }
}

impl<'de> Deserialize<'de> for Zone {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        named(&String::deserialize(deserializer)?).map(Self).ok_or_else(|| serde::de::Error::custom("unknown zone"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_the_system_lacks_is_found_in_the_bundle() {
        let databases = [&TimeZoneDatabase::none(), &TimeZoneDatabase::bundled()];
        let kyiv = first_of(&databases, "Europe/Kiev").unwrap();
        assert_eq!(kyiv.to_offset("2024-03-05T12:00Z".parse().unwrap()).seconds(), 7200);
        assert!(named("Europe/Kiev").is_some() && named("Europe/Nowhere").is_none());
    }
}
