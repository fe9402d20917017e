//! The strip above the map in which a page of a lesson is read or written.

use crate::app::model::lessons::{self, Figure, MOST_LETTERS, MOST_PAGES, OpenLesson, filled_in};
use crate::app::state::{Action, LessonAction, Snapshot};
use crate::app::widgets::{self, Outbox, quiet, split_row, strong};
use egui::{Button, RichText, TextEdit, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, open: &OpenLesson, out: &mut Outbox) {
    let mut title = open.lesson.title.clone();
    let heading = |ui: &mut Ui| {
        if open.is_being_written {
            ui.add(TextEdit::singleline(&mut title).char_limit(100)).accessible_name("The lesson's title")
        } else {
            widgets::cut_short(ui, strong(&open.lesson.title).size(15.0))
        }
    };
    split_row(ui, |ui| page_turner(ui, open, out), heading);
    if title != open.lesson.title {
        out.push(LessonAction::Retitle(title));
    }
    if open.is_being_written { writing(ui, open, out) } else { reading(ui, snapshot, open, out) }
}

fn page_turner(ui: &mut Ui, open: &OpenLesson, out: &mut Outbox) {
    let pages = open.lesson.pages.len();
    let next_lesson = open.bundled.map(|index| index + 1).filter(|&next| next < lessons::bundled().len());
    out.on(widgets::symbol(ui, "×", "Leave the lesson"), LessonAction::Leave);
    if open.page + 1 < pages {
        out.on(widgets::primary(ui, "Next"), LessonAction::TurnTo(open.page + 1));
    } else if let Some(next) = next_lesson {
        out.on(widgets::primary(ui, "Next lesson"), LessonAction::OpenBundled(next));
    } else if !open.is_being_written {
        out.on(widgets::primary(ui, "Finish"), LessonAction::Leave);
    }
    out.on(ui.add_enabled(open.page > 0, Button::new("Back")), LessonAction::TurnTo(open.page.saturating_sub(1)));
    quiet(ui, format!("{} of {pages}", open.page + 1));
}

fn reading(ui: &mut Ui, snapshot: &Snapshot<'_>, open: &OpenLesson, out: &mut Outbox) {
    let page = open.page();
    let words = open.opening_words.clone().unwrap_or_else(|| filled_in(&page.text, None));
    egui::ScrollArea::vertical().max_height(150.0).show(ui, |ui| ui.label(RichText::new(words).size(13.5)));
    let is_untouched = page.scenario == *snapshot.scenario;
    let buttons = |ui: &mut Ui| {
        out.on(ui.small_button("Edit"), LessonAction::Write);
        if !is_untouched {
            out.on(ui.small_button("Start again"), LessonAction::TurnTo(open.page));
        }
    };
    let note = if is_untouched { "Move anything you like." } else { "That was before your change." };
    split_row(ui, buttons, |ui| quiet(ui, note));
    if !is_untouched && let Some(scene) = snapshot.scene {
        let price = Figure::Price.of(&scene.solved).0.map_or("", |_| ", {price} times the least");
        let now = format!("Now: a total of {{total}}{price}; a longest trip of {{longest}}; a gap of {{envy}}.");
        ui.label(strong(filled_in(&now, Some(&scene.solved))).color(ui.visuals().hyperlink_color));
    }
}

fn writing(ui: &mut Ui, open: &OpenLesson, out: &mut Outbox) {
    let mut text = open.page().text.clone();
    let hint = "What this page says. It keeps the scenario, the algorithm and the overlays as you set them.";
    let field = TextEdit::multiline(&mut text).hint_text(hint).char_limit(MOST_LETTERS).desired_rows(3);
    let field =
        egui::ScrollArea::vertical().max_height(110.0).show(ui, |ui| ui.add(field.desired_width(f32::INFINITY)));
    field.inner.accessible_name("The page's text");
    let pages = open.lesson.pages.len();
    ui.horizontal_wrapped(|ui| {
        ui.menu_button("Insert a live number", |ui| {
            for figure in Figure::ALL {
                let placeholder = figure.placeholder();
                if ui.button(figure.meaning()).clicked() && text.chars().count() + placeholder.len() <= MOST_LETTERS {
                    text += &placeholder;
                }
            }
        });
        out.on(ui.add_enabled(pages < MOST_PAGES, Button::new("Add a page")), LessonAction::AddPage);
        out.on(ui.add_enabled(pages > 1, Button::new("Remove this page")), LessonAction::RemovePage);
        out.on(ui.button("Read it"), LessonAction::StopWriting);
        out.on(
            widgets::primary(ui, if open.is_unsaved { "Save the lesson •" } else { "Save the lesson" }),
            Action::Save(None),
        );
    });
    if text != open.page().text {
        out.push(LessonAction::Reword(text));
    }
}
