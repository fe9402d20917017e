//! What a timed plan allows for: opening hours, parking, and the walk to a ride.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, cut_short, heading, minutes, split_row};
use crate::scenario::{HoursRule, Metric, Mode};
use egui::{ComboBox, RichText, Ui};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let mut modes = scenario.members().iter().map(|member| member.mode).chain(scenario.group_mode());
    let parks = scenario.metric == Metric::Time && modes.any(|mode| mode == Mode::Car);
    if parks || scenario.running_clock().is_some() {
        heading(ui, "Allow for", |_| {});
    }
    if let Some(clock) = scenario.running_clock() {
        let mut changed = clock.clone();
        split_row(ui, |ui| hours_rule(ui, &mut changed.opening_hours), |ui| ui.weak("Opening hours"));
        if scenario.uses_transit() {
            let words = "Longest walk to or from a ride";
            let number = |ui: &mut Ui| {
                changed.max_walk_minutes =
                    minutes(ui, words, clock.max_walk_minutes, 120.0).unwrap_or(clock.max_walk_minutes);
            };
            split_row(ui, number, |ui| cut_short(ui, RichText::new(words).weak()));
        }
        if scenario.query.kind().moves_together() && clock.end.is_some() {
            ui.checkbox(&mut changed.whole_stays, "Leave time for the whole last stay");
        }
        if !scenario.query.kind().moves_together() {
            ui.checkbox(&mut changed.stays_count, "Count the time spent at errands");
        }
        if changed != *clock {
            out.push(Edit::Clock(changed));
        }
    }
    if parks {
        let number = |ui: &mut Ui| {
            if let Some(minutes) = minutes(ui, "Minutes to park", scenario.parking_minutes, 1440.0) {
                out.push(Edit::Parking(minutes));
            }
        };
        split_row(ui, number, |ui| ui.weak("Time to park a car"));
    }
}

fn hours_rule(ui: &mut Ui, chosen: &mut HoursRule) {
    let words = |rule: HoursRule| match rule {
        HoursRule::Respect => {
            ("Skip what is closed", "A place whose hours are not known counts as open, and is marked")
        }
        HoursRule::Known => ("Only if known to be open", "Places whose hours are not known are left out too"),
        HoursRule::Ignore => ("Ignore them", "Every place counts as open"),
    };
    let picker = ComboBox::from_id_salt("hours").selected_text(words(*chosen).0).width(190.0).show_ui(ui, |ui| {
        for rule in [HoursRule::Respect, HoursRule::Known, HoursRule::Ignore] {
            let (name, hint) = words(rule);
            ui.selectable_value(chosen, rule, name).on_hover_text(hint);
        }
    });
    picker.response.accessible_name("Opening hours");
}
