//! The program's icon: three members, equally far from where they meet.

use super::{Colour, Palette, Pen, Shape, raster};
use crate::geometry::xy;

pub const SIDE: u32 = 128;

fn shapes() -> Vec<Shape> {
    let middle = xy(64.0, 64.0);
    let palette = Palette { dark: true };
    let mut shapes = vec![Shape::Disc { centre: middle, radius: 62.0, fill: Colour::rgb(0x232a36) }];
    for (member, arm) in [xy(0.0, -38.0), xy(33.0, 19.0), xy(-33.0, 19.0)].into_iter().enumerate() {
        let fill = palette.member(member);
        shapes.extend([
            Pen::new(10.0, fill).line(vec![middle, middle + arm]),
            Shape::Disc { centre: middle + arm, radius: 14.0, fill },
        ]);
    }
    shapes.push(Shape::Disc { centre: middle, radius: 13.0, fill: Colour::WHITE });
    shapes
}

/// At twice [`SIDE`].
pub fn png() -> Option<Vec<u8>> {
    raster::paint(&shapes(), 2 * SIDE, 2.0)?.encode_png().ok()
}

/// Rows of red, green, blue and opacity.
pub fn pixels() -> Vec<u8> {
    let pixels = raster::paint(&shapes(), SIDE, 1.0).map(|pixmap| pixmap.pixels().to_vec()).unwrap_or_default();
    pixels
        .into_iter()
        .map(|pixel| pixel.demultiply())
        .flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
        .collect()
}
