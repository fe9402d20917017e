//! The timeline of a watched search: the step's caption, the player's buttons and its keys.

use crate::app::state::{Action, CurrentStep, SPEEDS, Seek, Snapshot};
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{Outbox, split_row};
use crate::draw::{Colour, Pen, Shape};
use crate::geometry::{Point, xy};
use crate::support::text::grouped;
use egui::{Button, ComboBox, Key, Slider, Ui, vec2};

#[derive(Clone, Copy)]
enum Icon {
    First,
    Back,
    Play,
    Pause,
    Forward,
    Last,
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, current: CurrentStep<'_>, out: &mut Outbox) {
    ui.allocate_ui(vec2(ui.available_width(), 22.0), |ui| {
        ui.set_min_height(22.0);
        ui.label(egui::RichText::new(&current.step.caption).size(14.0));
    });
    let mut speed = snapshot.timeline.speed();
    let on_the_right = |ui: &mut Ui| {
        let name = |speed: usize| format!("{} a second", SPEEDS[speed]);
        let picker = ComboBox::from_id_salt("speed").selected_text(name(speed)).width(116.0);
        picker.show_index(ui, &mut speed, SPEEDS.len(), name).accessible_name("Speed");
        step_count(ui, current);
    };
    split_row(ui, on_the_right, |ui| player(ui, snapshot, current, out));
    if speed != snapshot.timeline.speed() {
        out.push(Action::SetSpeed(speed));
    }
}

pub fn read_keys(snapshot: &Snapshot<'_>, pressed: impl Fn(Key) -> bool, out: &mut Outbox) {
    let Some(current) = snapshot.current_step else { return };
    let speed = snapshot.timeline.speed();
    let keys = [
        (Key::ArrowLeft, Action::Seek(current.previous())),
        (Key::ArrowRight, Action::Seek(current.next())),
        (Key::Home, Action::Seek(Seek::Step(0))),
        (Key::End, Action::Seek(Seek::Last)),
        (Key::B, Action::Seek(current.next_improvement().unwrap_or(Seek::Last))),
        (Key::Space, Action::PlayOrPause),
        (Key::CloseBracket, Action::SetSpeed(speed + 1)),
        (Key::OpenBracket, Action::SetSpeed(speed.saturating_sub(1))),
    ];
    for (key, action) in keys {
        if pressed(key) {
            out.push(action);
        }
    }
}

fn step_count(ui: &mut Ui, current: CurrentStep<'_>) {
    let thinned = current.trace.thinning();
    let words = format!(
        "step {} of {}{}",
        grouped(u128::from(current.step.serial) + 1),
        grouped(current.trace.recorded.into()),
        if thinned.is_some() { ", thinned" } else { "" }
    );
    let width = if thinned.is_some() { 190.0 } else { 124.0 };
    ui.add_sized([width, 20.0], egui::Label::new(egui::RichText::new(words).small().weak()))
        .on_hover_text(thinned.unwrap_or("Every step is kept.".into()));
}

fn player(ui: &mut Ui, snapshot: &Snapshot<'_>, current: CurrentStep<'_>, out: &mut Outbox) {
    let buttons = [
        ("First step", Icon::First, Action::Seek(Seek::Step(0))),
        ("Step back", Icon::Back, Action::Seek(current.previous())),
        if snapshot.timeline.is_playing() {
            ("Pause", Icon::Pause, Action::PlayOrPause)
        } else {
            ("Play", Icon::Play, Action::PlayOrPause)
        },
        ("Step forward", Icon::Forward, Action::Seek(current.next())),
        ("Last step", Icon::Last, Action::Seek(Seek::Last)),
    ];
    for (name, icon, action) in buttons {
        let button = ui.add(Button::new("").min_size(vec2(30.0, 24.0))).accessible_name(name).on_hover_text(name);
        paint(ui.painter(), icon.shapes(point(button.rect.center()), snapshot.palette.ink()));
        out.on(button, action);
    }
    let better = current.next_improvement();
    let button = ui.add_enabled(better.is_some(), Button::new("Next better plan")).on_hover_text("The key B");
    if let Some(better) = better {
        out.on(button, Action::Seek(better));
    }
    ui.spacing_mut().slider_width = ui.available_width();
    let mut index = current.index;
    let slider = Slider::new(&mut index, 0..=current.trace.steps.len() - 1).show_value(false).smart_aim(false);
    if ui.add(slider).accessible_name("Step").changed() {
        out.push(Action::Seek(Seek::Step(index)));
    }
}

impl Icon {
    fn shapes(self, centre: Point, fill: Colour) -> Vec<Shape> {
        let around = |corners: [Point; 3]| corners.map(|corner| centre + corner).to_vec();
        let bar = |x: f64, width: f64| Shape::Rectangle {
            centre: centre + xy(x, 0.0),
            size: xy(width, 10.0),
            rounding: 0.5,
            fill,
        };
        let arrow = |x: f64, ahead: f64| Shape::Area {
            rings: vec![around([xy(x + ahead, 0.0), xy(x - ahead, 1.25 * ahead), xy(x - ahead, -1.25 * ahead)])],
            fill,
        };
        let chevron =
            |ahead: f64| Pen::new(1.8, fill).line(around([xy(-ahead, -4.5), xy(ahead, 0.0), xy(-ahead, 4.5)]));
        match self {
            Self::First => vec![bar(-4.0, 2.0), arrow(1.0, -4.0)],
            Self::Back => vec![chevron(-2.3)],
            Self::Play => vec![arrow(1.0, 5.0)],
            Self::Pause => vec![bar(-2.5, 3.0), bar(2.5, 3.0)],
            Self::Forward => vec![chevron(2.3)],
            Self::Last => vec![bar(4.0, 2.0), arrow(-1.0, 4.0)],
        }
    }
}
