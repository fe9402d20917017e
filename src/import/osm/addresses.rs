//! Completes a map's addresses: streets from relations, numbers between those that are mapped, and districts.

use super::address_parts::{Boundary, RowOfHouses};
use super::batch::{Poi, PoiShape};
use super::extract::Extract;
use super::outlines::located;
use crate::geometry::lines::point_inside;
use crate::geometry::{Bounds, Point, great_circle, lerp, wrapped};
use crate::map::{Address, Centre, District, DistrictSort, Gazetteer, lon_lat_from_grid};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// More between two mapped numbers is a slip, and a file may have so many in all.
const MOST_IN_A_GAP: u32 = 1000;
const MOST_INTERPOLATED: usize = 2_000_000;
/// A mapped house this near makes an interpolated one of its number needless.
const SAME_HOUSE_METRES: f64 = 800.0;

pub struct House<'a> {
    pub poi: &'a Poi,
    /// Packed.
    pub address: &'a str,
    pub at: Point,
}

pub fn gazetteer(extract: &Extract, houses: Vec<House<'_>>, is_wanted: impl Fn(Point) -> bool) -> Gazetteer {
    let by_relation = streets_by_relation(extract);
    let mut all: Vec<(Cow<'_, str>, Point)> = Vec::with_capacity(houses.len());
    let mut numbered_nodes = FxHashMap::default();
    for House { poi, address, at } in houses {
        let shared = by_relation.get(&(matches!(poi.shape, PoiShape::Way), poi.number));
        if let PoiShape::Node(node) = poi.shape
            && !extract.batch.address_parts.rows.is_empty()
        {
            numbered_nodes.insert(extract.unwrapped(node), all.len());
        }
        all.push((
            shared.map_or(address.into(), |&shared| completed(Address::unpack(address), shared).pack().into()),
            at,
        ));
    }
    let mut between = Vec::new();
    for row in &extract.batch.address_parts.rows {
        if between.len() < MOST_INTERPOLATED {
            interpolate(extract, row, &numbered_nodes, &mut all, &mut between);
        }
    }
    drop_those_that_are_mapped(&mut between, &all);
    all.append(&mut between);
    all.retain(|(address, at)| {
        let address = Address::unpack(address);
        is_wanted(*at) && (!address.street.is_empty() || address.number.is_empty())
    });

    let mut gazetteer = Gazetteer::new(all.iter().map(|(address, at)| (address.as_ref(), *at)).collect());
    let boundaries = extract.batch.address_parts.boundaries.iter();
    gazetteer.districts = boundaries.filter_map(|boundary| district(extract, boundary)).collect();
    gazetteer.centres = centres(extract, &gazetteer);
    let mut other_names: Vec<&String> = extract.batch.address_parts.other_names.iter().collect();
    other_names.sort_unstable();
    other_names.dedup();
    for names in other_names {
        gazetteer.other_names.push(names);
    }
    gazetteer
}

fn completed<'a>(own: Address<'a>, shared: Address<'a>) -> Address<'a> {
    let known = |own: &'a str, shared: &'a str| if own.is_empty() { shared } else { own };
    Address {
        street: known(own.street, shared.street),
        postcode: known(own.postcode, shared.postcode),
        town: known(own.town, shared.town),
        ..own
    }
}

/// By whether a house is a way, and its number.
fn streets_by_relation(extract: &Extract) -> FxHashMap<(bool, i64), Address<'_>> {
    let mut streets = FxHashMap::default();
    for relation in &extract.batch.address_parts.streets {
        let street = relation.street_ways.iter().find_map(|&way| extract.way(way)?.name()).unwrap_or("");
        let shared = completed(Address::unpack(&relation.shared), Address { street, ..Address::default() });
        streets.extend(relation.houses.iter().map(|&house| (house, shared)));
    }
    streets
}

/// The row's own nodes get its street too.
fn interpolate(
    extract: &Extract,
    row: &RowOfHouses,
    numbered_nodes: &FxHashMap<[i32; 2], usize>,
    mapped: &mut [(Cow<'_, str>, Point)],
    between: &mut Vec<(Cow<'_, str>, Point)>,
) {
    let Some(way) = extract.way(row.way) else { return };
    for run in extract.runs(&way.nodes) {
        let mut line: Vec<Point> = Vec::new();
        let mut before: Option<u32> = None;
        for node in run.iter().map(|&node| extract.at(node)) {
            line.push(lon_lat_from_grid(node));
            let Some(&house) = numbered_nodes.get(&node) else { continue };
            let packed = completed(Address::unpack(&mapped[house].0), Address::unpack(&row.shared)).pack();
            let address = Address { name: "", ..Address::unpack(&packed) };
            let Ok(last) = address.number.parse::<u32>() else { continue };
            if let Some(first) = before.filter(|first| first.abs_diff(last) / row.step <= MOST_IN_A_GAP) {
                for offset in (row.step..first.abs_diff(last)).step_by(row.step as usize) {
                    let number = if first < last { first + offset } else { first - offset }.to_string();
                    let at = along(&line, f64::from(offset) / f64::from(first.abs_diff(last)));
                    between.push((Address { number: &number, ..address }.pack().into(), wrapped(at)));
                }
            }
            before = Some(last);
            line.drain(..line.len() - 1);
            mapped[house].0 = packed.into();
        }
    }
}

fn along(line: &[Point], share: f64) -> Point {
    let lengths = || line.windows(2).map(|ends| (ends, great_circle(ends[0], ends[1])));
    let mut left = share * lengths().map(|(_, metres)| metres).sum::<f64>();
    for (ends, metres) in lengths() {
        if left < metres {
            return lerp(ends[0], ends[1], left / metres);
        }
        left -= metres;
    }
    line[line.len() - 1]
}

fn drop_those_that_are_mapped(between: &mut Vec<(Cow<'_, str>, Point)>, mapped: &[(Cow<'_, str>, Point)]) {
    if between.is_empty() {
        return;
    }
    let mut spots = FxHashMap::<(&str, &str), Vec<Point>>::default();
    for (address, at) in mapped {
        let address = Address::unpack(address);
        spots.entry((address.street, address.number)).or_default().push(*at);
    }
    between.retain(|(address, at)| {
        let address = Address::unpack(address);
        let mut namesakes = spots.get(&(address.street, address.number)).into_iter().flatten();
        namesakes.all(|&other| great_circle(other, *at) > SAME_HOUSE_METRES)
    });
}

/// None if the file's edge cuts it, for then it is not known what lies within.
fn district(extract: &Extract, boundary: &Boundary) -> Option<District> {
    for &way in &boundary.ways {
        let nodes = &extract.way(way)?.nodes;
        if extract.known_nodes(nodes).count() < nodes.len() {
            return None;
        }
    }
    let rings = located(extract, &extract.rings(&boundary.ways));
    let bounds = Bounds::around(rings.iter().flatten().copied());
    (!bounds.is_empty()).then(|| District { name: boundary.name.clone(), sort: boundary.sort, bounds, rings })
}

/// Each is the middle of its houses, or with none that of its district.
fn centres(extract: &Extract, gazetteer: &Gazetteer) -> Vec<Centre> {
    let mut sums = FxHashMap::<(bool, &str), (Point, f64)>::default();
    for (address, at) in gazetteer.houses() {
        // `NP20` is the area of `NP20 1LU`.
        let area =
            address.postcode.split_once(' ').map(|(area, _)| area).filter(|area| area.contains(char::is_alphabetic));
        for key in [(true, address.postcode), (true, area.unwrap_or("")), (false, address.town)] {
            if !key.1.is_empty() {
                let (sum, count) = sums.entry(key).or_default();
                *sum = *sum + at;
                *count += 1.0;
            }
        }
    }
    let mut centres: BTreeMap<(bool, &str), Point> =
        sums.into_iter().map(|(key, (sum, count))| (key, sum / count)).collect();
    for district in &gazetteer.districts {
        if let Some(at) = point_inside(&district.rings) {
            centres.entry((district.sort == DistrictSort::Postcode, &district.name)).or_insert(at);
        }
    }
    let settlements = extract.batch.pois.iter().filter(|poi| poi.settlement.is_some());
    let have_a_point: FxHashSet<&str> = settlements.map(|poi| extract.batch.texts_of(poi).name).collect();
    centres.retain(|(_, name), _| !have_a_point.contains(name));
    centres.into_iter().map(|((is_a_postcode, name), at)| Centre { name: name.to_owned(), is_a_postcode, at }).collect()
}
