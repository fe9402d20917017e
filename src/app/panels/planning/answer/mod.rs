//! The right panel: the answer.

mod alternatives;
mod bars;
mod cards;
mod earlier_trips;
mod itineraries;
mod staircase;
mod stops;

use super::threshold;
use crate::app::model::edit::Edit;
use crate::app::state::{Snapshot, Tab};
use crate::app::widgets::{self, Outbox, card, fonts, heading, quiet, strong};
use crate::draw::picture::Picture;
use crate::planner::{Concern, Solved};
use crate::scenario::Algorithm;
use crate::support::text::{clipped, grouped};
use egui::{RichText, Ui};

const MOST_CAUTIONS: usize = 4;
const MOST_NOTES: usize = 8;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, tab: Tab, out: &mut Outbox) {
    let Some(scene) = widgets::obstacles(ui, snapshot, out) else { return };
    let Some(picture) = snapshot.shown else { return };
    let solved = &scene.solved;
    if tab == Tab::Itineraries {
        cautions(ui, snapshot, solved, picture);
        return itineraries::show(ui, snapshot, solved, picture, out);
    }
    // The chosen plan's, so that nothing moves under the pointer while it previews an alternative further down.
    let chosen = snapshot.chosen().unwrap_or(picture);
    let detailed = if snapshot.hover.card.is_some() { picture } else { chosen };
    if snapshot.is_studying() {
        too_strict(ui, snapshot, solved, out);
    } else {
        cards::show(ui, snapshot, chosen, out);
        let is_limited = snapshot.scenario.max_envy.is_some();
        if solved.overview.members.len() > 1 {
            widgets::fold(ui, "gap", "Set your own limit on the gap", is_limited, |ui| {
                threshold::show(ui, snapshot, out);
                staircase::show(ui, snapshot, solved, chosen, out);
            });
        }
        too_strict(ui, snapshot, solved, out);
        heading(ui, if snapshot.hover.card.is_some() { "That plan" } else { "The plan" }, |ui| {
            earlier_trips::we_went(ui, snapshot, solved, chosen, out)
        });
    }
    stops::show(ui, snapshot, solved, detailed, out);
    if let Some(meeting) = solved.meeting(&picture.plan) {
        ui.label(meeting);
    }
    earlier_trips::owed(ui, snapshot, solved, chosen, out);
    cautions(ui, snapshot, solved, detailed);
    if snapshot.is_studying() || solved.overview.inexact {
        figures(ui, snapshot, solved, picture, out);
    }
    bars::show(ui, snapshot, solved, picture, out);
    earlier_trips::history(ui, snapshot, out);
    alternatives::show(ui, snapshot, scene, out);
    if snapshot.is_studying() {
        staircase::show(ui, snapshot, solved, picture, out);
    }
    ui.add_space(6.0);
    for note in solved.notes().iter().filter(|note| solved.dataset.notes.contains(note)).take(MOST_NOTES) {
        quiet(ui, note);
    }
}

/// If no plan meets the limit on the gap, or only an absurdly long one does.
fn too_strict(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, out: &mut Outbox) {
    if solved.overview.infeasible {
        card(ui, snapshot.palette.warning(), |ui| {
            let unit = solved.overview.unit;
            let needed = unit.value(solved.summary(0).gap);
            ui.label(strong("No plan is that equal"));
            ui.label(if solved.scenario.efficient {
                "A smaller gap than this would only send someone further, and help no one."
            } else {
                "This is the most equal plan there is."
            });
            let words = format!("Allow a gap of {}", unit.kind.say_limit(needed));
            out.on(widgets::primary(ui, &words), Edit::Threshold(Some(needed)));
        });
    }
    // Among efficient plans, someone gains by the extra travel.
    if !solved.scenario.efficient {
        staircase::offer_the_knee(ui, snapshot, solved, out);
    }
}

/// Those about the files are less urgent, and come last.
fn cautions(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture) {
    let mut cautions = Vec::new();
    for caution in &picture.plan.cautions {
        // That has a card of its own.
        if caution.concern != Concern::MissedLimit || !solved.overview.infeasible {
            cautions.push(caution.text.clone());
        }
    }
    cautions.extend(solved.notes().iter().filter(|note| !solved.dataset.notes.contains(note)).cloned());
    if cautions.is_empty() {
        return;
    }
    card(ui, snapshot.palette.warning(), |ui| {
        for caution in cautions.iter().take(MOST_CAUTIONS) {
            ui.label(RichText::new(clipped(caution, 300)).small());
        }
        if let Some(rest) = cautions.get(MOST_CAUTIONS..).filter(|rest| !rest.is_empty()) {
            quiet(ui, format!("and {} more", rest.len())).on_hover_text(clipped(&rest.join(" "), 1500));
        }
    });
}

fn figures(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let shown = &picture.plan.summary.figures;
    let (total, longest) =
        if solved.overview.compares_detours { ("all trips", "longest detour") } else { ("in all", "longest trip") };
    let figures = [
        (shown.say(shown.total()), total, "Everyone's trips added up (the total)"),
        (shown.say(shown.longest()), longest, "That of whoever is worst off"),
        (shown.say(shown.gap()), "gap", "The longest minus the shortest (the envy)"),
    ];
    let size = if figures.iter().any(|(value, ..)| value.len() > 8) { 14.5 } else { 17.0 };
    egui::Frame::new().fill(ui.visuals().faint_bg_color).corner_radius(8).inner_margin(8).show(ui, |ui| {
        ui.columns(figures.len(), |columns| {
            for (ui, (value, name, term)) in columns.iter_mut().zip(figures) {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.vertical_centered(|ui| {
                    ui.add(egui::Label::new(RichText::new(value).font(fonts::bold(size))).extend()).on_hover_text(term);
                    quiet(ui, name);
                });
            }
        });
    });
    if let Some(price) = price_in_words(solved, picture) {
        ui.label(price).on_hover_text("This total over the least of any plan (the price of fairness)");
    }
    if solved.overview.inexact && !snapshot.is_studying() {
        out.on(ui.button("Find the best plan"), Edit::Algorithm(Algorithm::Auto));
    }
    if let Some(count) = solved.overview.feasible_combinations.filter(|&count| count > 0 && snapshot.is_studying()) {
        quiet(ui, format!("Combinations of places within the limit: {}", grouped(count)));
    }
}

fn price_in_words(solved: &Solved, picture: &Picture) -> Option<String> {
    if solved.overview.inexact {
        return Some(format!("{} is quick, but may miss the best plan.", solved.scenario.algorithm));
    }
    let percent = (picture.plan.summary.price_of_fairness? - 1.0) * 100.0;
    Some(if percent == 0.0 {
        "This is the cheapest plan.".to_owned()
    } else if percent < 0.95 {
        "Under 1% more travel than the cheapest plan.".to_owned()
    } else {
        format!("{percent:.0}% more travel than the cheapest plan.")
    })
}
