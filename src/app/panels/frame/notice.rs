//! The card at the foot of the map: messages, and the progress of opening or exporting.

use crate::app::state::{Action, AppState, Notice};
use crate::app::widgets;
use crate::app::widgets::Outbox;
use crate::support::text::clipped;
use egui::{Align2, Rect, RichText, Ui, vec2};
use std::time::Duration;

const MOST_LINES: usize = 7;
const NOTICE_SECONDS: f64 = 7.0;
const NARROWEST_TEXT: f32 = 180.0;
const WIDEST_TEXT: f32 = 420.0;
/// The card's margins and its button.
const BESIDE_THE_TEXT: f32 = 70.0;

/// It keeps to `room`, a part of the `map`, or goes to the top if that is too narrow to read in.
pub fn show(ui: &Ui, state: &AppState, map: Rect, room: Rect, out: &mut Outbox) {
    if state.opening.is_none() && state.exporting.is_none() && state.notice.is_none() {
        return;
    }
    let (side, at, within) = if room.width() >= NARROWEST_TEXT + BESIDE_THE_TEXT {
        (Align2::CENTER_BOTTOM, map.center_bottom() - vec2(0.0, 32.0), room)
    } else {
        (Align2::CENTER_TOP, map.center_top() + vec2(0.0, 10.0), ui.max_rect())
    };
    let text_width = WIDEST_TEXT.min(within.width() - BESIDE_THE_TEXT);
    widgets::overlay(ui, "Notice", side, at, within, |ui| {
        if let Some(opening) = &state.opening
            && widgets::progress(ui, opening.progress())
        {
            out.push(Action::CancelOpening);
        }
        if state.exporting.is_some() {
            ui.label("Exporting…");
        }
        if let Some(notice) = &state.notice {
            message(ui, notice, text_width, out);
        }
    });
}

fn message(ui: &mut Ui, notice: &Notice, width: f32, out: &mut Outbox) {
    let (Notice::Passing(text, _) | Notice::Warning(text) | Notice::Error(text)) = notice;
    if let Notice::Passing(_, since) = notice {
        match Duration::try_from_secs_f64(since + NOTICE_SECONDS - ui.input(|input| input.time)) {
            Ok(left) => ui.ctx().request_repaint_after(left),
            Err(_) => out.push(Action::DismissNotice),
        }
    }
    let text =
        RichText::new(text.lines().take(MOST_LINES).map(|line| clipped(line, 600)).collect::<Vec<_>>().join("\n"));
    let text = if matches!(notice, Notice::Error(_)) { text.color(ui.visuals().error_fg_color) } else { text };
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_max_width(width);
            ui.add_space(3.0);
            ui.add(egui::Label::new(text).wrap());
        });
        out.on(widgets::symbol(ui, "×", "Dismiss"), Action::DismissNotice);
    });
}
