//! The plan on its map, as a slide with a legend.

use super::Export;
use super::maps::view_of;
use crate::draw::field::{FieldChoice, FieldPicture, LEGEND_SIZE};
use crate::draw::picture::Picture;
use crate::draw::{Palette, Shape, Text, View, markers, svg};
use crate::geometry::{Point, xy};
use crate::support::text::clipped;
use crate::support::{Control, Result};

pub const SLIDE: Point = xy(1280.0, 720.0);
const LEGEND_WIDTH: f64 = 340.0;

pub fn view(picture: &Picture) -> View {
    view_of(picture, [LEGEND_WIDTH, 0.0, SLIDE.x, SLIDE.y].into())
}

impl Export<'_> {
    /// Slides then show it.
    pub fn with_field(self, choice: FieldChoice, control: &Control) -> Result<Self> {
        let window = view(&self.picture).world_bounds(0.0);
        Ok(Self { field: Some(FieldPicture::new(self.solved, self.plan().index, choice, window, control)?), ..self })
    }

    pub(super) fn slide(&self) -> String {
        let palette = Palette::default();
        let view = view(&self.picture);
        let mut shading = Vec::new();
        let mut key = Vec::new();
        if let Some(field) = &self.field {
            shading = field.areas(&view);
            shading.push(field.outline(&view, palette));
            let corner = xy(SLIDE.x - LEGEND_SIZE.x - 26.0, 22.0);
            let size = LEGEND_SIZE + xy(24.0, 20.0);
            key.push(Shape::Rectangle {
                centre: corner + LEGEND_SIZE / 2.0,
                size,
                rounding: 8.0,
                fill: palette.paper(),
            });
            key.extend(field.legend(corner, palette));
        }
        shading.extend(self.true_regions.shapes(&view, palette, None));
        let shapes = [self.map_shapes(&self.picture, &view, shading, &[]), key, self.legend()].concat();
        svg::document(&shapes, SLIDE, &self.solved.title())
    }

    fn legend(&self) -> Vec<Shape> {
        let palette = Palette::default();

        let plan = &self.picture.plan;
        let size = xy(LEGEND_WIDTH, SLIDE.y);
        let mut shapes = vec![Shape::Rectangle { centre: size / 2.0, size, rounding: 0.0, fill: palette.paper() }];
        let words =
            |text: &str, x: f64, y: f64, size: f64| Text::new(text, xy(x, y), size, palette.ink()).anchored(0.0);
        let mut y = 16.0;
        let mut paragraph = |text: Text| {
            for line in text.wrapped(LEGEND_WIDTH - 48.0).into_iter().take(4) {
                y += line.size * 1.35;
                shapes.push(Text { at: xy(24.0, y), ..line }.into());
            }
            y += 4.0;
        };
        paragraph(words(&self.solved.title(), 0.0, 0.0, 18.0).bold());
        paragraph(Text { colour: palette.muted(), ..words(&self.figures().to_string(), 0.0, 0.0, 12.5) });
        for caution in self.cautions().iter().take(2) {
            paragraph(Text { colour: palette.warning(), ..words(caution, 0.0, 0.0, 12.0) });
        }
        y += 30.0;
        for stop in self.picture.stops().take(10) {
            let fill = palette.traveller(stop.member);
            shapes.extend([
                Shape::Disc { centre: xy(35.0, y), radius: 10.0, fill },
                Text::new(stop.mark(), xy(35.0, y), 11.5, fill.ink()).bold().into(),
            ]);
            shapes.push(words(&clipped(&stop.place.label, 32), 54.0, y, 14.0).into());
            y += 27.0;
        }
        let room = ((SLIDE.y - y - 40.0) / 44.0) as usize;
        let longest = f64::from(plan.summary.score.longest.0.max(1));
        for (row, index) in self.members().enumerate().take(room) {
            let y = y + 24.0 + 44.0 * row as f64;
            let length = (LEGEND_WIDTH - 82.0) * f64::from(plan.trips[index].cost.0) / longest;
            shapes.extend(markers::member(index, false, xy(35.0, y), false, palette));
            shapes.extend([
                words(&clipped(&self.name(index), 24), 58.0, y - 7.0, 14.0).into(),
                words(&self.trip(index), LEGEND_WIDTH - 24.0, y - 7.0, 14.0).bold().anchored(1.0).into(),
            ]);
            shapes.push(Shape::Rectangle {
                centre: xy(58.0 + length / 2.0, y + 10.0),
                size: xy(length, 8.0),
                rounding: 3.0,
                fill: palette.member(index),
            });
        }
        if self.members().len() > room {
            let left_out = self.members().len() - room;
            shapes.push(words(&format!("and {left_out} more"), 58.0, SLIDE.y - 20.0, 13.0).into());
        }
        shapes
    }
}
