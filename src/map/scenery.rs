//! What the base map shows, in world coordinates on a 32-bit grid.

use crate::geometry::{Bounds, BoxTree, GridBox, Point, morton, xy};
use crate::support::{pod, strings::Strings};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const GRID: f64 = 4_294_967_296.0;

/// In drawing order, from the bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    Sea,
    Built,
    Field,
    Wood,
    Park,
    Sand,
    Pitch,
    Water,
    Stream,
    Square,
    Building,
    Ferry,
    Tunnel,
    Path,
    Service,
    Footstreet,
    Minor,
    Secondary,
    Primary,
    Motorway,
    Tram,
    Rail,
    /// A link of a research network.
    Link,
    Quarter,
    Village,
    Town,
    City,
}

impl Kind {
    pub fn is_area(self) -> bool {
        self <= Self::Building && self != Self::Stream
    }

    pub fn is_street(self) -> bool {
        (Self::Tunnel..=Self::Motorway).contains(&self)
    }

    pub fn is_settlement(self) -> bool {
        self >= Self::Quarter
    }
}

/// A line, a point or an area on its way into the scenery.
pub struct Figure {
    pub kind: Kind,
    pub name: Option<Box<str>>,
    /// An area's rings follow each other, each closed by repeating its first point.
    pub points: Vec<[i32; 2]>,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Entry {
    area: GridBox,
    first_point: u32,
    point_count: u32,
    name: u32,
}

#[derive(Default, Serialize, Deserialize)]
struct Sheet {
    #[serde(with = "pod")]
    entries: Vec<Entry>,
    #[serde(with = "pod")]
    points: Vec<[i32; 2]>,
    names: Strings,
    index: BoxTree,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Scenery {
    sheets: BTreeMap<Kind, Sheet>,
}

#[derive(Clone, Copy)]
pub struct Feature<'a> {
    pub name: &'a str,
    pub world_bounds: Bounds,
    points: &'a [[i32; 2]],
}

impl<'a> Feature<'a> {
    pub fn line(&self) -> impl ExactSizeIterator<Item = Point> + use<'a> {
        self.points.iter().map(|&point| world_point(point))
    }

    pub fn rings(&self) -> impl Iterator<Item = impl Iterator<Item = Point> + use<'a>> + use<'a> {
        let mut rest = self.points;
        std::iter::from_fn(move || {
            let (first, others) = rest.split_first()?;
            let length = others.iter().position(|point| point == first).map_or(rest.len(), |last| last + 2);
            let ring;
            (ring, rest) = rest.split_at(length);
            Some(ring.iter().map(|&point| world_point(point)))
        })
    }
}

/// Figures that lie near each other must come near each other, or the index is of little use.
#[derive(Default)]
pub struct SceneryBuilder(BTreeMap<Kind, Sheet>);

impl SceneryBuilder {
    pub fn extend(&mut self, figures: &[Figure]) {
        for figure in figures.iter().filter(|figure| !figure.points.is_empty()) {
            self.0.entry(figure.kind).or_default().add(figure.name.as_deref(), &figure.points);
        }
    }

    pub fn finish(self) -> Scenery {
        Scenery { sheets: self.0.into_iter().map(|(kind, sheet)| (kind, sheet.indexed())).collect() }
    }
}

impl Scenery {
    /// The scenery of a research network: nothing but its links.
    pub fn of_links(mut links: Vec<[[i32; 2]; 2]>) -> Self {
        for link in links.iter_mut() {
            link.sort_unstable();
        }
        links.sort_by_cached_key(|link| (morton(link[0]), link[1]));
        links.dedup();
        let mut sheet = Sheet::default();
        for link in &links {
            sheet.add(None, link);
        }
        Self { sheets: [(Kind::Link, sheet.indexed())].into() }
    }

    pub fn kinds(&self) -> impl DoubleEndedIterator<Item = Kind> {
        self.sheets.keys().copied()
    }

    pub fn visit<'a>(&'a self, kind: Kind, world: Bounds, mut visit: impl FnMut(Feature<'a>)) {
        let Some(sheet) = self.sheets.get(&kind) else { return };
        let area = GridBox { min: world_grid(world.min), max: world_grid(world.max) };
        sheet.index.visit(&area, &mut |index| {
            let entry = &sheet.entries[index];
            if entry.area.meets(&area) {
                visit(Feature {
                    name: sheet.names.get(entry.name as usize),
                    world_bounds: Bounds { min: world_point(entry.area.min), max: world_point(entry.area.max) },
                    points: &sheet.points[entry.first_point as usize..][..entry.point_count as usize],
                });
            }
        });
    }
}

impl Sheet {
    fn add(&mut self, name: Option<&str>, points: &[[i32; 2]]) {
        self.entries.push(Entry {
            area: GridBox::around(points),
            first_point: self.points.len() as u32,
            point_count: points.len() as u32,
            name: name.map_or(u32::MAX, |name| self.names.push(name) as u32),
        });
        self.points.extend_from_slice(points);
    }

    fn indexed(self) -> Self {
        Self { index: BoxTree::new(self.entries.len(), |index| self.entries[index].area), ..self }
    }
}

pub fn world_grid(world: Point) -> [i32; 2] {
    [((world.x - 0.5) * GRID) as i32, ((world.y - 0.5) * GRID) as i32]
}

fn world_point([x, y]: [i32; 2]) -> Point {
    xy(f64::from(x) / GRID + 0.5, f64::from(y) / GRID + 0.5)
}
