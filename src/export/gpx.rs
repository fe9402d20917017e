//! GPX 1.1: a waypoint for each stop, and a track for each member.

use super::Export;
use crate::draw::svg::escaped;
use crate::geometry::Point;
use crate::support::{Error, Result};
use gpx::{Gpx, GpxVersion, Metadata, Track, TrackSegment, Waypoint};

/// A centimetre.
const STEPS_A_DEGREE: f64 = 1e7;

impl Export<'_> {
    /// For a map that lies on the globe.
    pub(super) fn gpx(&self) -> Result<String> {
        let mut about = vec![self.figures().to_string()];
        about.extend(self.cautions());
        let mut file = Gpx {
            version: GpxVersion::Gpx11,
            creator: Some("fairtrip".into()),
            metadata: Some(Metadata {
                name: Some(escaped(&self.solved.title())),
                description: Some(escaped(&about.join(". "))),
                ..Metadata::default()
            }),
            tracks: self.members().map(|member| self.track(member)).collect(),
            ..Gpx::default()
        };
        for stop in self.picture.stops() {
            let mut waypoint = self.waypoint(stop.place.middle);
            waypoint.name = Some(escaped(&stop.place.label));
            waypoint.type_ = Some(escaped(&stop.place.category));
            file.waypoints.push(waypoint);
        }

        // The texts are escaped already: this writer would let through the control characters that XML forbids.
        let mut settings = xml::EmitterConfig::new();
        settings.perform_escaping = false;
        let mut writer = settings.create_writer(Vec::new());
        gpx::write_with_event_writer(&file, &mut writer).map_err(Error::internal)?;
        let text = String::from_utf8(writer.into_inner()).map_err(Error::internal)?;
        // The crate reads a copyright, but writes none.
        let copyright = format!(r#"<copyright author="{}"/></metadata>"#, escaped(&self.credit()));
        Ok(text.replacen("</metadata>", &copyright, 1) + "\n")
    }

    /// A segment for each hop.
    fn track(&self, member: usize) -> Track {
        let mut track = Track { name: Some(escaped(&self.solved.overview.members[member].name)), ..Track::default() };
        for hop in &self.plan().trips[member].hops {
            let points = hop.legs.iter().flat_map(|leg| &leg.path).map(|&at| self.waypoint(at)).collect();
            track.segments.push(TrackSegment { points });
        }
        track
    }

    fn waypoint(&self, at: Point) -> Waypoint {
        let at = self.located(at);
        let [lon, lat] = [at.x, at.y].map(|degrees| (degrees * STEPS_A_DEGREE).round() / STEPS_A_DEGREE);
        Waypoint::new(geo_types::Point::new(lon, lat))
    }
}
