//! Adds the places of lists, and invented ones, to those of a map.

use crate::geometry::Surface;
use crate::import::Skipped;
use crate::import::lists::ListFile;
use crate::map::{Details, Finder, Map, Mapped, Place, PlacesBuilder};
use crate::scenario::{Position, Renaming, Scatter, pasted_position};
use crate::support::{Control, Error, Result};
use std::cell::LazyCell;

const MOST_SCATTERED: usize = 2_000_000;
const MOST_SCATTERED_CATEGORIES: usize = 100;

/// Returns what was skipped or ignored.
pub fn add_listed(
    places: &mut PlacesBuilder,
    map: &Map,
    file: &ListFile,
    renaming: &Renaming,
    control: &Control,
) -> Result<Vec<String>> {
    if map.frame.surface == Surface::Earth {
        file.refuse_a_projection()?;
    }
    let list = file.places(renaming)?;
    let numbers: Vec<i64> = list
        .items
        .iter()
        .filter_map(|place| if let Position::Node(number) = place.position { Some(number) } else { None })
        .collect();
    let mut nodes = map.find_nodes(&numbers).into_iter();
    let finder = LazyCell::new(|| Finder::new(map, &map.places));
    let mut skipped = Skipped::default();
    let mut added = 0;
    for place in &list.items {
        control.check()?;
        let location = match &place.position {
            Position::Node(_) => nodes.next().flatten().ok_or("with a node that the map does not have"),
            Position::Address(text) => pasted_position(text, Some(map.frame.bounds.centre()))
                .unwrap_or_else(|| finder.locate(map, &map.places, text))
                .map(|at| (at, None))
                .map_err(|_| "with an address that is not on the map, or is there twice"),
            Position::LonLat(at) | Position::Plane(at) => match map.frame.surface {
                Surface::Layout => Err("with coordinates, which this network does not have"),
                Surface::Earth if at.x.abs() > 180.0 || at.y.abs() > 90.0 => {
                    Err("with a latitude or longitude that is not on the globe, as a projection's are")
                }
                _ => Ok((*at, None)),
            },
        };
        let Ok((at, node)) = location.map_err(|cause| skipped.row(cause, place.row)) else { continue };
        added += 1;
        // `amenity=cafe` in a list is a cafe too.
        let categories = place
            .categories
            .iter()
            .flat_map(|category| [Some(category.as_str()), category.split_once('=').map(|(_, value)| value)]);
        let mapped = Mapped { details: Details::unpack(&place.details), ordinal: place.ordinal, ..Mapped::default() };
        places.add_mapped(Place { id: &place.id, name: &place.name, at, node }, &mapped, categories.flatten());
    }
    if added == 0 {
        return Err(skipped.nothing_left(&file.path, "places"));
    }
    Ok([list.notes, skipped.notes(&file.path)].concat())
}

pub fn add_scattered(places: &mut PlacesBuilder, map: &Map, scatter: &Scatter) -> Result<()> {
    if scatter.sizes.len() > MOST_SCATTERED_CATEGORIES
        || scatter.sizes.iter().fold(0_usize, |sum, &size| sum.saturating_add(size)) > MOST_SCATTERED
    {
        return Err(Error::limit("map.scatter is past its limits of 100 categories and 2 million places."));
    }
    let mut random = Scatter::generator(scatter.seed);
    for (category, &size) in (1..).map(|number| format!("c{number}")).zip(&scatter.sizes) {
        for number in 1..=size {
            let (at, node) = map.location_numbered(random());
            places.add(
                Place { id: &format!("{category}/{number}"), name: "", at, node },
                std::iter::once(category.as_str()),
            );
        }
    }
    Ok(())
}
