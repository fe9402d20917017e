//! What an algorithm holds at a step, as a small table of text.

use crate::planner::Solved;
use crate::scenario::{Algorithm, QueryKind, member_letter};
use crate::solve::trace::{Line, State, Tables, Trace};
use crate::support::text::clipped;
use serde::Serialize;

const MOST_ROWS: usize = 16;
const MOST_COLUMNS: usize = 7;

#[derive(Serialize)]
pub struct StepTable {
    pub title: String,
    /// The headings first. The first cell of a row names it.
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Serialize)]
pub struct Cell {
    pub text: String,
    /// Whether this step has changed it.
    pub is_lit: bool,
}

fn plain(text: impl Into<String>) -> Cell {
    Cell { text: text.into(), is_lit: false }
}

pub fn table_of(solved: &Solved, trace: &Trace, index: usize) -> Option<StepTable> {
    match solved.kind() {
        QueryKind::Errands => dynamic_tables(solved, trace, index),
        QueryKind::Meetup => lower_bounds(solved, trace, index),
        QueryKind::Outing => path_matrix(solved, trace, index),
    }
}

/// Of a large table, the last rows and columns: they hold the answer.
fn dynamic_tables(solved: &Solved, trace: &Trace, index: usize) -> Option<StepTable> {
    let overview = &solved.overview;
    let tables = trace.steps[index].tables.as_deref()?;
    let before = index.checked_sub(1).and_then(|before| trace.steps[before].tables.as_deref());
    let columns = tables.columns().saturating_sub(MOST_COLUMNS)..tables.columns();
    let subsets = tables.subsets();
    let headings = columns.clone().map(|column| plain(tables.heading(column)));
    let mut rows = vec![std::iter::once(plain("")).chain(headings).collect()];
    for &subset in &subsets[subsets.len().saturating_sub(MOST_ROWS)..] {
        let cell = |column: usize| Cell {
            text: tables.cell(column, subset).map_or("–".into(), |cost| overview.unit.bare(cost)),
            is_lit: before.is_some_and(|before| before.cell(column, subset) != tables.cell(column, subset)),
        };
        rows.push(std::iter::once(plain(Tables::row_name(subset))).chain(columns.clone().map(cell)).collect());
    }
    let errands: Vec<String> =
        overview.categories.iter().zip(1..).map(|(category, number)| format!("{number} {category}")).collect();
    let part = if subsets.len() > MOST_ROWS || columns.start > 0 { "The last of the least" } else { "Least" };
    Some(StepTable { title: format!("{part} costs{}: {}", overview.unit.bare_note(), errands.join(", ")), rows })
}

/// The venues around the one that the step is about.
fn lower_bounds(solved: &Solved, trace: &Trace, index: usize) -> Option<StepTable> {
    let overview = &solved.overview;
    let venues = solved.layers()[0];
    let step = &trace.steps[index];
    let bounds = Some(&trace.lower_bounds).filter(|bounds| !bounds.is_empty())?;
    let focus = bounds.iter().position(|&(_, venue)| Some(venues.point(venue)) == step.focus);
    let first = focus.unwrap_or(step.tally.examined).saturating_sub(6).min(bounds.len().saturating_sub(10));
    let mut rows = vec![["Venue", "bound", "so far"].map(plain).into()];
    for (rank, &(bound, venue)) in bounds.iter().enumerate().skip(first).take(10) {
        let state = match trace.state(venues.places[venue], step.serial) {
            Some(State::Examined) => "examined",
            Some(State::Pruned) => "ruled out",
            _ => "",
        };
        let texts = [clipped(&solved.label(&venues.visit(venue)), 24), overview.unit.bare(bound), state.into()];
        rows.push(texts.map(|text| Cell { text, is_lit: focus == Some(rank) }).into());
    }
    Some(StepTable { title: format!("Lower bounds{}", overview.unit.bare_note()), rows })
}

fn path_matrix(solved: &Solved, trace: &Trace, index: usize) -> Option<StepTable> {
    let overview = &solved.overview;
    let is_filled = matches!(trace.steps[index].line, Line::Examine | Line::Filter | Line::Answer);
    if !is_filled || solved.scenario.algorithm != Algorithm::FourPartite {
        return None;
    }
    let ends = trace.ends.as_ref()?;
    let members = 0..overview.members.len().min(4);
    let mut rows = vec![std::iter::once(plain("Path")).chain(members.clone().map(member_letter).map(plain)).collect()];
    for (dot, costs) in trace.matrix.iter().take(10) {
        let names = [0, 1].map(|end| clipped(&solved.label(&ends[end].visit(dot.slots[end])), 14));
        let costs = members.clone().map(|member| plain(overview.unit.bare(costs[member])));
        rows.push(std::iter::once(plain(names.join(" → "))).chain(costs).collect());
    }
    Some(StepTable { title: format!("The cheapest paths{}", overview.unit.bare_note()), rows })
}
