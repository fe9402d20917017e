//! "We went": who is owed for earlier trips, what that has done to this plan, and the trips themselves.

use crate::app::model::edit::Edit;
use crate::app::panels::planning::changes::changes;
use crate::app::state::Snapshot;
use crate::app::widgets::{self, Outbox, cut_short, heading, quiet};
use crate::draw::picture::Picture;
use crate::planner::{Figures, Solved};
use crate::scenario::PastTrip;
use crate::support::text::{clipped, count, listed};
use egui::{Button, RichText, Ui};

const MOST_NAMED: usize = 6;

pub fn we_went(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, chosen: &Picture, out: &mut Outbox) {
    // The figures must be those of the members as they are now.
    let is_current = !snapshot.stale && solved.overview.members.len() == snapshot.scenario.members().len();
    let hint = "Note this trip and plan the next, which favours whoever has travelled most";
    if solved.overview.members.len() > 1
        && ui.add_enabled(is_current, Button::new("We went")).on_hover_text(hint).clicked()
    {
        let figures = &chosen.plan.summary.figures;
        let names = solved.overview.members.iter().map(|member| member.name.clone());
        out.push(Edit::WeWent(PastTrip {
            trip_id: snapshot.scenario.trip_id.clone(),
            date: solved.scenario.running_clock().map(|clock| clock.date),
            places: clipped(&solved.in_short(chosen.plan.index), 200),
            travel: names.zip(figures.compared.iter().map(|&steps| figures.rounding.value(steps.max(0)))).collect(),
        }));
    }
}

pub fn owed(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, chosen: &Picture, out: &mut Outbox) {
    if !snapshot.scenario.has_a_past() {
        return;
    }
    let figures = &chosen.plan.summary.figures;
    heading(ui, "From earlier trips", |ui| {
        let reset = ui.button("Reset").accessible_name("Reset the earlier trips");
        out.on(reset.on_hover_text("Forget them, so that no one is owed"), Edit::ForgetThePast);
    });
    ui.label(who_is_owed(solved, figures));
    if let Some(afresh) = &snapshot.cards.without_carried {
        let sentence = if afresh.trips == figures.trips {
            "That is not enough to change this plan.".to_owned()
        } else {
            format!("That has moved the plan. {}", changes(solved, afresh, figures))
        };
        quiet(ui, sentence);
    }
}

pub fn history(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let history = &snapshot.scenario.history;
    if history.is_empty() {
        return;
    }
    widgets::fold(ui, "history", &count(history.len(), "earlier trip"), false, |ui| {
        for trip in history.iter().rev() {
            let date = trip.date.map(|date| date.strftime("%-d %b · ").to_string()).unwrap_or_default();
            let travel = trip.travel.iter().map(|(name, amount)| format!("{name} {}", snapshot.unit().say(*amount)));
            cut_short(ui, format!("{date}{}", trip.places));
            ui.label(RichText::new(clipped(&travel.collect::<Vec<_>>().join(" · "), 300)).small().weak());
        }
        out.on(ui.button("Take back the last"), Edit::TakeBackTheLastTrip);
    });
}

/// "West is owed 25 min, and East 10 min."
fn who_is_owed(solved: &Solved, figures: &Figures) -> String {
    let mut owed: Vec<_> =
        figures.carried.iter().zip(&solved.overview.members).filter(|(carried, _)| **carried > 0).collect();
    owed.sort_by_key(|(carried, _)| std::cmp::Reverse(**carried));
    let mut parts = Vec::new();
    for &(&carried, member) in owed.iter().take(MOST_NAMED) {
        let verb = if parts.is_empty() { " is owed" } else { "" };
        parts.push(format!("{}{verb} {}", clipped(&member.name, 20), figures.say(carried)));
    }
    if owed.len() > MOST_NAMED {
        parts.push(format!("{} others less", owed.len() - MOST_NAMED));
    }
    if parts.is_empty() { "All have travelled alike so far.".into() } else { format!("{}.", listed(&parts, "and")) }
}
