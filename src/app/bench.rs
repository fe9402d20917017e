//! The window without a display, for `benches/window.rs`.

use super::model::settings::Settings;
use super::state::{Action, AppState};
use super::widgets::paint::pos;
use super::window::App;
use crate::platform::clock;
use crate::platform::clock::Instant;
use crate::platform::threads;
use egui::{Event, Pos2, RawInput, Rect, vec2};
use std::path::PathBuf;
use std::time::Duration;

/// A window of 1920 by 1080 points that is drawn into nothing.
pub struct Window {
    app: App,
    began: Instant,
}

impl Window {
    /// Opens `scenario`, and waits for its answer and for the hierarchy.
    pub fn open(scenario: PathBuf) -> Self {
        let home = crate::platform::environment::Home::find();
        let mut window = Self {
            app: App::new(&egui::Context::default(), home, Settings::default(), vec![scenario]),
            began: clock::now(),
        };
        let is_busy = |state: &AppState| {
            state.opening.is_some()
                || !state.solver.is_idle()
                || state.document.as_ref().is_none_or(|document| document.dataset().routable.is_building())
        };
        while is_busy(&window.app.state) {
            window.frame(Vec::new());
            threads::sleep(Duration::from_millis(16));
        }
        window
    }

    /// The UI thread's work for one frame: input, layout, shapes and tessellation.
    pub fn frame(&mut self, events: Vec<Event>) -> Duration {
        let context = self.app.context.clone();
        let began = clock::now();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
            time: Some(self.began.elapsed().as_secs_f64()),
            events,
            ..RawInput::default()
        };
        let mut output = context.run_ui(input, |ui| self.app.frame(ui));
        std::hint::black_box(context.tessellate(output.shapes, output.pixels_per_point));
        output.textures_delta.clear();
        began.elapsed()
    }

    /// Shows the fairness field, and waits for it.
    pub fn show_the_field(&mut self) {
        self.app.state.apply(Action::ShowField(Some(Default::default())));
        self.catch_up(Vec::new());
    }

    /// From `events` to the frame that shows the field of the scenario as they leave it.
    pub fn catch_up(&mut self, events: Vec<Event>) -> Duration {
        let began = clock::now();
        self.frame(events);
        loop {
            let state = &self.app.state;
            let asked = state.document.as_ref().map(|document| document.scenario());
            let solved = state.scene().map(|scene| &scene.solved).filter(|solved| Some(&solved.scenario) == asked);
            let is_shown =
                |solved| state.field_on_show().is_none() || state.shading.has_caught_up_with(solved, state.map.covered);
            if solved.is_some_and(is_shown) || state.solver.error().is_some() {
                return began.elapsed();
            }
            // As a window does, it sleeps until the work asks for a frame.
            let slept = clock::now();
            while !self.app.context.has_requested_repaint() && slept.elapsed() < Duration::from_millis(50) {
                threads::sleep(Duration::from_micros(200));
            }
            self.frame(Vec::new());
        }
    }

    /// Where the first member's marker is, if there is an answer.
    pub fn first_marker(&self) -> Option<Pos2> {
        let scene = self.app.state.solver.scene()?;
        let view = self.app.panels.map.camera.view?;
        let start = scene.solved.scenario.members().first()?.from.coordinates()?;
        Some(pos(view.screen_from_world(scene.solved.dataset.map().frame.world_from_map(start))))
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.app.state.recovery.forget();
    }
}
