//! Who may be given an errand.

use crate::app::model::defaults::who_may;
use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, quiet, split_row};
use crate::scenario::member_letter;
use crate::support::text::clipped;
use egui::{Button, Checkbox, Popup, RichText, ScrollArea, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, errand: &str, out: &mut Outbox) {
    let members = snapshot.scenario.members();
    if members.len() < 2 {
        return;
    }
    let may = who_may(members, errand);
    let button = Button::new(RichText::new(in_short(&may)).small()).frame_when_inactive(may.contains(&false));
    let button = ui.add(button).accessible_name(format!("Who may do {errand}")).on_hover_text("Who may do it");
    let mut changed = may.clone();
    Popup::menu(&button).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.set_width(200.0);
        quiet(ui, "Who may do it");
        let allowed = may.iter().filter(|&&may| may).count();
        ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
            for (index, member) in members.iter().enumerate() {
                let name = clipped(&member.label(index), 18);
                let mut is_allowed = may[index];
                let mut is_given = false;
                let only =
                    |ui: &mut Ui| is_given = ui.small_button("only").accessible_name(format!("Only {name}")).clicked();
                // Someone must be left to do it.
                split_row(ui, only, |ui| {
                    ui.add_enabled(allowed > 1 || !may[index], Checkbox::new(&mut is_allowed, &name))
                });
                if is_given {
                    changed = (0..members.len()).map(|other| other == index).collect();
                    ui.close();
                } else if is_allowed != may[index] {
                    changed[index] = is_allowed;
                }
            }
        });
        if ui.add_enabled(may.contains(&false), Button::new("Anyone")).clicked() {
            changed.fill(true);
            ui.close();
        }
    });
    if changed != may {
        out.push(Edit::WhoMay(errand.to_owned(), changed));
    }
}

/// "anyone", "only A", "not B, C" or "5 of 9".
fn in_short(may: &[bool]) -> String {
    let letters =
        |wanted: bool| (0..may.len()).filter(|&index| may[index] == wanted).map(member_letter).collect::<Vec<_>>();
    let (allowed, barred) = (letters(true), letters(false));
    if barred.is_empty() {
        "anyone".into()
    } else if allowed.len() <= barred.len().min(2) {
        format!("only {}", allowed.join(", "))
    } else if barred.len() <= 2 {
        format!("not {}", barred.join(", "))
    } else {
        format!("{} of {}", allowed.len(), may.len())
    }
}
