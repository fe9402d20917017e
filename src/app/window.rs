//! Opens the window and runs its frames: input and finished work go to the reducer, and its effects to egui.

use super::model::settings::{self, Settings};
use super::panels::frame::layout::Panels;
use super::state::{Action, Activity, AppState, Effect};
use super::widgets::{Outbox, theme};
use super::work::file_dialog::SystemDialogs;
use super::work::opening::Request;
use super::work::solver::PATIENCE;
use crate::draw::icon;
use crate::platform::environment::Home;
use crate::platform::files;
use crate::support::{Error, Result};
use egui::ViewportCommand;
use std::path::PathBuf;
use std::sync::Arc;
use std::task::Wake;

/// A title bar and a desktop's own.
const BARS_HEIGHT: f32 = 80.0;
const PRESENTATION_ZOOM: f32 = 1.35;

pub fn open_window(files: Vec<PathBuf>) -> Result<()> {
    let home = Home::find();
    let settings = Settings::load(home.as_ref());
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("fairtrip")
        .with_inner_size(settings.window_size())
        .with_min_inner_size(settings::LEAST_WINDOW)
        .with_maximized(settings.maximised)
        .with_icon(egui::IconData { rgba: icon::pixels(), width: icon::SIDE, height: icon::SIDE });
    let create = |creation: &eframe::CreationContext<'_>| {
        let mut app = App::new(&creation.egui_ctx, home, settings, files);
        app.state.system_dialogs = Some(SystemDialogs(rfd::FileDialog::new().set_parent(creation)));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("fairtrip", eframe::NativeOptions { viewport, ..Default::default() }, Box::new(create)).map_err(
        |cause| {
            Error::file(
                "The window".as_ref(),
                format!("it needs a display with OpenGL, though the commands in --help do not ({cause})"),
            )
        },
    )
}

fn where_it_left_off(settings: &Settings) -> Request {
    let Some(path) = settings.last_trip.clone().filter(|path| files::exists(path)) else { return Request::Example };
    match settings.last_map.clone().filter(|map| map.network.first() == path) {
        Some(mut map) => {
            map.timetables.retain(|path| files::exists(path));
            Request::Map(map, Vec::new())
        }
        None => Request::Files(vec![path]),
    }
}

/// Lets background work ask for a frame.
struct Repaint(egui::Context);

impl Wake for Repaint {
    fn wake(self: Arc<Self>) {
        self.0.request_repaint();
    }
}

pub struct App {
    pub context: egui::Context,
    pub state: AppState,
    pub panels: Panels,
    title: String,
    has_seen_the_screen: bool,
}

impl App {
    pub fn new(context: &egui::Context, home: Option<Home>, settings: Settings, files: Vec<PathBuf>) -> Self {
        theme::install(context);
        theme::choose(context, settings.theme);
        let mut state = AppState::new(Arc::new(Repaint(context.clone())).into(), home, settings);
        let request = if files.is_empty() { where_it_left_off(&state.settings) } else { Request::Files(files) };
        state.apply(Action::Open(request));
        Self {
            context: context.clone(),
            state,
            panels: Panels::default(),
            title: String::new(),
            has_seen_the_screen: false,
        }
    }

    pub fn frame(&mut self, ui: &mut egui::Ui) {
        self.state.now = self.context.input(|input| input.time);
        let finished = self.state.poll_work();
        self.apply(finished);
        self.apply(self.system_requests());
        if let Some(wait) = self.state.advance_timeline() {
            self.context.request_repaint_after(wait);
        }

        let mut out = Outbox::default();
        self.panels.show(ui, &mut self.state, &mut out);
        if self.state.hover != out.hover {
            self.state.hover = out.hover;
            self.context.request_repaint();
        }
        self.apply(out.actions);

        self.state.end_frame(self.activity());
        if !self.state.solver.is_idle() {
            // A slow solve sends nothing, and its progress bar must still appear.
            self.context.request_repaint_after(PATIENCE / 2);
        }
        self.update_title();
        self.fit_a_small_screen();
    }

    /// A window as high as the screen would have its foot pushed off by its title bar.
    fn fit_a_small_screen(&mut self) {
        let Some(screen) = self.context.input(|input| input.viewport().monitor_size) else { return };
        if !std::mem::replace(&mut self.has_seen_the_screen, true)
            && self.context.viewport_rect().height() + BARS_HEIGHT > screen.y
        {
            self.context.send_viewport_cmd(ViewportCommand::Maximized(true));
        }
    }

    fn apply(&mut self, actions: Vec<Action>) {
        for action in actions {
            self.state.apply(action);
            for effect in std::mem::take(&mut self.state.effects) {
                self.carry_out(effect);
            }
            self.context.request_repaint();
        }
    }

    fn carry_out(&mut self, effect: Effect) {
        match effect {
            Effect::Fit(fit) => self.panels.map.camera.fit(fit),
            Effect::Zoom(levels) => self.panels.map.camera.zoom_by(levels),
            Effect::CopyText(text) => self.context.copy_text(text),
            Effect::AskForAMember => self.panels.question.ask_for_a_member(),
            Effect::SetTheme(chosen) => theme::choose(&self.context, chosen),
            Effect::Enlarge(enlarged) => self.context.set_zoom_factor(if enlarged { PRESENTATION_ZOOM } else { 1.0 }),
            Effect::Close => {
                let size = self.context.viewport_rect().size() * self.context.zoom_factor();
                let maximised = self.context.input(|input| input.viewport().maximized) == Some(true);
                self.state.settings.remember_window(size.into(), maximised);
                self.state.save_settings();
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    /// Dropped files, and a click on the window's own close button.
    fn system_requests(&self) -> Vec<Action> {
        let mut actions = Vec::new();
        let dropped: Vec<PathBuf> =
            self.context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            actions.push(Action::DropFiles(dropped));
        }
        if self.context.input(|input| input.viewport().close_requested()) && !self.state.closing {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            actions.push(Action::Quit);
        }
        actions
    }

    fn activity(&self) -> Activity {
        if self.context.input(|input| input.pointer.any_down()) {
            Activity::Dragging
        } else if self.context.text_edit_focused() {
            Activity::Typing
        } else {
            Activity::Idle
        }
    }

    fn update_title(&mut self) {
        let Some(document) = &self.state.document else { return };
        let title = format!("{}{} – fairtrip", document.name(), if document.is_unsaved() { " •" } else { "" });
        if self.title != title {
            self.context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.frame(ui);
    }
}
