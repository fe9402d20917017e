//! One frame of the map: the tiles, the layers over them, and then the input.

use super::camera::Camera;
use super::handles::Handles;
use super::layers::Layers;
use super::online::OnlineTiles;
use super::tiles::DrawnTiles;
use super::{field, floating, keys, own_places, pointer};
use crate::app::state::Snapshot;
use crate::app::widgets::Outbox;
use crate::app::widgets::paint::{bounds, colour};
use crate::geometry::{lon_lat_from_world, xy};
use crate::platform::environment::Home;
use egui::Ui;

#[derive(Default)]
pub struct MapPanel {
    pub camera: Camera,
    tiles: Option<DrawnTiles>,
    online: Option<OnlineTiles>,
    field: field::FieldTexture,
    handles: Handles,
    menu: pointer::ContextMenu,
    /// Enter takes the keyboard from the control that it was meant for, before the map comes to read it.
    had_the_keys: bool,
}

impl MapPanel {
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, home: Option<&Home>, out: &mut Outbox) {
        let rect = ui.available_rect_before_wrap();
        self.handles.follow(snapshot);
        self.camera.begin_frame(ui, snapshot, &self.handles, bounds(rect));
        ui.painter().rect_filled(rect, 0.0, colour(snapshot.palette.land()));

        let tiles = match &mut self.tiles {
            Some(tiles) if tiles.suits(ui, snapshot) => tiles,
            unsuitable => unsuitable.insert(DrawnTiles::new(ui, snapshot)),
        };
        self.online = OnlineTiles::follow(self.online.take(), ui, snapshot, home);
        tiles.begin_frame();
        let mut map = walkers::Map::new(Some(tiles), &mut self.camera.memory, lon_lat_from_world(xy(0.5, 0.5)).into())
            .panning(false)
            .double_click_to_zoom(snapshot.map.placing.is_none());
        if let Some(online) = &mut self.online {
            map = map.with_layer(online as &mut dyn walkers::Tiles, 1.0);
        }
        let response = map.show(ui, |_, _, _, _| ()).response.accessible_name("Map");
        tiles.end_frame();
        if let Some(online) = &mut self.online {
            online.end_frame(ui);
        }
        let view = self.camera.end_frame(bounds(rect));

        let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect));
        ui.set_clip_rect(rect);
        field::follow_the_view(snapshot, &view, out);
        self.field.paint(ui, snapshot, &view);
        let transit = snapshot.transit_if_shown();
        let tile_credit = self.online.as_ref().and_then(OnlineTiles::credit_if_shown);
        let layers = Layers { tiles, tile_credit, transit, handles: &self.handles };
        let route_under_pointer = layers.paint(ui, snapshot, &view, response.hover_pos());

        own_places::show(ui, snapshot, &view, out);
        pointer::drag_markers(ui, snapshot, &view, &self.handles, out);
        let has_the_keys = keys::are_ours(ui, snapshot, response.id);
        if std::mem::replace(&mut self.had_the_keys, has_the_keys)
            && has_the_keys
            && let Some(panned) = keys::read(ui, snapshot, &view, &self.handles, out)
        {
            self.camera.look_at(panned);
            ui.ctx().request_repaint();
        }
        pointer::hover_or_click(snapshot, &view, &response, transit, route_under_pointer, out);
        self.menu.show(snapshot, &view, &response, out);
        field::card(ui, snapshot, out);
        floating::show(ui, snapshot, &view, out);
    }
}
