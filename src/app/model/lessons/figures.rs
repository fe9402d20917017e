//! The figures that a lesson's text can name in braces, such as `{total}`.

use crate::planner::Solved;
use crate::support::text::grouped;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Figure {
    Total,
    Longest,
    Shortest,
    Envy,
    Price,
    Extra,
    Examined,
    Candidates,
    Routes,
    Busiest,
}

impl Figure {
    pub const ALL: [Self; 10] = [
        Self::Total,
        Self::Longest,
        Self::Shortest,
        Self::Envy,
        Self::Price,
        Self::Extra,
        Self::Examined,
        Self::Candidates,
        Self::Routes,
        Self::Busiest,
    ];

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Total => "The total",
            Self::Longest => "The longest trip",
            Self::Shortest => "The shortest trip",
            Self::Envy => "The gap (the envy)",
            Self::Price => "The price of fairness",
            Self::Extra => "How far the limit must grow",
            Self::Examined => "Candidates examined",
            Self::Candidates => "Candidates in all",
            Self::Routes => "Routes computed",
            Self::Busiest => "The most stops of one member",
        }
    }

    pub fn placeholder(self) -> String {
        format!("{{{self:?}}}").to_lowercase()
    }

    /// Its value if that is known, and the same in words.
    pub fn of(self, solved: &Solved) -> (Option<f64>, String) {
        let unit = solved.overview.unit;
        let summary = solved.summary(0);
        let figures = &summary.figures;
        let shown = |steps| (Some(figures.rounding.value(steps)), figures.say(steps));
        let work = solved.overview.work;
        let cost = |value: f64| (Some(value), unit.kind.say(value));
        let count = |count: u128| (Some(count as f64), grouped(count));
        // A watched search has its legend beside the text.
        let tally = solved.trace.as_ref().and_then(|trace| Some((trace.steps.last()?.tally, trace.candidates.len())));
        match self {
            Self::Total => shown(figures.total()),
            Self::Longest => shown(figures.longest()),
            Self::Shortest => shown(figures.shortest()),
            Self::Envy => shown(figures.gap()),
            Self::Extra => cost(solved.extra_envy_needed().unwrap_or(0.0)),
            Self::Price => match summary.price_of_fairness {
                Some(price) => (Some(price), format!("{price:.2}")),
                None => (None, "unknown".into()),
            },
            Self::Examined => count(tally.map_or(work.examined, |(tally, _)| tally.examined as u128)),
            Self::Candidates => count(tally.map_or(work.candidates, |(_, all)| all as u128)),
            Self::Routes => count(work.routes_computed.into()),
            Self::Busiest => count(solved.visits(0).iter().map(Vec::len).max().unwrap_or(0) as u128),
        }
    }
}

pub fn filled_in(text: &str, solved: Option<&Solved>) -> String {
    let fill = |text: String, figure: Figure| {
        text.replace(&figure.placeholder(), &solved.map_or("…".into(), |solved| figure.of(solved).1))
    };
    Figure::ALL.into_iter().fold(text.to_owned(), fill)
}
