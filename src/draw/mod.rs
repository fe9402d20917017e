//! The base map, a plan or a step of a trace as plain shapes, for the window and the exports alike.

pub mod basemap;
mod canvas;
pub mod chart;
pub mod example;
pub mod field;
pub mod icon;
pub mod labels;
pub mod markers;
mod palette;
pub mod picture;
pub mod raster;
mod ribbons;
pub mod search;
pub mod step;
pub mod svg;
pub mod transit;
pub mod true_regions;
mod view;
pub mod world;

pub use palette::{Colour, Palette};
pub use view::View;

use crate::geometry::{Point, xy};

pub const FONT_FAMILY: &str = "Inter";
pub const REGULAR_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const BOLD_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");

/// Something to paint, in screen coordinates.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// Filled by the even-odd rule. Only the base map has areas that are not one convex ring.
    Area {
        rings: Vec<Vec<Point>>,
        fill: Colour,
    },
    /// With round ends and joins.
    Lines {
        lines: Vec<Vec<Point>>,
        pen: Pen,
    },
    Disc {
        centre: Point,
        radius: f64,
        fill: Colour,
    },
    /// With round corners.
    Rectangle {
        centre: Point,
        size: Point,
        rounding: f64,
        fill: Colour,
    },
    Text(Text),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub width: f64,
    pub colour: Colour,
    /// The lengths drawn and skipped.
    pub dash: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub text: String,
    pub at: Point,
    /// How far along the text `at` lies: 0 at its start, 0.5 in its middle, 1 at its end.
    pub anchor: f64,
    pub size: f64,
    pub bold: bool,
    pub colour: Colour,
    pub halo: Option<Colour>,
    /// Clockwise, in radians.
    pub angle: f64,
}

impl Pen {
    pub fn new(width: f64, colour: Colour) -> Self {
        Self { width, colour, dash: None }
    }

    pub fn dashed(self, drawn: f64, skipped: f64) -> Self {
        Self { dash: Some([drawn, skipped]), ..self }
    }

    pub fn line(self, points: Vec<Point>) -> Shape {
        self.lines(vec![points])
    }

    pub fn lines(self, lines: Vec<Vec<Point>>) -> Shape {
        Shape::Lines { lines, pen: self }
    }
}

impl Text {
    pub fn new(text: impl Into<String>, at: Point, size: f64, colour: Colour) -> Self {
        Self { text: text.into(), at, anchor: 0.5, size, bold: false, colour, halo: None, angle: 0.0 }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn anchored(self, anchor: f64) -> Self {
        Self { anchor, ..self }
    }

    /// One for each line, broken between words so as to be at most `width` wide.
    pub fn wrapped(&self, width: f64) -> Vec<Self> {
        let mut lines: Vec<Self> = Vec::new();
        for word in self.text.split_whitespace() {
            let longer = lines.last().map(|last| Self { text: format!("{} {word}", last.text), ..self.clone() });
            match longer.filter(|longer| longer.extent().x <= width).zip(lines.last_mut()) {
                Some((longer, last)) => *last = longer,
                None => lines.push(Self { text: word.to_owned(), ..self.clone() }),
            }
        }
        lines
    }

    /// An estimate that needs no font, close enough to keep labels apart.
    pub fn extent(&self) -> Point {
        let advance = |letter: char| match letter {
            'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | '\'' | ':' | '·' => 0.27,
            'f' | 'r' | 't' | '(' | ')' | '-' => 0.38,
            'm' | 'w' | 'M' | 'W' => 0.88,
            '\u{2e80}'.. => 1.0,
            _ if letter.is_uppercase() => 0.69,
            _ => 0.58,
        };
        xy(self.text.chars().map(advance).sum::<f64>() * if self.bold { 1.04 } else { 1.0 }, 1.2) * self.size
    }
}

impl From<Text> for Shape {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}
