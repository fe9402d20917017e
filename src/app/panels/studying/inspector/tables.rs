//! The errands paper's dynamic tables. The cells that this step changed are lit, and one says where it comes from.

use crate::app::state::{CurrentStep, Snapshot};
use crate::app::widgets::paint::{paint, point};
use crate::app::widgets::{heading, quiet};
use crate::draw::{Palette, Pen, Shape, Text};
use crate::geometry::{Bounds, Unit, xy};
use crate::planner::Solved;
use crate::solve::Subset;
use crate::solve::trace::Tables;
use egui::{ScrollArea, Sense, Ui, vec2};

const ROW_HEIGHT: f64 = 17.0;

/// A column and a subset.
type Cell = (usize, Subset);

pub fn show(ui: &mut Ui, snapshot: &Snapshot<'_>, solved: &Solved, current: CurrentStep<'_>) {
    let overview = &solved.overview;
    let Some(tables) = current.step.tables.as_deref() else { return };
    let before = current.index.checked_sub(1).and_then(|index| current.trace.steps[index].tables.as_deref());
    heading(ui, "Dynamic tables", |ui| quiet(ui, format!("least costs{}", overview.unit.bare_note())));
    let legend: Vec<String> =
        overview.categories.iter().zip(1..).map(|(category, number)| format!("{number} {category}")).collect();
    quiet(ui, format!("A row for each subset of the errands: {}. Point at a cell.", legend.join(", ")));
    let sheet = Sheet { tables, before, unit: overview.unit, palette: snapshot.palette };
    let (column, subset) = ScrollArea::horizontal().show(ui, |ui| sheet.show(ui)).inner;
    quiet(ui, solved.explain_cell(tables, column, subset));
}

struct Sheet<'a> {
    tables: &'a Tables,
    before: Option<&'a Tables>,
    unit: Unit,
    palette: Palette,
}

impl Sheet<'_> {
    /// Returns the cell under the pointer, or else the answer's.
    fn show(&self, ui: &mut Ui) -> Cell {
        let Self { tables, palette, .. } = *self;
        let subsets = tables.subsets();
        let columns = tables.columns();
        let label_width = 14.0 + 9.0 * f64::from(subsets.len().ilog2().max(2));
        let width = ((f64::from(ui.available_width()) - label_width) / columns as f64).clamp(38.0, 70.0);
        let size = xy(label_width + width * columns as f64, ROW_HEIGHT * (subsets.len() + 1) as f64 + 8.0);
        let (area, response) = ui.allocate_exact_size(vec2(size.x as f32, size.y as f32), Sense::hover());
        let corner = point(area.min) + xy(label_width, ROW_HEIGHT);
        let bounds = |column: usize, row: f64| {
            let min = corner + xy(width * column as f64, ROW_HEIGHT * row);
            Bounds { min, max: min + xy(width, ROW_HEIGHT) }
        };
        let pointed = response.hover_pos().map(|at| point(at) - corner).filter(|at| at.x >= 0.0 && at.y >= 0.0);
        let pointed =
            pointed.and_then(|at| Some(((at.x / width) as usize, *subsets.get((at.y / ROW_HEIGHT) as usize)?)));
        let explained =
            pointed.filter(|&(column, _)| column < columns).unwrap_or((columns - 1, Subset::whole_of(&subsets)));

        let mut shapes: Vec<Shape> = Vec::new();
        for column in 0..columns {
            let ink = if column < tables.alone.len() { palette.member(column) } else { palette.ink() };
            shapes.push(Text { colour: ink, ..self.text(tables.heading(column), bounds(column, -1.0)).bold() }.into());
        }
        let visible = crate::app::widgets::paint::bounds(ui.clip_rect());
        for (row, &subset) in subsets.iter().enumerate() {
            let middle = xy(area.center().x.into(), bounds(0, row as f64).centre().y);
            if !(visible.min.y - ROW_HEIGHT..visible.max.y + ROW_HEIGHT).contains(&middle.y) {
                continue;
            }
            // Each table of the paper holds the subsets of one size.
            if subset.len() % 2 == 1 {
                let fill = palette.muted().faded(0.09);
                shapes.push(Shape::Rectangle { centre: middle, size: xy(size.x, ROW_HEIGHT), rounding: 0.0, fill });
            }
            let name =
                Text::new(Tables::row_name(subset), xy(f64::from(area.left()) + 3.0, middle.y), 11.0, palette.muted());
            shapes.push(name.anchored(0.0).into());
            for column in (0..columns).filter(|&column| visible.meets(bounds(column, row as f64))) {
                shapes.extend(self.cell((column, subset), explained, bounds(column, row as f64)));
            }
        }
        paint(ui.painter(), shapes);
        explained
    }

    fn text(&self, words: String, cell: Bounds) -> Text {
        Text::new(words, xy(cell.max.x - 3.0, cell.centre().y), 11.0, self.palette.ink()).anchored(1.0)
    }

    fn cell(&self, (column, subset): Cell, explained: Cell, bounds: Bounds) -> Vec<Shape> {
        let value = self.tables.cell(column, subset);
        let inner = bounds.grown(-1.0);
        let mut shapes = Vec::new();
        if self.before.is_some_and(|before| before.cell(column, subset) != value) {
            let fill = self.palette.highlight();
            shapes.push(Shape::Rectangle { centre: inner.centre(), size: inner.size(), rounding: 3.0, fill });
        }
        let is_explained = (column, subset) == explained;
        let is_a_term =
            self.tables.terms(explained.0, explained.1).is_some_and(|terms| terms.contains(&(column, subset)));
        if is_explained || is_a_term {
            let corners = inner.corners();
            let pen = Pen::new(if is_explained { 1.6 } else { 1.0 }, self.palette.accent());
            shapes.push(pen.line([&corners[..], &corners[..1]].concat()));
        }
        let words = value.map_or("–".into(), |value| self.unit.bare(value));
        shapes.push(Text { bold: is_explained, ..self.text(words, bounds) }.into());
        shapes
    }
}
