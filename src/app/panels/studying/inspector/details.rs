//! The right panel while a search is watched: the line that the algorithm is at, and what it holds.

use super::{all_plans, four_partite, lower_bounds, tables};
use crate::app::state::{CurrentStep, Snapshot};
use crate::app::widgets::paint::colour;
use crate::app::widgets::{self, Outbox, heading, quiet, split_row};
use crate::draw::search;
use crate::planner::Solved;
use crate::scenario::{Algorithm, QueryKind};
use crate::solve::trace::{Role, State};
use crate::support::text::{count, grouped};
use egui::{Frame, Margin, RichText, Ui};

const MOST_EXPLAINED_REGIONS: usize = 6;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let Some(scene) = widgets::obstacles(ui, snapshot, out) else { return };
    let Some(current) = snapshot.current_step else { return };
    let solved = &scene.solved;
    quiet(ui, solved.algorithm.about);
    pseudocode(ui, snapshot, solved, current);
    fates(ui, snapshot, current);
    if solved.scenario.algorithm == Algorithm::FourPartite {
        four_partite::show(ui, snapshot, solved, current);
    }
    if solved.kind().shares_out() {
        // They change with every step, so they stay in view.
        tables::show(ui, snapshot, solved, current);
    }
    regions(ui, snapshot, solved, current, out);
    match solved.kind() {
        QueryKind::Outing => all_plans::show(ui, snapshot, solved, current.trace, out),
        QueryKind::Errands => {}
        QueryKind::Meetup => lower_bounds::show(ui, snapshot, solved, current, out),
    }
    work(ui, solved);
}

fn pseudocode(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, current: CurrentStep<'_>) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for &(line, text) in solved.listing() {
            let is_lit = line == current.step.line;
            let margin = Margin { left: if text.starts_with(' ') { 18 } else { 4 }, right: 2, top: 1, bottom: 2 };
            let fill = colour(snapshot.palette.highlight().faded(if is_lit { 1.0 } else { 0.0 }));
            Frame::new().fill(fill).corner_radius(4).inner_margin(margin).show(ui, |ui| {
                ui.set_width(ui.available_width());
                let label = ui.label(RichText::new(text.trim()).size(12.0));
                if is_lit {
                    label.widget_info(|| {
                        egui::WidgetInfo::labeled(egui::Role::Label, true, format!("Now: {}", text.trim()))
                    });
                }
            });
        }
    });
}

fn fates(ui: &mut Ui, snapshot: &Snapshot<'_>, current: CurrentStep<'_>) {
    let tally = current.step.tally;
    let title = count(current.trace.candidates.len(), current.trace.noun);
    heading(ui, &title, |ui| quiet(ui, "click one to ask why not"));
    ui.horizontal_wrapped(|ui| {
        for (state, number, meaning) in [
            (State::Unseen, tally.unseen, "not seen"),
            (State::Examined, tally.examined, "examined"),
            (State::Pruned, tally.pruned, "ruled out"),
        ] {
            widgets::legend_entry(ui, &format!("{} {meaning}", grouped(number as u128)), |centre| {
                search::dot(Some(state), centre, 2.6, snapshot.palette.category(0), snapshot.palette)
            });
        }
    });
}

/// What the lines on the map mean, and why each region has its size.
fn regions(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, current: CurrentStep<'_>, out: &mut Outbox) {
    let regions = &current.step.regions;
    let shows_boxes = snapshot.overlays.boxes && !current.trace.boxes.is_empty();
    if regions.is_empty() && !shows_boxes {
        return;
    }
    let title = widgets::strong("Why these regions");
    egui::CollapsingHeader::new(title).default_open(true).show_unindented(ui, |ui| {
        let streets = snapshot.true_regions();
        let mut said = Vec::new();
        for region in regions.iter().filter(|region| region.role == Role::Search).take(MOST_EXPLAINED_REGIONS) {
            let Some(words) = solved.explain_region(region, current.step.best) else { continue };
            if said.contains(&words) {
                continue;
            }
            said.push(words.clone());
            let owner = if solved.kind().has_a_venue() { None } else { region.member };
            let ink = snapshot.palette.traveller(owner);
            let label = ui.label(RichText::new(words).small().color(colour(ink.towards(snapshot.palette.ink(), 0.35))));
            if label.hovered() {
                out.hover.member = owner;
            }
            if let Some(slack) = streets.and_then(|streets| streets.slack_of(region)) {
                label
                    .on_hover_text(format!("{:.0}% of the junctions in this outline are out of reach.", slack * 100.0));
            }
        }
        let notes = [
            (
                solved.overview.regions_hold_the_first_stop_only,
                "With timetables between the stops, it holds the first only.",
            ),
            (regions.iter().any(|region| region.role == Role::Known), "Long dashes: every place within is known."),
            (!current.trace.earlier_regions(current.index).is_empty(), "Short dashes: a region before it last shrank."),
            (
                shows_boxes,
                "A box is a node of the R*-tree, which groups places that lie close. It is opened only when the \
                 search comes to its edge; the red ones open now.",
            ),
        ];
        let notes = notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned());
        let notes: Vec<String> = streets.and_then(|streets| streets.in_words()).into_iter().chain(notes).collect();
        if !notes.is_empty() {
            quiet(ui, notes.join(" "));
        }
    });
}

fn work(ui: &mut Ui, solved: &Solved) {
    heading(ui, "Work in all", |_| {});
    let work = solved.overview.work;
    let counts = [
        ("Retrievals from the tree", work.places_retrieved),
        ("Tree nodes read", work.tree_nodes_read),
        ("Routes computed", work.routes_computed),
    ];
    let counts = counts.into_iter().filter(|&(_, count)| count > 0).map(|(name, count)| (name, grouped(count.into())));
    ui.spacing_mut().interact_size.y = 0.0;
    let rate = format!("{:.1}%", work.pruning_rate() * 100.0);
    for (name, value) in counts.chain([("Examined", solved.examined_in_words()), ("Pruning rate", rate)]) {
        split_row(ui, |ui| ui.label(value), |ui| ui.weak(name));
    }
}
