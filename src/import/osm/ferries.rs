//! Hands what a ferry's relation says down to its ways.

use super::batch::{Batch, Way};
use super::rules::way_rules;
use super::tags::Tags;
use crate::geometry::great_circle;
use crate::map::{Kind, Setting, lon_lat_from_grid};

/// The ways and the nodes of `batch` ascend by number.
pub fn hand_down(batch: &mut Batch) {
    for route in std::mem::take(&mut batch.ferry_routes) {
        let found =
            route.ways.iter().filter_map(|&number| batch.ways.binary_search_by_key(&number, |way| way.number).ok());
        let is_on_the_water = |&index: &usize| {
            batch.ways[index]
                .rules
                .is_none_or(|rules| batch.way_rules[rules as usize].usual().setting == Setting::Ferry)
        };
        let found: Vec<usize> = found.collect();
        let is_whole = found.len() == route.ways.len();
        let sailed: Vec<usize> = found.into_iter().filter(is_on_the_water).collect();
        // The duration is that of the whole crossing, so it says nothing of a clipped one.
        let lengths: Option<Vec<f64>> = sailed.iter().map(|&way| metres(batch, &batch.ways[way])).collect();
        let total: f64 = lengths.iter().flatten().sum();
        let rules = batch.index_of(route.rules);
        let bare = way_rules(Tags(&[("route", "ferry")])).map(|bare| batch.index_of(bare));
        for (position, &index) in sailed.iter().enumerate() {
            let seconds = match (route.seconds, &lengths) {
                (Some(seconds), Some(lengths)) if is_whole && total > 0.0 => {
                    Some((seconds * lengths[position] / total) as f32)
                }
                _ => None,
            };
            let way = &mut batch.ways[index];
            if way.rules.is_none() || way.rules == bare {
                way.rules = Some(rules);
            }
            way.kind.get_or_insert(Kind::Ferry);
            way.fill_in(route.name.as_deref(), seconds);
        }
    }
}

/// None if the file lacks one of its nodes.
fn metres(batch: &Batch, way: &Way) -> Option<f64> {
    let mut points = Vec::new();
    for number in &batch.refs[way.nodes.start as usize..way.nodes.end as usize] {
        let node = batch.nodes.binary_search_by_key(number, |node| node.number).ok()?;
        points.push(lon_lat_from_grid(batch.nodes[node].at));
    }
    Some(points.windows(2).map(|ends| great_circle(ends[0], ends[1])).sum())
}
