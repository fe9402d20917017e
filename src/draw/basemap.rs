//! The map under the routes. It is quiet, so that they stand out.

use super::{Colour, Palette, Pen, Shape, View};
use crate::geometry::lines::{clip_line, clip_ring};
use crate::geometry::{Point, distance, xy};
use crate::map::{Kind, Scenery};

/// From what zoom on a kind is drawn.
pub fn least_zoom(kind: Kind) -> f64 {
    match kind {
        Kind::Path | Kind::Pitch | Kind::Square => 14.5,
        Kind::Building | Kind::Service | Kind::Tram => 13.5,
        Kind::Footstreet | Kind::Stream | Kind::Tunnel | Kind::Ferry => 12.5,
        Kind::Minor => 11.5,
        Kind::Secondary | Kind::Rail | Kind::Built => 9.5,
        _ => 0.0,
    }
}

pub(super) fn colour(kind: Kind, palette: Palette) -> Colour {
    let (light, dark) = match kind {
        Kind::Sea | Kind::Water | Kind::Stream => (0xbcdcec, 0x11283a),
        Kind::Built => (0xf0ede8, 0x1e222a),
        Kind::Field => (0xecf0e2, 0x1c2325),
        Kind::Wood => (0xd5e6cc, 0x1a2b24),
        Kind::Park => (0xd9ebcf, 0x1c2f26),
        Kind::Sand => (0xf6edd2, 0x2d2b24),
        Kind::Pitch => (0xcfe5cb, 0x1f352b),
        Kind::Square | Kind::Footstreet => (0xfbfaf8, 0x272c35),
        Kind::Building => (0xe9e5df, 0x282d37),
        Kind::Ferry => (0x9cc4da, 0x24455e),
        Kind::Tunnel => (0xe4e0d9, 0x2a303a),
        Kind::Path => (0xd5cfc4, 0x39404b),
        Kind::Service | Kind::Minor => (0xffffff, 0x333a46),
        Kind::Secondary => (0xffffff, 0x3f4755),
        Kind::Primary => (0xfef6dc, 0x4b5362),
        Kind::Motorway => (0xfbe7bd, 0x5a6070),
        Kind::Tram => (0xd6d2d0, 0x4a505c),
        Kind::Rail => (0xc9c6c6, 0x454b56),
        _ => (0xb9bec7, 0x4d5563),
    };
    palette.pick(light, dark)
}

fn pen(kind: Kind, zoom: f64, palette: Palette) -> Pen {
    let growth = ((zoom - 16.0) * if zoom > 16.0 { 0.8 } else { 0.6 }).exp2();
    let wide = |at_zoom_16: f64, least: f64| Pen::new((at_zoom_16 * growth).max(least), colour(kind, palette));
    let thin = |width: f64| Pen::new(width * growth.sqrt().clamp(0.7, 1.6), colour(kind, palette));
    match kind {
        Kind::Motorway => wide(9.5, 1.3),
        Kind::Primary => wide(9.0, 1.1),
        Kind::Secondary => wide(8.0, 0.9),
        Kind::Minor | Kind::Tunnel => wide(5.5, 0.6),
        Kind::Footstreet => wide(4.0, 0.5),
        Kind::Service => wide(2.4, 0.5),
        Kind::Stream => wide(2.5, 0.8),
        Kind::Path => thin(0.7),
        Kind::Ferry => thin(1.0).dashed(5.0, 5.0),
        Kind::Tram => thin(0.7),
        Kind::Rail => thin(1.1),
        _ => Pen::new(1.0, colour(kind, palette)),
    }
}

pub fn shapes(scenery: &Scenery, view: &View, palette: Palette) -> Vec<Shape> {
    let mut shapes = vec![Shape::Area { rings: vec![view.screen.grown(1.0).corners().into()], fill: palette.land() }];
    let mut casings = Vec::new();
    let mut above = Vec::new();
    for kind in scenery.kinds().filter(|&kind| view.zoom >= least_zoom(kind) && !kind.is_settlement()) {
        if kind.is_area() {
            areas(scenery, kind, view, palette, &mut shapes);
            continue;
        }
        let pen = pen(kind, view.zoom, palette);
        let lines = lines(scenery, kind, view, pen.width);
        // All casings go beneath all streets, so that junctions are open.
        if (Kind::Footstreet..=Kind::Motorway).contains(&kind) && !palette.dark {
            // Far out a street is mostly casing, which must then be darker to be seen.
            let colour = Colour::rgb(if kind >= Kind::Primary { 0xe4d2a2 } else { 0xdcd7ce })
                .towards(Colour::rgb(0xb0a898), ((15.0 - view.zoom) / 8.0).clamp(0.0, 0.35));
            casings.push(Pen::new(pen.width + (pen.width * 0.5).clamp(0.7, 1.4), colour).lines(lines.clone()));
        }
        if kind <= Kind::Service {
            shapes.push(pen.lines(lines));
        } else {
            above.push(pen.lines(lines));
        }
    }
    shapes.into_iter().chain(casings).chain(above).collect()
}

fn areas(scenery: &Scenery, kind: Kind, view: &View, palette: Palette, shapes: &mut Vec<Shape>) {
    let fill = colour(kind, palette);
    let room = view.screen.grown(4.0);
    let mut outlines = Vec::new();
    scenery.visit(kind, view.world_bounds(2.0), |feature| {
        if feature.world_bounds.longer_side() * view.scale() > 1.5 {
            let rings = feature.rings().map(|ring| clip_ring(thinned(ring, view).collect(), room));
            let rings: Vec<Vec<Point>> = rings.filter(|ring| ring.len() > 2).collect();
            if kind == Kind::Building && view.zoom >= 15.5 {
                outlines.extend(rings.iter().map(|ring| [ring.as_slice(), &ring[..1]].concat()));
            }
            shapes.push(Shape::Area { rings, fill });
        }
    });
    shapes.push(Pen::new(0.6, palette.pick(0xd9d4cb, 0x303641)).lines(outlines));
}

fn lines(scenery: &Scenery, kind: Kind, view: &View, width: f64) -> Vec<Vec<Point>> {
    let room = view.screen.grown(width + 2.0);
    let mut lines = Vec::new();
    scenery.visit(kind, view.world_bounds(width + 2.0), |feature| {
        if feature.world_bounds.longer_side() * view.scale() > 1.5 {
            lines.extend(clip_line(thinned(feature.line(), view), room));
        } else if let (Some(first), Some(last)) = (feature.line().next(), feature.line().last()) {
            // Far out, most pieces are under a pixel. Those that cross from one to the next still join up.
            let [from, to] = [first, last].map(|end| {
                let at = view.screen_from_world(end);
                xy(at.x.round(), at.y.round())
            });
            if from != to {
                lines.push(vec![from, to]);
            }
        }
    });
    lines
}

/// On the screen, without the points that are too close to the one before to be seen.
fn thinned(line: impl Iterator<Item = Point>, view: &View) -> impl Iterator<Item = Point> {
    let mut line = line.map(|world| view.screen_from_world(world)).peekable();
    let mut last = None;
    std::iter::from_fn(move || {
        loop {
            let point = line.next()?;
            if line.peek().is_none() || last.is_none_or(|last| distance(last, point) > 0.6) {
                last = Some(point);
                return last;
            }
        }
    })
}
