//! What a file says of addresses apart from the houses themselves.

use super::tags::Tags;
use crate::map::{Address, DistrictSort};

#[derive(Default)]
pub struct AddressParts {
    pub rows: Vec<RowOfHouses>,
    pub streets: Vec<StreetOfHouses>,
    pub boundaries: Vec<Boundary>,
    /// As [`Tags::other_names`] gives them.
    pub other_names: Vec<String>,
}

/// A way along which the numbers between those of its nodes stand evenly.
pub struct RowOfHouses {
    pub way: i64,
    pub step: u32,
    /// Packed: what the way says for all of them.
    pub shared: String,
}

/// A relation that names the street of its houses.
pub struct StreetOfHouses {
    /// Whether each is a way, and its number.
    pub houses: Vec<(bool, i64)>,
    /// Packed. Its street is empty if only its ways are named.
    pub shared: String,
    pub street_ways: Vec<i64>,
}

pub struct Boundary {
    pub ways: Vec<i64>,
    pub sort: DistrictSort,
    pub name: String,
}

fn shared(tags: Tags<'_>, street: Option<&str>) -> String {
    let [postcode, town] = ["addr:postcode", "addr:city"].map(|key| tags.get(key).unwrap_or(""));
    Address { street: street.or(tags.get("addr:street")).unwrap_or(""), postcode, town, ..Address::default() }.pack()
}

impl AddressParts {
    pub fn note_names(&mut self, tags: Tags<'_>) {
        self.other_names.extend(tags.other_names());
    }

    pub fn note_way(&mut self, way: i64, is_closed: bool, tags: Tags<'_>) {
        let step = match tags.get("addr:interpolation") {
            Some("even" | "odd") => Some(2),
            Some("all") => Some(1),
            other => other.and_then(|step| step.parse().ok()).filter(|&step| step > 0),
        };
        if let Some(step) = step {
            self.rows.push(RowOfHouses { way, step, shared: shared(tags, None) });
        } else if is_closed {
            self.note_boundary(vec![way], tags);
        }
    }

    fn note_boundary(&mut self, ways: Vec<i64>, tags: Tags<'_>) {
        if let Some((sort, name)) = tags.district() {
            self.boundaries.push(Boundary { ways, sort, name: name.to_owned() });
            self.note_names(tags);
        }
    }

    pub fn wants_relation(tags: Tags<'_>) -> bool {
        match tags.get("type") {
            Some("associatedStreet" | "street" | "boundary") => true,
            // One that is drawn or visited is read as that.
            Some("multipolygon") => {
                tags.district().is_some() && tags.area_kind().is_none() && tags.categories().is_none()
            }
            _ => false,
        }
    }

    /// Each member is whether it is a way, its number and its role.
    pub fn note_relation<'a>(&mut self, members: impl Iterator<Item = (bool, i64, &'a str)>, tags: Tags<'_>) {
        let members: Vec<_> = members.collect();
        let with_role = |roles: &'static [&str]| members.iter().filter(|(.., role)| roles.contains(role));
        let ways = |roles| with_role(roles).filter(|(is_way, ..)| *is_way).map(|&(_, number, _)| number).collect();
        if matches!(tags.get("type"), Some("boundary" | "multipolygon")) {
            return self.note_boundary(ways(&["outer", "inner", ""]), tags);
        }
        let houses = with_role(&["house", "address", ""]).map(|&(is_way, number, _)| (is_way, number)).collect();
        self.streets.push(StreetOfHouses {
            houses,
            shared: shared(tags, tags.get("name")),
            street_ways: ways(&["street"]),
        });
    }

    pub fn append(&mut self, mut other: Self) {
        self.rows.append(&mut other.rows);
        self.streets.append(&mut other.streets);
        self.boundaries.append(&mut other.boundaries);
        self.other_names.append(&mut other.other_names);
    }
}
