//! The strip above the map that says that the open trip is an example.

use crate::app::state::{Action, CityAction};
use crate::app::widgets::{Outbox, Row, cut_short, primary, symbol};
use crate::app::work::opening::Request;
use egui::Ui;

pub fn show(ui: &mut Ui, out: &mut Outbox) {
    let mut row = Row::new(ui, "example");
    row.left(|ui| cut_short(ui, "This is an example, in Helsinki."));
    row.right(|ui| {
        out.on(primary(ui, "Plan your own"), Action::Open(Request::NewTrip));
        out.on(ui.button("In another city…"), CityAction::Begin);
        out.on(symbol(ui, "×", "Keep the example"), Action::DismissExample);
    });
}
