//! Each member's trip, line by line.

use crate::app::state::Snapshot;
use crate::app::widgets::{self, Outbox, cut_short, quiet, split_row, strong};
use crate::draw::picture::Picture;

use crate::planner::Solved;
use egui::{Label, RichText, Ui, vec2};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, picture: &Picture, out: &mut Outbox) {
    let figures = &picture.plan.summary.figures;
    if let Some(meeting) = solved.meeting(&picture.plan) {
        ui.label(meeting);
    }
    let stays = match (solved.overview.has_stays, solved.overview.stays_count) {
        (false, _) => "",
        (true, true) => ", with the time at errands",
        (true, false) => ", without the stays",
    };
    quiet(ui, format!("Each length is {}{stays}.", solved.overview.common_extent()));
    for (index, trip) in picture.plan.trips.iter().enumerate() {
        let tint = snapshot.palette.member(index).faded(if snapshot.hover.member == Some(index) { 1.0 } else { 0.55 });
        let area = widgets::card(ui, tint, |ui| {
            split_row(
                ui,
                |ui| ui.label(strong(figures.say(figures.trips[index]))),
                |ui| {
                    widgets::member_badge(ui, index, snapshot.palette);
                    cut_short(ui, strong(&solved.overview.members[index].heading));
                },
            );
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 0.0;
            for line in &trip.itinerary {
                ui.horizontal_top(|ui| {
                    let width = if solved.scenario.running_clock().is_some() { 38.0 } else { 20.0 };
                    ui.allocate_ui(vec2(width, 0.0), |ui| {
                        ui.set_min_width(width);
                        if let Some(time) = &line.time {
                            ui.label(time);
                        }
                    });
                    let text = if line.is_stop { strong(&line.text) } else { RichText::new(&line.text).weak() };
                    ui.add(Label::new(if line.aside.is_some() { text.small().italics() } else { text }).wrap());
                });
            }
            ui.min_rect()
        });
        if ui.rect_contains_pointer(area) {
            out.hover.member = Some(index);
        }
    }
}
