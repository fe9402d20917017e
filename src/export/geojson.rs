//! Routes, stops, members' ends and pruning regions as one feature collection.

use super::Export;
use crate::geometry::Point;
use crate::planner::LegAnswer;
use geojson::{Feature, FeatureCollection, Geometry, JsonObject};
use serde_json::{Value, json};

const RIM_POINTS: usize = 128;

impl Export<'_> {
    pub(super) fn geojson(&self) -> String {
        let mut features = Vec::new();
        // A region's foci are the members' homes.
        if self.reader.is_none() {
            features.extend(self.region_features());
        }
        for member in self.members() {
            features.extend(self.trip_features(member));
        }
        for stop in self.picture.stops() {
            let mut properties = object(json!(self.solved.stop_answer(&stop.visit)));
            properties.insert("order".into(), json!(stop.number));
            let point = Geometry::new_point(self.position(stop.place.middle));
            features.push(self.feature("stop", stop.member, point, properties));
        }
        let about = json!({
            "name": self.solved.title(),
            "attribution": self.credit(),
            "warnings": self.cautions(),
            "unit": self.solved.overview.unit.kind.symbol(),
        });
        format!("{}\n", FeatureCollection { bbox: None, features, foreign_members: Some(object(about)) })
    }

    fn region_features(&self) -> Vec<Feature> {
        let frame = &self.solved.dataset.map().frame;
        let mut features = Vec::new();
        for region in self.solved.overview.regions.iter().filter(|region| region.has_an_outline()) {
            let mut rim: Vec<[f64; 2]> =
                region.outline.points(RIM_POINTS).map(|point| self.position(frame.map_from_plane(point))).collect();
            rim.push(rim[0]);
            let properties = object(json!(self.solved.region_answer(region)));
            features.push(self.feature("region", region.member, Geometry::new_polygon([rim]), properties));
        }
        features
    }

    fn trip_features(&self, member: usize) -> Vec<Feature> {
        let unit = self.solved.overview.unit;
        let trip = &self.plan().trips[member];
        let mut features = Vec::new();
        for hop in &trip.hops {
            for leg in hop.legs.iter().filter(|leg| leg.path.len() > 1) {
                let line = Geometry::new_line_string(leg.path.iter().map(|&at| self.position(at)));
                let mut properties = object(json!(LegAnswer::new(leg, hop.shared, unit)));
                properties.remove("path");
                features.push(self.feature("route", Some(member), line, properties));
            }
        }
        for (kind, at) in self.ends(member) {
            let properties = object(json!({"cost": unit.value(trip.cost)}));
            features.push(self.feature(kind, Some(member), Geometry::new_point(self.position(at)), properties));
        }
        features
    }

    fn feature(&self, kind: &str, member: Option<usize>, geometry: Geometry, mut properties: JsonObject) -> Feature {
        let name = member.map(|member| self.solved.scenario.members()[member].label(member));
        properties.insert("kind".into(), json!(kind));
        properties.insert("member".into(), json!(name));
        Feature { geometry: Some(geometry), properties: Some(properties), ..Feature::default() }
    }

    fn position(&self, at: Point) -> [f64; 2] {
        self.located(at).into()
    }
}

fn object(value: Value) -> JsonObject {
    if let Value::Object(fields) = value { fields } else { JsonObject::new() }
}
