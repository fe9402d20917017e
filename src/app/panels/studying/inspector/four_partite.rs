//! The four-partite graph of the fairness paper, for the stops of the cheapest few paths.

use crate::app::state::{CurrentStep, Snapshot};
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{heading, quiet};
use crate::draw::{Pen, Shape, Text};
use crate::geometry::{Point, xy};
use crate::planner::Solved;
use crate::scenario::member_letter;
use crate::solve::Visit;
use crate::solve::trace::Line;
use crate::support::text::clipped;
use egui::{Sense, Ui, vec2};

const MOST_NODES: usize = 4;
const HEIGHT: f64 = 160.0;

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, current: CurrentStep<'_>) {
    let Some(ends) = &current.trace.ends else { return };
    let palette = snapshot.palette;
    let overview = &solved.overview;
    let answer = &solved.visits(0)[0];
    // The answer's stops come first.
    let stops = [(0, &answer[0]), (1, &answer[answer.len() - 1])].map(|(end, chosen)| {
        let mut stops: Vec<Visit> = vec![chosen.clone()];
        for visit in current.trace.matrix.iter().map(|(dot, _)| ends[end].visit(dot.slots[end])) {
            if stops.len() < MOST_NODES && stops.iter().all(|known| known.place() != visit.place()) {
                stops.push(visit);
            }
        }
        stops
    });
    let members = overview.members.len().min(MOST_NODES);
    let sizes = [members, stops[0].len(), stops[1].len(), members];
    let is_a_part = sizes != [overview.members.len(), ends[0].place_count(), ends[1].place_count(), members];
    heading(ui, "The graph", |ui| quiet(ui, if is_a_part { "a few of its nodes" } else { "" }));

    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT as f32), Sense::hover());
    let across = |column: usize| f64::from(area.width()) * [0.07, 0.34, 0.66, 0.93][column];
    let node = |column: usize, row: usize| -> Point {
        point(area.min) + xy(across(column), 14.0 + (HEIGHT - 22.0) * (row as f64 + 0.5) / sizes[column] as f64)
    };
    let mut shapes: Vec<Shape> = Vec::new();
    let line = current.step.line;
    // By the column that they leave: the step that adds the edges, and whether that has come.
    let parts = [
        (Line::Prepare, true),
        (Line::Tighten, !matches!(line, Line::Prepare | Line::Bound)),
        (Line::Bound, line != Line::Prepare),
    ];
    for (column, (added_by, _)) in parts.into_iter().enumerate().filter(|(_, (_, is_added))| *is_added) {
        let pen =
            if line == added_by { Pen::new(1.3, palette.warning()) } else { Pen::new(1.0, palette.muted().faded(0.4)) };
        let edges = (0..sizes[column]).flat_map(|from| (0..sizes[column + 1]).map(move |to| (from, to)));
        let edges = edges.filter(|(from, to)| column != 1 || overview.categories.len() > 1 || from == to);
        shapes.push(pen.lines(edges.map(|(from, to)| vec![node(column, from), node(column + 1, to)]).collect()));
    }
    if line == Line::Answer {
        for member in 0..members {
            let own = vec![vec![node(0, member), node(1, 0)], vec![node(2, 0), node(3, member)]];
            shapes.push(Pen::new(2.5, palette.member(member)).lines(own));
        }
        shapes.push(Pen::new(3.0, palette.ink()).line(vec![node(1, 0), node(2, 0)]));
    }
    for (column, name) in ["starts", "first stops", "last stops", "ends"].into_iter().enumerate() {
        shapes.push(Text::new(name, point(area.min) + xy(across(column), 5.0), 10.5, palette.muted()).into());
    }
    for (column, member) in [0, 3].into_iter().flat_map(|column| (0..members).map(move |member| (column, member))) {
        let centre = node(column, member);
        let fill = palette.member(member);
        shapes.push(Shape::Disc { centre, radius: 9.0, fill });
        shapes.push(Text::new(member_letter(member), centre, 10.5, fill.ink()).bold().into());
    }
    for (column, visits) in (1..).zip(&stops) {
        for (row, visit) in visits.iter().enumerate() {
            let centre = node(column, row);
            let name = Text::new(clipped(&solved.label(visit), 14), centre + xy(0.0, 12.0), 10.0, palette.ink());
            shapes.push(Shape::Disc { centre, radius: 4.5, fill: palette.ink() });
            shapes.push(Text { halo: Some(palette.paper()), ..name }.into());
        }
    }
    paint(ui.painter(), shapes);
}
