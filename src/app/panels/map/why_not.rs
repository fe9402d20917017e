//! The card of a place: its address and hours, why the plan does not use it, and the best plan that does.

use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::widgets::{self, Outbox, quiet, strong};
use crate::app::work::why_not::{BestPlan, WhyNot};
use crate::map::kinds::plain_name;
use crate::planner::{PlaceCard, Solved};
use crate::solve::Visit;
use crate::support::text::clipped;
use egui::Ui;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, asked: &WhyNot, solved: &Solved, out: &mut Outbox) {
    let visit = &asked.visit;
    let place = solved.place_card(visit);
    ui.set_width(280.0);
    let close = |ui: &mut Ui| {
        out.on(widgets::symbol(ui, "×", "Close"), Action::CloseCard);
        quiet(ui, clipped(&plain_name(&visit.layer.category), 18));
    };
    widgets::split_row(ui, close, |ui| widgets::cut_short(ui, strong(&place.label)));
    details(ui, &place);
    if place.hours_unknown {
        quiet(ui, "Its hours are not known, so it counts as open.");
    }
    let reason = snapshot.shown.and_then(|shown| solved.rule_against(visit, &shown.plan));
    if let Some(reason) = reason.or_else(|| snapshot.is_studying().then(|| solved.verdict(visit))) {
        ui.label(reason);
    }
    match &asked.best_plan {
        _ if snapshot.shown.is_some_and(|shown| shown.visits(visit.place())) => {}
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

fn details(ui: &mut Ui, place: &PlaceCard) {
    if let Some(address) = &place.address {
        ui.label(address);
    }
    let lines = [("Open: ", &place.hours), ("Phone: ", &place.phone), ("Wheelchair: ", &place.wheelchair)];
    for (label, text) in lines.into_iter().filter(|(_, text)| !text.is_empty()) {
        quiet(ui, format!("{label}{}", clipped(text, 120)));
    }
    if let Some((address, host)) = &place.web_link {
        ui.hyperlink_to(clipped(host, 40), address).on_hover_text(clipped(address, 200));
    } else if !place.website.is_empty() {
        quiet(ui, clipped(&place.website, 120));
    }
}

pub fn pin_buttons(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, visit: &Visit, out: &mut Outbox) {
    let id = solved.places().get(visit.place()).id;
    match snapshot.scenario.pinned.iter().find(|(_, pinned)| solved.places().is_called(visit.place(), pinned)) {
        Some((category, _)) => out.on(ui.button("Unpin"), Edit::Unpin(category.clone())),
        None => out.on(
            ui.button("Pin it").on_hover_text("Plan around this place"),
            Edit::Pin(vec![(visit.layer.category.clone(), id.to_owned())]),
        ),
    }
    out.on(ui.button("Rule it out").on_hover_text("Never use this place"), Edit::RuleOut(id.to_owned()));
}
