//! Two algorithms side by side, on a timeline that counts the places examined.

use super::inspector::algorithms;
use crate::app::state::{Race, RaceAction, Snapshot};
use crate::app::widgets::paint::{colour, paint, point};
use crate::app::widgets::{self, Outbox, quiet, strong};
use crate::app::work::race::{Heat, Runner, TRACK_SIDE};
use crate::draw::{View, step};
use crate::geometry::{Bounds, xy};
use crate::support::text::count;
use egui::{Button, Color32, ColorImage, ComboBox, Rect, Sense, Slider, TextureHandle, Ui, pos2, vec2};

/// The room that the window needs beside the height of its maps.
const AROUND_THE_MAPS: f32 = 290.0;

#[derive(Default)]
pub struct RaceWindow {
    base_map: Option<TextureHandle>,
}

impl RaceWindow {
    pub fn show(&mut self, ui: &Ui, snapshot: &Snapshot<'_>, race: Option<&Race>, out: &mut Outbox) {
        if race.is_none_or(|race| race.heat.is_none()) {
            self.base_map = None;
        }
        let Some(race) = race else { return };
        let screen = ui.ctx().content_rect();
        let side = (screen.height() - AROUND_THE_MAPS).min(screen.width() / 2.0 - 40.0).clamp(160.0, 640.0);
        let window = egui::Window::new("Race").anchor(egui::Align2::CENTER_CENTER, vec2(0.0, 0.0)).resizable(false);
        let is_open = widgets::window(ui, window, |ui| {
            ui.set_width(2.0 * side.max(340.0) + 8.0);
            ui.columns(2, |columns| {
                for (lane, ui) in columns.iter_mut().enumerate() {
                    picker(ui, snapshot, race, lane, out);
                    if let Some(Ok(heat)) = &race.heat {
                        self.track(ui, snapshot, heat, &heat.runners[lane], race.clock(), side);
                    }
                }
            });
            match (&race.heat, &race.task) {
                (Some(Ok(heat)), _) => player(ui, race, heat, out),
                (Some(Err(error)), _) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
                (None, Some(task)) if widgets::progress(ui, task.progress()) => out.push(RaceAction::Close),
                (None, _) => {}
            }
        });
        if !is_open {
            out.push(RaceAction::Close);
        }
    }

    fn track(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, heat: &Heat, runner: &Runner, clock: usize, side: f32) {
        let Some(trace) = &runner.solved.trace else { return };
        let (area, _) = ui.allocate_exact_size(vec2(side, side), Sense::hover());
        let painter = ui.painter_at(area);
        painter.rect_filled(area, 0.0, colour(snapshot.palette.land()));
        if let Some(pixmap) = &heat.base_map {
            let texture = self.base_map.get_or_insert_with(|| {
                let image = ColorImage::from_rgba_premultiplied([pixmap.width() as usize; 2], pixmap.data());
                ui.ctx().load_texture("race", image, egui::TextureOptions::LINEAR)
            });
            painter.image(texture.id(), area, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
        }
        let screen = Bounds { min: point(area.min), max: point(area.min) + xy(side.into(), side.into()) };
        let view = View::new(heat.view.centre, heat.view.zoom + (f64::from(side) / TRACK_SIDE).log2(), screen);
        let (index, has_finished) = runner.step_at(clock);
        let step = &trace.steps[index];
        let in_one_sweep = step.tally.examined > clock;
        paint(&painter, step::shapes(&runner.solved, &runner.candidates, index, &view, snapshot.palette));
        ui.vertical(|ui| {
            ui.set_min_height(84.0);
            if has_finished && !in_one_sweep {
                ui.label(strong(format!("Finished after {}", count(runner.examined(), trace.noun))));
            } else {
                ui.label(strong(step.tally.in_words(trace.noun)));
            }
            ui.label(&step.caption);
        });
    }
}

fn picker(ui: &mut Ui, snapshot: &Snapshot<'_>, race: &Race, lane: usize, out: &mut Outbox) {
    let chosen = race.algorithms[lane];
    let picker = ComboBox::from_id_salt(("runner", lane)).selected_text(chosen.name()).show_ui(ui, |ui| {
        for algorithm in algorithms::rivals(snapshot) {
            let mut algorithms = race.algorithms;
            algorithms[lane] = algorithm;
            let option = ui.add(Button::selectable(algorithm == chosen, algorithm.name()));
            out.on(option, RaceAction::Start(algorithms, snapshot.palette));
        }
    });
    picker.response.accessible_name(["The algorithm on the left", "The algorithm on the right"][lane]);
}

fn player(ui: &mut Ui, race: &Race, heat: &Heat, out: &mut Outbox) {
    ui.horizontal(|ui| {
        let words = if race.timeline.is_playing() { "Pause the race" } else { "Play the race" };
        out.on(widgets::primary(ui, words), RaceAction::PlayOrPause);
        ui.spacing_mut().slider_width = ui.available_width() - 70.0;
        let mut clock = race.clock();
        if ui
            .add(Slider::new(&mut clock, 0..=heat.length()).smart_aim(false))
            .accessible_name("Places examined")
            .changed()
        {
            out.push(RaceAction::Seek(clock));
        }
    });
    quiet(ui, "Both examine places at the same pace, so the one that needs fewer wins. For times, see Compare.");
}
