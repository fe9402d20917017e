//! Routes, stops, members' ends and pruning regions as one feature collection.

use super::Export;
use crate::geometry::Point;
use crate::planner::LegAnswer;
use serde_json::{Value, json};

const RIM_POINTS: usize = 128;

impl Export<'_> {
    pub(super) fn geojson(&self) -> String {
        let solved = self.solved;
        let unit = self.solved.overview.unit;
        let position = |at: Point| <[f64; 2]>::from(self.located(at));
        let mut features = Vec::new();
        let mut add = |kind: &str, member: Option<usize>, shape: &str, coordinates: Value, mut properties: Value| {
            properties["kind"] = json!(kind);
            properties["member"] = json!(member.map(|member| solved.scenario.members()[member].label(member)));
            let geometry = json!({"type": shape, "coordinates": coordinates});
            features.push(json!({"type": "Feature", "geometry": geometry, "properties": properties}));
        };
        for region in solved.overview.regions.iter().filter(|region| self.reader.is_none() && region.has_an_outline()) {
            let rim: Vec<_> = region
                .outline
                .points(RIM_POINTS)
                .map(|point| position(solved.dataset.map().frame.map_from_plane(point)))
                .collect();
            let closed = [rim.as_slice(), &rim[..1]].concat();
            add("region", region.member, "Polygon", json!([closed]), json!(solved.region_answer(region)));
        }
        for member in self.members() {
            let hops = self.plan().trips[member].hops.iter();
            let legs = hops.flat_map(|hop| hop.legs.iter().map(|leg| LegAnswer::new(leg, hop.shared, unit)));
            for mut leg in legs.filter(|leg| leg.path.len() > 1) {
                let path: Vec<_> = leg.path.drain(..).map(|point| position(point.into())).collect();
                let mut properties = json!(leg);
                if let Some(properties) = properties.as_object_mut() {
                    properties.remove("path");
                }
                add("route", Some(member), "LineString", json!(path), properties);
            }
            for (kind, at) in self.ends(member) {
                add(
                    kind,
                    Some(member),
                    "Point",
                    json!(position(at)),
                    json!({"cost": unit.value(self.plan().trips[member].cost)}),
                );
            }
        }
        for stop in self.picture.stops() {
            let mut properties = json!(solved.stop_answer(&stop.visit));
            properties["order"] = json!(stop.number);
            add("stop", stop.member, "Point", json!(position(stop.place.middle)), properties);
        }
        let collection = json!({
            "type": "FeatureCollection",
            "name": solved.title(),
            "attribution": self.credit(),
            "warnings": self.cautions(),
            "unit": unit.kind.symbol(),
            "features": features,
        });
        format!("{collection}\n")
    }
}
