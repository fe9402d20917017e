//! The left panel: what is asked.

mod allowances;
mod categories;
mod category_picker;
mod clock;
mod fairness;
mod members;
mod modes;
mod own_errands;
mod together;
mod who_may;

use crate::app::model::edit::Edit;
use crate::app::state::{Action, CityAction, Placing, Purpose, Snapshot};
use crate::app::widgets::{self, Outbox, cut_short, heading, quiet, split_row, symbol};
use crate::app::work::opening::Request;
use crate::geometry::Point;
use crate::map::timetable::ended_on;
use crate::platform::environment;
use crate::scenario::{MapFiles, Metric, QueryKind, Scatter};
use crate::support::paths::short_name;
use egui::Ui;
use std::path::Path;

/// What the panel keeps between frames.
#[derive(Default)]
pub struct QuestionPanel {
    members: members::MemberList,
}

impl QuestionPanel {
    pub fn ask_for_a_member(&mut self) {
        self.members.ask_for_a_member();
    }

    /// `near` is the middle of the view, in map coordinates.
    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot<'_>, near: Point, out: &mut Outbox) {
        kind_of_query(ui, snapshot, out);
        self.members.show(ui, snapshot, near, out);
        if snapshot.dataset.map().is_a_plane() {
            places_on_the_plane(ui, snapshot, out);
        }
        categories::show(ui, snapshot, out);
        clock::show(ui, snapshot, out);
        let is_studying = snapshot.is_studying();
        if is_studying {
            fairness::show(ui, snapshot, out);
        }
        ui.add_space(8.0);
        widgets::fold(ui, ("options", is_studying), "More options", is_studying, |ui| {
            together::show(ui, snapshot, out);
            if !is_studying {
                fairness::show(ui, snapshot, out);
            }
            allowances::show(ui, snapshot, out);
            metric(ui, snapshot, out);
            files(ui, snapshot, out);
        });
    }
}

fn kind_of_query(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let kinds = [
        (QueryKind::Outing, "Outing", "Everyone visits the same places, together (group trip planning)"),
        (QueryKind::Errands, "Errands", "Each errand is done by one member, on their way (group trip scheduling)"),
        (
            QueryKind::Meetup,
            "Meetup",
            "Everyone does their own errands, then all meet (optimal sequenced routes for a group)",
        ),
    ];
    if let Some(kind) = widgets::tabs(ui, snapshot.scenario.query.kind(), &kinds) {
        out.push(Edit::Kind(kind));
    }
}

fn places_on_the_plane(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    heading(ui, "Places", |ui| quiet(ui, "choose a kind, then click on the plane"));
    ui.horizontal(|ui| {
        for category in ["cafe", "bank", "shop", "park", "bar"] {
            let is_on = snapshot.map.placing == Some(Placing::Places(category));
            let button = ui.add(egui::Button::new(format!("+ {category}")).selected(is_on));
            out.on(button, Action::Place((!is_on).then_some(Placing::Places(category))));
        }
    });
}

fn metric(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let map = snapshot.dataset.map();
    let mut metrics = vec![(Metric::Distance, "Distance", "Along the streets")];
    if map.has_streets() {
        metrics.push((Metric::Time, "Time", "At each mode's speed"));
    }
    if map.frame.has_coordinates() && (snapshot.is_studying() || snapshot.scenario.metric == Metric::Straight) {
        metrics.push((Metric::Straight, "Straight", "As the crow flies, with no roads"));
    }
    if metrics.len() > 1 && !map.is_a_plane() && !snapshot.scenario.uses_transit() {
        heading(ui, "Measure by", |_| {});
        if let Some(metric) = widgets::tabs(ui, snapshot.scenario.metric, &metrics) {
            out.push(Edit::Metric(metric));
        }
    }
}

fn files(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let files = &snapshot.scenario.map;
    heading(ui, "Lists and timetables", |ui| {
        out.on(
            ui.button("Add…").on_hover_text("A GTFS feed, or a list of places or members"),
            Action::AskForPath(Purpose::Open),
        )
    });
    let feeds = files.timetables.iter().map(|path| {
        let of_this_file = snapshot.dataset.feeds.iter().filter(|feed| feed.file == *path);
        (path, of_this_file.map(|feed| feed.name.as_str()).collect::<Vec<_>>().join(", "))
    });
    for (path, name) in files.places.iter().map(|path| (path, short_name(path).replace("builtin:", ""))).chain(feeds) {
        let mut without = files.clone();
        without.places.retain(|other| other != path);
        without.timetables.retain(|other| other != path);
        let remove =
            |ui: &mut Ui| out.on(symbol(ui, "×", &format!("Remove {name}")), Action::Open(Request::Layers(without)));
        split_row(ui, remove, |ui| cut_short(ui, &name));
        if_expired(ui, snapshot, path, out);
    }
    if let Some(scatter) = &files.scatter {
        let again = MapFiles {
            scatter: Some(Scatter { seed: scatter.seed.wrapping_add(1), ..scatter.clone() }),
            ..files.clone()
        };
        split_row(
            ui,
            |ui| out.on(ui.button("Scatter again"), Action::Open(Request::Layers(again))),
            |ui| cut_short(ui, format!("Invented places, seed {}", scatter.seed)),
        );
    } else if files.places.is_empty() && files.timetables.is_empty() {
        let how = if environment::can_drop_files() { "Files can be dropped on the window." } else { "Use File, Open." };
        quiet(ui, format!("Add a timetable (GTFS) to ride, or a spreadsheet of your own places. {how}"));
    }
}

fn if_expired(ui: &mut Ui, snapshot: &Snapshot<'_>, path: &Path, out: &mut Outbox) {
    let feeds = snapshot.dataset.feeds.iter().filter(|feed| feed.file == path);
    let Some(last_day) = ended_on(feeds.map(|feed| &**feed)) else { return };
    let refresh = |ui: &mut Ui| {
        if snapshot.downloaded.iter().any(|downloaded| downloaded == path) {
            out.on(ui.button("Refresh"), CityAction::Refresh(path.to_owned()));
        } else {
            out.on(ui.button("Get a newer one…"), CityAction::Begin);
        }
    };
    split_row(ui, refresh, |ui| quiet(ui, format!("It ended on {}.", last_day.strftime("%-d %b %Y"))));
}
