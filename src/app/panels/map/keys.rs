//! The keyboard on the map: arrows move the selected marker or pan, and Enter places at the middle.

use super::handles::{Handles, position_at};
use super::placing::place;
use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::Outbox;
use crate::draw::View;
use crate::geometry::xy;
use egui::{Id, Key, Ui};

const PAN_PIXELS: f64 = 60.0;
const NUDGE_PIXELS: f64 = 8.0;

pub fn are_ours(ui: &Ui, snapshot: &Snapshot<'_>, map: Id) -> bool {
    let is_ours =
        |focused: Id| focused == map || snapshot.map.selected.is_some_and(|marker| focused == Id::unique(marker));
    ui.memory(|memory| memory.top_modal_layer().is_none() && memory.focused().is_none_or(is_ours))
        && !egui::Popup::is_any_open(ui.ctx())
}

/// Returns the view to pan to, if the arrows ask for one.
pub fn read(ui: &Ui, snapshot: &Snapshot<'_>, view: &View, handles: &Handles, out: &mut Outbox) -> Option<View> {
    let selected = snapshot.map.selected;
    if let Some(focused) = ui.memory(|memory| memory.focused()) {
        let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(focused, arrows));
    }
    let presses = |key: Key| ui.input_mut(|input| input.count_and_consume_key(egui::Modifiers::NONE, key)) as f64;
    let way = xy(presses(Key::ArrowRight) - presses(Key::ArrowLeft), presses(Key::ArrowDown) - presses(Key::ArrowUp));
    let mut panned = None;
    if way != xy(0.0, 0.0) {
        match handles.iter().find(|handle| Some(handle.marker) == selected) {
            Some(handle) => {
                let nudged = handle.world + way * NUDGE_PIXELS / view.scale();
                out.push(Edit::Move(handle.marker, position_at(snapshot.dataset, nudged)));
            }
            None => panned = Some(View::new(view.centre + way * PAN_PIXELS / view.scale(), view.zoom, view.screen)),
        }
    }
    if let Some(placing) = snapshot.map.placing
        && snapshot.map.search_result.is_none()
        && presses(Key::Enter) > 0.0
    {
        place(placing, position_at(snapshot.dataset, view.centre), out);
    }
    panned
}
