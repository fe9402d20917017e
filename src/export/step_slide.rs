//! One step of a search as a slide: its map, caption, pseudocode and table.

use super::Format;
use super::slide::SLIDE;
use super::step_table::{StepTable, table_of};
use crate::draw::labels::{self, Occupancy};
use crate::draw::search::Candidates;
use crate::draw::true_regions::TrueRegions;
use crate::draw::{Palette, Shape, Text, View, basemap, markers, step, svg};
use crate::geometry::{Point, xy};
use crate::planner::Solved;
use crate::solve::trace::Trace;
use crate::support::saving;
use crate::support::{Control, Error, Result};
use std::path::Path;

const SIDE_WIDTH: f64 = 440.0;
const MARGIN: f64 = 22.0;
const CAPTION_SIZE: f64 = 17.0;

/// `index` is among the steps that the trace has kept.
pub fn save_step(solved: &Solved, index: usize, path: &Path, control: &Control) -> Result<()> {
    let format = Format::of(path)?;
    if !matches!(format, Format::Png | Format::Svg) {
        return Err(Error::file(path, "a step is drawn as .png or .svg"));
    }
    let trace = trace_of(solved)?;
    let index = index.min(trace.steps.len() - 1);
    let palette = Palette::default();
    let caption = Text::new(&trace.steps[index].caption, Point::zero(), CAPTION_SIZE, palette.ink()).anchored(0.0);
    let caption = caption.wrapped(SLIDE.x - SIDE_WIDTH - 2.0 * MARGIN);
    let map_height = SLIDE.y - MARGIN - CAPTION_SIZE * 1.35 * caption.len().clamp(2, 6) as f64;
    let view = step::view_of(solved, [SIDE_WIDTH, 0.0, SLIDE.x, map_height].into());
    let streets = TrueRegions::new(solved, &trace.steps[index].regions, view.world_bounds(0.0), control)?;

    let paper = |min: Point| Shape::Rectangle {
        centre: (min + SLIDE) / 2.0,
        size: SLIDE - min,
        rounding: 0.0,
        fill: palette.paper(),
    };
    let mut shapes = [
        backdrop(solved, &view),
        streets.shapes(&view, palette, None),
        step::shapes(solved, &Candidates::new(solved), index, &view, palette),
        signature(solved, &view),
        vec![paper(xy(0.0, map_height))],
        Side::of(solved, trace, index, &streets),
    ]
    .concat();
    for (line, text) in caption.into_iter().enumerate() {
        let at = xy(SIDE_WIDTH + MARGIN, map_height + MARGIN + CAPTION_SIZE * 1.35 * line as f64);
        shapes.push(Text { at, ..text }.into());
    }
    let drawing = svg::document(&shapes, SLIDE, &trace.steps[index].caption);
    saving::save(path, &if format == Format::Png { svg::png(&drawing, 2.0)? } else { drawing.into_bytes() })
}

pub fn trace_of(solved: &Solved) -> Result<&Trace> {
    solved
        .trace
        .as_ref()
        .filter(|trace| !trace.steps.is_empty())
        .ok_or_else(|| Error::internal("no search was watched"))
}

/// The base map with its names.
pub fn backdrop(solved: &Solved, view: &View) -> Vec<Shape> {
    let map = solved.dataset.map();
    let palette = Palette::default();
    let names = labels::place(labels::candidates(map, view).iter(), view, palette, &mut Occupancy::new(view));
    [basemap::shapes(&map.scenery, view, palette), names].concat()
}

pub fn signature(solved: &Solved, view: &View) -> Vec<Shape> {
    let credit = solved.dataset.credit(solved.scenario.uses_transit());
    let palette = Palette::default();
    [markers::scale_bar(&solved.dataset.map().frame, view, palette), markers::credit(&credit, view, palette)].concat()
}

/// The panel on the left, written from the top down.
struct Side {
    shapes: Vec<Shape>,
    y: f64,
    palette: Palette,
}

impl Side {
    fn of(solved: &Solved, trace: &Trace, index: usize, streets: &TrueRegions) -> Vec<Shape> {
        let palette = Palette::default();
        let step = &trace.steps[index];
        let size = xy(SIDE_WIDTH, SLIDE.y);
        let paper = Shape::Rectangle { centre: size / 2.0, size, rounding: 0.0, fill: palette.paper() };
        let mut side = Self { shapes: vec![paper], y: 14.0, palette };
        let words = |text: &str, size: f64| Text::new(text, xy(MARGIN, 0.0), size, palette.ink()).anchored(0.0);
        let title = format!("{}, step {} of {}", solved.scenario.algorithm, step.serial + 1, trace.recorded);
        side.paragraph(words(&title, 20.0).bold(), false);
        side.y += 6.0;
        for &(line, text) in solved.listing() {
            let indent = if text.starts_with(' ') { 16.0 } else { 0.0 };
            side.paragraph(Text { at: xy(MARGIN + indent, 0.0), ..words(text, 13.0) }, line == step.line);
        }
        side.y += 8.0;
        let explained = step.regions.iter().find_map(|region| solved.explain_region(region, step.best));
        for note in [Some(step.tally.in_words(trace.noun) + "."), explained, streets.in_words()].into_iter().flatten() {
            side.paragraph(Text { colour: palette.muted(), ..words(&note, 12.5) }, false);
        }
        if let Some(table) = table_of(solved, trace, index) {
            side.y += 8.0;
            side.paragraph(words(&table.title, 12.5).bold(), false);
            side.table(&table);
        }
        side.shapes
    }

    fn paragraph(&mut self, text: Text, is_lit: bool) {
        let height = text.size * 1.35;
        for line in text.wrapped(SIDE_WIDTH - MARGIN - text.at.x).into_iter().take(4) {
            let y = self.y + height / 2.0;
            if is_lit {
                self.light(xy(SIDE_WIDTH / 2.0, y), xy(SIDE_WIDTH - 2.0 * MARGIN + 12.0, height + 2.0));
            }
            self.shapes.push(Text { at: xy(text.at.x, y), ..line }.into());
            self.y += height;
        }
        self.y += 3.0;
    }

    fn light(&mut self, centre: Point, size: Point) {
        self.shapes.push(Shape::Rectangle { centre, size, rounding: 3.0, fill: self.palette.highlight() });
    }

    fn table(&mut self, table: &StepTable) {
        let height = ((SLIDE.y - 12.0 - self.y) / table.rows.len() as f64).min(21.0);
        let size = (height * 0.72).min(13.0);
        let text = |words: &str, at: Point| Text::new(words, at, size, Palette::default().ink());
        let names = table.rows.iter().map(|row| text(&row[0].text, Point::zero()).extent().x).fold(0.0, f64::max);
        let width = (SIDE_WIDTH - 2.0 * MARGIN - names) / (table.rows[0].len() - 1) as f64;
        for (index, row) in table.rows.iter().enumerate() {
            let y = self.y + height * (index as f64 + 0.5);
            self.shapes.push(Text { bold: index == 0, ..text(&row[0].text, xy(MARGIN, y)).anchored(0.0) }.into());
            for (column, cell) in row.iter().enumerate().skip(1) {
                let right = MARGIN + names + width * column as f64;
                if cell.is_lit {
                    self.light(xy(right - width / 2.0 + 4.0, y), xy(width - 2.0, height - 1.0));
                }
                self.shapes.push(Text { bold: index == 0, ..text(&cell.text, xy(right, y)).anchored(1.0) }.into());
            }
        }
    }
}
