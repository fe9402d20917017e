//! The least total against the allowed gap. A click sets the threshold, and so does the offer of its knee.

use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::paint::colour;
use crate::app::widgets::{Outbox, card, heading, primary, still_plot, strong};
use crate::draw::picture::Picture;
use crate::geometry::UnitKind;
use crate::planner::Solved;
use crate::solve::{ABSURD_EXTRA, knee};
use egui::Ui;
use egui_plot::{HoverPosition, Line, LineStyle, Points, VLine};

/// Where the answer is absurdly dear.
pub fn offer_the_knee(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, out: &mut Outbox) {
    let Some(price) = solved.summary(0).price_of_fairness.filter(|&price| price >= 1.0 + ABSURD_EXTRA) else {
        return;
    };
    let Some(extras) = snapshot.extras else { return };
    let Some((knee, cheapest)) = knee(&extras.stairs).zip(extras.stairs.last()) else { return };
    let unit = extras.unit;
    let percent = (knee.total.0 as f64 / cheapest.total.0.max(1) as f64 - 1.0) * 100.0;
    card(ui, snapshot.palette.warning(), |ui| {
        ui.label(strong("This much fairness takes a long way round"));
        let better = if knee == *cheapest {
            "No smaller gap is worth its extra travel.".to_owned()
        } else {
            format!("A good compromise takes {percent:.0}% more.")
        };
        ui.label(format!("It takes {:.0}% more travel than the least. {better}", (price - 1.0) * 100.0));
        out.on(
            primary(ui, &format!("Settle for a gap of {}", unit.kind.say_limit(unit.value(knee.envy)))),
            Edit::Stair(unit.value(knee.envy)),
        );
    });
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let Some(extras) = snapshot.extras.filter(|extras| extras.stairs.len() > 1) else { return };
    let unit = extras.unit;
    let stairs: Vec<[f64; 2]> =
        extras.stairs.iter().map(|stair| [unit.value(stair.envy), unit.value(stair.total)]).collect();
    let [widest, least] = stairs[stairs.len() - 1];
    let right = widest * 1.15;
    let edges = stairs.iter().skip(1).map(|[envy, _]| *envy).chain([right]);
    let outline: Vec<[f64; 2]> =
        stairs.iter().zip(edges).flat_map(|(&[envy, total], edge)| [[envy, total], [edge, total]]).collect();
    let stair_at = |gap: f64| stairs.iter().rev().find(|[envy, _]| *envy <= gap).copied();
    let gap_at = |hover: &HoverPosition<'_>| match hover {
        HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position } => position.x.max(0.0),
    };
    heading(ui, "Travel for each gap", |ui| {
        let Some(knee) = knee(&extras.stairs) else { return };
        let button = egui::Button::new(egui::RichText::new("○ good compromise").small()).frame_when_inactive(false);
        let button = ui.add(button).on_hover_text("Set the limit where the gap falls most for the least extra travel");
        out.on(button, Edit::Stair(unit.value(knee.envy)));
    });
    let plot = still_plot("staircase", 130.0, unit.kind, unit.kind)
        .include_x(0.0)
        .include_y(least)
        .x_axis_label(egui::RichText::new("gap allowed").small().weak());
    let plot = plot.label_formatter(|hover| {
        let cost =
            stair_at(gap_at(hover)).map_or("no plan".into(), |[_, total]| format!("{} in all", unit.kind.say(total)));
        Some(format!("Within a gap of {}: {cost}", unit.kind.say(gap_at(hover))))
    });
    let shown = plot.show(ui, |plot| {
        // One line for each tread and riser: the plot joins corners less than a pixel apart badly.
        for ends in outline.windows(2) {
            plot.line(
                Line::new("", ends.to_vec()).color(colour(snapshot.palette.accent())).width(2.0).allow_hover(false),
            );
        }
        if let Some(most) = snapshot.scenario.max_envy
            && most <= right
        {
            let limit = VLine::new("", most).color(colour(snapshot.palette.warning()));
            plot.vline(limit.style(LineStyle::dashed_dense()).allow_hover(false));
        }
        if let Some(knee) = knee(&extras.stairs) {
            let ring = Points::new("", vec![[unit.value(knee.envy), unit.value(knee.total)]]).radius(7.0).filled(false);
            plot.points(ring.color(colour(snapshot.palette.accent())).allow_hover(false));
        }
        let own = [picture.plan.summary.gap.into(), picture.plan.summary.score.total]
            .map(|cost| solved.overview.unit.value(cost));
        plot.points(Points::new("", vec![own]).radius(4.5).color(colour(snapshot.palette.ink())).allow_hover(false));
        plot.pointer_coordinate()
    });
    let response = shown
        .response
        .accessible_name("Least total against the allowed gap")
        .on_hover_cursor(egui::CursorIcon::PointingHand);
    if let Some(at) = shown.inner
        && (response.clicked() || response.dragged())
    {
        let step = if unit.kind == UnitKind::Seconds { 6.0 } else { crate::draw::chart::round_step(right / 200.0) };
        out.push(Edit::Threshold(Some((at.x.max(0.0) / step).ceil() * step)));
    }
}
