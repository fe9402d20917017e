//! Points, regions, costs and units.

mod boxes;
mod cost;
mod frame;
pub mod lines;
mod region;
mod rounding;

pub use boxes::{BoxTree, GridBox, morton};
pub use cost::{Cost, Total, Unit, UnitKind, figure};
pub use frame::{
    Frame, METRES_PER_DEGREE, Surface, great_circle, lon_lat_from_world, metres_from, unwrapped_near,
    world_from_lon_lat, wrapped,
};
pub use region::{Ellipse, Outline};
pub use rounding::{Rounding, Steps};

/// A position. Which space it is in (map, plane, world or screen) is told by the name that holds it.
pub type Point = geo_types::Coord<f64>;

pub const fn xy(x: f64, y: f64) -> Point {
    Point { x, y }
}

#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    let gap = a - b;
    (gap.x * gap.x + gap.y * gap.y).sqrt()
}

pub fn centroid(points: impl Iterator<Item = Point>) -> Point {
    let (sum, count) = points.fold((xy(0.0, 0.0), 0.0), |(sum, count), point| (sum + point, count + 1.0));
    sum / f64::max(count, 1.0)
}

/// How far along the segment, from 0 to 1, its nearest point to `point` lies.
pub fn nearest_on_segment(point: Point, from: Point, to: Point) -> f64 {
    let along = to - from;
    let offset = point - from;
    let square = along.x * along.x + along.y * along.y;
    if square == 0.0 { 0.0 } else { ((offset.x * along.x + offset.y * along.y) / square).clamp(0.0, 1.0) }
}

pub fn lerp(from: Point, to: Point, share: f64) -> Point {
    from + (to - from) * share
}

pub fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    distance(point, lerp(from, to, nearest_on_segment(point, from, to)))
}

/// An axis-aligned rectangle, which may be empty.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(from = "[f64; 4]", into = "[f64; 4]")]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: xy(f64::MAX, f64::MAX), max: xy(f64::MIN, f64::MIN) };

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn with(self, point: Point) -> Self {
        Self {
            min: xy(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: xy(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    pub fn centre(self) -> Point {
        self.min / 2.0 + self.max / 2.0
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn longer_side(self) -> f64 {
        self.size().x.max(self.size().y)
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - xy(margin, margin), max: self.max + xy(margin, margin) }
    }

    pub fn contains(self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x && other.min.x <= self.max.x && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    #[inline]
    pub fn nearest(self, point: Point) -> Point {
        xy(point.x.max(self.min.x).min(self.max.x), point.y.max(self.min.y).min(self.max.y))
    }

    #[inline]
    pub fn distance_to(self, point: Point) -> f64 {
        distance(point, self.nearest(point))
    }

    pub fn corners(self) -> [Point; 4] {
        [self.min, xy(self.max.x, self.min.y), self.max, xy(self.min.x, self.max.y)]
    }
}

impl From<[f64; 4]> for Bounds {
    fn from([left, bottom, right, top]: [f64; 4]) -> Self {
        Self { min: xy(left, bottom), max: xy(right, top) }
    }
}

impl From<Bounds> for [f64; 4] {
    fn from(bounds: Bounds) -> Self {
        [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y]
    }
}
