//! What a small example shows and a real map would not: every place's name, and every link's weight.

use super::{Palette, Shape, Text, View};
use crate::geometry::{distance, figure, lerp, xy};
use crate::map::{Map, Network, PlaceId};
use crate::planner::Solved;
use crate::solve::places_in;
use crate::support::text::clipped;

const MOST_LINKS: usize = 40;
const MOST_NAMED_PLACES: usize = 24;

/// The plane, or a network that can be taken in at a glance.
pub fn is_an_example(map: &Map) -> bool {
    matches!(&map.network, Network::Research(network) if network.links.len() <= MOST_LINKS)
}

pub fn weights(map: &Map, view: &View, palette: Palette) -> Vec<Shape> {
    let Network::Research(network) = &map.network else { return Vec::new() };
    if !is_an_example(map) {
        return Vec::new();
    }
    let mut shapes = Vec::new();
    for link in &network.links {
        let [from, to] = link.ends.map(|end| view.screen_from_world(map.frame.world_from_map(network.point(end))));
        let ahead = (to - from) / distance(from, to).max(1e-9);
        let aside = xy(ahead.y, -ahead.x);
        // Short of the middle, where links cross.
        let at = lerp(from, to, 0.36);
        if network.directed {
            let corners = vec![at + ahead * 5.0, at - ahead * 4.0 + aside * 3.5, at - ahead * 4.0 - aside * 3.5];
            shapes.push(Shape::Area { rings: vec![corners], fill: palette.muted() });
        }
        let weight = Text::new(figure(link.weight), at + aside * 12.0, 12.0, palette.ink());
        shapes.push(Text { halo: Some(palette.land()), ..weight }.into());
    }
    shapes
}

/// Under each place, but for those that have a pin to name them.
pub fn names(solved: &Solved, view: &View, palette: Palette, has_a_pin: impl Fn(PlaceId) -> bool) -> Vec<Shape> {
    let map = solved.dataset.map();
    if !is_an_example(map) {
        return Vec::new();
    }
    let mut places = Vec::from_iter(places_in(solved.layers()));
    places.sort_unstable();
    let name = |&id: &PlaceId| {
        let place = solved.places().get(id);
        let at = view.screen_from_world(map.frame.world_from_map(place.at)) + xy(0.0, 15.0);
        Text { halo: Some(palette.land()), ..Text::new(clipped(place.name, 24), at, 11.5, palette.muted()) }.into()
    };
    places.iter().filter(|&&place| places.len() <= MOST_NAMED_PLACES && !has_a_pin(place)).map(name).collect()
}
