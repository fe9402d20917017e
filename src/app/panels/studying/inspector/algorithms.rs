//! The choice of algorithm.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::Outbox;
use crate::scenario::{Algorithm, Query};
use egui::{Button, ComboBox, Ui};

/// Those that can answer the open question as it stands.
pub fn rivals(snapshot: &Snapshot<'_>) -> Vec<Algorithm> {
    let fits = |algorithm: &Algorithm| algorithm.fit(snapshot.scenario, Some(snapshot.dataset.map())).is_ok();
    Algorithm::ALL.iter().copied().filter(fits).collect()
}

pub fn can_be_chosen(algorithm: Algorithm, snapshot: &Snapshot<'_>) -> bool {
    let entry = algorithm.entry(snapshot.scenario.query.kind());
    entry.is_some_and(|entry| entry.refusal(snapshot.scenario, snapshot.dataset.map()).is_none())
}

pub fn picker(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let kind = snapshot.scenario.query.kind();
    ui.weak("Algorithm");
    let picker =
        ComboBox::from_id_salt("algorithm").selected_text(scenario.algorithm.name()).width(116.0).show_ui(ui, |ui| {
            for (algorithm, entry) in kind.algorithms() {
                let refusal = entry.refusal(scenario, snapshot.dataset.map());
                let option = ui.add_enabled(
                    refusal.is_none(),
                    Button::selectable(algorithm == scenario.algorithm, algorithm.name()),
                );
                out.on(
                    option.on_hover_text(entry.about).on_disabled_hover_text(refusal.unwrap_or_default()),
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
