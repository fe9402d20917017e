//! The addresses of a map.

use super::{grid_from_lon_lat, lon_lat_from_grid};
use crate::geometry::{Bounds, BoxTree, GridBox, Point, morton};
use crate::support::{pod, strings::Strings};
use serde::{Deserialize, Serialize};

/// The postcode and the town are empty where the map does not give them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address<'a> {
    pub street: &'a str,
    pub number: &'a str,
    pub postcode: &'a str,
    pub town: &'a str,
}

impl<'a> Address<'a> {
    /// One part to a line.
    pub fn pack(self) -> String {
        [self.street, self.number, self.postcode, self.town].map(|part| part.replace('\n', " ")).join("\n")
    }

    fn unpack(packed: &'a str) -> Self {
        let mut lines = packed.split('\n');
        let mut next = || lines.next().unwrap_or("");
        Self { street: next(), number: next(), postcode: next(), town: next() }
    }

    /// "Lindenstraße 7a".
    pub fn street_and_number(self) -> String {
        format!("{} {}", self.street, self.number)
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Gazetteer {
    addresses: Strings,
    #[serde(with = "pod")]
    points: Vec<[i32; 2]>,
    index: BoxTree,
}

impl Gazetteer {
    /// From addresses as [`Address::pack`] gives them.
    pub fn new(mut houses: Vec<(&str, Point)>) -> Self {
        houses.sort_by_cached_key(|&(_, at)| morton(grid_from_lon_lat(at)));
        let mut addresses = Strings::default();
        for (address, _) in &houses {
            addresses.push(address);
        }
        let points: Vec<[i32; 2]> = houses.iter().map(|&(_, at)| grid_from_lon_lat(at)).collect();
        let index = BoxTree::new(points.len(), |house| GridBox::around(&[points[house]]));
        Self { addresses, points, index }
    }

    pub fn houses(&self) -> impl Iterator<Item = (Address<'_>, Point)> {
        (0..self.points.len()).map(|house| self.house(house))
    }

    pub fn house(&self, index: usize) -> (Address<'_>, Point) {
        (Address::unpack(self.addresses.get(index)), lon_lat_from_grid(self.points[index]))
    }

    /// `area` is in degrees.
    pub fn houses_in(&self, area: Bounds) -> Vec<(Address<'_>, Point)> {
        let grid = GridBox { min: grid_from_lon_lat(area.min), max: grid_from_lon_lat(area.max) };
        let mut houses = Vec::new();
        self.index.visit(&grid, &mut |house| houses.push(self.house(house)));
        houses.retain(|&(_, at)| area.contains(at));
        houses
    }
}
