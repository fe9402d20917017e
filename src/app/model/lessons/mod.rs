//! Guided lessons: pages of text, each with a scenario. The bundled ones are the files in `assets/lessons/`.

mod figures;
mod file;

pub use figures::{Figure, filled_in};
pub use file::{Lesson, MOST_LETTERS, MOST_PAGES, Page};

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

const FILES: [&str; 11] = [
    include_str!("../../../../assets/lessons/1-cheapest-is-unfair.json"),
    include_str!("../../../../assets/lessons/2-too-strict.json"),
    include_str!("../../../../assets/lessons/3-pareto.json"),
    include_str!("../../../../assets/lessons/4-price-of-fairness.json"),
    include_str!("../../../../assets/lessons/5-ellipses.json"),
    include_str!("../../../../assets/lessons/6-circles-and-bounds.json"),
    include_str!("../../../../assets/lessons/7-approximation.json"),
    include_str!("../../../../assets/lessons/8-field.json"),
    include_str!("../../../../assets/lessons/9-paper-on-fairness.json"),
    include_str!("../../../../assets/lessons/10-paper-on-meetups.json"),
    include_str!("../../../../assets/lessons/11-levelling-down.json"),
];

/// A lesson that is being read or written.
#[derive(Clone)]
pub struct OpenLesson {
    pub lesson: Lesson,
    pub page: usize,
    /// Its index among the bundled ones.
    pub bundled: Option<usize>,
    pub file: Option<PathBuf>,
    /// While it is, the page follows all that is done in the window.
    pub is_being_written: bool,
    pub is_unsaved: bool,
    /// Whether the window has shown one of its pages.
    pub is_under_way: bool,
    /// The page's text with the figures of its own scenario, which stays true whatever the reader changes.
    pub opening_words: Option<String>,
}

pub fn bundled() -> &'static [Lesson] {
    static LESSONS: LazyLock<Vec<Lesson>> =
        LazyLock::new(|| FILES.iter().filter_map(|file| Lesson::from_json(file, Path::new(".")).ok()).collect());
    &LESSONS
}

impl OpenLesson {
    pub fn new(lesson: Lesson) -> Self {
        Self {
            lesson,
            page: 0,
            bundled: None,
            file: None,
            is_being_written: false,
            is_unsaved: false,
            is_under_way: false,
            opening_words: None,
        }
    }

    pub fn page(&self) -> &Page {
        &self.lesson.pages[self.page]
    }

    pub fn turned_to(&self, page: usize) -> Self {
        Self { page: page.min(self.lesson.pages.len() - 1), opening_words: None, ..self.clone() }
    }

    pub fn rewrite(&mut self, page: Page) {
        if page != *self.page() {
            self.lesson.pages[self.page] = page;
            self.is_unsaved = true;
        }
    }
}

#[cfg(test)]
mod tests;
