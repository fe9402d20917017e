//! The list of members: a row for each, and one to type the next into.

use super::modes::{has_modes, mode_menu};
use super::own_errands;
use crate::app::model::edit::{Edit, Marker};
use crate::app::state::{Action, Placing, Snapshot};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{
    self, AddressField, Outbox, Row, Typing, amount, cut_short, heading, quiet, split_row, symbol,
};
use crate::draw::chart::round_step;
use crate::geometry::{Point, UnitKind, figure};
use crate::scenario::{Member, Position, member_letter};
use crate::support::text::clipped;
use egui::{Button, Event, Id, Response, TextEdit, Ui};

/// The column of names is as wide as its longest, within these.
const NAME_WIDTHS: [f32; 2] = [56.0, 104.0];

#[derive(Default)]
pub struct MemberList {
    typing: Typing,
    /// Of the member who is not there yet.
    next_name: String,
    /// The field that is to take the keyboard.
    wanted: Option<Id>,
    /// Whose end is being asked for, though they have none yet.
    ending: Option<usize>,
    /// What positions are called. Finding that out reads through the map.
    spot_names: Vec<(Position, String)>,
    dataset_stamp: u64,
    name_width: f32,
    /// How many there were in the last frame.
    members_before: usize,
}

fn address_id(marker: Option<Marker>) -> Id {
    Id::unique(("address", marker))
}

fn name_id(member: Option<usize>) -> Id {
    Id::unique(("name", member))
}

impl MemberList {
    pub fn ask_for_a_member(&mut self) {
        self.wanted = Some(name_id(None));
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, near: Point, out: &mut Outbox) {
        let members = snapshot.scenario.members();
        if self.dataset_stamp != snapshot.dataset.stamp || self.spot_names.len() > 2 * members.len() + 50 {
            self.dataset_stamp = snapshot.dataset.stamp;
            self.spot_names.clear();
        }
        let is_adding = matches!(snapshot.map.placing, Some(Placing::NewMember | Placing::End { .. }));
        self.name_width = self.width_of_the_names(ui, members);
        heading(ui, "Who", |ui| {
            let button = ui.add(Button::new("Click on the map").selected(is_adding)).accessible_name("Add a member");
            out.on(button, Action::Place((!is_adding).then_some(Placing::NewMember)));
        });
        for (index, member) in members.iter().enumerate() {
            let backdrop = ui.painter().add(egui::Shape::Noop);
            let area = ui.push_id(index, |ui| self.member(ui, snapshot, index, member, near, out)).response.rect;
            let area = area.expand2(egui::vec2(4.0, 2.0));
            if ui.rect_contains_pointer(area) {
                out.hover.member = Some(index);
            }
            if snapshot.hover.member == Some(index) {
                let tint = colour(snapshot.palette.member(index).faded(0.12));
                ui.painter().set(backdrop, egui::Shape::rect_filled(area, 6, tint));
            }
        }
        self.next_member(ui, snapshot, near, out);
        for (index, member) in snapshot.scenario.sitting_out.iter().enumerate() {
            let name = clipped(&member.name, 24);
            let back = |ui: &mut Ui| {
                out.on(ui.button("Join in").accessible_name(format!("{name} joins in")), Edit::JoinIn(index))
            };
            split_row(ui, back, |ui| cut_short(ui, egui::RichText::new(format!("{name} sits this one out")).weak()));
        }
    }

    fn width_of_the_names(&self, ui: &Ui, members: &[Member]) -> f32 {
        let font = egui::TextStyle::Body.resolve(ui.style());
        let width =
            |name: &String| ui.painter().layout_no_wrap(name.clone(), font.clone(), egui::Color32::BLACK).size().x;
        let widest = members.iter().map(|member| &member.name).chain([&self.next_name]).map(width).fold(0.0, f32::max);
        (widest + 14.0).clamp(NAME_WIDTHS[0], NAME_WIDTHS[1])
    }

    fn take_the_keyboard_if_wanted(&mut self, field: &Response) {
        if self.wanted.take_if(|wanted| *wanted == field.id).is_some() {
            field.request_focus();
        }
    }

    /// Enter leads on to the address.
    fn name_field(&mut self, ui: &mut Ui, member: Option<usize>, name: &mut String) {
        let field = TextEdit::singleline(name).id(name_id(member)).hint_text("Name").char_limit(60);
        let label = member.map_or("The next member's name".into(), |index| format!("{}'s name", member_letter(index)));
        let field =
            ui.add(field.desired_width(self.name_width).margin(egui::Margin::symmetric(6, 3))).accessible_name(label);
        self.take_the_keyboard_if_wanted(&field);
        if field.lost_focus() && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter)) {
            self.wanted = Some(address_id(member.map(|member| Marker { member, is_end: false })));
        }
    }

    fn next_member(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, near: Point, out: &mut Outbox) {
        if let Some(lines) = take_pasted_lines(ui) {
            out.push(Action::PasteMembers(lines, near));
        }
        let mut name = std::mem::take(&mut self.next_name);
        let hint = match (snapshot.dataset.map().has_streets(), snapshot.scenario.members().is_empty()) {
            (true, true) => "Their address, then Enter",
            (true, false) => "Address, or paste a list",
            (false, _) => "A node, or x, y",
        };
        let (field, hit) = Row::new(ui, "next member").left(|ui| {
            widgets::badge(ui, "+", snapshot.palette.muted().towards(snapshot.palette.paper(), 0.5));
            self.name_field(ui, None, &mut name);
            let field = AddressField {
                id: address_id(None),
                name: "The next member's address",
                hint,
                text: String::new(),
                near,
                by_click: Some(Placing::NewMember),
            };
            self.typing.show(ui, snapshot, field, out)
        });
        self.take_the_keyboard_if_wanted(&field);
        if let Some(hit) = hit {
            let is_leaving = ui.input(|input| input.key_pressed(egui::Key::Tab));
            self.wanted = (!is_leaving).then_some(name_id(None));
            out.push(Action::Place(None));
            out.push(Edit::AddMember(
                std::mem::take(&mut name).trim().to_owned(),
                snapshot.dataset.position_of(hit.at),
            ));
        }
        // One who is placed by a click gets the name that was typed for them.
        let members = snapshot.scenario.members();
        if snapshot.map.placing.is_some() && members.len() == self.members_before + 1 && !name.trim().is_empty() {
            out.push(Edit::Rename(self.members_before, std::mem::take(&mut name).trim().to_owned()));
        }
        self.members_before = members.len();
        self.next_name = name;
    }

    fn member(
        &mut self,
        ui: &mut Ui,
        snapshot: &Snapshot<'_>,
        index: usize,
        member: &Member,
        near: Point,
        out: &mut Outbox,
    ) {
        let letter = member_letter(index);
        let has_an_end = snapshot.scenario.query.kind().has_ends();
        let mut name = member.name.clone();
        let mut row = Row::new(ui, "start");
        row.left(|ui| {
            widgets::member_badge(ui, index, snapshot.palette);
            self.name_field(ui, Some(index), &mut name);
            self.address(ui, snapshot, Marker { member: index, is_end: false }, Some(&member.from), near, out);
        });
        row.right(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if has_modes(snapshot)
                && let Some(mode) = mode_menu(ui, snapshot, &letter, member.mode)
            {
                out.push(Edit::Mode(index, mode));
            }
            egui::Popup::menu(&symbol(ui, "…", &format!("More for {letter}"))).show(|ui| {
                if has_an_end && ui.add_enabled(member.to.is_none(), Button::new("End somewhere else")).clicked() {
                    self.ending = Some(index);
                    self.wanted = Some(address_id(Some(Marker { member: index, is_end: true })));
                }
                let limit = ui.add_enabled(member.most.is_none(), Button::new("Limit their trip"));
                out.on(limit, Edit::Most(index, Some(first_limit(snapshot, index))));
                if ui.button("Sit this one out").clicked() {
                    self.ending = None;
                    out.push(Edit::SitOut(index));
                }
                if ui.button(format!("Remove {}", member.label(index))).clicked() {
                    self.ending = None;
                    out.push(Edit::RemoveMember(index));
                }
            });
        });
        if name != member.name {
            out.push(Edit::Rename(index, name));
        }
        let end = member.to.as_ref().filter(|&to| *to != member.from);
        if has_an_end && (end.is_some() || self.ending == Some(index)) {
            self.end(ui, snapshot, index, end, near, out);
        }
        if let Some(most) = member.most {
            limit(ui, snapshot, index, most, out);
        }
        if !has_an_end {
            own_errands::show(ui, snapshot, index, &member.errands, out);
        }
    }

    fn end(
        &mut self,
        ui: &mut Ui,
        snapshot: &Snapshot<'_>,
        index: usize,
        end: Option<&Position>,
        near: Point,
        out: &mut Outbox,
    ) {
        ui.add_space(-2.0);
        let mut row = Row::new(ui, "end");
        row.left(|ui| {
            ui.add_space(26.0);
            ui.add_sized([self.name_width, 20.0], |ui: &mut Ui| quiet(ui, "ends at"));
            self.address(ui, snapshot, Marker { member: index, is_end: true }, end, near, out);
        });
        if row.right(|ui| symbol(ui, "×", &format!("{} ends where they start", member_letter(index)))).clicked() {
            self.ending = None;
            out.push(Edit::RoundTrip(index));
        }
    }

    fn address(
        &mut self,
        ui: &mut Ui,
        snapshot: &Snapshot<'_>,
        marker: Marker,
        at: Option<&Position>,
        near: Point,
        out: &mut Outbox,
    ) {
        let name = format!("Where {} {}", member_letter(marker.member), if marker.is_end { "ends" } else { "starts" });
        let text = at.map(|at| self.spot_name(snapshot, at)).unwrap_or_default();
        let field = AddressField {
            id: address_id(Some(marker)),
            name: &name,
            hint: "Address",
            text: text.clone(),
            near,
            by_click: Some(Placing::Anew(marker)),
        };
        let (field, hit) = self.typing.show(ui, snapshot, field, out);
        self.take_the_keyboard_if_wanted(&field);
        if let Some(hit) = hit {
            self.ending = None;
            out.push(Edit::Move(marker, snapshot.dataset.position_of(hit.at)));
            out.push(Action::FitPlan);
            if ui.input(|input| !input.key_pressed(egui::Key::Tab)) && field.has_focus() {
                let next = marker.member + 1;
                self.wanted = Some(name_id((next < snapshot.scenario.members().len()).then_some(next)));
            }
        } else if !field.has_focus() && !text.is_empty() {
            field.on_hover_text(text);
        }
    }

    fn spot_name(&mut self, snapshot: &Snapshot<'_>, position: &Position) -> String {
        if let Some((_, name)) = self.spot_names.iter().find(|(known, _)| known == position) {
            return name.clone();
        }
        let dataset = snapshot.dataset;
        let name = match position {
            Position::LonLat(at) => {
                dataset.map().name_of_spot(&dataset.places, *at).unwrap_or_else(|| format!("{:.5}, {:.5}", at.y, at.x))
            }
            Position::Plane(at) => format!("{}, {}", figure(at.x), figure(at.y)),
            Position::Node(number) => format!("Node {number}"),
            Position::Address(text) => text.clone(),
        };
        self.spot_names.push((position.clone(), name.clone()));
        name
    }
}

/// Before the next member's fields see them, which would run them into one.
fn take_pasted_lines(ui: &Ui) -> Option<String> {
    let focused = ui.memory(|memory| memory.focused())?;
    if ![name_id(None), address_id(None)].contains(&focused) {
        return None;
    }
    ui.input_mut(|input| {
        let has_lines = |event: &Event| matches!(event, Event::Paste(text) if text.trim().contains('\n'));
        let position = input.events.iter().position(has_lines)?;
        if let Event::Paste(lines) = input.events.remove(position) { Some(lines) } else { None }
    })
}

/// A round figure at or above what the member's trip costs now, so that setting it takes no plan away.
fn first_limit(snapshot: &Snapshot<'_>, member: usize) -> f64 {
    let now = snapshot
        .scene
        .zip(snapshot.shown)
        .and_then(|(scene, shown)| Some(scene.solved.overview.unit.value(shown.plan.trips.get(member)?.cost)));
    let now = now.filter(|&cost| cost > 0.0).unwrap_or(1800.0);
    let step = if snapshot.unit() == UnitKind::Seconds { 300.0 } else { round_step(now / 10.0) };
    (now / step).ceil() * step
}

fn limit(ui: &mut Ui, snapshot: &Snapshot<'_>, index: usize, most: f64, out: &mut Outbox) {
    let letter = member_letter(index);
    let mut row = Row::new(ui, "limit");
    row.left(|ui| {
        ui.add_space(26.0);
        cut_short(ui, egui::RichText::new("Travels at most").weak())
    });
    row.right(|ui| {
        let step = if snapshot.unit() == UnitKind::Seconds { 30.0 } else { (most / 100.0).max(1e-6) };
        if let Some(most) = amount(ui, &format!("{letter}'s longest trip"), most, snapshot.unit(), step) {
            out.push(Edit::Most(index, Some(most)));
        }
        out.on(symbol(ui, "×", &format!("Lift {letter}'s limit")), Edit::Most(index, None));
    });
}
