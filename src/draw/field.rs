//! The fairness field as bands of colour, with an outline round the ground where the limits are met.

use super::canvas::Canvas;
use super::chart::round_step;
use super::{Colour, Palette, Pen, Shape, Text, View};
use crate::geometry::{Bounds, Cost, METRES_PER_DEGREE, Point, Total, Unit, UnitKind, distance, xy};
use crate::planner::{Ground, Overview, Solved};

use crate::solve::{Criterion, Field};
use crate::support::{Control, Result};
use serde::{Deserialize, Serialize};

/// From the best to the worst. They darken evenly, so they keep their order without any hue (Smith and van der
/// Walt's viridis).
const BANDS: [u32; 7] = [0xfde725, 0x90d743, 0x35b779, 0x21918c, 0x31688e, 0x443983, 0x440154];
const OPACITY: f64 = 0.42;
/// The last band is open, and takes about the worst fifth of the picture.
const SCALED_SHARE: f64 = 0.8;
const STREET_REACH_METRES: f64 = 130.0;
const SWATCH: Point = xy(40.0, 10.0);
pub const LEGEND_SIZE: Point = xy(SWATCH.x * BANDS.len() as f64, 62.0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    Balance,
    #[default]
    Gap,
    Longest,
    Total,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FieldChoice {
    pub measure: Measure,
    /// The stop of an outing that moves, counted from 0.
    pub stop: usize,
    /// Whether all stops move instead.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub whole: bool,
}

impl FieldChoice {
    /// Its best colour lies where the balanced plans do.
    pub const USUAL: Self = Self { measure: Measure::Balance, stop: 0, whole: true };

    pub fn moved_stop(self) -> Option<usize> {
        (!self.whole).then_some(self.stop)
    }
}

pub struct FieldPicture {
    pub canvas: Canvas,
    /// By cell.
    bands: Vec<Option<u8>>,
    /// Where each band but the first begins.
    thresholds: Vec<Total>,
    /// None if nothing is limited.
    outline: Option<Outline>,
    title: String,
    unit: Unit,
    field: Field,
    ground: Ground,
}

/// Round the ground where the limits are met.
struct Outline {
    edges: Vec<[Point; 2]>,
    is_met_anywhere: bool,
    meaning: &'static str,
}

impl Measure {
    fn criterion(self) -> Criterion {
        match self {
            Self::Balance => Criterion::Squares,
            Self::Gap => Criterion::Envy,
            Self::Longest => Criterion::Longest,
            Self::Total => Criterion::Total,
        }
    }
}

impl FieldPicture {
    /// `window` is in world coordinates.
    pub fn new(solved: &Solved, plan: usize, choice: FieldChoice, window: Bounds, control: &Control) -> Result<Self> {
        let overview = &solved.overview;
        let ground = solved.ground_within(window, control)?;
        let field = solved.field_of_plan(plan, choice.moved_stop(), &ground, control)?;
        let reached = ground.spots.iter().enumerate().filter(|&(spot, _)| field.costs_at(spot).is_some());
        let paint =
            || Canvas::new(window, reached.map(|(index, spot)| (index, spot.world)), reach(solved, &ground, window));
        let (canvas, judged) = rayon::join(paint, || solved.judge_field(&field, choice.measure.criterion()));

        let figures: Vec<Option<Total>> = judged.iter().map(|spot| spot.map(|(figure, _)| figure)).collect();
        let thresholds =
            thresholds(canvas.spots().step_by(7).filter_map(|spot| figures[spot?]).collect(), overview.unit);
        let band = |figure: &Option<Total>| figure.map(|own| thresholds.partition_point(|&from| from <= own) as u8);
        let by_spot: Vec<Option<u8>> = figures.iter().map(band).collect();
        let is_met = |spot: Option<usize>| spot.and_then(|spot| judged[spot]).is_some_and(|(_, is_allowed)| is_allowed);
        let outline = meaning_of_the_outline(overview, choice).map(|meaning| {
            let inside: Vec<bool> = canvas.spots().map(is_met).collect();
            Outline { edges: canvas.outline(&inside), is_met_anywhere: inside.contains(&true), meaning }
        });
        Ok(Self {
            bands: canvas.spots().map(|spot| by_spot[spot?]).collect(),
            thresholds,
            outline,
            title: title(solved, choice),
            unit: overview.unit,
            canvas,
            field,
            ground,
        })
    }

    /// Row by row. Each colour is converted only once.
    pub fn colours<T: Copy>(&self, convert: impl Fn(Colour) -> T) -> Vec<T> {
        let colours = BANDS.map(|band| convert(Colour::rgb(band).faded(OPACITY)));
        let blank = convert(Colour([0; 4]));
        self.bands.iter().map(|band| band.map_or(blank, |band| colours[usize::from(band)])).collect()
    }

    /// The spot that stands for a position in world coordinates, and each member's cost there.
    pub fn costs_near(&self, world: Point) -> Option<(Point, Vec<Cost>)> {
        let spot = self.canvas.spot_at(world)?;
        Some((self.ground.spots[spot].world, self.field.costs_at(spot)?.collect()))
    }

    /// The bands as rectangles, for a drawing that has no pixels.
    pub fn areas(&self, view: &View) -> Vec<Shape> {
        let mut rings = vec![Vec::new(); BANDS.len()];
        for (row, cells) in self.bands.chunks(self.canvas.columns).enumerate() {
            let mut column = 0;
            for run in cells.chunk_by(|a, b| a == b) {
                let area = Bounds {
                    min: self.canvas.corner(column, row),
                    max: self.canvas.corner(column + run.len(), row + 1),
                };
                if let Some(band) = run[0] {
                    rings[usize::from(band)].push(area.corners().map(|corner| view.screen_from_world(corner)).into());
                }
                column += run.len();
            }
        }
        let area = |(rings, hex)| Shape::Area { rings, fill: Colour::rgb(hex).faded(OPACITY) };
        rings.into_iter().zip(BANDS).map(area).collect()
    }

    pub fn outline(&self, view: &View, palette: Palette) -> Shape {
        let edges = self.outline.iter().flat_map(|outline| &outline.edges);
        let lines = edges.map(|ends| ends.map(|end| view.screen_from_world(end)).into());
        Pen::new(1.8, palette.ink()).lines(lines.collect())
    }

    /// [`LEGEND_SIZE`] from its top left `corner`.
    pub fn legend(&self, corner: Point, palette: Palette) -> Vec<Shape> {
        let words = |text: &str, x: f64, y: f64| Text::new(text, corner + xy(x, y), 11.0, palette.ink());
        let mut shapes = vec![words(&self.title, 0.0, 7.0).anchored(0.0).into()];
        for (band, hex) in BANDS.into_iter().enumerate() {
            let fill = palette.land().towards(Colour::rgb(hex), OPACITY);
            let centre = corner + xy(SWATCH.x * (band as f64 + 0.5), 22.0);
            shapes.push(Shape::Rectangle { centre, size: SWATCH, rounding: 0.0, fill });
        }
        let labels: Vec<String> = self.thresholds.iter().map(|&from| self.unit.bare(from)).collect();
        let is_crowded = labels.iter().any(|label| label.len() > 4);
        for (index, label) in labels.iter().enumerate().step_by(if is_crowded { 2 } else { 1 }) {
            shapes.push(words(label, SWATCH.x * (index + 1) as f64, 36.0).into());
        }
        let meaning = match &self.outline {
            None => "The lighter, the better",
            Some(outline) if !outline.is_met_anywhere => "Nowhere here are the limits met",
            Some(outline) => {
                shapes.push(Pen::new(1.8, palette.ink()).line(vec![corner + xy(1.0, 54.0), corner + xy(15.0, 54.0)]));
                shapes.push(words(outline.meaning, 21.0, 54.0).anchored(0.0).into());
                return shapes;
            }
        };
        shapes.push(Text { colour: palette.muted(), ..words(meaning, 0.0, 54.0).anchored(0.0) }.into());
        shapes
    }
}

/// None if nothing is limited.
fn meaning_of_the_outline(overview: &Overview, choice: FieldChoice) -> Option<&'static str> {
    match (overview.max_envy.is_some(), overview.limits_the_way_together && !choice.whole, overview.limits_a_member) {
        (false, false, false) => None,
        (true, false, false) => Some("Within this, the gap keeps to its limit"),
        (false, true, false) => Some("Within this, the stops are close enough"),
        _ => Some("Within this, all limits are met"),
    }
}

fn title(solved: &Solved, choice: FieldChoice) -> String {
    let figure = match choice.measure {
        Measure::Balance => "Typical trip",
        Measure::Gap => "Gap",
        Measure::Longest if solved.overview.compares_detours => "Longest detour",
        Measure::Longest => "Longest trip",
        Measure::Total => "Total",
    };
    let what = if solved.kind().moves_together() && !choice.whole {
        format!("stop {} were", choice.stop + 1)
    } else {
        "all met".into()
    };
    format!("{figure} if {what} there{}", solved.overview.unit.bare_note())
}

/// How far a spot colours the ground around it, in world coordinates.
fn reach(solved: &Solved, ground: &Ground, window: Bounds) -> f64 {
    let map = solved.dataset.map();
    let spread_over = |area: Bounds| 1.5 * (area.size().x * area.size().y / ground.spots.len().max(1) as f64).sqrt();
    if !map.has_streets() {
        return spread_over(if ground.is_a_sample { window } else { map.frame.world_bounds() });
    }
    let centre = map.frame.bounds.centre();
    let [here, north] =
        [0.0, STREET_REACH_METRES / METRES_PER_DEGREE].map(|up| map.frame.world_from_map(centre + xy(0.0, up)));
    distance(here, north).max(if ground.is_a_sample { spread_over(window) / 2.0 } else { 0.0 })
}

/// Round figures at even steps, over most of `figures`.
fn thresholds(mut figures: Vec<Total>, unit: Unit) -> Vec<Total> {
    let Some(&least) = figures.iter().min() else { return Vec::new() };
    let index = ((figures.len() - 1) as f64 * SCALED_SHARE) as usize;
    let high = *figures.select_nth_unstable(index).1;
    let per_shown = if unit.kind == UnitKind::Seconds { 60.0 } else { 1.0 };
    let [least, high] = [least, high].map(|figure| unit.value(figure) / per_shown);
    let finest = if unit.kind == UnitKind::File { 1e-6 } else { 1.0 };
    let step = round_step(((high - least) / 4.0).max(finest));
    let threshold = |band: usize| ((least / step).floor() + band as f64) * step * per_shown;
    (1..BANDS.len()).map(|band| Total((threshold(band) * unit.ticks).round() as u64)).collect()
}
