//! The right panel: the answer.

mod alternatives;
mod bars;
mod itineraries;
mod staircase;

use crate::app::model::edit::Edit;
use crate::app::state::{Snapshot, Tab};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, card, cut_short, fonts, quiet, strong};
use crate::draw::picture::Picture;
use crate::planner::Solved;
use crate::support::text::grouped;
use egui::{RichText, Ui};

/// With more stops than this, the itineraries list them instead.
const MOST_LISTED_STOPS: usize = 12;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, tab: Tab, chosen_plan: usize, out: &mut Outbox) {
    let Some(scene) = widgets::obstacles(ui, snapshot, out) else { return };
    let Some(picture) = snapshot.shown else { return };
    let solved = &scene.solved;
    if tab == Tab::Itineraries {
        return itineraries::show(ui, snapshot, solved, picture, out);
    }
    if let Some(extra) = solved.extra_envy_needed() {
        card(ui, snapshot.palette.warning(), |ui| {
            let unit = solved.problem.unit;
            let needed = solved.gap(solved.best());
            ui.label(strong("No plan is that equal"));
            ui.label(format!("The gap needs {} more. This is the most equal plan there is.", unit.kind.say(extra)));
            out.on(
                widgets::primary(ui, &format!("Allow a gap of {}", unit.say(needed))),
                Edit::Threshold(Some(unit.value(needed))),
            );
        });
    }
    staircase::offer_the_knee(ui, snapshot, solved, out);
    stops(ui, snapshot, solved, picture, out);
    if let Some(meeting) = solved.meeting(&picture.routes) {
        ui.label(meeting);
    }
    figures(ui, solved, picture);
    bars::show(ui, snapshot, solved, picture, out);
    staircase::show(ui, snapshot, solved, picture, out);
    alternatives::show(ui, snapshot, scene, chosen_plan, out);
    ui.add_space(6.0);
    for warning in solved.warnings.iter().take(8) {
        ui.label(RichText::new(warning).small().color(colour(snapshot.palette.warning())));
    }
}

fn stops(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    for stop in picture.stops.iter().filter(|stop| stop.member.is_none() || picture.stops.len() <= MOST_LISTED_STOPS) {
        let whose =
            stop.member.map(|member| format!("{} · ", crate::scenario::member_letter(member))).unwrap_or_default();
        let category =
            if stop.visit.layer.is_of_the_category(&stop.name) { "own place" } else { &stop.visit.layer.category };
        let kind = |ui: &mut Ui| quiet(ui, format!("{whose}{}", crate::support::text::clipped(category, 18)));
        let row = widgets::split_row(ui, kind, |ui| {
            widgets::badge(ui, &stop.mark, snapshot.palette.traveller(stop.member));
            cut_short(ui, strong(&stop.name));
        });
        let notes: Vec<String> = [
            solved.visit_begins(&stop.visit, &picture.routes).map(|time| format!("at {time}")),
            solved.has_unknown_hours(&stop.visit).then(|| "hours not known".to_owned()),
        ]
        .into_iter()
        .flatten()
        .collect();
        if !notes.is_empty() {
            ui.add_space(-6.0);
            ui.scope(|ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                ui.horizontal(|ui| {
                    ui.add_space(26.0);
                    quiet(ui, notes.join(" · "));
                });
            });
        }
        if ui.rect_contains_pointer(row.rect) {
            out.hover.member = stop.member;
        }
    }
}

fn figures(ui: &mut Ui, solved: &Solved, picture: &Picture) {
    let unit = solved.problem.unit;
    let plan = &picture.plan;
    let (longest, greatest, envy) = if solved.problem.compares_detours() {
        ("longest detour", "The most that the plan adds to a member's own way", "The longest detour minus the shortest")
    } else {
        ("longest trip", "The greatest of the members' costs", "The envy: the longest trip minus the shortest")
    };
    let figures = [
        (plan.score().total, "in all", "The total: the sum of the members' costs"),
        (solved.longest(plan), longest, greatest),
        (solved.gap(plan).into(), "gap", envy),
    ];
    let size = if figures.iter().any(|(value, ..)| unit.say(*value).len() > 8) { 14.5 } else { 17.0 };
    egui::Frame::new().fill(ui.visuals().faint_bg_color).corner_radius(8).inner_margin(8).show(ui, |ui| {
        ui.columns(figures.len(), |columns| {
            for (ui, (value, name, term)) in columns.iter_mut().zip(figures) {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.vertical_centered(|ui| {
                    let value = unit.say(value);
                    ui.add(egui::Label::new(RichText::new(&value).font(fonts::bold(size))).extend())
                        .on_hover_text(term);
                    quiet(ui, name);
                });
            }
        });
    });
    if let Some(price) = price_in_words(solved, picture) {
        ui.label(price).on_hover_text("The price of fairness: this total over the least of any plan");
    }
    if let Some(count) = solved.outcome.feasible_combinations.filter(|&count| count > 0) {
        quiet(ui, format!("Combinations of places within the limit: {}", grouped(count)));
    }
}

fn price_in_words(solved: &Solved, picture: &Picture) -> Option<String> {
    if solved.outcome.inexact {
        return Some(format!("{} is quick, but may miss the best plan.", solved.scenario.algorithm));
    }
    let percent = (solved.price_of_fairness(&picture.plan)? - 1.0) * 100.0;
    Some(if percent == 0.0 {
        "This is the cheapest plan.".to_owned()
    } else if percent < 0.95 {
        "Under 1% more travel than the cheapest plan.".to_owned()
    } else {
        format!("{percent:.0}% more travel than the cheapest plan.")
    })
}
