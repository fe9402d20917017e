//! The list of members.

use super::modes::{has_modes, mode_picker};
use super::{category_picker, clock};
use crate::app::model::edit::Edit;
use crate::app::model::own_places::Visitor;
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::{self, Outbox, amount, cut_short, heading, minutes, quiet, split_row, symbol};
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{Member, Metric, Mode, QueryKind, member_letter};
use egui::{Button, TextEdit, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let is_adding = matches!(snapshot.map.placing, Some(Placing::NewMember | Placing::End { .. }));
    heading(ui, "Members", |ui| {
        let button = ui.add(Button::new("+ Add").selected(is_adding)).accessible_name("Add a member");
        out.on(button, Action::Place((!is_adding).then_some(Placing::NewMember)));
    });
    if snapshot.scenario.members().is_empty() {
        quiet(ui, "Click the map where each one starts.");
    }
    for (index, member) in snapshot.scenario.members().iter().enumerate() {
        let backdrop = ui.painter().add(egui::Shape::Noop);
        let area =
            ui.push_id(index, |ui| row(ui, snapshot, index, member, out)).response.rect.expand2(egui::vec2(4.0, 2.0));
        if ui.rect_contains_pointer(area) {
            out.hover.member = Some(index);
        }
        if snapshot.hover.member == Some(index) {
            ui.painter().set(
                backdrop,
                egui::Shape::rect_filled(
                    area,
                    6,
                    crate::app::widgets::paint::colour(snapshot.palette.member(index).faded(0.12)),
                ),
            );
        }
    }
    parking(ui, snapshot, out);
}

fn parking(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let mut modes = scenario.members().iter().map(|member| member.mode).chain(scenario.group_mode());
    if scenario.metric == Metric::Time && modes.any(|mode| mode == Mode::Car) {
        let number = |ui: &mut Ui| {
            if let Some(minutes) = minutes(ui, "Minutes to park", scenario.parking_minutes, 1440.0) {
                out.push(Edit::Parking(minutes));
            }
        };
        split_row(ui, number, |ui| ui.weak("Time to park a car"));
    }
}

/// A round figure at or above what the member's trip costs now, so that setting it takes no plan away.
fn first_limit(snapshot: &Snapshot<'_>, member: usize) -> f64 {
    let now = snapshot
        .scene
        .zip(snapshot.shown)
        .and_then(|(scene, shown)| Some(scene.solved.problem.unit.value(*shown.plan.costs.get(member)?)));
    let now = now.filter(|&cost| cost > 0.0).unwrap_or(1800.0);
    let step = if snapshot.unit() == UnitKind::Seconds { 300.0 } else { round_step(now / 10.0) };
    (now / step).ceil() * step
}

fn limit(ui: &mut Ui, snapshot: &Snapshot<'_>, index: usize, most: f64, out: &mut Outbox) {
    let letter = member_letter(index);
    let controls = |ui: &mut Ui| {
        out.on(symbol(ui, "×", &format!("Lift {letter}'s limit")), Edit::Most(index, None));
        let step = if snapshot.unit() == UnitKind::Seconds { 30.0 } else { (most / 100.0).max(1e-6) };
        if let Some(most) = amount(ui, &format!("{letter}'s longest trip"), most, snapshot.unit(), step) {
            out.push(Edit::Most(index, Some(most)));
        }
    };
    split_row(ui, controls, |ui| {
        ui.add_space(26.0);
        cut_short(ui, egui::RichText::new("Travels at most").weak())
    });
}

fn row(ui: &mut Ui, snapshot: &Snapshot<'_>, index: usize, member: &Member, out: &mut Outbox) {
    let letter = member_letter(index);
    let mut name = member.name.clone();

    let controls = |ui: &mut Ui| {
        egui::Popup::menu(&symbol(ui, "…", &format!("More for {letter}"))).show(|ui| {
            let limit = ui.add_enabled(member.most.is_none(), Button::new("Limit their trip"));
            out.on(limit, Edit::Most(index, Some(first_limit(snapshot, index))));
            out.on(ui.button(format!("Remove {}", member.label(index))), Edit::RemoveMember(index));
        });
        if has_modes(snapshot)
            && let Some(mode) = mode_picker(ui, snapshot, &format!("{letter}'s mode"), member.mode)
        {
            out.push(Edit::Mode(index, mode));
        }
    };
    split_row(ui, controls, |ui| {
        widgets::member_badge(ui, index, snapshot.palette);
        let field = TextEdit::singleline(&mut name)
            .hint_text("Name")
            .char_limit(60)
            .desired_width(ui.available_width())
            .margin(egui::Margin::symmetric(6, 3));
        ui.add(field).accessible_name(format!("{letter}'s name"));
    });
    if name != member.name {
        out.push(Edit::Rename(index, name));
    }
    if let Some(most) = member.most {
        limit(ui, snapshot, index, most, out);
    }
    if snapshot.scenario.query.kind() == QueryKind::Meetup {
        own_errands(ui, snapshot, index, &member.errands, out);
    }
}

fn own_errands(ui: &mut Ui, snapshot: &Snapshot<'_>, member: usize, errands: &[String], out: &mut Outbox) {
    let letter = member_letter(member);
    let mut changed = errands.to_vec();
    ui.horizontal_wrapped(|ui| {
        ui.add_space(26.0);
        ui.spacing_mut().item_spacing.x = 4.0;
        for (index, errand) in errands.iter().enumerate() {
            let name =
                egui::RichText::new(format!("{} {}", index + 1, crate::support::text::clipped(errand, 24))).small();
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
