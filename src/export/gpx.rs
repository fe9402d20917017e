//! GPX 1.1: a waypoint for each stop, and a track for each member.

use super::Export;
use crate::draw::svg::escaped;
use crate::geometry::Point;

impl Export<'_> {
    /// None for a map that is not on the globe.
    pub(super) fn gpx(&self) -> Option<String> {
        let solved = self.solved;
        if !solved.dataset.map().frame.is_on_globe() {
            return None;
        }
        let position = |at: Point| format!(r#"lat="{:.7}" lon="{:.7}""#, self.located(at).y, self.located(at).x);
        let mut lines = vec![
            r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
            r#"<gpx version="1.1" creator="fairtrip" xmlns="http://www.topografix.com/GPX/1/1">"#.to_owned(),
            format!(
                r#"<metadata><name>{}</name><desc>{}</desc><copyright author="{}"/></metadata>"#,
                escaped(&solved.title()),
                escaped(
                    &[self.figures().to_string()].into_iter().chain(self.cautions()).collect::<Vec<_>>().join(". ")
                ),
                escaped(&self.credit())
            ),
        ];
        for stop in self.picture.stops() {
            let at = position(stop.place.middle);
            lines.push(format!(
                "<wpt {at}><name>{}</name><type>{}</type></wpt>",
                escaped(&stop.place.label),
                escaped(&stop.place.category)
            ));
        }
        for member in self.members() {
            lines.push(format!("<trk><name>{}</name>", escaped(&solved.overview.members[member].name)));
            for hop in &self.plan().trips[member].hops {
                let points = hop.legs.iter().flat_map(|leg| &leg.path).map(|&at| format!("<trkpt {}/>", position(at)));
                lines.push(format!("<trkseg>{}</trkseg>", points.collect::<String>()));
            }
            lines.push("</trk>".into());
        }
        Some(lines.join("\n") + "\n</gpx>\n")
    }
}
