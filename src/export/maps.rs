//! A plan, or a part of it, on its map.

use super::Export;
use crate::draw::labels::{self, Occupancy};
use crate::draw::picture::{End, Picture};
use crate::draw::{Palette, Shape, View, basemap, example, markers, search};
use crate::geometry::{Bounds, xy};
use crate::planner::Turn;

const MARGIN: f64 = 50.0;

pub fn view_of(picture: &Picture, screen: Bounds) -> View {
    View::fitting(picture.world_bounds(), screen, MARGIN)
}

impl Export<'_> {
    /// `shading` lies on the base map. The `streets` are named before any others, the longest first.
    pub(super) fn map_shapes(
        &self,
        picture: &Picture,
        view: &View,
        shading: Vec<Shape>,
        streets: &[&Turn],
    ) -> Vec<Shape> {
        let map = self.solved.dataset.map();
        let palette = Palette::default();
        let mut taken = Occupancy::new(view);
        let mut spots = Vec::new();
        for end in &picture.ends {
            let at = markers::beside(view.screen_from_world(end.world), &spots);
            spots.push(at);
            taken.reserve(at, xy(28.0, 28.0));
        }
        picture.make_room_for_pins(view, &mut taken);

        let mut above = Vec::new();
        if self.with_regions {
            above.extend(search::regions(&self.solved.overview.regions, &[], &map.frame, view, palette));
        }
        above.extend(picture.routes_on_screen(view).shapes(palette, None, &mut taken));
        let pins = picture.pin_shapes(view, palette, None, &mut taken);
        for (&End { member, is_end, .. }, &at) in picture.ends.iter().zip(&spots) {
            above.extend(markers::member(member, is_end, at, false, palette));
            if !is_end && self.members().len() <= markers::MOST_NAMED_MEMBERS {
                let name = &self.solved.overview.members[member].name;
                above.extend(markers::member_name(member, name, at, view, palette, &mut taken));
            }
        }

        let mut streets = streets.to_vec();
        streets.sort_by(|a, b| b.metres.total_cmp(&a.metres));
        let mut named = Vec::new();
        for (name, path) in streets.into_iter().filter_map(|turn| Some((turn.street.as_deref()?, &turn.path))) {
            let line: Vec<_> = path.iter().map(|&at| view.screen_from_world(map.frame.world_from_map(at))).collect();
            if !named.contains(&name)
                && let Some(label) = labels::beside_a_route(name, &line, view, palette, &mut taken)
            {
                named.push(name);
                above.push(label);
            }
        }
        let others = labels::candidates(map, view);
        let others = others.iter().filter(|label| !named.contains(&label.name.as_str()));
        [
            basemap::shapes(&map.scenery, view, palette),
            shading,
            example::weights(map, view, palette),
            labels::place(others, view, palette, &mut taken),
            above,
            pins,
            markers::scale_bar(&map.frame, view, palette),
            markers::credit(&self.credit(), view, palette),
        ]
        .concat()
    }
}
