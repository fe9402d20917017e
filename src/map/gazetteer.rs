//! The addresses of a map, its districts, and the other names of what is on it.

use super::{grid_from_lon_lat, lon_lat_from_grid};
use crate::geometry::lines::is_inside;
use crate::geometry::{Bounds, BoxTree, GridBox, Point, morton};
use crate::support::{pod, strings::Strings};
use serde::{Deserialize, Serialize};

/// Each part is empty where the map does not give it. There is a number or a name.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Address<'a> {
    pub street: &'a str,
    pub number: &'a str,
    pub postcode: &'a str,
    pub town: &'a str,
    /// Of the house.
    pub name: &'a str,
}

impl<'a> Address<'a> {
    /// One part to a line.
    pub fn pack(self) -> String {
        [self.street, self.number, self.postcode, self.town, self.name].map(|part| part.replace('\n', " ")).join("\n")
    }

    pub fn unpack(packed: &'a str) -> Self {
        let mut lines = packed.split('\n');
        let mut next = || lines.next().unwrap_or("");
        Self { street: next(), number: next(), postcode: next(), town: next(), name: next() }
    }

    /// "Lindenstraße 7a", or "Wren Cottage, Mill Lane".
    pub fn street_and_number(self) -> String {
        match (self.street, self.number) {
            ("", "") => self.name.to_owned(),
            (street, "") => format!("{}, {street}", self.name),
            (street, number) => format!("{street} {number}"),
        }
    }
}

/// The area within a boundary.
#[derive(Serialize, Deserialize)]
pub struct District {
    pub name: String,
    pub sort: DistrictSort,
    pub bounds: Bounds,
    pub rings: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum DistrictSort {
    County,
    Town,
    PartOfATown,
    Postcode,
}

/// What stands for a postcode, or for a town that the map has no point for.
#[derive(Serialize, Deserialize)]
pub struct Centre {
    pub name: String,
    pub is_a_postcode: bool,
    pub at: Point,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Gazetteer {
    pub districts: Vec<District>,
    pub centres: Vec<Centre>,
    /// Each is a name, and below it one to a line what else that is called.
    pub other_names: Strings,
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
        Self { addresses, points, index, ..Self::default() }
    }

    pub fn districts_around(&self, at: Point) -> impl Iterator<Item = &District> {
        self.districts.iter().filter(move |district| district.bounds.contains(at) && is_inside(at, &district.rings))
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
