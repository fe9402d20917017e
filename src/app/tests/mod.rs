//! The whole window, driven as a person drives it.

mod cities;

mod fairness;
mod inviting;
mod keeping;
mod online;
mod planning;
mod rules;
mod studying;
mod teaching;

use super::model::fixtures::{saved_outing, small_town};
use super::model::settings::Settings;
use super::state::{AppState, Dialog};
use super::widgets::paint::pos;
use super::window::App;
use crate::geometry::Point;
use crate::planner::{Planner, Solved};
use crate::platform::environment::Home;
use crate::scenario::ScenarioData;
use crate::testing::*;
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use std::path::{Path, PathBuf};
use std::sync::Arc;

struct Session {
    harness: Harness<'static, Option<App>>,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> std::result::Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|cause| cause.to_string())
    }
}

impl Session {
    fn start(scratch: &Scratch, files: &[PathBuf]) -> Self {
        let home = Home::at(&scratch.path().join("home"));
        let files = files.to_vec();
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => app.frame(ui),
            // Fonts take effect in the frame after they are set.
            None => *app = Some(App::new(ui.ctx(), Some(home.clone()), Settings::load(Some(&home)), files.clone())),
        };
        let mut session = Self {
            harness: Harness::builder()
                .with_size([1280.0, 1000.0])
                .with_step_dt(1.0 / 60.0)
                .allow_missing_glyphs()
                .build_ui_state(frame, None),
        };
        session.settle();
        session
    }

    fn window(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn state(&self) -> &AppState {
        &self.window().state
    }

    fn scenario(&self) -> &ScenarioData {
        self.state().document.as_ref().unwrap().scenario()
    }

    fn solved(&self) -> &Solved {
        assert_eq!(self.state().solver.error(), None);
        &self.state().solver.scene().unwrap().solved
    }

    /// Runs frames until `done`. The bound only keeps a broken window from hanging the tests.
    fn wait(&mut self, mut done: impl FnMut(&Self) -> bool) {
        let began = std::time::Instant::now();
        while began.elapsed().as_secs() < 120 {
            self.harness.step();
            if done(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        panic!("the window never got there");
    }

    /// Waits until no work is left, and checks that every control has a name.
    fn settle(&mut self) {
        let mut quiet_frames = 0;
        self.wait(|session| {
            let state = session.state();
            let is_idle = state.solver.is_idle() && state.search.is_idle() && state.shading.is_idle();
            quiet_frames = if state.opening.is_none() && state.exporting.is_none() && state.pasting.is_none() && is_idle
            {
                quiet_frames + 1
            } else {
                0
            };
            quiet_frames > 3
        });
        assert_eq!(self.harness.unnamed_widgets(), Vec::<String>::new());
    }

    fn shows(&self, words: &str) -> bool {
        self.harness.query_all_by_label_contains(words).next().is_some()
    }

    /// Of several controls whose name begins so, the last: a popup's, rather than what opened it.
    fn click(&mut self, name: &str) {
        let is_control = |node: &egui_kittest::kittest::AccessKitNode<'_>| {
            node.data().supports_action(egui::accesskit::Action::Click)
        };
        let named = |exactly: bool| {
            self.harness
                .query_all_by(move |node| {
                    is_control(node)
                        && node.label().is_some_and(|label| label == name || !exactly && label.starts_with(name))
                })
                .last()
        };
        named(true).or_else(|| named(false)).unwrap_or_else(|| panic!("no control is named {name}")).click();
        self.settle();
    }

    /// By its menu.
    fn set_mode(&mut self, member: &str, verb: &str) {
        self.click(&format!("How {member} travels"));
        self.click(&format!("{member} {verb}"));
    }

    fn click_each(&mut self, controls: &[&str]) {
        for control in controls {
            self.click(control);
        }
    }

    /// Types a name, which may be empty, and an address, with Enter after each.
    fn enter_member(&mut self, name: &str, address: &str) {
        self.enter(name);
        self.enter(address);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types into the field that has the keyboard, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.settle();
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn open(&mut self, path: &Path) {
        self.press(Modifiers::COMMAND, Key::O);
        self.enter(path.to_str().unwrap());
    }

    fn drop_file(&mut self, path: &Path) {
        self.harness.input_mut().dropped_files.push(Arc::new(Dropped(path.to_owned())));
        self.settle();
    }

    /// Where a spot of the town is on the screen.
    fn at(&self, east: f64, north: f64) -> Pos2 {
        self.on_screen(town_spot(east, north).into())
    }

    fn on_screen(&self, at: Point) -> Pos2 {
        pos(self.window().panels.map.camera.view.unwrap().screen_from_world(self.in_the_world(at)))
    }

    fn in_the_world(&self, at: Point) -> Point {
        self.state().document.as_ref().unwrap().dataset().map().frame.world_from_map(at)
    }

    fn gesture(&mut self, button: PointerButton, path: &[Pos2]) {
        let press = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        let moves = path[1..].iter().map(|&pos| Event::PointerMoved(pos));
        for event in [Event::PointerMoved(path[0]), press(path[0], true)]
            .into_iter()
            .chain(moves)
            .chain([press(path[path.len() - 1], false)])
        {
            self.harness.event(event);
            self.harness.step();
        }
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2) {
        self.gesture(PointerButton::Primary, &[pos]);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.gesture(PointerButton::Primary, &[0.0, 0.3, 0.6, 1.0].map(|share| from.lerp(to, share)));
    }

    fn stop_names(&self) -> Vec<String> {
        self.solved().best().visits[0].iter().map(|visit| self.solved().problem.label(visit)).collect()
    }
}
