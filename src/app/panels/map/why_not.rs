//! "Why not this one?": the bound that ruled a place out, and the best plan that does use it.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{self, Outbox, quiet, strong};
use crate::app::work::why_not::{BestPlan, WhyNot};
use crate::map::Details;
use crate::planner::Solved;
use crate::solve::Visit;
use crate::support::text::clipped;
use egui::Ui;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, asked: &WhyNot, solved: &Solved, out: &mut Outbox) {
    let visit = &asked.visit;
    ui.set_width(280.0);
    let close = |ui: &mut Ui| {
        out.on(widgets::symbol(ui, "×", "Close"), Action::CloseCard);
        quiet(ui, clipped(&visit.layer.category, 18));
    };
    widgets::split_row(ui, close, |ui| widgets::cut_short(ui, strong(solved.problem.label(visit))));
    details(ui, solved.problem.places.details(visit.place()));
    if solved.has_unknown_hours(visit) {
        quiet(ui, "Its hours are not known, so it counts as open.");
    }
    let reason = snapshot.shown.and_then(|shown| solved.rule_against(visit, &shown.plan, &shown.routes));
    ui.label(reason.unwrap_or_else(|| solved.verdict(visit)));
    match &asked.best_plan {
        BestPlan::AlreadyChosen => {}
        BestPlan::Searching(_) => {
            quiet(ui, "Finding the best plan that uses it…");
        }
        BestPlan::Found(Ok(plan)) => {
            ui.label(plan);
        }
        BestPlan::Found(Err(error)) => {
            ui.label(error.to_string());
        }
    }
    ui.horizontal(|ui| pin_buttons(ui, snapshot, solved, visit, out));
}

fn details(ui: &mut Ui, details: Details<'_>) {
    let lines = [
        ("", details.address),
        ("Open: ", details.hours),
        ("", details.website),
        ("Phone: ", details.phone),
        ("Wheelchair: ", details.wheelchair),
    ];
    for (label, text) in lines.into_iter().filter(|(_, text)| !text.is_empty()) {
        quiet(ui, format!("{label}{}", clipped(text, 120)));
    }
}

pub fn pin_buttons(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, visit: &Visit, out: &mut Outbox) {
    let id = solved.problem.places.get(visit.place()).id;
    match snapshot.scenario.pinned.iter().find(|(_, pinned)| solved.problem.places.is_called(visit.place(), pinned)) {
        Some((category, _)) => out.on(ui.button("Unpin"), Edit::Unpin(category.clone())),
        None => out.on(
            ui.button("Pin it").on_hover_text("Plan around this place"),
            Edit::Pin(vec![(visit.layer.category.clone(), id.to_owned())]),
        ),
    }
    out.on(ui.button("Rule it out").on_hover_text("Never use this place"), Edit::RuleOut(id.to_owned()));
}
