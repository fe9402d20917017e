//! The one place where the window's state changes: by actions, by finished work, and by the passing of time.

use super::action::Action;
use super::app_state::{AppState, Effect, Notice, Tab};
use super::dialog::{Dialog, PathPrompt, Pending, Purpose};
use super::map::{Fit, MapState, Placing, SearchResult};
use crate::app::model::document::Document;
use crate::app::model::edit::Edit;
use crate::app::model::lessons::LessonPage;
use crate::app::work::comparison::Comparison;
use crate::app::work::experiment::ExperimentRun;
use crate::app::work::export::{self, Destination, Exported};
use crate::app::work::opening::{self, OpenOutcome, Opened, Request};
use crate::app::work::solver::Solver;
use crate::app::work::task::Task;
use crate::app::work::why_not::WhyNot;
use crate::experiment::Setup;
use crate::scenario::QueryKind;
use crate::support::{Error, ErrorKind, Result, files::short_name};
use std::path::PathBuf;
use std::time::Duration;

/// What a person is in the middle of as a frame ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Idle,
    Typing,
    Dragging,
}

impl AppState {
    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Edit(edit) => self.edit(edit),
            Action::Undo => self.step_history(Document::undo),
            Action::Redo => self.step_history(Document::redo),

            Action::Open(request) => self.open(request),
            Action::DropFiles(files) => self.take_dropped(files),
            Action::RereadList(choice) => {
                if let Some(Dialog::List(preview)) = &mut self.dialog {
                    preview.choose(&self.waker, choice);
                }
            }
            Action::CancelOpening => {
                self.opening = None;
                self.fall_back_on_the_example();
            }
            Action::Opened(outcome) => self.finish_opening(outcome),
            Action::Save(then) => match self.file() {
                Some(file) => self.save(file, then),
                None => self.ask_for_path(Purpose::Save(then)),
            },
            Action::Proceed(pending) => self.proceed(pending),
            Action::AskForPath(purpose) => self.ask_for_path(purpose),
            Action::PathChosen(path) => self.take_path(path),
            Action::Export(format) => self.ask_for_path(Purpose::Export(format)),
            Action::CopySummary => self.export(Destination::Clipboard),
            Action::Exported(Ok(Exported::Saved(path))) => self.tell(format!("Wrote {}.", path.display())),
            Action::Exported(Ok(Exported::Summary(text))) => {
                self.effects.push(Effect::CopyText(text));
                self.tell("The summary is copied, ready to paste into a chat.".into());
            }
            Action::Exported(Err(error)) => self.tell_error(&error),
            Action::Recover(work) => {
                self.dialog = None;
                self.open(Request::Recovered(Box::new(work)));
            }
            Action::Discard(work) => {
                work.discard();
                self.dialog = self.recovery.left_behind().map(|work| Dialog::Recover(Box::new(work)));
            }
            Action::Quit => self.proceed_unless_unsaved(Pending::Close),

            Action::Answered => self.take_answer(),
            Action::CancelSolving => self.solver.cancel(),
            Action::SolveAgain => self.solver.forget_question(),
            Action::ChoosePlan(plan) => self.chosen_plan = plan,

            Action::Watch(watching) => self.watch(watching),
            Action::Seek(position) => self.timeline.seek(position),
            Action::PlayOrPause => {
                if let Some(last) = self.last_step() {
                    self.timeline.play_or_pause(last);
                }
            }
            Action::SetSpeed(speed) => self.timeline.set_speed(speed),
            Action::ShowRegions(shown) => self.overlays.regions = shown,
            Action::ShowBoxes(shown) => self.overlays.boxes = shown,
            Action::Compare => {
                self.comparison = self.document.as_ref().map(|document| Comparison::start(&self.waker, document));
            }
            Action::CancelComparison => {
                if let Some(comparison) = &self.comparison {
                    comparison.task.cancel();
                }
            }
            Action::CloseComparison => self.comparison = None,
            Action::OpenExperiment(experiment) => self.run_experiment(Setup { experiment, seed: 1, runs: 5 }),
            Action::SetUpExperiment(setup) => {
                if let Some(run) = &mut self.experiment {
                    run.next_setup = setup;
                }
            }
            Action::RunExperiment(setup) => self.run_experiment(setup),
            Action::CancelExperiment => {
                if let Some(run) = &self.experiment {
                    run.task.cancel();
                }
            }
            Action::CloseExperiment => self.experiment = None,
            Action::TurnTo(page) => self.open(Request::Lesson(page)),
            Action::LeaveLesson => self.lesson = None,

            Action::Place(placing) => self.map.placing = placing,
            Action::Select(marker) => self.map.selected = marker,
            Action::AskWhyNot(visit) => {
                self.map.close_card();
                self.map.why_not = self.solver.scene().map(|scene| WhyNot::start(&self.waker, visit, &scene.solved));
            }
            Action::ShowSearchResult(at, name) => {
                self.map.close_card();
                self.map.search_result = Some(SearchResult { at, name });
                self.effects.push(Effect::Fit(Fit::SearchResult));
            }
            Action::CloseCard => self.map.close_card(),
            Action::FitPlan => self.effects.push(Effect::Fit(Fit::Plan)),
            Action::FitMap => self.effects.push(Effect::Fit(Fit::Map)),
            Action::Zoom(levels) => self.effects.push(Effect::Zoom(levels)),

            Action::ShowTab(tab) => self.tab = tab,
            Action::Present(presenting) => {
                self.presenting = presenting;
                self.effects.extend([Effect::Enlarge(presenting), Effect::Fit(Fit::Plan)]);
            }
            Action::Configure(settings) => {
                self.settings = *settings;
                self.effects.push(Effect::SetTheme(self.settings.theme));
                self.save_settings();
            }
            Action::Show(dialog) => {
                self.dialog = dialog;
                self.fall_back_on_the_example();
            }
            Action::DismissNotice => self.notice = None,
        }
    }

    /// Takes in what the background work has reported. Returns the actions that follow from it.
    pub fn poll_work(&mut self) -> Vec<Action> {
        if let Some(comparison) = &mut self.comparison {
            comparison.poll();
        }
        if let Some(run) = &mut self.experiment {
            run.poll();
        }
        if let Some(why_not) = &mut self.map.why_not {
            why_not.poll();
        }
        match &mut self.dialog {
            Some(Dialog::List(preview)) => preview.poll(),
            None if self.opening.is_none() => {
                self.dialog = self.waiting_lists.pop_front().map(|list| Dialog::List(Box::new(list)))
            }
            _ => {}
        }
        let mut actions = Vec::new();
        if let Some(outcome) = Task::finish(&mut self.opening) {
            actions.push(Action::Opened(outcome));
        }
        if let Some(exported) = Task::finish(&mut self.exporting) {
            actions.push(Action::Exported(exported));
        }
        if self.solver.poll(&self.waker) {
            actions.push(Action::Answered);
        }
        actions
    }

    /// Plays the timeline up to this frame. While it plays, returns how long it is until its next step.
    pub fn advance_timeline(&mut self) -> Option<Duration> {
        let last = self.last_step()?;
        self.timeline.advance(self.now, last)
    }

    /// What follows from the frame's actions: a new solve, and the copy that guards unsaved work.
    pub fn end_frame(&mut self, activity: Activity) {
        let Some(document) = &mut self.document else { return };
        if activity == Activity::Idle {
            document.end_gesture();
        }
        let dragging = activity == Activity::Dragging;
        self.solver.ask(&self.waker, document, self.timeline.watching, dragging);
        if !dragging && !self.closing {
            self.recovery.keep(document);
        }
    }

    fn tell(&mut self, text: String) {
        self.notice = Some(Notice::Passing(text, self.now));
    }

    fn tell_error(&mut self, error: &Error) {
        self.notice = Some(Notice::Error(error.to_string()));
    }

    fn edit(&mut self, edit: Edit) {
        let Some(document) = &mut self.document else { return };
        if matches!(edit, Edit::RemoveMember(_) | Edit::Kind(_)) {
            self.map.selected = None;
            if self.map.placing != Some(Placing::NewMember) {
                self.map.placing = None;
            }
        }
        let added = matches!(edit, Edit::AddMember(_));
        let date_of = |document: &Document| document.scenario().clock.as_ref().map(|clock| clock.date);
        let date_before = date_of(document).filter(|_| matches!(edit, Edit::Mode(..) | Edit::GroupMode(_)));
        if let Err(refusal) = document.edit(edit) {
            self.tell_error(&refusal);
        } else if let Some((old, new)) = date_before.zip(date_of(document)).filter(|(old, new)| old != new) {
            let [old, new] = [old, new].map(|date| date.strftime("%a %-d %b %Y").to_string());
            self.notice =
                Some(Notice::Warning(format!("The timetable has no service on {old}, so the date is now {new}.")));
        } else if added && document.scenario().query.kind() != QueryKind::Meetup {
            self.map.placing = Some(Placing::End {
                member: document.scenario().members().len() - 1,
                then_more: self.map.placing.is_some(),
            });
        }
    }

    fn step_history(&mut self, step: fn(&mut Document)) {
        if let Some(document) = &mut self.document {
            step(document);
        }
        self.map.selected = None;
        self.map.placing = match self.map.placing {
            Some(Placing::NewMember | Placing::End { .. }) => Some(Placing::NewMember),
            Some(Placing::Spot(_)) | None => None,
        };
    }

    fn take_answer(&mut self) {
        self.chosen_plan = 0;
        self.map.why_not = None;
        let Some(scene) = self.solver.scene() else { return };
        self.timeline.take_answer(&scene.solved);
        if self.map.fit_the_answer {
            self.map.fit_the_answer = false;
            self.effects.push(Effect::Fit(Fit::Plan));
        }
    }

    fn watch(&mut self, watching: bool) {
        self.timeline.watch(watching);
        self.tab = if watching { Tab::Search } else { Tab::Plan };
    }

    fn last_step(&self) -> Option<usize> {
        Some(self.current_step()?.trace.steps.len() - 1)
    }

    fn run_experiment(&mut self, setup: Setup) {
        self.experiment =
            self.document.as_ref().map(|document| ExperimentRun::start(&self.waker, setup, document.dataset()));
    }

    fn open(&mut self, request: Request) {
        let planner = self.planner.clone();
        let current = self.document.as_ref().map(|document| document.scenario().clone());
        self.opening = Some(Task::once(&self.waker, move |control| opening::open(&planner, request, current, control)));
        self.notice = None;
    }

    /// A file that is dropped on a dialog which asks for one is its answer.
    fn take_dropped(&mut self, files: Vec<PathBuf>) {
        let is_asked_for =
            matches!(self.dialog, Some(Dialog::Path(PathPrompt { purpose: Purpose::Open | Purpose::Locate(_), .. })));
        match files.first() {
            Some(file) if is_asked_for => self.take_path(file.clone()),
            Some(_) => self.open(Request::Files(files)),
            None => {}
        }
    }

    /// The window is never left without a map.
    fn fall_back_on_the_example(&mut self) {
        if self.document.is_none() && self.opening.is_none() && self.dialog.is_none() {
            let notice = self.notice.take();
            self.open(Request::Example);
            self.notice = notice;
        }
    }

    fn finish_opening(&mut self, outcome: Result<OpenOutcome>) {
        match outcome {
            Ok(OpenOutcome::Opened(opened)) if opened.is_addition => self.adopt(*opened),
            Ok(OpenOutcome::Opened(opened)) => self.proceed_unless_unsaved(Pending::ReplaceWith(opened)),
            Ok(OpenOutcome::Lists(lists)) => self.waiting_lists.extend(lists),
            Ok(OpenOutcome::Missing(missing)) => self.ask_for_path(Purpose::Locate(missing)),
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            Err(error) => self.tell_error(&error),
        }
        self.fall_back_on_the_example();
    }

    fn proceed_unless_unsaved(&mut self, pending: Pending) {
        match &self.document {
            Some(document) if document.is_unsaved() && !document.is_lesson => {
                self.dialog = Some(Dialog::Unsaved(document.name(), Some(pending)));
            }
            _ => self.proceed(pending),
        }
    }

    fn proceed(&mut self, pending: Pending) {
        match pending {
            Pending::ReplaceWith(opened) => self.adopt(*opened),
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
        let same_lesson = matches!((self.lesson, opened.lesson), (Some(old), Some(new)) if old.lesson == new.lesson);
        if !same_lesson {
            self.solver = Solver::default();
        }
        self.lesson = opened.lesson;
        self.comparison = None;
        self.map = MapState::default();
        if opened.scenario.members().is_empty() {
            self.map.placing = Some(Placing::NewMember);
        } else {
            self.map.fit_the_answer = true;
        }
        self.effects.push(Effect::Fit(Fit::Plan));
        let page = opened.lesson.and_then(LessonPage::page);
        self.watch(page.is_some_and(|page| page.watch));
        self.overlays.regions = page.is_some_and(|page| page.regions);
        let document = self.document.insert(Document::new(opened.scenario, opened.dataset, opened.file));
        document.is_lesson = page.is_some();
        if opened.differs_from_file {
            document.mark_unsaved();
        }
        // The old copy goes only once this window keeps its own.
        self.recovery.keep(document);
        if let Some(work) = opened.recovered {
            work.discard();
        }
    }

    fn file(&self) -> Option<PathBuf> {
        self.document.as_ref()?.file.clone()
    }

    fn ask_for_path(&mut self, purpose: Purpose) {
        let suggestion = self.file().unwrap_or_else(|| self.settings.last_folder().join("trip.json"));
        let mut prompt = PathPrompt::new(purpose, &suggestion);
        if self.system_dialogs {
            prompt.ask_the_system(&self.waker, &suggestion);
        }
        self.dialog = Some(Dialog::Path(prompt));
    }

    fn take_path(&mut self, path: PathBuf) {
        let Some(Dialog::Path(prompt)) = self.dialog.take() else { return };
        match prompt.purpose {
            Purpose::Open => self.open(Request::Files(vec![path])),
            Purpose::Locate(missing) => self.open(Request::Located(missing, path)),
            Purpose::Save(then) => self.save(path, then),
            Purpose::Export(_) => self.export(Destination::File(path)),
            Purpose::Experiment => {
                let Some(run) = &self.experiment else { return };
                match run.save(&path) {
                    Ok([sheet, plot]) => self.tell(format!("Wrote {} and {}.", sheet.display(), short_name(&plot))),
                    Err(error) => self.tell_error(&error),
                }
            }
        }
    }

    fn save(&mut self, path: PathBuf, then: Option<Pending>) {
        let Some(document) = &mut self.document else { return };
        if let Err(error) = document.save(&path) {
            // Another place may do, and what was to follow must wait for it.
            let prompt = PathPrompt { failure: Some(error), ..PathPrompt::new(Purpose::Save(then), &path) };
            self.dialog = Some(Dialog::Path(prompt));
            return;
        }
        self.dialog = None;
        self.tell(format!("Saved {}.", short_name(&path)));
        self.settings.remember_files(&[path]);
        self.save_settings();
        if let Some(pending) = then {
            self.proceed(pending);
        }
    }

    fn export(&mut self, to: Destination) {
        let Some(scene) = self.solver.scene() else { return };
        let solved = scene.solved.clone();
        self.exporting = Some(export::start(&self.waker, solved, self.chosen_plan, self.overlays.regions, to));
    }
}
