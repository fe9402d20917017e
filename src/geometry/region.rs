//! The shapes by which searches prune, in the plane.

use super::{Point, distance, xy};
use std::f64::consts::TAU;

/// Rounding must never push a place on the rim outside.
const SLACK: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    pub foci: [Point; 2],
    /// May be infinite, before any bound is known.
    pub major_axis: f64,
}

impl Ellipse {
    /// The straight length from one focus to the other by way of `point`.
    pub fn length_via(&self, point: Point) -> f64 {
        distance(self.foci[0], point) + distance(point, self.foci[1])
    }

    pub fn admits(&self, length: f64) -> bool {
        length <= self.major_axis * SLACK
    }

    pub fn contains(&self, point: Point) -> bool {
        self.admits(self.length_via(point))
    }

    /// The centre, the direction of the major axis, and the two half axes.
    fn axes(&self) -> (Point, Point, f64, f64) {
        let span = distance(self.foci[0], self.foci[1]);
        let along = if span > 0.0 { (self.foci[1] - self.foci[0]) / span } else { xy(1.0, 0.0) };
        let major = (self.major_axis * SLACK).max(span) / 2.0;
        ((self.foci[0] + self.foci[1]) / 2.0, along, major, (major * major - span * span / 4.0).max(0.0).sqrt())
    }

    /// The radius of a circle about `from` that holds the whole ellipse, within 0.01% of the least.
    ///
    /// The farthest point is seldom the end of an axis. The ellipse lies inside a polygon of its
    /// tangents, and a polygon's farthest point is a corner.
    pub fn reach_from(&self, from: Point) -> f64 {
        const CORNERS: usize = 256;
        if !self.major_axis.is_finite() {
            return f64::INFINITY;
        }
        let outwards = 1.0 / (TAU / 2.0 / CORNERS as f64).cos();
        self.rim(CORNERS, outwards).map(|corner| distance(from, corner)).fold(0.0, f64::max) * SLACK
    }

    fn rim(&self, count: usize, scale: f64) -> impl Iterator<Item = Point> + use<> {
        let (centre, along, major, minor) = self.axes();
        (0..count).map(move |corner| {
            let (sin, cos) = (TAU * corner as f64 / count as f64).sin_cos();
            centre + (along * (major * cos) + xy(-along.y, along.x) * (minor * sin)) * scale
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    Ellipse(Ellipse),
    Circle { centre: Point, radius: f64 },
}

impl Outline {
    pub fn as_ellipse(&self) -> Ellipse {
        match *self {
            Self::Ellipse(ellipse) => ellipse,
            Self::Circle { centre, radius } => Ellipse { foci: [centre; 2], major_axis: 2.0 * radius },
        }
    }

    pub fn points(&self, count: usize) -> impl Iterator<Item = Point> + use<> {
        self.as_ellipse().rim(count, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_farthest_point_of_an_ellipse_is_not_the_end_of_an_axis() {
        let ellipse = Ellipse { foci: [xy(-4.0, 0.0), xy(4.0, 0.0)], major_axis: 10.0 };
        // From (0, 2) the ends of the axes are 5.39 and 5 away; the rim reaches sqrt(31.25).
        let reach = ellipse.reach_from(xy(0.0, 2.0));
        assert!((31.25_f64.sqrt()..31.25_f64.sqrt() * 1.0002).contains(&reach), "{reach}");
    }
}
