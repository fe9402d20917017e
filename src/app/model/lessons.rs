//! Guided lessons. Each is a file in `assets/lessons/`: a scenario, and pages that change it.

use crate::planner::Solved;
use crate::scenario::ScenarioData;
use crate::support::text::grouped;
use crate::support::{Error, Result};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::sync::LazyLock;

const FILES: [&str; 7] = [
    include_str!("../../../assets/lessons/1-cheapest-is-unfair.json"),
    include_str!("../../../assets/lessons/2-too-strict.json"),
    include_str!("../../../assets/lessons/3-pareto.json"),
    include_str!("../../../assets/lessons/4-price-of-fairness.json"),
    include_str!("../../../assets/lessons/5-ellipses.json"),
    include_str!("../../../assets/lessons/6-circles-and-bounds.json"),
    include_str!("../../../assets/lessons/7-approximation.json"),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub title: String,
    scenario: Map<String, Value>,
    pub pages: Vec<Page>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Page {
    /// `{total}` and the like stand for the figures of the answer on the screen.
    text: String,
    /// Keys that replace the lesson's scenario's on this page.
    #[serde(default)]
    change: Map<String, Value>,
    #[serde(default)]
    pub watch: bool,
    #[serde(default)]
    pub regions: bool,
    /// What the text takes for granted: each figure's least and greatest value.
    claims: Vec<(Figure, f64, f64)>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Figure {
    Total,
    Longest,
    Shortest,
    Envy,
    Price,
    Extra,
    Examined,
    Candidates,
    Routes,
}

impl Figure {
    const ALL: [Self; 9] = [
        Self::Total,
        Self::Longest,
        Self::Shortest,
        Self::Envy,
        Self::Price,
        Self::Extra,
        Self::Examined,
        Self::Candidates,
        Self::Routes,
    ];

    /// Its value if that is known, and the same in words.
    fn of(self, solved: &Solved) -> (Option<f64>, String) {
        let unit = solved.problem.unit;
        let figures = solved.figures(solved.best());
        let shown = |steps| (Some(figures.rounding.value(steps)), figures.say(steps));
        let work = solved.outcome.work;
        let cost = |value: f64| (Some(value), unit.kind.say(value));
        let count = |count: u128| (Some(count as f64), grouped(count));
        match self {
            Self::Total => shown(figures.total()),
            Self::Longest => shown(figures.longest()),
            Self::Shortest => shown(figures.shortest()),
            Self::Envy => shown(figures.gap()),
            Self::Extra => cost(solved.extra_envy_needed().unwrap_or(0.0)),
            Self::Price => match solved.price_of_fairness(solved.best()) {
                Some(price) => (Some(price), format!("{price:.2}")),
                None => (None, "unknown".into()),
            },
            Self::Examined => count(work.examined),
            Self::Candidates => count(work.candidates),
            Self::Routes => count(work.routes_computed.into()),
        }
    }
}

pub fn all() -> &'static [Lesson] {
    static LESSONS: LazyLock<Vec<Lesson>> =
        LazyLock::new(|| FILES.iter().filter_map(|file| serde_json::from_str(file).ok()).collect());
    &LESSONS
}

impl Page {
    pub fn holds(&self, solved: &Solved) -> bool {
        self.claims
            .iter()
            .all(|&(figure, least, most)| figure.of(solved).0.is_some_and(|value| (least..=most).contains(&value)))
    }

    pub fn words(&self, solved: Option<&Solved>) -> String {
        let mut text = self.text.clone();
        for figure in Figure::ALL {
            let placeholder = format!("{{{figure:?}}}").to_lowercase();
            text = text.replace(&placeholder, &solved.map_or("…".into(), |solved| figure.of(solved).1));
        }
        text
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LessonPage {
    pub lesson: usize,
    pub page: usize,
}

impl LessonPage {
    pub fn page(self) -> Option<&'static Page> {
        all().get(self.lesson)?.pages.get(self.page)
    }

    pub fn scenario(self) -> Result<ScenarioData> {
        let page = self.page().ok_or_else(|| Error::internal("a lesson is missing"))?;
        let scenario = all()[self.lesson].scenario.clone().into_iter().chain(page.change.clone());
        ScenarioData::from_json(&Value::from_iter(scenario).to_string(), ".".as_ref()).map_err(Error::internal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Scenario;
    use crate::support::Control;

    #[test]
    fn every_page_of_every_lesson_says_what_is_so() {
        let planner = crate::testing::planner_for(0);
        assert_eq!(all().len(), FILES.len());
        for (lesson, about) in all().iter().enumerate() {
            for (index, page) in about.pages.iter().enumerate() {
                let solved = planner
                    .run(
                        &Scenario(LessonPage { lesson, page: index }.scenario().unwrap()),
                        page.watch,
                        &Control::default(),
                    )
                    .unwrap();
                let figures: Vec<_> = page.claims.iter().map(|claim| (claim, claim.0.of(&solved).0)).collect();
                assert!(
                    !page.claims.is_empty() && page.holds(&solved),
                    "{}, page {}: {figures:?}",
                    about.title,
                    index + 1
                );
                assert!(!page.words(Some(&solved)).contains('{'), "{}", page.text);
            }
        }
    }
}
