//! The card that heads the right panel while there is no fresh answer.

use super::controls::{card, primary, strong};
use super::outbox::Outbox;
use crate::app::model::edit::Edit;
use crate::app::state::{Action, Snapshot};
use crate::app::work::solver;
use crate::map::kinds::plain_name;
use crate::support::text::clipped;
use crate::support::{ErrorKind, Remedy};
use egui::{RichText, Ui};

/// Says what stands in the way of an answer. Returns the last one, which is dimmed if it is stale.
pub fn obstacles<'a>(ui: &mut Ui, snapshot: &Snapshot<'a>, out: &mut Outbox) -> Option<&'a solver::Scene> {
    if let Some(progress) = snapshot.progress
        && !snapshot.is_studying()
        && super::controls::progress(ui, progress)
    {
        out.push(Action::CancelSolving);
    }
    if !solver::is_complete(snapshot.scenario) {
        card(ui, snapshot.palette.accent(), |ui| {
            ui.label(strong("Two steps to a plan"));
            let steps = [
                (!snapshot.scenario.members().is_empty(), "Type where each member starts, or click the map."),
                (!snapshot.scenario.query.categories().is_empty(), "Choose the kinds of place to go to, on the left."),
            ];
            for (number, (done, step)) in (1..).zip(steps) {
                ui.label(if done {
                    RichText::new(format!("✓ {step}")).weak()
                } else {
                    RichText::new(format!("{number}. {step}"))
                });
            }
        });
    } else if let Some(error) = snapshot.error {
        card(ui, snapshot.palette.warning(), |ui| {
            ui.label(error.headline());
            for (index, remedy) in error.remedies().iter().enumerate() {
                let words = in_words(remedy, snapshot);
                out.on(if index == 0 { primary(ui, &words) } else { ui.button(words) }, Edit::Remedy(remedy.clone()));
            }
            match error.kind() {
                ErrorKind::Cancelled | ErrorKind::Internal => out.on(ui.button("Solve again"), Action::SolveAgain),
                _ => out.on(ui.button("Undo the last change"), Action::Undo),
            }
        });
    }
    if snapshot.stale {
        ui.multiply_opacity(0.45);
    }
    snapshot.scene
}

fn in_words(remedy: &Remedy, snapshot: &Snapshot<'_>) -> String {
    let unit = snapshot.unit();
    match remedy {
        Remedy::RaiseLimits { members, together } => match (members.as_slice(), together) {
            ([], Some(most)) => format!("Allow {} between the stops", unit.say_limit(*most)),
            (&[(index, most)], None) => {
                let name = snapshot.scenario.members().get(index).map(|member| member.label(index));
                format!("Allow {} {}", clipped(&name.unwrap_or_default(), 20), unit.say_limit(most))
            }
            _ => "Raise these limits".into(),
        },
        Remedy::StartAt(start) => start.strftime("Start at %H:%M on %a %-d %b").to_string(),
        Remedy::EndAt(end) => end.strftime("End at %H:%M").to_string(),
        Remedy::AnyOrder => "Visit the stops in any order".into(),
        Remedy::Unpin(category) => format!("Allow any {}", clipped(&plain_name(category), 30)),
        Remedy::WithoutLimits(remedy) => format!("{}, with no limits", in_words(remedy, snapshot)),
        Remedy::AllowUnknownHours => "Allow places whose hours are not known".into(),
        Remedy::IgnoreHours => "Ignore opening hours".into(),
        Remedy::BorrowRides => "Use the rides of an ordinary day".into(),
    }
}
