//! The UI thread's work per frame while panning, zooming and dragging, at 60 frames a second.
//!
//! `cargo bench --features bench --bench window -- [--field] SCENARIO...`; the first member must have coordinates.
//! With `--field` the fairness field is shown, and the time that it takes to follow a drag or a pan is measured too.

use egui::{Event, Modifiers, PointerButton, Pos2, pos2, vec2};
use fairtrip::bench::Window;
use std::time::Duration;

const FRAMES: usize = 600;
const FRAME_TIME: Duration = Duration::from_micros(16_667);

/// The events of each frame.
type Gesture<'a> = &'a dyn Fn(usize) -> Vec<Event>;

fn button(pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers: Modifiers::NONE }
}

/// Presses at `from`, goes round a loop of `radius` twice, and lets go where it began.
fn circling(from: Pos2, radius: f32, frame: usize) -> Vec<Event> {
    let angle = 2.0 * std::f32::consts::TAU * frame as f32 / (FRAMES - 20) as f32;
    match frame {
        0 => vec![Event::PointerMoved(from)],
        1 => vec![button(from, true)],
        _ if frame + 1 == FRAMES => vec![button(from, false)],
        _ if frame + 20 >= FRAMES => vec![Event::PointerMoved(from)],
        _ => vec![Event::PointerMoved(from + vec2(angle.sin(), 1.0 - angle.cos()) * radius)],
    }
}

fn wheeling(frame: usize) -> Vec<Event> {
    let turn = if (frame / 150).is_multiple_of(2) { 4.0 } else { -4.0 };
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, turn),
        modifiers: Modifiers::NONE,
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
    };
    vec![Event::PointerMoved(pos2(950.0, 540.0)), wheel]
}

/// Pans by a third of the view at a time, out and back, and times each until the new ground is shaded.
fn long_pans(window: &mut Window) -> Vec<Duration> {
    let from = pos2(950.0, 70.0);
    let pan = |step: usize| {
        let to = from + vec2(if step % 8 < 4 { 400.0 } else { -400.0 }, 0.0);
        window.frame(vec![Event::PointerMoved(from)]);
        window.frame(vec![button(from, true)]);
        let time = window.frame(vec![Event::PointerMoved(to)]) + window.catch_up(Vec::new());
        // A map that is let go while it moves glides on.
        std::thread::sleep(Duration::from_millis(200));
        window.frame(Vec::new());
        window.catch_up(vec![button(to, false)]);
        time
    };
    (0..24).map(pan).collect()
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort_unstable();
    let [median, high] = [times.len() / 2, times.len() * 99 / 100].map(|rank| times[rank].as_secs_f64() * 1e3);
    println!("{what}: median {median:.1} ms, 99th percentile {high:.1} ms");
}

fn main() -> Result<(), &'static str> {
    for scenario in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let mut window = Window::open(scenario.clone().into());
        let has_a_field = std::env::args().any(|argument| argument == "--field");
        if has_a_field {
            window.show_the_field();
        }
        let marker = window.first_marker().ok_or("the scenario has no answer, or its first member no coordinates")?;
        if has_a_field {
            let follow = |frame: usize| {
                let before = window.first_marker();
                let time = window.catch_up(circling(marker, 12.0, frame));
                (window.first_marker() != before).then_some(time)
            };
            let times: Vec<Duration> = (0..FRAMES).filter_map(follow).collect();
            if times.len() < FRAMES / 2 {
                return Err("the marker did not follow the pointer");
            }
            report(&format!("{scenario}, from a drag to its field"), times);
            report(&format!("{scenario}, from a pan to its field"), long_pans(&mut window));
        }
        let gestures: [(&str, Gesture<'_>); 3] = [
            ("dragging", &|frame| circling(marker, 12.0, frame)),
            ("panning", &|frame| circling(pos2(700.0, 70.0), 250.0, frame)),
            ("zooming", &wheeling),
        ];
        for (name, events) in gestures {
            let timed = |frame: usize| {
                let work = window.frame(events(frame));
                std::thread::sleep(FRAME_TIME.saturating_sub(work));
                work
            };
            report(&format!("{scenario}, {name}"), (0..FRAMES).map(timed).collect());
        }
    }
    Ok(())
}
