//! Small controls that several panels share.

use super::fonts;
use super::paint::{colour, paint, point};
use super::row::Row;
use crate::draw::{Colour, Palette, Shape, Text};
use crate::support::control::Progress;
use egui::{Align, Button, Frame, Layout, Response, RichText, Sense, Ui, vec2};
use std::time::Duration;

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(fonts::bold(13.0))
}

pub fn quiet(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).small().weak())
}

/// A section's heading, with room for controls on its right.
pub fn heading<T>(ui: &mut Ui, title: &str, controls: impl FnOnce(&mut Ui) -> T) {
    ui.add_space(6.0);
    let mut row = Row::new(ui, title);
    row.left(|ui| ui.label(strong(title)));
    row.right(controls);
}

/// Texts of several styles, as one.
pub fn paragraph(ui: &Ui, parts: impl IntoIterator<Item = RichText>) -> egui::text::LayoutJob {
    let mut text = egui::text::LayoutJob::default();
    for part in parts {
        part.append_to(&mut text, ui.style(), egui::FontSelection::Default, Align::Center);
    }
    text
}

/// So that typing replaces it.
pub fn select_all(ui: &Ui, field: egui::Id, text: &str) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), field).unwrap_or_default();
    let [first, last] = [0, text.chars().count()].map(egui::text::CCursor::new);
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(first, last)));
    state.store(ui.ctx(), field);
}

/// A row with `right` against its right edge, and `left` in all the room that remains.
pub fn split_row<R, L>(ui: &mut Ui, right: impl FnOnce(&mut Ui) -> R, left: impl FnOnce(&mut Ui) -> L) -> Response {
    let row = ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            right(ui);
            ui.with_layout(Layout::left_to_right(Align::Center), left);
        })
    });
    row.response
}

pub fn cut_short(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(egui::Label::new(text).truncate())
}

/// A button that shows a symbol, and tells its `name` to the pointer and to screen readers.
pub fn symbol(ui: &mut Ui, symbol: &str, name: &str) -> Response {
    ui.add(Button::new(symbol).frame_when_inactive(false).small().min_size(vec2(22.0, 22.0)))
        .accessible_name(name)
        .on_hover_text(name)
}

/// A [`symbol`] that can be clicked only if `enabled`.
pub fn symbol_if(ui: &mut Ui, enabled: bool, sign: &str, name: &str) -> Response {
    ui.add_enabled_ui(enabled, |ui| symbol(ui, sign, name)).inner
}

pub fn primary(ui: &mut Ui, text: &str) -> Response {
    let accent = Palette { dark: ui.visuals().dark_mode }.accent();
    ui.add(Button::new(strong(text).color(colour(accent.ink()))).fill(colour(accent)))
}

/// A disc with a letter or a number, as on the map.
pub fn badge(ui: &mut Ui, mark: &str, fill: Colour) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(20.0, 20.0), Sense::hover());
    let centre = point(rect.center());
    paint(
        ui.painter(),
        [Shape::Disc { centre, radius: 10.0, fill }, Text::new(mark, centre, 11.0, fill.ink()).bold().into()],
    );
    response
}

pub fn member_badge(ui: &mut Ui, member: usize, palette: Palette) -> Response {
    badge(ui, &crate::scenario::member_letter(member), palette.member(member))
}

/// For a line of small text.
pub fn small_member_badge(ui: &mut Ui, member: usize, palette: Palette) {
    let centre = point(ui.allocate_exact_size(vec2(15.0, 15.0), Sense::hover()).0.center());
    let fill = palette.member(member);
    let letter = Text::new(crate::scenario::member_letter(member), centre, 9.5, fill.ink()).bold();
    paint(ui.painter(), [Shape::Disc { centre, radius: 7.5, fill }, letter.into()]);
}

/// A section that opens on a click. `id` tells it from others, and each has its own memory of being open.
pub fn fold(
    ui: &mut Ui,
    id: impl std::hash::Hash + std::fmt::Debug,
    title: &str,
    begins_open: bool,
    content: impl FnOnce(&mut Ui),
) {
    egui::CollapsingHeader::new(title).id_salt(id).default_open(begins_open).show_unindented(ui, content);
}

/// A sample of something on the map, and what it means.
pub fn legend_entry(ui: &mut Ui, meaning: &str, sample: impl FnOnce(crate::geometry::Point) -> Vec<Shape>) {
    let text = Text::new(meaning, point(egui::Pos2::ZERO), 11.5, Palette { dark: ui.visuals().dark_mode }.muted())
        .anchored(0.0);
    let (rect, _) = ui.allocate_exact_size(vec2(20.0 + text.extent().x as f32, 16.0), Sense::hover());
    let at = |x: f32| point(rect.left_center() + vec2(x, 0.0));
    paint(ui.painter(), sample(at(6.0)).into_iter().chain([Text { at: at(16.0), ..text }.into()]));
}

/// Equal buttons side by side, of which one is chosen. Returns a new choice.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: T, options: &[(T, &str, &str)]) -> Option<T> {
    let mut clicked = None;
    Frame::new().fill(ui.visuals().widgets.inactive.weak_bg_fill).corner_radius(7).inner_margin(2).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.columns(options.len(), |columns| {
            for (ui, &(option, name, hint)) in columns.iter_mut().zip(options) {
                let button =
                    Button::selectable(option == chosen, if option == chosen { strong(name) } else { name.into() });
                let response = ui
                    .vertical_centered_justified(|ui| ui.add(button))
                    .inner
                    .on_hover_text(hint)
                    .on_disabled_hover_text(hint);
                if response.clicked() && option != chosen {
                    clicked = Some(option);
                }
            }
        });
    });
    clicked
}

/// A tinted box across the panel.
pub fn card<T>(ui: &mut Ui, tint: Colour, content: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = Frame::new().fill(colour(tint.faded(0.1))).corner_radius(8).inner_margin(10);
    frame
        .show(ui, |ui| {
            ui.set_width(ui.available_width());
            content(ui)
        })
        .inner
}

/// Floats over the map.
pub fn overlay<T>(
    ui: &Ui,
    name: &str,
    pivot: egui::Align2,
    at: egui::Pos2,
    within: egui::Rect,
    content: impl FnOnce(&mut Ui) -> T,
) -> T {
    let area = egui::Area::new(egui::Id::unique(name))
        .pivot(pivot)
        .fixed_pos(at)
        .constrain_to(within)
        .order(egui::Order::Middle)
        .accessible_name(name);
    area.show(ui.ctx(), |ui| Frame::popup(ui.style()).show(ui, content).inner).inner
}

/// A field for a value that is read from text. Returns the value once it is typed in; shows why not, if not.
pub fn typed<T>(
    ui: &mut Ui,
    name: &str,
    shown: String,
    width: f32,
    read: impl Fn(&str) -> Result<T, String>,
) -> Option<T> {
    let id = egui::Id::unique(("typed", name));
    let mut text = ui.data(|data| data.get_temp::<Option<String>>(id)).flatten().unwrap_or(shown);
    let fault = read(&text).err();
    let field = egui::TextEdit::singleline(&mut text)
        .id(id.with("field"))
        .desired_width(width)
        .text_color_opt(fault.as_ref().map(|_| ui.visuals().error_fg_color));
    let response = ui.add(field).accessible_name(name);
    if response.gained_focus() {
        select_all(ui, response.id, &text);
    }
    if let Some(fault) = fault {
        response.show_tooltip_text(fault);
    }
    let draft = response.has_focus().then(|| text.clone());
    ui.data_mut(|data| data.insert_temp(id, draft));
    let is_entered = response.lost_focus() && !ui.input(|input| input.key_pressed(egui::Key::Escape));
    if is_entered { read(&text).ok() } else { None }
}

/// Says whether its Cancel button was clicked. That comes first, where it holds still while the words change.
pub fn progress(ui: &mut Ui, progress: Progress) -> bool {
    let row = ui.horizontal(|ui| {
        let is_cancelled = ui.button("Cancel").clicked();
        match progress.done {
            Some(done) => ui
                .add(egui::ProgressBar::new(done).desired_width(90.0).desired_height(6.0))
                .accessible_name(progress.stage),
            None => ui.spinner().accessible_name("Working"),
        };
        ui.label(format!("{}…", progress.in_words()));
        is_cancelled
    });
    ui.ctx().request_repaint_after(Duration::from_millis(100));
    row.inner
}

/// A dialog's row of buttons, from the right.
pub fn dialog_buttons(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ui.add_space(4.0);
    split_row(ui, content, |_| {});
}

/// Says whether the window is to stay open.
pub fn window(ui: &Ui, window: egui::Window<'_>, content: impl FnOnce(&mut Ui)) -> bool {
    let mut open = true;
    window.collapsible(false).open(&mut open).show(ui.ctx(), content);
    open
}
