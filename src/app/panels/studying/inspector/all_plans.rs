//! An outing's plans as a scatter of total against envy, and its path matrix. Both point at the map.

use crate::app::model::edit::Edit;
use crate::app::state::{Snapshot, ends_of};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, heading, quiet, still_plot, strong};
use crate::draw::Shape;
use crate::planner::Solved;
use crate::scenario::member_letter;
use crate::solve::trace::{Dot, Trace};
use crate::support::text::{clipped, count, grouped};
use egui::{RichText, Ui};
use egui_plot::{LineStyle, Points, VLine};

const SHOWN_PATHS: usize = 12;
const SHOWN_MEMBERS: usize = 8;

/// How a plan is shown in the scatter.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    TooUnequal,
    Feasible,
    ParetoOptimal,
}

/// Lights the pair on the map, and pins it on a click.
fn point_at(response: &egui::Response, solved: &Solved, dot: &Dot, out: &mut Outbox) {
    if !response.hovered() {
        return;
    }
    let Some(ends) = ends_of(solved, dot.slots) else { return };
    out.hover.pair = Some(dot.slots);
    let unit = solved.overview.unit;
    let words = format!(
        "{} → {}\n{} in all, gap {}. Click to pin them.",
        solved.label(&ends[0]),
        solved.label(&ends[1]),
        unit.say(dot.score.total),
        unit.say(dot.score.envy)
    );
    response.clone().on_hover_text_at_pointer(words);
    if response.clicked() {
        out.push(Edit::Pin(
            ends.map(|end| (end.layer.category.clone(), solved.places().get(end.place()).id.to_owned())).into(),
        ));
    }
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, trace: &Trace, out: &mut Outbox) {
    let unit = solved.overview.unit;
    let palette = snapshot.palette;
    let max_envy = solved.overview.max_envy;
    let sample = if trace.cloud.len() < trace.plan_count {
        format!("{} of ", grouped(trace.cloud.len() as u128))
    } else {
        String::new()
    };
    heading(ui, "All plans", |ui| quiet(ui, format!("{sample}{}", count(trace.plan_count, "pair"))));
    if trace.cloud.is_empty() {
        quiet(ui, "There are too many to plot.");
        return;
    }
    let place = |score: crate::solve::Score| [unit.value(score.envy), unit.value(score.total)];
    let feasible = if max_envy.is_some() { "feasible" } else { "other plans" };
    let groups = [
        (Group::TooUnequal, "too unequal", palette.muted().faded(0.3), 1.3),
        (Group::Feasible, feasible, palette.member(2).faded(0.55), 1.3),
        (Group::ParetoOptimal, "Pareto-optimal", palette.accent(), 1.8),
    ];
    let group_of = |dot: &Dot| {
        if dot.pareto_optimal {
            Group::ParetoOptimal
        } else if dot.score.meets(max_envy) {
            Group::Feasible
        } else {
            Group::TooUnequal
        }
    };
    let plot = still_plot("cloud", 200.0, unit.kind, unit.kind)
        .include_x(0.0)
        .x_axis_label(RichText::new("envy, against the total").small().weak())
        .show_x(false)
        .show_y(false);
    let shown = plot.show(ui, |plot| {
        for (group, _, fill, radius) in groups {
            let dots: Vec<_> =
                trace.cloud.iter().filter(|dot| group_of(dot) == group).map(|dot| place(dot.score)).collect();
            plot.points(Points::new("", dots).radius(radius).color(colour(fill)).allow_hover(false));
        }
        if let Some(most) = max_envy
            && trace.cloud.iter().any(|dot| dot.score.envy > most)
        {
            plot.vline(
                VLine::new("", unit.value(most)).color(colour(palette.warning())).style(LineStyle::dashed_dense()),
            );
        }
        plot.points(
            Points::new("", vec![place(solved.summary(0).score)])
                .radius(4.5)
                .color(colour(palette.ink()))
                .allow_hover(false),
        );
    });
    let response = shown.response.accessible_name("All plans, total against envy");
    if let Some(pointer) = response.hover_pos() {
        let on_screen = |dot: &Dot| shown.transform.position_from_point(&place(dot.score).into());
        if let Some(dot) = trace
            .cloud
            .iter()
            .min_by_key(|dot| on_screen(dot).distance_sq(pointer) as u32)
            .filter(|dot| on_screen(dot).distance(pointer) < 14.0)
        {
            ui.painter().circle_stroke(on_screen(dot), 5.0, (2.0, colour(palette.warning())));
            point_at(&response, solved, dot, out);
        }
    }
    ui.horizontal_wrapped(|ui| {
        for (group, meaning, fill, _) in groups {
            if group != Group::TooUnequal || max_envy.is_some() {
                widgets::legend_entry(ui, meaning, |centre| vec![Shape::Disc { centre, radius: 3.5, fill }]);
            }
        }
        widgets::legend_entry(ui, "the answer", |centre| {
            vec![Shape::Disc { centre, radius: 3.5, fill: palette.ink() }]
        });
    });
    matrix(ui, snapshot, solved, trace, out);
    super::dominance::show(ui, snapshot, solved, trace);
}

fn matrix(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, trace: &Trace, out: &mut Outbox) {
    let overview = &solved.overview;
    let small = |text: String| RichText::new(text).small();
    heading(ui, "Path matrix", |ui| quiet(ui, format!("the cheapest paths{}", overview.unit.bare_note())));
    egui::ScrollArea::horizontal().show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        egui::Grid::new("path matrix").striped(true).spacing([8.0, 3.0]).show(ui, |ui| {
            quiet(ui, "first → last");
            for member in 0..overview.members.len().min(SHOWN_MEMBERS) {
                ui.label(strong(member_letter(member)).size(11.5).color(colour(snapshot.palette.member(member))));
            }
            ui.end_row();
            for (dot, costs) in trace.matrix.iter().take(SHOWN_PATHS) {
                let names = ends_of(solved, dot.slots)
                    .map(|ends| ends.map(|end| clipped(&solved.label(&end), 17)).join("\n→ "))
                    .unwrap_or_default();
                let names = if dot.pareto_optimal {
                    small(names).color(colour(snapshot.palette.accent()))
                } else {
                    small(names)
                };
                point_at(&ui.add(egui::Label::new(names).sense(egui::Sense::click())), solved, dot, out);
                for &cost in costs.iter().take(SHOWN_MEMBERS) {
                    ui.label(small(overview.unit.bare(cost)));
                }
                ui.end_row();
            }
        });
    });
}
