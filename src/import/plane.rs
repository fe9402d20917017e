//! An empty plane, for examples of one's own.

use crate::geometry::{Bounds, Frame, Surface, xy};
use crate::map::{Map, Network, Research, Scenery, world_grid};

pub const PLANE: &str = "builtin:plane";
const WIDTH: u32 = 1000;
const HEIGHT: u32 = 700;
/// Its nodes have no links. They are the spots of the fairness field.
const NODE_SPACING: usize = 5;
const RULING: usize = 100;

pub fn map() -> Map {
    let corner = xy(WIDTH.into(), HEIGHT.into());
    let frame = Frame { surface: Surface::Plane, bounds: Bounds { min: xy(0.0, 0.0), max: corner } };
    let steps = |side: u32, spacing: usize| (0..=side).step_by(spacing).map(f64::from);
    let points: Vec<[f64; 2]> =
        steps(HEIGHT, NODE_SPACING).flat_map(|y| steps(WIDTH, NODE_SPACING).map(move |x| [x, y])).collect();
    let across = steps(HEIGHT, RULING).map(|y| [xy(0.0, y), xy(corner.x, y)]);
    let down = steps(WIDTH, RULING).map(|x| [xy(x, 0.0), xy(x, corner.y)]);
    let ruling = across.chain(down).map(|ends| ends.map(|end| world_grid(frame.world_from_map(end))));
    Map {
        frame,
        scenery: Scenery::of_links(ruling.collect()),
        network: Network::Research(Research::new((0..points.len() as i64).collect(), points, Vec::new(), false)),
        places: Default::default(),
        gazetteer: Default::default(),
        credit: "An invented example".into(),
        notes: Vec::new(),
    }
}
