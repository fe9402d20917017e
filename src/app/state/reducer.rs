//! The one place where the window's state changes: by actions, by finished work, and by the passing of time.

use super::action::Action;
use super::app_state::{AppState, Effect, Notice, Overlays, Tab};
use super::cities::CityAction;
use super::dialog::{Dialog, Pending, Purpose, SystemAnswer};
use super::map::{Fit, Placing, SearchResult};
use super::race::{Race, RaceAction};
use crate::app::model::document::Document;
use crate::app::model::edit::Edit;
use crate::app::model::settings::Workspace;
use crate::app::work::comparison::Comparison;
use crate::app::work::experiment::ExperimentRun;
use crate::app::work::export::Exported;
use crate::app::work::opening::Request;
use crate::app::work::pasted_members;
use crate::app::work::share_preview::SharePreview;
use crate::app::work::task::Task;
use crate::app::work::why_not::WhyNot;
use crate::experiment::Setup;
use crate::planner::CHOICE_IS_GONE;
use crate::scenario::{QueryKind, time_text};
use crate::support::Error;
use std::time::Duration;

const MOST_WARNINGS: usize = 4;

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
            Action::Save(then) => self.save_what_is_open(then),
            Action::Proceed(pending) => self.proceed(pending),
            Action::AskForPath(purpose) => self.ask_for_path(purpose),
            Action::PathChosen(path) => self.take_path(path),
            Action::Preview(format, sharing) => {
                let preview = self.order(sharing).map(|order| SharePreview::start(&self.waker, format, order));
                self.dialog = preview.map(|preview| Dialog::Share(Box::new(preview)));
            }
            Action::Export(format, sharing) => self.ask_for_path(Purpose::Export(format, sharing)),
            Action::CopySummary(sharing) => self.export(sharing, None),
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
            Action::City(action) => self.get_a_city(action),
            Action::Quit => self.proceed_unless_unsaved(Pending::Close),

            Action::Answered => self.take_answer(),
            Action::CancelSolving => self.solver.cancel(),
            Action::SolveAgain => self.solver.forget_question(),
            Action::ChoosePlan(plan) => self.choose(plan),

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
            Action::OpenExperiment(experiment) => self.run_experiment(Setup::new(experiment, 1, 5)),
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
            Action::Race(action) => self.run_race(action),
            Action::Lesson(action) => self.teach(action),

            Action::Place(placing) => {
                self.map.placing = placing;
                self.fit_the_first_answer();
            }
            Action::Select(marker) => self.map.selected = marker,
            Action::AskWhyNot(visit) => {
                self.map.close_card();
                self.map.why_not = self.solver.scene().map(|scene| WhyNot::start(&self.waker, visit, &scene.solved));
            }
            Action::ShowStop(visit) => {
                self.apply(Action::AskWhyNot(visit));
                self.effects.push(Effect::Fit(Fit::Card));
            }
            Action::PasteMembers(text, near) => {
                self.pasting =
                    self.document.as_ref().map(|document| pasted_members::start(&self.waker, document, text, near));
            }
            Action::MembersRead(Ok(pasted)) => {
                self.edit(Edit::AddMembers(pasted.members));
                self.map.placing = None;
                self.map.fit_the_answer = true;
                self.effects.push(Effect::Fit(Fit::Plan));
                if !pasted.warnings.is_empty() {
                    self.notice = Some(Notice::Warning(pasted.warnings.join("\n")));
                }
            }
            Action::MembersRead(Err(error)) => self.tell_error(&error),
            Action::Search(text, near) => {
                if let Some(document) = &self.document {
                    self.search.start(&self.waker, document.dataset().clone(), text, near);
                }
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
            Action::ShowField(choice) => self.field = choice,
            Action::Cover(window) => self.map.covered = Some(window),

            Action::Enter(workspace) => self.enter(workspace),
            Action::DismissExample => {
                if let Some(document) = &mut self.document {
                    document.is_example = false;
                }
            }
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
            Action::Warn(text) => {
                // The next address may be typed before the last warning is read.
                let earlier = if let Some(Notice::Warning(earlier)) = &self.notice { earlier.as_str() } else { "" };
                let lines: Vec<&str> =
                    std::iter::once(text.as_str()).chain(earlier.lines()).take(MOST_WARNINGS).collect();
                self.notice = Some(Notice::Warning(lines.join("\n")));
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
        if let Some(race) = &mut self.race {
            race.poll();
        }
        self.search.poll();
        self.shading.poll();
        if let Some(document) = &self.document {
            self.transit.follow(&self.waker, document.dataset());
        }
        let mut actions = Vec::new();
        match &mut self.dialog {
            Some(Dialog::List(preview)) => preview.poll(),
            Some(Dialog::City(city)) => {
                actions.extend(city.poll().map(|files| CityAction::Delivered(files.into()).into()))
            }
            Some(Dialog::Cut(_, choice)) => choice.poll(),
            Some(Dialog::Share(preview)) => preview.poll(),
            Some(Dialog::Downloads(downloads)) => {
                if downloads.poll()
                    && let Some(document) = &self.document
                {
                    actions.push(Action::Open(Request::Layers(document.scenario().map.clone())));
                }
            }
            Some(Dialog::Path(prompt)) => actions.extend(prompt.poll().map(|answer| match answer {
                SystemAnswer::Chosen(path) => Action::PathChosen(path),
                SystemAnswer::Several(files) => Action::DropFiles(files),
                SystemAnswer::Cancelled => Action::Show(None),
            })),
            None if self.opening.is_none() => {
                self.dialog = self.waiting_lists.pop_front().map(|list| Dialog::List(Box::new(list)))
            }
            _ => {}
        }
        if let Some(outcome) = Task::finish(&mut self.opening) {
            actions.push(Action::Opened(outcome));
        }
        if let Some(pasted) = Task::finish(&mut self.pasting) {
            actions.push(Action::MembersRead(pasted));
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
        let racing = self.race.as_mut().and_then(|race| race.advance(self.now));
        let watching = self.last_step().and_then(|last| self.timeline.advance(self.now, last));
        racing.into_iter().chain(watching).min()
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
            self.recovery.keep(document, self.now);
        }
        self.shading.ask(&self.waker, self.shading_wish());
        self.follow_with_the_lesson();
    }

    pub(super) fn tell(&mut self, text: String) {
        self.notice = Some(Notice::Passing(text, self.now));
    }

    pub(super) fn tell_error(&mut self, error: &Error) {
        self.notice = Some(Notice::Error(error.to_string()));
    }

    fn edit(&mut self, edit: Edit) {
        let Some(document) = &mut self.document else { return };
        if matches!(edit, Edit::RemoveMember(_) | Edit::SitOut(_) | Edit::Kind(_)) {
            self.map.selected = None;
            if self.map.placing != Some(Placing::NewMember) {
                self.map.placing = None;
            }
        }
        let adds_a_member = matches!(edit, Edit::AddMember(..));
        let sets_the_clock =
            matches!(edit, Edit::Clock(_) | Edit::Remedy(_) | Edit::WeWent(_) | Edit::TakeBackTheLastTrip);
        let we_went = matches!(edit, Edit::WeWent(_));
        let past_in = document.scenario().has_a_past().then_some(document.scenario().metric);
        let clock_before = document.scenario().clock.clone();
        if let Err(refusal) = document.edit(edit) {
            return self.tell_error(&refusal);
        }
        let scenario = document.scenario();
        // In an example, an outing's members come one to a click.
        let asks_for_an_end = match scenario.query.kind() {
            QueryKind::Outing => !document.dataset().map().is_a_plane(),
            QueryKind::Errands => true,
            QueryKind::Meetup => false,
        };
        if adds_a_member && self.map.placing.is_none() {
            // A typed address may be anywhere.
            self.map.fit_the_answer = true;
            self.effects.push(Effect::Fit(Fit::Plan));
        } else if adds_a_member && asks_for_an_end {
            self.map.placing = Some(Placing::End { member: scenario.members().len() - 1, then_more: true });
        }
        if past_in.is_some_and(|metric| metric != scenario.metric) && !scenario.has_a_past() {
            let warning =
                "Earlier trips were measured in another unit, so they no longer count. Undo brings them back.";
            self.notice = Some(Notice::Warning(warning.into()));
            return;
        }
        if we_went {
            let day = scenario.running_clock().map(|clock| clock.date.strftime(", on %A %-d %B").to_string());
            return self
                .tell(format!("The trip is noted. This is the next one{}. Save to keep it.", day.unwrap_or_default()));
        }
        if sets_the_clock {
            return;
        }
        let Some(old) = clock_before else { return };
        let Some(new) = scenario.clock.clone() else { return };
        if let Some(end) = new.end
            && old.end != new.end
            && scenario.query.kind().moves_together()
        {
            self.tell(format!("Everyone goes home at {}, which leaves time for each stop.", time_text(end)));
        }
    }

    fn choose(&mut self, plan: usize) {
        let Some(solved) = self.scene().map(|scene| &scene.solved) else { return };
        let is_an_alternative = (1..solved.overview.plan_count).contains(&plan);
        self.edit(Edit::Choose(if is_an_alternative { solved.as_chosen(plan) } else { Vec::new() }));
        self.effects.push(Effect::Fit(Fit::Plan));
    }

    fn enter(&mut self, workspace: Workspace) {
        self.settings.workspace = workspace;
        self.save_settings();
        if workspace == Workspace::Plan {
            self.watch(false);
            self.overlays = Overlays::default();
            self.lesson.take_if(|open| !open.is_unsaved);
            self.race = None;
            self.comparison = None;
            self.experiment = None;
        }
    }

    fn step_history(&mut self, step: fn(&mut Document)) {
        if let Some(document) = &mut self.document {
            step(document);
        }
        self.map.selected = None;
        self.map.placing = match self.map.placing {
            Some(Placing::NewMember | Placing::End { .. }) => Some(Placing::NewMember),
            Some(Placing::Spot(_) | Placing::Anew(_)) | None => None,
            more @ Some(Placing::Places(_)) => more,
        };
    }

    fn take_answer(&mut self) {
        self.map.why_not = None;
        let Some(scene) = self.solver.scene() else { return };
        self.timeline.take_answer(&scene.solved);
        if let Some(document) = &mut self.document
            && !document.scenario().chosen.is_empty()
            && document.scenario().query.kind() == scene.solved.kind()
            && scene.solved.index_of(&document.scenario().chosen).is_none()
        {
            document.forget_the_choice();
            self.tell(CHOICE_IS_GONE.into());
        }
        self.fit_the_first_answer();
    }

    /// Not while someone is aiming at the map.
    fn fit_the_first_answer(&mut self) {
        if self.map.fit_the_answer && self.map.placing.is_none() && self.scene().is_some() {
            self.map.fit_the_answer = false;
            self.effects.push(Effect::Fit(Fit::Plan));
        }
    }

    pub(super) fn watch(&mut self, watching: bool) {
        self.timeline.watch(watching);
        self.tab = if watching { Tab::Search } else { Tab::Plan };
    }

    fn last_step(&self) -> Option<usize> {
        Some(self.current_step()?.trace.steps.len() - 1)
    }

    fn run_race(&mut self, action: RaceAction) {
        match (action, &mut self.race) {
            (RaceAction::Start(algorithms, palette), race) => {
                *race = self.document.as_ref().map(|document| Race::start(&self.waker, document, algorithms, palette));
            }
            (RaceAction::Seek(clock), Some(race)) => race.seek(clock),
            (RaceAction::PlayOrPause, Some(race)) => race.play_or_pause(),
            (_, race) => *race = None,
        }
    }

    fn run_experiment(&mut self, setup: Setup) {
        self.experiment =
            self.document.as_ref().map(|document| ExperimentRun::start(&self.waker, setup, document.dataset()));
    }
}
