//! The choice of how a member, or the group, travels.

use crate::app::state::Snapshot;
use crate::scenario::{Metric, Mode};
use egui::{Button, RichText, Ui, vec2};

pub fn has_modes(snapshot: &Snapshot<'_>) -> bool {
    snapshot.dataset.map().has_streets() && snapshot.scenario.metric != Metric::Straight
}

/// Each with its icon, its name, and the verb for who travels so.
const MODES: [(Mode, &str, &str, &str); 4] = [
    (Mode::Walk, "🚶", "On foot", "walks"),
    (Mode::Bike, "🚲", "By bike", "cycles"),
    (Mode::Car, "🚗", "By car", "drives"),
    (Mode::Transit, "🚌", "By bus or train", "rides"),
];

/// The chosen mode's icon, which opens a menu of all. `who` goes before "walks" in their names.
pub fn mode_menu(ui: &mut Ui, snapshot: &Snapshot<'_>, who: &str, chosen: Mode) -> Option<Mode> {
    let (_, icon, words, _) = MODES.into_iter().find(|&(mode, ..)| mode == chosen)?;
    let button = ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 3.0;
        ui.add(Button::new((RichText::new(icon).size(16.0), egui::Atom::grow())).min_size(vec2(33.0, 23.0)))
    });
    let button = button.inner.accessible_name(format!("How {who} travels")).on_hover_text(words);
    let tip = button.rect.right_center() + vec2(-7.0, 2.5);
    let arrow = vec![tip, tip + vec2(-3.5, -4.5), tip + vec2(3.5, -4.5)];
    ui.painter().add(egui::Shape::convex_polygon(arrow, ui.visuals().weak_text_color(), egui::Stroke::NONE));
    let mut picked = None;
    egui::Popup::menu(&button).show(|ui| {
        for (mode, icon, words, verb) in MODES {
            let is_possible = mode != Mode::Transit || !snapshot.dataset.feeds.is_empty();
            let item = ui
                .add_enabled(is_possible, Button::selectable(mode == chosen, (RichText::new(icon).size(16.0), words)));
            let item = item
                .accessible_name(format!("{who} {verb}"))
                .on_disabled_hover_text("To ride, add a timetable under More options");
            if item.clicked() {
                picked = Some(mode);
            }
        }
    });
    picked
}
