//! The search box: streets, addresses and places of the open map, and pasted coordinates or links.

use super::shortcuts;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{AddressField, Outbox, Typing};
use crate::geometry::Point;
use egui::Ui;

const WIDTH: f32 = 280.0;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, typing: &mut Typing, near: Point, out: &mut Outbox) {
    let id = egui::Id::unique("search box");
    let field = AddressField {
        by_click: None,
        id,
        name: shortcuts::SEARCH.name,
        hint: "Search the map, or paste a link",
        text: String::new(),
        near,
    };
    let (field, hit) = ui.allocate_ui(egui::vec2(WIDTH, 22.0), |ui| typing.show(ui, snapshot, field, out)).inner;
    if ui.input_mut(|input| input.consume_shortcut(&shortcuts::SEARCH.keys)) {
        field.request_focus();
    }
    if let Some(hit) = hit {
        field.surrender_focus();
        out.push(Action::ShowSearchResult(hit.at, hit.name));
    }
}
