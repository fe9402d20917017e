//! The plan's stops. A click opens a stop's card on the map.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{self, Outbox, Row, strong, symbol};
use crate::draw::picture::{Picture, Stop};
use crate::map::kinds::{icon, plain_name};
use crate::planner::Solved;
use crate::support::text::clipped;
use egui::{Button, RichText, Ui};

/// With more stops than this, the itineraries list them instead.
const MOST_LISTED_STOPS: usize = 12;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let listed = picture.stops.iter().filter(|stop| stop.member.is_none() || picture.stops.len() <= MOST_LISTED_STOPS);
    for (index, stop) in listed.enumerate() {
        let area = ui.push_id(index, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            name(ui, snapshot, solved, stop, out);
            ui.spacing_mut().interact_size.y = 15.0;
            Row::new(ui, "about").left(|ui| {
                ui.add_space(28.0);
                widgets::cut_short(ui, RichText::new(about(solved, picture, stop)).small().weak());
            });
        });
        if ui.rect_contains_pointer(area.response.rect) {
            out.hover.member = stop.member;
        }
    }
    ui.add_space(4.0);
}

fn name(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, stop: &Stop, out: &mut Outbox) {
    let mut row = Row::new(ui, "name");
    row.left(|ui| {
        widgets::badge(ui, &stop.mark, snapshot.palette.traveller(stop.member));
        ui.spacing_mut().button_padding.x = 2.0;
        let button = ui.add(Button::new(strong(&stop.name)).frame_when_inactive(false).truncate());
        let button =
            button.accessible_name(format!("About {}", stop.name)).on_hover_text("Its address, hours and website");
        out.on(button, Action::ShowStop(stop.visit.clone()));
    });
    row.right(|ui| {
        ui.weak(RichText::new(icon(&stop.visit.layer.category, &solved.problem.places)).size(16.0))
            .on_hover_text(plain_name(&stop.visit.layer.category));
        if stop.visit.layer.place_count() > 1 {
            let id = solved.problem.places.get(stop.visit.place()).id;
            let veto = symbol(ui, "×", &format!("Rule out {}", stop.name));
            out.on(veto, Edit::RuleOut(id.to_owned()));
        }
    });
}

/// "19:00 · Mill Lane 3 · hours not known".
fn about(solved: &Solved, picture: &Picture, stop: &Stop) -> String {
    let routes = stop.member.map_or(picture.routes.as_slice(), |member| &picture.routes[member..=member]);
    let street = |address: String| address.split(", ").next().unwrap_or_default().to_owned();
    let parts = [
        stop.member.map(|member| clipped(&solved.problem.members[member].name, 14)),
        solved.visit_begins(&stop.visit, routes),
        solved.has_unknown_hours(&stop.visit).then(|| "hours not known".to_owned()),
        solved.address(&stop.visit).map(street),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { plain_name(&stop.visit.layer.category) } else { parts.join(" · ") }
}
