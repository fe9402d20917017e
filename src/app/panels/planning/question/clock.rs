//! The date and the times of a plan, and its stays.

use crate::app::model::defaults::usual_end;
use crate::app::model::edit::Edit;
use crate::app::state::Snapshot;
use crate::app::widgets::{Outbox, heading, minutes, quiet, split_row, strong, symbol, symbol_if, typed};
use crate::scenario::{Clock, QueryKind, parse_date, parse_time, time_text};
use crate::support::text::fold;
use egui::{Button, ComboBox, Popup, RichText, Slider, Ui, vec2};
use jiff::civil::{Date, Time};
use jiff::{SignedDuration, ToSpan};

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, out: &mut Outbox) {
    let Some(clock) = snapshot.scenario.running_clock() else {
        if snapshot.dataset.map().has_streets() {
            let hint = "Measure by time, with a date, stays and opening hours";
            heading(ui, "When", |ui| out.on(ui.button("Set a time").on_hover_text(hint), Edit::AddClock));
        }
        return;
    };
    let mut changed = clock.clone();
    heading(ui, "When", |ui| {
        let button = ui.button(clock.date.strftime("%a %-d %b %Y").to_string()).accessible_name("Choose the date");
        let popup = Popup::from_toggle_button_response(&button)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .accessible_name("Calendar");
        popup.show(|ui| {
            if let Some(date) = calendar(ui, snapshot, clock.date, button.clicked()) {
                changed.date = date;
                changed.borrow_rides |= snapshot.scenario.uses_transit();
                button.request_focus();
                ui.close();
            }
        });
    });
    times(ui, snapshot, &mut changed, out);
    if changed != *clock {
        out.push(Edit::Clock(changed));
    }
}

/// The box for how long a visit to a category takes.
pub fn stay(ui: &mut Ui, snapshot: &Snapshot<'_>, category: &str, out: &mut Outbox) {
    let Some(clock) = snapshot.scenario.running_clock() else { return };
    if let Some(minutes) = minutes(ui, &format!("The stay at {category}"), clock.minutes_at(category), 1440.0) {
        let mut changed = clock.clone();
        changed.stays.retain(|known, _| fold(known) != fold(category));
        changed.stays.insert(category.to_owned(), minutes);
        out.push(Edit::Clock(changed));
    }
}

fn times(ui: &mut Ui, snapshot: &Snapshot<'_>, clock: &mut Clock, out: &mut Outbox) {
    let scenario = snapshot.scenario;
    let mut start = clock.start;
    ui.horizontal(|ui| {
        match scenario.query.kind() {
            QueryKind::Outing => drop(ui.label("Meet at")),
            QueryKind::Errands => drop(ui.label("Leave at")),
            QueryKind::Meetup => meaning_of_the_start(ui, scenario.query.meets_at_start(), out),
        }
        start = typed(ui, "Start time", time_text(start), 54.0, parse_time).unwrap_or(start);
        match clock.end {
            _ if !scenario.query.kind().moves_together() => {}
            Some(end) => {
                ui.label("go home at");
                clock.end = typed(ui, "End time", time_text(end), 54.0, parse_time).or(clock.end);
                if !scenario.uses_transit() && symbol(ui, "×", "Go home after the last stay").clicked() {
                    clock.end = None;
                }
            }
            None => {
                if ui.add(Button::new(RichText::new("+ an end").small().weak()).frame_when_inactive(false)).clicked() {
                    clock.end = usual_end(scenario);
                }
            }
        }
    });
    clock.move_to(clock.date.to_datetime(start));
    // Only rides change by the minute.
    if !scenario.uses_transit() {
        return;
    }
    let mut minute = i64::from(start.hour()) * 60 + i64::from(start.minute());
    ui.spacing_mut().slider_width = ui.available_width();
    let slider = Slider::new(&mut minute, 0..=1439).show_value(false).smart_aim(false);
    if ui.add(slider).accessible_name("Time of day").changed() {
        start = Time::midnight().wrapping_add(SignedDuration::from_mins(minute));
    }
    clock.move_to(clock.date.to_datetime(start));
}

fn meaning_of_the_start(ui: &mut Ui, meet_at: bool, out: &mut Outbox) {
    let words = |meet_at: bool| if meet_at { "Meet at" } else { "All leave at" };
    let picker = ComboBox::from_id_salt("start").selected_text(words(meet_at)).width(104.0).show_ui(ui, |ui| {
        for choice in [true, false] {
            out.on(ui.add(Button::selectable(choice == meet_at, words(choice))), Edit::MeetAt(choice));
        }
    });
    picker.response.accessible_name("What the time is of");
}

/// A month. If someone rides, the days outside the timetable are faint.
fn calendar(ui: &mut Ui, snapshot: &Snapshot<'_>, chosen: Date, just_opened: bool) -> Option<Date> {
    let id = egui::Id::unique("month shown");
    let remembered = if just_opened { None } else { ui.data(|data| data.get_temp::<Date>(id)) };
    let mut month = remembered.unwrap_or(chosen).first_of_month();
    let service = if snapshot.scenario.uses_transit() { snapshot.dataset.service_dates() } else { None };

    ui.set_width(222.0);
    let title = month.strftime("%B %Y").to_string();
    let turn = |ui: &mut Ui| {
        for (arrow, name, months, possible) in
            [("›", "Next month", 1, month.year() < 2999), ("‹", "Previous month", -1, month.year() > 1900)]
        {
            if symbol_if(ui, possible, arrow, name).clicked() {
                month = month.saturating_add(months.months());
            }
        }
    };
    split_row(ui, turn, |ui| ui.label(strong(title)));
    ui.data_mut(|data| data.insert_temp(id, month));
    let mut picked = None;
    egui::Grid::new("days").spacing([2.0, 2.0]).min_col_width(30.0).show(ui, |ui| {
        for weekday in ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"] {
            quiet(ui, format!("  {weekday}"));
        }
        ui.end_row();
        for _ in 0..month.weekday().to_monday_zero_offset() {
            ui.label("");
        }
        for day in month.series(1.day()).take(month.days_in_month() as usize) {
            let runs = service.is_none() || snapshot.dataset.feeds.iter().any(|feed| feed.runs_on(day));
            let number = RichText::new(day.day().to_string());
            let button = Button::selectable(day == chosen, if runs { number } else { number.weak() });
            if ui.add(button.min_size(vec2(30.0, 24.0))).clicked() {
                picked = Some(day);
            }
            if day.weekday() == jiff::civil::Weekday::Sunday {
                ui.end_row();
            }
        }
    });
    if let Some((first, last)) = service {
        quiet(ui, format!("Service from {first} to {last}"));
    }
    picked.or(typed(ui, "Date", chosen.to_string(), 214.0, parse_date).filter(|&typed| typed != chosen))
}
