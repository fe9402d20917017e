//! Putting members' starts and ends, and own places, on the map: by a click, or from a menu.

use crate::app::model::edit::{Edit, Marker};
use crate::app::model::own_places::Visitor;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets;
use crate::app::widgets::Outbox;
use crate::scenario::{Position, QueryKind, member_letter};
use egui::Ui;

pub fn place(placing: Placing, position: Position, out: &mut Outbox) {
    match placing {
        Placing::NewMember => out.push(Edit::AddMember(String::new(), position)),
        Placing::End { member, then_more } => {
            out.push(Edit::Move(Marker { member, is_end: true }, position));
            out.push(Action::Place(then_more.then_some(Placing::NewMember)));
        }
        Placing::Anew(marker) => {
            out.push(Edit::Move(marker, position));
            out.push(Action::Place(None));
        }
        Placing::Places(category) => out.push(Edit::AddPlace(category, position)),
        Placing::Spot(visitor) => {
            out.push(Edit::AddSpot(visitor, position, None));
            out.push(Action::Place(None));
        }
    }
}

/// `name` is that of what was searched for.
pub fn menu(ui: &mut Ui, snapshot: &Snapshot<'_>, position: Position, name: Option<&str>, out: &mut Outbox) {
    let visitor = if let Some(Placing::Spot(visitor)) = snapshot.map.placing { visitor } else { Visitor::Group };
    let words = match (visitor, snapshot.scenario.query.kind()) {
        (Visitor::Member(_), _) | (_, QueryKind::Errands) => "Do an errand here",
        (_, QueryKind::Outing) => "Add a stop here",
        (_, QueryKind::Meetup) => "Meet here",
    };
    if ui.button(words).clicked() {
        out.push(Edit::AddSpot(visitor, position.clone(), name.map(str::to_owned)));
        out.push(Action::Place(None));
    }
    out.on(ui.button("Add a member here"), Edit::AddMember(String::new(), position.clone()));
    if snapshot.scenario.members().is_empty() {
        return;
    }
    let mut submenus = vec![(false, "Start here")];
    if snapshot.scenario.query.kind().has_ends() {
        submenus.push((true, "End here"));
    }
    for (is_end, words) in submenus {
        ui.menu_button(words, |ui| {
            egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                for (member, own) in snapshot.scenario.members().iter().enumerate() {
                    out.on(
                        ui.button(format!("{}  {}", member_letter(member), own.name)),
                        Edit::Move(Marker { member, is_end }, position.clone()),
                    );
                }
            })
        });
    }
}

pub fn banner(ui: &mut Ui, snapshot: &Snapshot<'_>, placing: Placing, out: &mut Outbox) {
    let (member, verb) = match placing {
        Placing::NewMember => (snapshot.scenario.members().len(), "starts"),
        Placing::End { member, .. } => (member, "ends"),
        Placing::Anew(marker) => (marker.member, if marker.is_end { "ends" } else { "starts" }),
        Placing::Places(category) => {
            ui.set_width(356.0);
            let done = |ui: &mut Ui| out.on(widgets::primary(ui, "Done"), Action::Place(None));
            widgets::split_row(ui, done, |ui| ui.label(format!("Click where each {category} stands")));
            return;
        }
        Placing::Spot(_) => {
            ui.set_width(356.0);
            let cancel = |ui: &mut Ui| out.on(ui.button("Cancel"), Action::Place(None));
            widgets::split_row(ui, cancel, |ui| ui.label("Click the spot, or search for it above"));
            return;
        }
    };
    // One width for both steps, so that Done stays under the pointer.
    ui.set_width(356.0);
    let buttons = |ui: &mut Ui| {
        out.on(widgets::primary(ui, "Done"), Action::Place(None));
        if let Placing::End { then_more, .. } = placing {
            out.on(ui.button("Back at the start"), Action::Place(then_more.then_some(Placing::NewMember)));
        }
    };
    widgets::split_row(ui, buttons, |ui| {
        widgets::member_badge(ui, member, snapshot.palette);
        ui.label(format!("Click where {} {verb}", member_letter(member)));
    });
}
