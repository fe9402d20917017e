//! Pareto dominance, shown by two of the outing's own plans.

use crate::app::state::{Snapshot, ends_of};
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{heading, quiet};
use crate::draw::{Shape, Text};
use crate::geometry::{Cost, xy};
use crate::planner::Solved;
use crate::scenario::member_letter;
use crate::solve::trace::{Dot, Trace};
use crate::support::text::clipped;
use egui::{Sense, Ui, vec2};

const MOST_MEMBERS: usize = 8;
const ROW_HEIGHT: f64 = 20.0;

type Path = (Dot, Vec<Cost>);

fn beats(one: &Path, other: &Path) -> bool {
    one.1 != other.1 && one.1.iter().zip(&other.1).all(|(own, theirs)| own <= theirs)
}

/// A plan, and one that it beats: that under the pointer, or else the dearest at hand, for a difference that shows.
fn example<'a>(trace: &'a Trace, hovered: Option<[usize; 2]>) -> Option<[&'a Path; 2]> {
    let pair = |beaten: &'a Path| Some([trace.matrix.iter().find(|path| beats(path, beaten))?, beaten]);
    let hovered = trace.matrix.iter().find(|(dot, _)| Some(dot.slots) == hovered);
    hovered.and_then(pair).or_else(|| trace.matrix.iter().rev().filter(|(dot, _)| !dot.pareto_optimal).find_map(pair))
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, trace: &Trace) {
    let Some([better, beaten]) = example(trace, snapshot.hover.pair) else { return };
    let palette = snapshot.palette;
    let overview = &solved.overview;
    heading(ui, "What Pareto-optimal means", |_| {});
    let members = overview.members.len().min(MOST_MEMBERS);
    let (area, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), (ROW_HEIGHT * members as f64) as f32), Sense::hover());
    let longest = f64::from(beaten.1.iter().map(|cost| cost.0).max().unwrap_or(0).max(1));
    let mut shapes: Vec<Shape> = Vec::new();
    for member in 0..members {
        let left = point(area.min) + xy(16.0, ROW_HEIGHT * (member as f64 + 0.5));
        let bar = |cost: Cost, down: f64, fill| {
            let size = xy((f64::from(area.width()) - 130.0) * f64::from(cost.0) / longest, 6.0);
            Shape::Rectangle { centre: left + xy(size.x / 2.0, down), size, rounding: 2.0, fill }
        };
        let [own, theirs] = [better, beaten].map(|path| path.1[member]);
        let figures = format!("{} against {}", overview.unit.bare(own), overview.unit.bare(theirs));
        shapes.extend([
            Text::new(member_letter(member), left - xy(10.0, 0.0), 11.0, palette.member(member)).bold().into(),
            bar(own, -3.5, palette.accent()),
            bar(theirs, 3.5, palette.muted().faded(0.5)),
            Text::new(figures, xy(area.right().into(), left.y), 11.0, palette.ink()).anchored(1.0).into(),
        ]);
    }
    paint(ui.painter(), shapes);
    let [better, beaten] = [better, beaten].map(|(dot, _)| {
        let mut names = Vec::from_iter(
            ends_of(solved, dot.slots).into_iter().flatten().map(|end| clipped(&solved.label(&end), 24)),
        );
        names.dedup();
        names.join(" → ")
    });
    quiet(
        ui,
        format!(
            "{better} (blue) beats {beaten} (grey): someone travels less, and no one more. A plan that no other beats \
             is Pareto-optimal."
        ),
    );
}
