//! One step of a search on a map that holds still: for a slide, a replay or a race.

use super::search::{self, Candidates};
use super::{Palette, Shape, View, example, markers};
use crate::geometry::{Bounds, Point};
use crate::planner::Solved;

use crate::solve::trace::Trace;

const MARGIN: f64 = 40.0;

/// Around the members, the answer and, as far as they lie near and on the map, its regions. In world coordinates.
pub fn world_bounds(solved: &Solved) -> Bounds {
    let frame = &solved.dataset.map().frame;
    let world = |plane: Point| frame.world_from_map(frame.map_from_plane(plane));
    let homes = solved.overview.members.iter().flat_map(|member| member.end.into_iter().chain([member.start]));
    let stops = solved.visits(0).iter().flatten().map(|visit| world(visit.point()));
    let bounds = Bounds::around(homes.map(|home| frame.world_from_map(home.at)).chain(stops));
    let on_the_map = frame.world_bounds();
    if example::is_an_example(solved.dataset.map()) {
        return on_the_map.corners().into_iter().fold(bounds, Bounds::with);
    }
    let outlines = solved.overview.regions.iter().filter(|region| region.has_an_outline());
    let rims = outlines.flat_map(|region| region.outline.points(16));
    // A driver's region may be many times the plan, which would then be a speck.
    let at_most = bounds.grown(bounds.longer_side() * if solved.kind().moves_together() { 0.25 } else { 1.0 });
    rims.map(|rim| at_most.nearest(on_the_map.nearest(world(rim)))).fold(bounds, Bounds::with)
}

pub fn view_of(solved: &Solved, screen: Bounds) -> View {
    View::fitting(world_bounds(solved), screen, MARGIN)
}

/// What lies under the places: the regions.
pub fn below(solved: &Solved, trace: &Trace, index: usize, view: &View, palette: Palette) -> Vec<Shape> {
    let frame = &solved.dataset.map().frame;
    search::regions(&trace.steps[index].regions, &trace.earlier_regions(index), frame, view, palette)
}

/// What is the same at every step and lies on top: weights, names and the members.
pub fn cast(solved: &Solved, view: &View, palette: Palette) -> Vec<Shape> {
    let map = solved.dataset.map();
    let mut shapes = [example::weights(map, view, palette), example::names(solved, view, palette, |_| false)].concat();
    let mut spots = Vec::new();
    for (index, member) in solved.overview.members.iter().enumerate() {
        for (home, is_end) in
            std::iter::once((member.start, false)).chain(member.end_elsewhere().map(|end| (end, true)))
        {
            let at = markers::beside(view.screen_from_world(map.frame.world_from_map(home.at)), &spots);
            spots.push(at);
            shapes.extend(markers::member(index, is_end, at, false, palette));
        }
    }
    shapes
}

/// All of it, without the base map.
pub fn shapes(solved: &Solved, candidates: &Candidates, index: usize, view: &View, palette: Palette) -> Vec<Shape> {
    let Some(trace) = &solved.trace else { return Vec::new() };
    let step = &trace.steps[index];
    [
        below(solved, trace, index, view, palette),
        candidates.shapes(view, palette, Some((trace, step))),
        search::sketches(step, &solved.dataset.map().frame, view, palette),
        cast(solved, view, palette),
    ]
    .concat()
}
