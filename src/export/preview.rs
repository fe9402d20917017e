//! What a form will hold, to be looked at before it is sent.

use super::{Export, Format};
use crate::draw::svg;
use crate::support::Result;
use crate::support::text::{bytes, clipped};

const MOST_LINES: usize = 30;
const SLIDE_SCALE: f32 = 0.75;

pub struct Preview {
    /// The text itself, or what it says.
    pub text: String,
    pub picture: Option<tiny_skia::Pixmap>,
}

impl Export<'_> {
    pub fn preview(&self, format: Format) -> Result<Preview> {
        let (text, picture) = match format {
            Format::Text => (self.summary(), None),
            Format::Calendar => (format!("The entry “{}” holds:\n\n{}", self.solved.occasion(), self.summary()), None),
            Format::Html => (self.page_in_short()?, Some(svg::pixels(&self.map_of_the_routes(&[]), 1.0)?)),
            Format::Png | Format::Svg => (String::new(), Some(svg::pixels(&self.slide(), SLIDE_SCALE)?)),
            Format::Geojson | Format::Gpx | Format::Csv => {
                let content = self.content(format)?;
                let text = String::from_utf8_lossy(&content);
                (text.lines().take(MOST_LINES).map(|line| clipped(line, 400) + "\n").collect(), None)
            }
        };
        Ok(Preview { text, picture })
    }

    fn page_in_short(&self) -> Result<String> {
        let mut lines = vec![self.solved.title()];
        lines.extend(self.meeting());
        for venue in self.venues() {
            let facts = [venue.hours.as_str(), venue.step_free.unwrap_or_default(), &venue.phone];
            lines.push(format!("\n{}", venue.line()));
            lines.extend(facts.into_iter().filter(|fact| !fact.is_empty()).map(str::to_owned));
        }
        let size = bytes(self.page()?.len() as u64);
        lines.push("\nEach member unfolds their own way, with links to a navigation app.".into());
        lines.push(format!("The page is one file of {size}, and works offline."));
        Ok(lines.join("\n"))
    }
}
