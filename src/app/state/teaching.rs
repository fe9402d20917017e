//! The reducer's part for lessons: reading them, and writing them page by page.

use super::app_state::AppState;
use super::dialog::{Dialog, PathPrompt, Pending, Purpose};
use crate::app::model::lessons::{self, Lesson, MOST_PAGES, OpenLesson, Page, filled_in};
use crate::app::work::opening::Request;
use crate::support::paths::short_name;
use std::path::PathBuf;

pub enum LessonAction {
    OpenBundled(usize),
    TurnTo(usize),
    Leave,
    /// Goes on with the open lesson, or begins one with the open scenario.
    Write,
    StopWriting,
    Retitle(String),
    Reword(String),
    /// After this one, and like it.
    AddPage,
    RemovePage,
}

impl AppState {
    pub(super) fn teach(&mut self, action: LessonAction) {
        match (action, &mut self.lesson) {
            (LessonAction::OpenBundled(index), _) => {
                let lesson = OpenLesson::new(lessons::bundled()[index].clone());
                self.open_lesson(OpenLesson { bundled: Some(index), ..lesson });
            }
            (LessonAction::Write, None) => {
                let Some(page) = self.page_on_show(String::new()) else { return };
                let lesson = OpenLesson::new(Lesson { title: "My lesson".into(), pages: vec![page] });
                self.lesson = Some(OpenLesson { is_being_written: true, is_under_way: true, ..lesson });
            }
            (_, None) => {}
            (LessonAction::Write, Some(open)) => {
                // From the page as it is written, and not as the reader has left it.
                let open = OpenLesson { is_being_written: true, bundled: None, ..open.turned_to(open.page) };
                self.open_lesson(open);
            }
            (LessonAction::TurnTo(page), Some(open)) => {
                let open = open.turned_to(page);
                self.open_lesson(open);
            }
            (LessonAction::Leave, Some(_)) => self.proceed_unless_unsaved(Pending::LeaveLesson),
            (LessonAction::StopWriting, Some(open)) => open.is_being_written = false,
            (LessonAction::Retitle(title), Some(open)) => {
                open.lesson.title = title;
                open.is_unsaved = true;
            }
            (LessonAction::Reword(text), Some(open)) => open.rewrite(Page { text, ..open.page().clone() }),
            (LessonAction::AddPage, Some(open)) if open.lesson.pages.len() < MOST_PAGES => {
                open.lesson.pages.insert(open.page + 1, Page { text: String::new(), ..open.page().clone() });
                open.page += 1;
                open.is_unsaved = true;
            }
            (LessonAction::RemovePage, Some(open)) if open.lesson.pages.len() > 1 => {
                let mut shorter = OpenLesson { is_unsaved: true, ..open.clone() };
                shorter.lesson.pages.remove(open.page);
                self.open_lesson(shorter.turned_to(shorter.page));
            }
            (LessonAction::AddPage | LessonAction::RemovePage, Some(_)) => {}
        }
    }

    fn open_lesson(&mut self, lesson: OpenLesson) {
        self.open(Request::Lesson(Box::new(lesson)));
    }

    fn page_on_show(&self, text: String) -> Option<Page> {
        let scenario = self.document.as_ref()?.scenario().clone();
        Some(Page { text, scenario, watch: self.timeline.watching, regions: self.overlays.regions, field: self.field })
    }

    /// A page that is being written follows the window. One that is being read keeps the figures of its own answer.
    pub(super) fn follow_with_the_lesson(&mut self) {
        let Some(open) = &self.lesson else { return };
        let page = if open.is_being_written { self.page_on_show(open.page().text.clone()) } else { None };
        let solved = self.scene().map(|scene| scene.solved.clone());
        let Some(open) = &mut self.lesson else { return };
        if let Some(page) = page {
            open.rewrite(page);
            open.opening_words = None;
        } else if open.opening_words.is_none()
            && let Some(solved) = solved.filter(|solved| solved.scenario == open.page().scenario)
            && solved.trace.is_some() == open.page().watch
        {
            open.opening_words = Some(filled_in(&open.page().text, Some(&solved)));
        }
    }

    pub(super) fn save_lesson(&mut self, path: PathBuf, then: Option<Pending>) {
        let Some(open) = &mut self.lesson else { return };
        if let Err(error) = open.lesson.save(&path) {
            let prompt = PathPrompt { failure: Some(error), ..PathPrompt::new(Purpose::Lesson(then), &path) };
            self.dialog = Some(Dialog::Path(Box::new(prompt)));
            return;
        }
        open.is_unsaved = false;
        open.file = Some(path.clone());
        if let Some(document) = &mut self.document {
            // Its scenario is in the lesson's file.
            document.is_lesson = true;
        }
        self.after_saving(path.clone(), then);
        self.tell(format!("Saved the lesson {}.", short_name(&path)));
    }
}
