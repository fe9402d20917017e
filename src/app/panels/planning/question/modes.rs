//! The choice of how a member, or the group, travels.

use crate::app::state::Snapshot;
use crate::scenario::{Metric, Mode};
use egui::{Button, RichText, Ui, vec2};

pub fn has_modes(snapshot: &Snapshot<'_>) -> bool {
    snapshot.dataset.map().has_streets() && snapshot.scenario.metric != Metric::Straight
}

/// One icon for each, of which the chosen one is lit. `who` goes before "walks" in their names.
pub fn mode_buttons(ui: &mut Ui, snapshot: &Snapshot<'_>, who: &str, chosen: Mode) -> Option<Mode> {
    let modes = [
        (Mode::Walk, "🚶", "walks"),
        (Mode::Bike, "🚲", "cycles"),
        (Mode::Car, "🚗", "drives"),
        (Mode::Transit, "🚌", "rides"),
    ];
    let mut picked = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for (mode, icon, verb) in modes {
            let icon = RichText::new(icon).size(16.0);
            let button = Button::selectable(mode == chosen, if mode == chosen { icon } else { icon.weak() });
            let is_possible = mode != Mode::Transit || !snapshot.dataset.feeds.is_empty();
            let name = format!("{who} {verb}");
            let button = ui.add_enabled(is_possible, button.min_size(vec2(21.0, 22.0))).accessible_name(&name);
            if button.on_hover_text(name).on_disabled_hover_text("To ride, add a timetable below").clicked() {
                picked = Some(mode);
            }
        }
    });
    picked
}
