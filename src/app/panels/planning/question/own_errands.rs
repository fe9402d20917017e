//! A member's errands on the way to a meetup.

use super::{category_picker, clock};
use crate::app::model::edit::Edit;
use crate::app::model::own_places::Visitor;
use crate::app::state::Snapshot;
use crate::app::widgets::Outbox;
use crate::map::kinds::plain_name;
use crate::scenario::member_letter;
use crate::support::text::clipped;
use egui::{Button, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, member: usize, errands: &[String], out: &mut Outbox) {
    let letter = member_letter(member);
    let mut changed = errands.to_vec();
    ui.add_space(-3.0);
    ui.horizontal_wrapped(|ui| {
        ui.add_space(26.0);
        ui.spacing_mut().item_spacing.x = 4.0;
        for (index, errand) in errands.iter().enumerate() {
            let name = egui::RichText::new(format!("{} {}", index + 1, clipped(&plain_name(errand), 24))).small();
            let menu = egui::Popup::menu(&ui.add(Button::new(name).small()));
            menu.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
                if snapshot.scenario.running_clock().is_some() {
                    ui.horizontal(|ui| {
                        ui.label("It takes");
                        clock::stay(ui, snapshot, errand, out);
                    });
                }
                if index > 0 && ui.button("Do it earlier").clicked() {
                    changed.swap(index - 1, index);
                    ui.close();
                } else if ui.button("Remove").clicked() {
                    changed.remove(index);
                    ui.close();
                }
            });
        }
        let add =
            Button::new(egui::RichText::new("+ errand on the way").small().weak()).small().frame_when_inactive(false);
        let add = ui.add(if errands.is_empty() { add } else { Button::new("+").small().frame_when_inactive(false) });
        let add = add.accessible_name(format!("Add an errand for {letter}"));
        if let Some(errand) = category_picker::show(&add, snapshot, Visitor::Member(member), out) {
            changed.push(errand);
        }
    });
    if changed != errands {
        out.push(Edit::OwnErrands(member, changed));
    }
}
