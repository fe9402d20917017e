//! Places and the categories that they belong to.

use super::place_kinds::kinds_also_called;
use super::{Details, NodeId, lon_lat_from_grid};
use crate::geometry::{Point, xy};
use crate::support::strings::Strings;
use crate::support::text::{clipped, fold, listed, nearest_names};
use crate::support::{Error, Result, id_type, pod};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

id_type!(
    /// A place of the open map, its lists included.
    PlaceId
);

const NO_NODE: NodeId = NodeId(u32::MAX);

#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    /// What a scenario calls it by, such as `node/1`.
    pub id: &'a str,
    /// Empty when it has none.
    pub name: &'a str,
    pub at: Point,
    /// The node of a research network that it was given by.
    pub node: Option<NodeId>,
}

impl Place<'_> {
    pub fn junction_id(number: i64) -> String {
        format!("junction/{number}")
    }

    /// Whether it is a mere spot on the streets, for a meetup `anywhere`.
    pub fn is_junction(&self) -> bool {
        self.id.starts_with("junction/")
    }
}

/// How a place that is an outline is got into.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Approach {
    /// Its points are its entrances.
    Entrances,
    /// Its points lie along its edge, and any that is beside a street will do.
    OpenEdge,
    /// The same, but only where a street meets the fence.
    FencedEdge,
}

/// What a place of OpenStreetMap has beyond one of a list.
#[derive(Default)]
pub struct Mapped<'a> {
    pub details: Details<'a>,
    /// With its points, as the streets' grid has them.
    pub outline: Option<(Approach, &'a [[i32; 2]])>,
    /// The ids of other objects that are the same place.
    pub aliases: &'a [String],
    /// In a list, the number that calls it too, as in `list.csv/3`.
    pub ordinal: Option<usize>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Places {
    ids: Strings,
    names: Strings,
    #[serde(with = "pod")]
    points: Vec<[f64; 2]>,
    #[serde(with = "pod")]
    nodes: Vec<NodeId>,
    /// By folded plain name or `key=value`; each list ascends.
    categories: BTreeMap<String, Members>,
    details: Strings,
    /// Ascending: each place that is an outline, and where its points end.
    outlines: Vec<(PlaceId, Approach, u32)>,
    #[serde(with = "pod")]
    outline_points: Vec<[i32; 2]>,
    aliases: BTreeMap<String, PlaceId>,
    /// Ascending: the places of lists that a number calls too.
    ordinals: Vec<(PlaceId, usize)>,
    /// Ascending: the places that no one can visit. They are of no category, and are kept so that their ids work.
    shut: Members,
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Members(#[serde(with = "pod")] Vec<PlaceId>);

impl Places {
    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub fn get(&self, place: PlaceId) -> Place<'_> {
        let index = place.index();
        let [x, y] = self.points[index];
        let node = Some(self.nodes[index]).filter(|&node| node != NO_NODE);
        Place { id: self.ids.get(index), name: self.names.get(index), at: xy(x, y), node }
    }

    pub fn iter(&self) -> impl Iterator<Item = Place<'_>> {
        (0..self.len()).map(|index| self.get(PlaceId::new(index)))
    }

    /// Those whose point is exactly this one of the streets' grid.
    pub fn standing_at(&self, at: Point) -> impl Iterator<Item = Place<'_>> {
        let is_here = move |[x, y]: [f64; 2]| (x - at.x).abs() < 1e-7 && (y - at.y).abs() < 1e-7;
        (0..self.len()).filter(move |&index| is_here(self.points[index])).map(|index| self.get(PlaceId::new(index)))
    }

    pub fn with_id(&self, id: &str) -> Option<PlaceId> {
        let numbered = || self.ordinals.iter().map(|&(place, _)| place).find(|&place| self.is_numbered(place, id));
        let own = || self.ids.iter().position(|known| known == id).map(PlaceId::new);
        self.aliases.get(id).copied().or_else(own).or_else(numbered)
    }

    /// Whether `id` is the place's own, or that of an object which is the same place.
    pub fn is_called(&self, place: PlaceId, id: &str) -> bool {
        self.ids.get(place.index()) == id || self.aliases.get(id) == Some(&place) || self.is_numbered(place, id)
    }

    fn is_numbered(&self, place: PlaceId, id: &str) -> bool {
        let Some((list, number)) = id.rsplit_once('/') else { return false };
        let is_in_the_list = self.ids.get(place.index()).rsplit_once('/').is_some_and(|(own, _)| own == list);
        is_in_the_list && number.parse().is_ok_and(|number| self.ordinals.binary_search(&(place, number)).is_ok())
    }

    /// Which of its list's places it is, counted from 1.
    pub fn ordinal(&self, place: PlaceId) -> Option<usize> {
        let index = self.ordinals.binary_search_by_key(&place, |&(known, _)| known).ok()?;
        Some(self.ordinals[index].1)
    }

    /// The id that a place keeps when its list is sorted, if `id` calls it by its number.
    pub fn lasting_id(&self, id: &str) -> Option<&str> {
        let place = self.with_id(id).filter(|&place| self.is_numbered(place, id))?;
        Some(self.ids.get(place.index()))
    }

    /// Whether it is private, disused or never open.
    pub fn is_shut(&self, place: PlaceId) -> bool {
        self.shut.0.binary_search(&place).is_ok()
    }

    pub fn details(&self, place: PlaceId) -> Details<'_> {
        Details::unpack(self.details.get(place.index()))
    }

    pub fn outline(&self, place: PlaceId) -> Option<(Approach, Vec<Point>)> {
        let index = self.outlines.binary_search_by_key(&place, |&(known, ..)| known).ok()?;
        let start = index.checked_sub(1).map_or(0, |before| self.outlines[before].2);
        let (_, approach, end) = self.outlines[index];
        Some((
            approach,
            self.outline_points[start as usize..end as usize].iter().copied().map(lon_lat_from_grid).collect(),
        ))
    }

    /// Plain names and tags, each with how many places it has.
    pub fn categories(&self) -> impl Iterator<Item = (&str, usize)> {
        self.categories.iter().map(|(name, members)| (name.as_str(), members.0.len()))
    }

    /// The plain names, the commonest first.
    pub fn plain_categories(&self) -> Vec<(&str, usize)> {
        let mut plain: Vec<_> = self.categories().filter(|(name, _)| !name.contains('=')).collect();
        plain.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        plain
    }

    /// How many places a single category has.
    pub fn count_of(&self, category: &str) -> Option<usize> {
        self.members(category).map(<[PlaceId]>::len)
    }

    /// The key under which a category's places are kept: `pizza` may be `cuisine=pizza`.
    pub fn key_of(&self, category: &str) -> Option<String> {
        let key = category_key(category);
        let spellings = [key.clone(), format!("cuisine={key}"), format!("sport={key}")];
        spellings.into_iter().find(|spelling| self.categories.contains_key(spelling))
    }

    fn members(&self, key: &str) -> Option<&[PlaceId]> {
        self.categories.get(&self.key_of(key)?).map(|members| members.0.as_slice())
    }

    /// The places of a category, ascending. `a;b` is those of either, and `a+b` those of both; `;` binds tighter.
    /// A word that the map does not have may be one that people use for a kind which it has.
    pub fn of_category(&self, category: &str) -> Result<Vec<PlaceId>> {
        self.as_spelt(category).or_else(|unknown| {
            kinds_also_called(&fold(category)).find_map(|kind| self.as_spelt(kind.category).ok()).ok_or(unknown)
        })
    }

    fn as_spelt(&self, category: &str) -> Result<Vec<PlaceId>> {
        // A name may have a plus in it, as `lgbtq+` does.
        let as_a_whole = self.of_any(category);
        if as_a_whole.is_ok() || !category.contains('+') {
            return as_a_whole;
        }
        let mut parts = category.split('+');
        let mut places = self.of_any(parts.next().unwrap_or_default())?;
        for part in parts {
            let also = self.of_any(part)?;
            places.retain(|place| also.binary_search(place).is_ok());
        }
        if places.is_empty() {
            let parts: Vec<String> = category.split('+').map(|part| clipped(part.trim(), 40)).collect();
            return Err(Error::scenario(format!("No place on this map is {} at once.", listed(&parts, "and"))));
        }
        Ok(places)
    }

    /// The places of a category, or of several joined by `;`.
    fn of_any(&self, category: &str) -> Result<Vec<PlaceId>> {
        if let Some(members) = self.members(category) {
            return Ok(members.to_vec());
        }
        let mut places = Vec::new();
        let mut tag = String::new();
        for part in category.split(';').filter(|part| !fold(part).is_empty()) {
            let key = category_key(part);
            if let Some((name, _)) = key.split_once('=') {
                tag = format!("{name}=");
            }
            let members = self.members(&format!("{tag}{key}")).or_else(|| self.members(&key));
            places.extend_from_slice(members.ok_or_else(|| self.unknown(part, &key))?);
        }
        if places.is_empty() {
            return Err(Error::scenario("A category is empty; name a kind of place, such as cafe."));
        }
        places.sort_unstable();
        places.dedup();
        Ok(places)
    }

    fn unknown(&self, category: &str, key: &str) -> Error {
        let alike = self.categories.keys().map(String::as_str).filter(|name| name.contains('=') == key.contains('='));
        let advice = match nearest_names(key, alike).as_slice() {
            [] if self.is_empty() => "This map has no places; add a list of them.".to_owned(),
            [] => "Name a category without a key.".to_owned(),
            names => format!("The nearest names are {}.", listed(names, "and")),
        };
        Error::scenario(format!(
            "No place on this map is of the category \"{}\". {advice}",
            clipped(category.trim(), 80)
        ))
    }
}

/// How categories are compared: folded, on both sides of a tag's `=`.
fn category_key(category: &str) -> String {
    match category.split_once('=') {
        Some((key, value)) => format!("{}={}", fold(key), fold(value)),
        None => fold(category),
    }
}

/// Adds places to a set, folding each distinct category once.
#[derive(Default)]
pub struct PlacesBuilder {
    places: Places,
    added: FxHashMap<String, Vec<PlaceId>>,
}

impl PlacesBuilder {
    pub fn extending(places: Places) -> Self {
        Self { places, added: FxHashMap::default() }
    }

    pub fn add<'a>(&mut self, place: Place<'_>, categories: impl Iterator<Item = &'a str>) {
        self.add_mapped(place, &Mapped::default(), categories);
    }

    pub fn add_shut(&mut self, place: Place<'_>, mapped: &Mapped<'_>) {
        self.places.shut.0.push(PlaceId::new(self.places.len()));
        self.add_mapped(place, mapped, std::iter::empty());
    }

    pub fn add_mapped<'a>(&mut self, place: Place<'_>, mapped: &Mapped<'_>, categories: impl Iterator<Item = &'a str>) {
        let id = PlaceId::new(self.places.len());
        self.places.details.push(&mapped.details.pack());
        if let Some((approach, points)) = mapped.outline {
            self.places.outline_points.extend(points);
            self.places.outlines.push((id, approach, self.places.outline_points.len() as u32));
        }
        self.places.aliases.extend(mapped.aliases.iter().map(|alias| (alias.clone(), id)));
        self.places.ordinals.extend(mapped.ordinal.map(|number| (id, number)));
        self.places.ids.push(place.id);
        self.places.names.push(place.name);
        self.places.points.push([place.at.x, place.at.y]);
        self.places.nodes.push(place.node.unwrap_or(NO_NODE));
        for category in categories {
            match self.added.get_mut(category) {
                Some(members) => members.push(id),
                None => {
                    self.added.insert(category.to_owned(), vec![id]);
                }
            }
        }
    }

    pub fn finish(mut self) -> Places {
        for (category, members) in self.added {
            let key = category_key(&category);
            if !key.is_empty() {
                self.places.categories.entry(key).or_default().0.extend(members);
            }
        }
        for Members(members) in self.places.categories.values_mut() {
            members.sort_unstable();
            members.dedup();
        }
        self.places
    }
}
