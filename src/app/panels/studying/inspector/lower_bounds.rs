//! A meetup's venues by ascending lower bound, with the line at which the search stops.

use super::algorithms::can_be_chosen;
use crate::app::state::{Action, CurrentStep, Snapshot};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, heading, quiet, still_plot};
use crate::draw::{Pen, Shape};
use crate::geometry::{UnitKind, xy};
use crate::planner::Solved;
use crate::scenario::Algorithm;
use crate::solve::trace::State;
use crate::support::text::listed;
use egui::Ui;
use egui_plot::{HLine, LineStyle, Points};

const MOST_DOTS: usize = 1500;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, current: CurrentStep<'_>, out: &mut Outbox) {
    let bounds = &current.trace.lower_bounds;
    let venues = solved.layers()[0];
    let unit = solved.overview.unit;
    let palette = snapshot.palette;
    if bounds.is_empty() {
        let pruners = [Algorithm::CircleFilter, Algorithm::LowerBound];
        let names: Vec<&str> =
            pruners.into_iter().filter(|&other| can_be_chosen(other, snapshot)).map(Algorithm::name).collect();
        let hint = if names.is_empty() {
            String::new()
        } else {
            format!(" To see pruning, choose {} below.", listed(&names, "or"))
        };
        quiet(ui, format!("This algorithm prunes no venue.{hint}"));
        return;
    }
    heading(ui, "Lower bounds", |ui| quiet(ui, "the longest direct way"));
    let groups = [
        (State::Unseen, palette.accent().faded(0.5), 1.6),
        (State::Pruned, palette.muted().faded(0.45), 1.6),
        (State::Examined, palette.ink(), 2.6),
    ];
    let plot = still_plot("lower bounds", 190.0, UnitKind::File, unit.kind).include_y(0.0).show_x(false).show_y(false);
    let shown = plot.x_axis_label(egui::RichText::new("venues, by their bound").small().weak()).show(ui, |plot| {
        for (state, fill, radius) in groups {
            let own = bounds.iter().zip(1..).filter(|&(&(_, venue), _)| {
                current.trace.state(venues.places[venue], current.step.serial) == Some(state)
            });
            let dots = own
                .step_by(if state == State::Examined { 1 } else { bounds.len().div_ceil(MOST_DOTS) })
                .map(|(&(bound, _), rank)| [f64::from(rank), unit.value(bound)]);
            plot.points(
                Points::new("", dots.collect::<Vec<_>>()).radius(radius).color(colour(fill)).allow_hover(false),
            );
        }
        if let Some(cutoff) = current.step.cutoff {
            let line = HLine::new("", unit.value(cutoff));
            plot.hline(line.color(colour(palette.warning())).style(LineStyle::dashed_dense()));
        }
        plot.pointer_coordinate()
    });
    let response = shown.response.accessible_name("Venues by lower bound");
    if response.hovered()
        && let Some(pointer) = shown.inner
        && let Some(index) = (pointer.x.round() as usize).checked_sub(1)
        && let Some(&(bound, venue)) = bounds.get(index)
    {
        out.hover.venue = Some(venue);
        out.on(
            response.on_hover_text_at_pointer(format!(
                "{}: at least {}",
                solved.label(&venues.visit(venue)),
                unit.say(bound)
            )),
            Action::AskWhyNot(venues.visit(venue)),
        );
    }
    ui.horizontal_wrapped(|ui| {
        widgets::legend_entry(ui, "examined", |centre| vec![Shape::Disc { centre, radius: 3.0, fill: palette.ink() }]);
        widgets::legend_entry(ui, "the search stops above this", |centre| {
            vec![Pen::new(1.5, palette.warning()).line(vec![centre - xy(6.0, 0.0), centre + xy(6.0, 0.0)])]
        });
    });
}
