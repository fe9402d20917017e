//! The bundled outlines and names of countries. `assets/world/README.md` has their sources.

use crate::geometry::lines::is_inside;
use crate::geometry::{Bounds, Point, xy};
use std::io::Read;
use std::sync::LazyLock;

/// As `assets/world/make.py` writes them.
const STEPS_A_DEGREE: f64 = 500.0;

/// A country's mainland, or one of its islands. Its longitudes may run on past the antimeridian.
pub struct Outline {
    bounds: Bounds,
    pub ring: Vec<Point>,
}

static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../assets/world/countries.bin.bz2");
    let mut bytes = Vec::new();
    let _ = bzip2::bufread::BzDecoder::new(packed).read_to_end(&mut bytes);
    let rings: Vec<Vec<[i32; 2]>> = postcard::from_bytes(&bytes).unwrap_or_default();
    rings.iter().map(|steps| Outline::new(steps)).collect()
});

impl Outline {
    fn new(steps: &[[i32; 2]]) -> Self {
        let mut at = Point::zero();
        let mut ring = Vec::with_capacity(steps.len() + 1);
        for &[east, north] in steps {
            at = at + xy(east.into(), north.into());
            ring.push(at / STEPS_A_DEGREE);
        }
        ring.extend(ring.first().copied());
        Self { bounds: Bounds::around(ring.iter().copied()), ring }
    }

    pub fn contains(&self, at: Point) -> bool {
        let is_in = |at: Point| self.bounds.contains(at) && is_inside(at, std::slice::from_ref(&self.ring));
        [0.0, 360.0, -360.0].into_iter().any(|turn| is_in(at + xy(turn, 0.0)))
    }
}

/// The first call unpacks them, in about a tenth of a second.
pub fn outlines() -> &'static [Outline] {
    &OUTLINES
}

/// The smallest, as one country may lie within another. None at sea.
pub fn outline_around(at: Point) -> Option<&'static Outline> {
    let around = outlines().iter().filter(|outline| outline.contains(at));
    around.min_by(|a, b| a.bounds.longer_side().total_cmp(&b.bounds.longer_side()))
}

/// Each country's code with its English name, and then `US` with each of its states.
pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("../../assets/world/regions.tsv").lines().filter_map(|line| line.split_once('\t'))
}
