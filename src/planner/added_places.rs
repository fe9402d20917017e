//! Adds the places of lists, and invented ones, to those of a map.

use crate::geometry::Surface;
use crate::import::Skipped;
use crate::import::lists::ListedPlace;
use crate::map::{Details, Map, Mapped, Place, PlacesBuilder};
use crate::scenario::{Position, Scatter};
use crate::support::{Error, Result};
use std::path::Path;

const MOST_SCATTERED: usize = 2_000_000;
const MOST_SCATTERED_CATEGORIES: usize = 100;

pub fn add_listed(places: &mut PlacesBuilder, map: &Map, list: &[ListedPlace], path: &Path) -> Result<Vec<String>> {
    let numbers: Vec<i64> = list
        .iter()
        .filter_map(|place| if let Position::Node(number) = place.position { Some(number) } else { None })
        .collect();
    let mut nodes = map.find_nodes(&numbers).into_iter();
    let mut skipped = Skipped::default();
    let mut added = 0;
    for place in list {
        let location = match (place.position.coordinates(), map.frame.surface) {
            (None, _) => nodes.next().flatten().ok_or("with a node that the map does not have"),
            (Some(_), Surface::Layout) => Err("with coordinates, which this network does not have"),
            (Some(at), Surface::Earth) if at.x.abs() > 180.0 || at.y.abs() > 90.0 => {
                Err("with a latitude or longitude that is not on the globe")
            }
            (Some(at), _) => Ok((at, None)),
        };
        match location {
            Ok((at, node)) => {
                added += 1;
                // `amenity=cafe` in a list is a cafe too.
                let categories = place
                    .categories
                    .split(';')
                    .flat_map(|category| [Some(category), category.split_once('=').map(|(_, value)| value)]);
                let mapped =
                    Mapped { details: Details { hours: &place.hours, ..Details::default() }, ..Mapped::default() };
                places.add_mapped(Place { id: &place.id, name: &place.name, at, node }, &mapped, categories.flatten());
            }
            Err(cause) => skipped.add(cause, || place.id.clone()),
        }
    }
    if added == 0 { Err(skipped.nothing_left(path, "places")) } else { Ok(skipped.notes(path)) }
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
