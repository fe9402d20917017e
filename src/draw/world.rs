//! Coasts, borders and towns: enough of a map to choose an area on, before any is downloaded.

use super::labels::Occupancy;
use super::{Palette, Pen, Shape, Text, View, basemap};
use crate::cities::towns;
use crate::geometry::lines::{clip_line, clip_ring};
use crate::geometry::{Bounds, Point, unwrapped_near, world_from_lon_lat, xy};
use crate::map::Kind;
use crate::map::countries::{self, Outline};
use std::sync::LazyLock;

const MOST_NAMES: usize = 14;

/// In world coordinates, which may run on past the antimeridian.
static COUNTRIES: LazyLock<Vec<(Bounds, Vec<Point>)>> = LazyLock::new(|| {
    let in_the_world = |outline: &Outline| {
        let ring: Vec<Point> = outline.ring.iter().map(|&at| world_from_lon_lat(at)).collect();
        (Bounds::around(ring.iter().copied()), ring)
    };
    countries::outlines().iter().map(in_the_world).collect()
});

/// Takes a moment the first time, which is not for the UI thread.
pub fn unpack() {
    LazyLock::force(&COUNTRIES);
    towns::all();
}

/// The sea, and the land with its borders.
pub fn land(view: &View, palette: Palette) -> Vec<Shape> {
    let shown = view.world_bounds(2.0);
    let mut areas =
        vec![Shape::Area { rings: vec![view.screen.corners().into()], fill: basemap::colour(Kind::Sea, palette) }];
    let mut borders = Vec::new();
    for turn in [-1.0, 0.0, 1.0].map(|turns| xy(turns, 0.0)) {
        let is_in_view = |bounds: &Bounds| Bounds { min: bounds.min + turn, max: bounds.max + turn }.meets(shown);
        for (_, ring) in COUNTRIES.iter().filter(|(bounds, _)| is_in_view(bounds)) {
            let ring: Vec<Point> = ring.iter().map(|&at| view.screen_from_world(at + turn)).collect();
            borders.extend(clip_line(ring.iter().copied(), view.screen));
            areas.push(Shape::Area { rings: vec![clip_ring(ring, view.screen.grown(2.0))], fill: palette.land() });
        }
    }
    areas.push(Pen::new(1.0, palette.muted().towards(palette.land(), 0.4)).lines(borders));
    areas
}

/// The largest towns in view that there is room to name.
pub fn town_names(view: &View, palette: Palette) -> Vec<Shape> {
    let middle = crate::geometry::lon_lat_from_world(view.centre);
    let [a, b] =
        [view.screen.min, view.screen.max].map(|at| crate::geometry::lon_lat_from_world(view.world_from_screen(at)));
    let shown = Bounds::around([a, b]);
    let in_view =
        towns::all().iter().map(|town| (town, unwrapped_near(middle, town.at))).filter(|(_, at)| shown.contains(*at));
    let mut taken = Occupancy::new(view);
    let mut shapes = Vec::new();
    for (town, at) in in_view.take(10 * MOST_NAMES) {
        let centre = view.screen_from_world(world_from_lon_lat(at));
        let name =
            Text { halo: Some(palette.land()), ..Text::new(town.name, centre - xy(0.0, 10.0), 11.0, palette.ink()) };
        let size = name.extent() + xy(10.0, 14.0);
        let fits = [name.at - size / 2.0, name.at + size / 2.0].iter().all(|&corner| view.screen.contains(corner));
        if fits && shapes.len() < 2 * MOST_NAMES && taken.overlap(name.at, size) == 0 {
            taken.reserve(name.at, size);
            shapes.extend([Shape::Disc { centre, radius: 2.2, fill: palette.ink() }, name.into()]);
        }
    }
    shapes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::lines::is_inside;

    #[test]
    fn islands_and_inland_towns_are_land_and_the_ocean_is_not() {
        let palette = Palette { dark: false };
        for (lon, lat, is_land) in
            [(-15.6, 27.95, true), (-15.0, 28.1, false), (11.58, 48.14, true), (-179.0, 67.0, true)]
        {
            let view = View::new(world_from_lon_lat(xy(lon, lat)), 9.0, [0.0, 0.0, 300.0, 300.0].into());
            let covers_the_middle = |shape: &Shape| match shape {
                Shape::Area { rings, fill } => *fill == palette.land() && is_inside(view.screen.centre(), rings),
                _ => false,
            };
            assert_eq!(land(&view, palette).iter().any(covers_the_middle), is_land, "{lon} {lat}");
        }
    }
}
