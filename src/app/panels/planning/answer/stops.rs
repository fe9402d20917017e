//! The plan's stops. A click opens a stop's card on the map.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{self, Outbox, Row, strong, symbol};
use crate::draw::picture::Picture;
use crate::map::kinds::plain_name;
use crate::planner::{PlannedStop, Solved, When};
use crate::support::text::clipped;
use egui::{Button, RichText, Ui};

/// With more stops than this, the itineraries list them instead.
const MOST_LISTED_STOPS: usize = 12;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let listed = picture.stops().filter(|stop| stop.member.is_none() || picture.pins.len() <= MOST_LISTED_STOPS);
    for (index, stop) in listed.enumerate() {
        let area = ui.push_id(index, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            name(ui, snapshot, stop, out);
            ui.spacing_mut().interact_size.y = 15.0;
            Row::new(ui, "about").left(|ui| {
                ui.add_space(28.0);
                widgets::cut_short(ui, RichText::new(about(solved, stop)).small().weak());
            });
        });
        if ui.rect_contains_pointer(area.response.rect) {
            out.hover.member = stop.member;
        }
    }
    ui.add_space(4.0);
}

fn name(ui: &mut Ui, snapshot: &Snapshot<'_>, stop: &PlannedStop, out: &mut Outbox) {
    let mut row = Row::new(ui, "name");
    row.left(|ui| {
        widgets::badge(ui, &stop.mark(), snapshot.palette.traveller(stop.member));
        ui.spacing_mut().button_padding.x = 2.0;
        let button = ui.add(Button::new(strong(&stop.place.label)).frame_when_inactive(false).truncate());
        let button = button
            .accessible_name(format!("About {}", stop.place.label))
            .on_hover_text("Its address, hours and website");
        out.on(button, Action::ShowStop(stop.visit.clone()));
    });
    row.right(|ui| {
        ui.weak(RichText::new(stop.place.icon).size(16.0)).on_hover_text(plain_name(&stop.place.category));
        if stop.place.has_rivals {
            let veto = symbol(ui, "×", &format!("Rule out {}", stop.place.label));
            out.on(veto, Edit::RuleOut(stop.place.id.clone()));
        }
    });
}

/// "19:00 · Mill Lane 3 · hours not known".
fn about(solved: &Solved, stop: &PlannedStop) -> String {
    let street = |address: String| address.split(", ").next().unwrap_or_default().to_owned();
    let parts = [
        stop.member.map(|member| clipped(&solved.overview.members[member].name, 14)),
        stop.begins.map(When::time_of_day),
        stop.place.hours_unknown.then(|| "hours not known".to_owned()),
        stop.place.address.clone().map(street),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { plain_name(&stop.place.category) } else { parts.join(" · ") }
}
