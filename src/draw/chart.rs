//! Line charts, for the experiments' plots.

use super::{Palette, Pen, Shape, Text};
use crate::geometry::{Bounds, Point, figure, xy};

const CHART_SIZE: Point = xy(420.0, 320.0);
const HEADING_HEIGHT: f64 = 50.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    /// The same for one name in every chart of a sheet.
    pub colour: usize,
    pub points: Vec<Point>,
}

impl Chart {
    fn bounds(&self) -> Bounds {
        Bounds::around(self.series.iter().flat_map(|series| series.points.iter().copied()))
    }

    /// Whether its values span so much that only logarithms show them all.
    pub fn is_logarithmic(&self) -> bool {
        self.bounds().min.y > 0.0 && self.bounds().max.y > 30.0 * self.bounds().min.y
    }

    /// What is plotted for a value.
    pub fn plotted(&self) -> impl Fn(Point) -> Point + use<> {
        let logarithmic = self.is_logarithmic();
        move |point| if logarithmic { xy(point.x, point.y.log10()) } else { point }
    }

    fn shapes(&self, corner: Point, palette: Palette) -> Vec<Shape> {
        let plotted = self.plotted();
        let area = Bounds { min: corner + xy(70.0, 62.0), max: corner + CHART_SIZE - xy(24.0, 50.0) };
        let data = Bounds::around(self.bounds().corners().map(&plotted));
        let across = ticks(data.min.x, data.max.x, 0.0);
        let up = ticks(data.min.y, data.max.y, if self.is_logarithmic() { 1.0 } else { 0.0 });
        let share = |value: f64, ticks: &[f64]| (value - ticks[0]) / (ticks[ticks.len() - 1] - ticks[0]);
        let place = |point: Point| {
            xy(area.min.x + share(point.x, &across) * area.size().x, area.max.y - share(point.y, &up) * area.size().y)
        };
        let small = |text: String, at: Point| Text::new(text, at, 11.0, palette.muted());
        let mut shapes: Vec<Shape> = vec![
            Text::new(&self.y_label, corner + xy(16.0, 12.0), 13.0, palette.ink()).bold().anchored(0.0).into(),
            Text::new(&self.x_label, xy(area.centre().x, area.max.y + 32.0), 12.0, palette.ink()).into(),
        ];
        shapes.extend(across.iter().map(|&x| small(figure(x), place(xy(x, up[0])) + xy(0.0, 13.0)).into()));
        for &y in &up {
            let left = place(xy(across[0], y));
            shapes.push(Pen::new(1.0, palette.muted().faded(0.25)).line(vec![left, xy(area.max.x, left.y)]));
            shapes.push(
                small(figure(if self.is_logarithmic() { 10_f64.powf(y) } else { y }), left - xy(6.0, 0.0))
                    .anchored(1.0)
                    .into(),
            );
        }
        let mut key = corner + xy(20.0, 32.0);
        for series in &self.series {
            let fill = palette.member(series.colour);
            let points: Vec<Point> = series.points.iter().map(|&point| place(plotted(point))).collect();
            let name = small(series.name.clone(), key).anchored(0.0);
            if key.x + name.extent().x > area.max.x {
                key = xy(corner.x + 20.0, key.y + 15.0);
            }
            shapes.extend(points.iter().chain([&key]).map(|&centre| Shape::Disc { centre, radius: 3.5, fill }));
            let width = name.extent().x;
            shapes.extend([Pen::new(2.0, fill).line(points), Text { at: key + xy(8.0, 0.0), ..name }.into()]);
            key.x += width + 24.0;
        }
        shapes
    }
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `most`.
pub fn round_step(most: f64) -> f64 {
    let power = 10_f64.powf(most.log10().floor());
    [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&step| step <= most).unwrap_or(power)
}

/// Round values from `low` or below to `high` or above, at least two.
fn ticks(low: f64, high: f64, least_step: f64) -> Vec<f64> {
    let step =
        round_step(if high - low > 1e-9 { (high - low) / 2.5 } else { high.abs().max(1.0) / 10.0 }).max(least_step);
    let first = (low / step).floor() as i64;
    let last = (high / step).ceil() as i64;
    (first..=last.max(first + 1)).map(|tick| tick as f64 * step).collect()
}

/// How many charts go in a row: those against the first parameter, and at least two.
pub fn columns(charts: &[Chart]) -> usize {
    charts.iter().take_while(|chart| chart.x_label == charts[0].x_label).count().max(2)
}

/// Charts in rows under a heading, and the size of the whole.
pub fn sheet(heading: &str, charts: &[Chart]) -> (Vec<Shape>, Point) {
    let palette = Palette::default();
    let columns = columns(charts);
    let size = xy(CHART_SIZE.x * columns as f64, HEADING_HEIGHT + CHART_SIZE.y * charts.len().div_ceil(columns) as f64);
    let mut shapes = vec![
        Shape::Rectangle { centre: size / 2.0, size, rounding: 0.0, fill: palette.paper() },
        Text::new(heading, xy(16.0, 24.0), 14.0, palette.ink()).bold().anchored(0.0).into(),
    ];
    for (index, chart) in charts.iter().enumerate() {
        shapes.extend(chart.shapes(
            xy((index % columns) as f64 * CHART_SIZE.x, HEADING_HEIGHT + (index / columns) as f64 * CHART_SIZE.y),
            palette,
        ));
    }
    (shapes, size)
}
