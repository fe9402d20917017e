//! How an outing goes between its stops: in which order, by what, and how far at most.

use super::modes::{has_modes, mode_menu};
use crate::app::model::defaults::USUAL_SECONDS_TOGETHER;
use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, Row, amount};
use crate::draw::chart::round_step;
use crate::geometry::UnitKind;
use crate::scenario::{MOST_STOPS_IN_ANY_ORDER, Order};
use egui::{Checkbox, Ui};

const USUAL_METRES_TOGETHER: f64 = 1500.0;

fn moves_on(snapshot: &Snapshot<'_>) -> bool {
    snapshot.scenario.query.kind().moves_together() && snapshot.scenario.query.categories().len() > 1
}

pub fn order(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    if !moves_on(snapshot) {
        return;
    }
    let query = &snapshot.scenario.query;
    let mut any = query.order() == Order::Any;
    let choice = ui
        .add_enabled(query.categories().len() <= MOST_STOPS_IN_ANY_ORDER, Checkbox::new(&mut any, "In any order"))
        .on_disabled_hover_text(format!("For up to {MOST_STOPS_IN_ANY_ORDER} stops"));
    out.on(choice, Edit::Order(if any { Order::Any } else { Order::Given }));
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    if !moves_on(snapshot) {
        return;
    }
    if has_modes(snapshot)
        && let Some(mode) = snapshot.scenario.group_mode()
    {
        let mut row = Row::new(ui, "group's mode");
        row.left(|ui| ui.weak("Between the stops"));
        if let Some(mode) = row.right(|ui| mode_menu(ui, snapshot, "the group", mode)) {
            out.push(Edit::GroupMode(Some(mode)));
        }
    }
    let unit = snapshot.unit();
    let usual = match unit {
        UnitKind::Seconds => USUAL_SECONDS_TOGETHER,
        UnitKind::Metres => USUAL_METRES_TOGETHER,
        UnitKind::File => round_step(snapshot.dataset.map().frame.bounds.longer_side() / 4.0),
    };
    let most = snapshot.scenario.query.most_together();
    let mut changed = most;
    let mut is_limited = most.is_some();
    let hint = "All the way that the group goes together, with any wait for a place to open";
    let mut row = Row::new(ui, "way together");
    row.left(|ui| ui.checkbox(&mut is_limited, "Limit the way together, in all").on_hover_text(hint));
    row.right(|ui| {
        if let Some(most) = most {
            changed = amount(ui, "The longest way between the stops, in all", most, unit, usual / 40.0).or(changed);
        }
    });
    let changed = is_limited.then(|| changed.unwrap_or(usual));
    if changed != most {
        out.push(Edit::MostTogether(changed));
    }
}
