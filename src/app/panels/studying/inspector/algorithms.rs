//! The choice of algorithm, and a sentence about each.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::Outbox;
use crate::scenario::{Algorithm, Query, QueryKind};
use egui::{Button, ComboBox, Ui};

pub fn about(algorithm: Algorithm, kind: QueryKind) -> &'static str {
    match algorithm {
        Algorithm::Auto => "fairtrip's own: exact, for every objective, and usually the quickest.",
        Algorithm::Exhaustive => "Singhal and Banerjee: tries every combination of one place per stop.",
        Algorithm::Gnn => "Singhal and Banerjee: hops to the nearest place each time. Inexact, and blind to envy.",
        Algorithm::FourPartite => {
            "Solanki and others: fills a matrix of every first and last stop, and chooses from it."
        }
        Algorithm::Ellipse if kind == QueryKind::Outing => {
            "Takes in places outwards, until it reaches the ellipse that the best feasible total allows."
        }
        Algorithm::Ellipse => {
            "Jahan and others: retrieves places outwards, until the known circle covers each member's ellipse."
        }
        Algorithm::Independent => "Jahan and others' baseline: one search for each member and subset of the errands.",
        Algorithm::EveryVenue => "Chen and others' baseline: one sequenced route for each member and venue.",
        Algorithm::CircleFilter => {
            "Chen and others: a venue outside any member's circle cannot win, and the circles shrink."
        }
        Algorithm::LowerBound => {
            "Chen and others: examines venues by ascending lower bound, until the bound passes the best."
        }
        Algorithm::Approximate => "Chen and others: stops early and cuts corners, within a known factor of the best.",
    }
}

/// Why an algorithm cannot be chosen, if it cannot.
fn refusal(algorithm: Algorithm, snapshot: &Snapshot<'_>) -> Option<String> {
    if algorithm.only_objective().is_some() && snapshot.scenario.uses_transit() {
        Some("It needs fixed costs, and timetables have none.".into())
    } else if algorithm == Algorithm::Ellipse && !snapshot.dataset.map().frame.has_coordinates() {
        Some("It needs coordinates, and this network has none.".into())
    } else {
        snapshot.scenario.key_refused_by(algorithm).map(|key| format!("It knows nothing of {}.", key.in_words))
    }
}

pub fn picker(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let kind = snapshot.scenario.query.kind();
    ui.weak("Algorithm");
    let picker =
        ComboBox::from_id_salt("algorithm").selected_text(scenario.algorithm.name()).width(116.0).show_ui(ui, |ui| {
            for &algorithm in kind.algorithms() {
                let refusal = refusal(algorithm, snapshot);
                let option = ui.add_enabled(
                    refusal.is_none(),
                    Button::selectable(algorithm == scenario.algorithm, algorithm.name()),
                );
                out.on(
                    option.on_hover_text(about(algorithm, kind)).on_disabled_hover_text(refusal.unwrap_or_default()),
                    Edit::Algorithm(algorithm),
                );
            }
        });
    picker.response.accessible_name("Choose the algorithm");
    if let (Algorithm::Approximate, Query::Meetup { lambda, mu, .. }) = (scenario.algorithm, &scenario.query) {
        let before = (lambda.unwrap_or(scenario.theta().min(3.0)), mu.unwrap_or(0.5));
        let (mut lambda, mut mu) = before;
        for (value, range, prefix, name) in [
            (&mut lambda, 1.0..=scenario.theta(), "λ ", "Lambda: how early to stop"),
            (&mut mu, 0.0..=1.0, "μ ", "Mu: the share of optimal routes"),
        ] {
            ui.add(egui::DragValue::new(value).range(range).speed(0.01).max_decimals(2).prefix(prefix))
                .accessible_name(name)
                .on_hover_text(name);
        }
        if (lambda, mu) != before {
            out.push(Edit::Approximation { lambda, mu });
        }
    }
}
