//! The balanced plan, the one of least travel and the most even. Each previews under the pointer, and a click chooses.

use crate::app::model::edit::Edit;
use crate::app::panels::planning::changes::changes;
use crate::app::state::Snapshot;
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, cut_short, quiet, split_row, strong};
use crate::app::work::cards::Card;
use crate::draw::picture::Picture;
use crate::scenario::Objective;
use egui::{Frame, Margin, RichText, Sense, Stroke, Ui, UiBuilder, vec2};

const MOST_LISTED_MEMBERS: usize = 12;
const MEMBER_WIDTH: f32 = 86.0;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, chosen: &Picture, out: &mut Outbox) {
    let cards = &snapshot.cards.cards;
    ui.scope(|ui| {
        if snapshot.awaits_cards {
            ui.multiply_opacity(0.45);
        }
        for (index, card) in cards.iter().enumerate() {
            let is_chosen = is_chosen(snapshot, card, chosen);
            let area = ui.scope_builder(UiBuilder::new().id_salt(index).sense(Sense::click()), |ui| {
                let is_lit = snapshot.hover.card == Some(index);
                frame(ui, snapshot, is_chosen, is_lit).show(ui, |ui| content(ui, snapshot, card, is_chosen));
            });
            let area = area.response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui(|ui| {
                ui.set_max_width(260.0);
                ui.label(meaning(card.aims[0]));
                if !is_chosen {
                    quiet(ui, changes(&card.solved, &chosen.plan.summary.figures, &card.picture.plan.summary.figures));
                }
            });
            area.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, true, is_chosen, card.title()));
            if !is_chosen && (area.hovered() || area.has_focus()) {
                out.hover.card = Some(index);
            }
            out.on(area, Edit::Aim(card.aims[0]));
        }
    });
}

fn is_chosen(snapshot: &Snapshot<'_>, card: &Card, chosen: &Picture) -> bool {
    let scenario = snapshot.scenario;
    if scenario.max_envy.is_none()
        && snapshot.chosen_plan == 0
        && snapshot.cards.aimed_at(scenario.objective()).is_some()
    {
        return card.aims.contains(&scenario.objective());
    }
    card.has_the_trips_of(&chosen.plan)
}

fn meaning(aim: Objective) -> &'static str {
    match aim {
        Objective::Balanced => "Little travel in all, and a minute counts for more on a trip that is long already.",
        Objective::Total => "The least travel in all, however it is shared.",
        Objective::Longest => "The best for whoever is worst off.",
        Objective::Envy => "The smallest gap, even if everyone goes further for it.",
        Objective::Pareto => "The smallest gap of any plan that sends no one further than need be.",
    }
}

fn frame(ui: &Ui, snapshot: &Snapshot<'_>, is_chosen: bool, is_lit: bool) -> Frame {
    let accent = snapshot.palette.accent();
    let fill = if is_chosen { colour(accent.faded(0.08)) } else { ui.visuals().faint_bg_color };
    let rim = match (is_chosen, is_lit) {
        (true, _) => colour(accent),
        (false, true) => colour(accent.faded(0.5)),
        (false, false) => fill,
    };
    Frame::new().fill(fill).stroke(Stroke::new(1.5, rim)).corner_radius(8).inner_margin(Margin::symmetric(8, 5))
}

fn content(ui: &mut Ui, snapshot: &Snapshot<'_>, card: &Card, is_chosen: bool) {
    let figures = &card.picture.plan.summary.figures;
    ui.spacing_mut().item_spacing = vec2(3.0, 1.0);
    ui.spacing_mut().interact_size.y = 16.0;
    let title = if is_chosen { format!("✓ {}", card.title()) } else { card.title() };
    if card.aims.len() < 3 {
        split_row(
            ui,
            |ui| quiet(ui, format!("{} in all", figures.say(figures.total()))),
            |ui| cut_short(ui, strong(title)),
        );
    } else {
        cut_short(ui, strong(title));
    }
    ui.set_width(ui.available_width());
    cut_short(ui, RichText::new(card.solved.in_short(0)).small());
    let members: Vec<usize> = (0..figures.compared.len().min(MOST_LISTED_MEMBERS)).collect();
    // Amounts of under an hour are short enough for one more in a row.
    let width = if members.iter().all(|&member| figures.say_compared(member).len() <= 6) {
        MEMBER_WIDTH - 22.0
    } else {
        MEMBER_WIDTH
    };
    for row in members.chunks(((ui.available_width() / width) as usize).max(1)) {
        ui.horizontal(|ui| {
            for &member in row {
                ui.allocate_ui(vec2(width - 3.0, 16.0), |ui| {
                    ui.set_min_width(width - 3.0);
                    widgets::small_member_badge(ui, member, snapshot.palette);
                    ui.add(egui::Label::new(RichText::new(figures.say_compared(member)).small()).extend());
                });
            }
        });
    }
    if figures.compared.len() > members.len() {
        quiet(
            ui,
            format!(
                "and {} more, the longest {}",
                figures.compared.len() - members.len(),
                figures.say(figures.longest())
            ),
        );
    }
}
