//! The reducer's part for files: opening, saving and exporting, and the questions that go with them.

use super::app_state::{AppState, Effect, Notice};
use super::dialog::{Dialog, PathPrompt, Pending, Purpose};
use super::map::{Fit, MapState, Placing};
use crate::app::model::document::Document;
use crate::app::model::lessons::OpenLesson;
use crate::app::model::settings::Workspace;
use crate::app::work::city::AreaChoice;
use crate::app::work::export::{self, Order, Sharing};
use crate::app::work::opening::{self, OpenOutcome, Opened, Request};
use crate::app::work::solver::Solver;
use crate::app::work::task::Task;
use crate::cities::Kept;
use crate::scenario::{Algorithm, MapFiles, is_builtin, member_letter};
use crate::support::{ErrorKind, Result, paths::short_name};
use std::path::PathBuf;

impl AppState {
    pub(super) fn open(&mut self, request: Request) {
        let planner = self.planner.clone();
        let current = self.document.as_ref().map(|document| document.scenario().clone());
        self.opening = Some(Task::once(&self.waker, move |control| opening::open(&planner, request, current, control)));
        self.notice = None;
    }

    /// A file that is dropped on a dialog which asks for one is its answer.
    pub(super) fn take_dropped(&mut self, files: Vec<PathBuf>) {
        let purpose = if let Some(Dialog::Path(prompt)) = &self.dialog { Some(&prompt.purpose) } else { None };
        match (files.first(), purpose) {
            (None, _) => {}
            (Some(file), Some(Purpose::Locate(_))) => self.take_path(file.clone()),
            (Some(_), Some(Purpose::Open)) => {
                self.dialog = None;
                self.open(Request::Files(files));
            }
            (Some(_), _) => self.open(Request::Files(files)),
        }
    }

    /// The window is never left without a map.
    pub(super) fn fall_back_on_the_example(&mut self) {
        if self.document.is_none() && self.opening.is_none() && self.dialog.is_none() {
            let notice = self.notice.take();
            self.open(Request::Example);
            self.notice = notice;
        }
    }

    pub(super) fn finish_opening(&mut self, outcome: Result<OpenOutcome>) {
        match outcome {
            Ok(OpenOutcome::Opened(opened)) if opened.is_addition => self.adopt(*opened),
            Ok(OpenOutcome::Opened(opened)) => self.proceed_unless_unsaved(Pending::ReplaceWith(opened)),
            Ok(OpenOutcome::Lists(lists)) => self.waiting_lists.extend(lists),
            Ok(OpenOutcome::Missing(missing)) => self.ask_for_path(Purpose::Locate(missing)),
            Ok(OpenOutcome::TooLarge(map)) => {
                let choice = AreaChoice::new(&self.waker, map.centre);
                self.dialog = Some(Dialog::Cut(map, Box::new(choice)));
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            Err(error) => self.tell_error(&error),
        }
        self.fall_back_on_the_example();
    }

    pub(super) fn proceed_unless_unsaved(&mut self, pending: Pending) {
        let turns_a_page = match &pending {
            Pending::ReplaceWith(opened) => opened.lesson.as_ref().is_some_and(|open| open.is_under_way),
            _ => false,
        };
        let keeps_the_document = matches!(pending, Pending::LeaveLesson);
        let lesson = self.lesson.as_ref().filter(|open| open.is_unsaved).map(|open| open.lesson.title.clone());
        let document = self
            .document
            .as_ref()
            .filter(|document| document.is_unsaved() && !document.is_lesson && !keeps_the_document);
        match lesson.or(document.map(Document::name)) {
            Some(name) if !turns_a_page => self.dialog = Some(Dialog::Unsaved(name, Some(pending))),
            _ => self.proceed(pending),
        }
    }

    pub(super) fn proceed(&mut self, pending: Pending) {
        match pending {
            Pending::ReplaceWith(opened) => self.adopt(*opened),
            Pending::LeaveLesson => {
                self.lesson = None;
                self.dialog = None;
            }
            Pending::Close => {
                self.closing = true;
                self.recovery.forget();
                self.effects.push(Effect::Close);
            }
        }
    }

    fn adopt(&mut self, mut opened: Opened) {
        if matches!(self.dialog, Some(Dialog::Unsaved(..))) {
            self.dialog = None;
        }
        let files = opened.scenario.map.network.all().iter().chain(&opened.scenario.map.timetables);
        self.downloaded = files.filter(|path| Kept::at(path).is_some()).cloned().collect();
        self.waiting_lists.extend(std::mem::take(&mut opened.lists));
        if !opened.chosen_files.is_empty() {
            self.settings.remember_files(&opened.chosen_files);
            self.save_settings();
        }
        if !opened.warnings.is_empty() {
            self.notice = Some(Notice::Warning(opened.warnings.join("\n")));
        } else if let Some(announcement) = opened.announcement.take() {
            self.tell(announcement);
        }
        match &mut self.document {
            Some(document) if opened.is_addition => {
                let new_members = document.scenario().members() != opened.scenario.members();
                document.replace(opened.scenario, opened.dataset);
                if new_members {
                    self.map.placing = None;
                    self.effects.push(Effect::Fit(Fit::Plan));
                }
            }
            _ => self.begin_document(opened),
        }
    }

    fn begin_document(&mut self, opened: Opened) {
        if !opened.lesson.as_ref().is_some_and(|open| open.is_under_way) {
            self.solver = Solver::default();
        }
        let page = opened.lesson.as_ref().map(|open| open.page().clone());
        let page = page.as_ref();
        self.lesson = opened.lesson.map(|open| OpenLesson { is_under_way: true, ..open });
        self.race = None;
        self.comparison = None;
        self.pasting = None;
        self.map = MapState::default();
        self.map.fit_the_answer = true;
        self.effects.push(Effect::Fit(Fit::Plan));
        let has_streets = opened.dataset.map().has_streets();
        if opened.scenario.members().is_empty() {
            self.map.placing = Some(Placing::NewMember);
            self.effects.extend(has_streets.then_some(Effect::AskForAMember));
        }
        if page.is_some() || !has_streets || opened.scenario.algorithm != Algorithm::Auto {
            self.settings.workspace = Workspace::Study;
        }
        if page.is_none() && !opened.is_example {
            let own_map = Some(opened.scenario.map.network.first().to_owned()).filter(|map| !is_builtin(map));
            self.settings.last_trip = opened.file.clone().or(own_map).or(self.settings.last_trip.take());
            if opened.file.is_none() && self.settings.last_trip.as_deref() == Some(opened.scenario.map.network.first())
            {
                let timetables = opened.scenario.map.timetables.clone();
                self.settings.last_map = Some(MapFiles { timetables, ..opened.scenario.map.bare() });
            }
            self.save_settings();
        }
        self.watch(page.is_some_and(|page| page.watch));
        self.overlays.regions = page.is_some_and(|page| page.regions);
        self.field = page.and_then(|page| page.field);
        let document = self.document.insert(Document::new(opened.scenario, opened.dataset, opened.file));
        document.is_lesson = page.is_some();
        document.is_example = opened.is_example;
        document.town = opened.town;
        if opened.differs_from_file {
            document.mark_unsaved();
        }
        // The old copy goes only once this window keeps its own.
        if self.recovery.keep(document, self.now)
            && let Some(work) = opened.recovered
        {
            work.discard();
        }
    }

    pub(super) fn file(&self) -> Option<PathBuf> {
        self.document.as_ref()?.file.clone()
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        let suggestion = self.file().unwrap_or_else(|| self.settings.last_folder().join("trip.json"));
        let ending = match purpose {
            Purpose::Export(_, Sharing::WithMember(member)) => format!("-for-{}", member_letter(member)),
            Purpose::Export(_, Sharing::Alternatives) => "-alternatives".into(),
            Purpose::Export(_, Sharing::Step(index)) => format!("-step-{}", index + 1),
            Purpose::Export(_, Sharing::Replay) => "-replay".into(),
            Purpose::Lesson(_) => "-lesson".into(),
            _ => String::new(),
        };
        let stem = suggestion.file_stem().unwrap_or_default().to_string_lossy();
        let suggestion = suggestion.with_file_name(format!("{stem}{ending}.json"));
        // The system's dialog would hide the offer to download it.
        let can_be_fetched = matches!(&purpose, Purpose::Locate(missing) if missing.origin.is_some());
        let mut prompt = PathPrompt::new(purpose, &suggestion);
        if !can_be_fetched && let Some(dialogs) = &self.system_dialogs {
            prompt.ask_the_system(&self.waker, dialogs, &suggestion);
        }
        self.dialog = Some(Dialog::Path(Box::new(prompt)));
    }

    pub(super) fn take_path(&mut self, path: PathBuf) {
        let Some(Dialog::Path(prompt)) = self.dialog.take() else { return };
        match prompt.purpose {
            Purpose::Open => self.open(Request::Files(vec![path])),
            Purpose::Locate(missing) => self.open(Request::Located(missing, path)),
            Purpose::Save(then) => self.save(path, then),
            Purpose::Lesson(then) => self.save_lesson(path, then),
            Purpose::Export(_, sharing) => self.export(sharing, Some(path)),
            Purpose::Experiment => {
                let Some(run) = &self.experiment else { return };
                match run.save(&path) {
                    Ok([sheet, plot]) => self.tell(format!("Wrote {} and {}.", sheet.display(), short_name(&plot))),
                    Err(error) => self.tell_error(&error),
                }
            }
        }
    }

    /// That is the lesson while one is being written, and otherwise the scenario.
    pub(super) fn save_what_is_open(&mut self, then: Option<Pending>) {
        let lesson = self.lesson.as_ref().filter(|open| open.is_being_written || open.is_unsaved);
        match (lesson.map(|open| open.file.clone()), self.file()) {
            (Some(Some(file)), _) => self.save_lesson(file, then),
            (Some(None), _) => self.ask_for_path(Purpose::Lesson(then)),
            (None, Some(file)) => self.save(file, then),
            (None, None) => self.ask_for_path(Purpose::Save(then)),
        }
    }

    pub(super) fn save(&mut self, path: PathBuf, then: Option<Pending>) {
        let Some(document) = &mut self.document else { return };
        if let Err(error) = document.save(&path) {
            // Another place may do, and what was to follow must wait for it.
            let prompt = PathPrompt { failure: Some(error), ..PathPrompt::new(Purpose::Save(then), &path) };
            self.dialog = Some(Dialog::Path(Box::new(prompt)));
            return;
        }
        self.tell(format!("Saved {}.", short_name(&path)));
        self.settings.last_trip = Some(path.clone());
        self.after_saving(path, then);
    }

    pub(super) fn after_saving(&mut self, path: PathBuf, then: Option<Pending>) {
        self.dialog = None;
        self.settings.remember_files(&[path]);
        self.save_settings();
        if let Some(pending) = then {
            self.proceed(pending);
        }
    }

    pub(super) fn order(&self, sharing: Sharing) -> Option<Order> {
        Some(Order {
            solved: self.solver.scene()?.solved.clone(),
            plan: self.chosen_plan(),
            with_regions: self.overlays.regions,
            field: self.field_on_show(),
            sharing,
            saved_as: self.file(),
        })
    }

    pub(super) fn export(&mut self, sharing: Sharing, file: Option<PathBuf>) {
        self.exporting = self.order(sharing).map(|order| export::start(&self.waker, order, file));
    }
}
