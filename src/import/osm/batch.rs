//! What is kept of some blocks of a file. Tags are interpreted here, in parallel, and then dropped.

use super::address_parts::AddressParts;
use super::place_tags::Entrance;
use super::rules;
use super::tags::Tags;
use crate::map::{ByTraffic, Conditional, Kind, NodeRules, Setting, TurnRule, WayRules};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Node {
    pub number: i64,
    pub at: [i32; 2],
}

pub struct Way {
    pub number: i64,
    /// Into the batch's `refs`.
    pub nodes: Range<u32>,
    /// Into the batch's `way_rules`.
    pub rules: Option<u32>,
    pub is_square: bool,
    pub kind: Option<Kind>,
    /// Most ways have neither part.
    rare: Option<Box<Rare>>,
}

struct Rare {
    name: Option<Box<str>>,
    ferry_seconds: Option<f32>,
}

impl Way {
    pub fn name(&self) -> Option<&str> {
        self.rare.as_ref()?.name.as_deref()
    }

    /// What the way says itself stays.
    pub fn fill_in(&mut self, name: Option<&str>, ferry_seconds: Option<f32>) {
        let rare = self.rare.get_or_insert_with(|| Box::new(Rare { name: None, ferry_seconds: None }));
        rare.name = rare.name.take().or_else(|| name.map(Box::from));
        rare.ferry_seconds = rare.ferry_seconds.or(ferry_seconds);
    }

    pub fn ferry_seconds(&self) -> Option<f32> {
        self.rare.as_ref()?.ferry_seconds
    }
}

/// A member of a relation.
pub struct Member<'a> {
    pub is_way: bool,
    pub number: i64,
    pub role: &'a str,
}

/// A turn restriction, by the numbers of its members. It has a via node or via ways.
pub struct Restriction {
    pub number: i64,
    pub from: Vec<i64>,
    pub via_node: Option<i64>,
    pub via_ways: Vec<i64>,
    pub to: Vec<i64>,
    pub rule: Conditional<ByTraffic<Option<TurnRule>>>,
}

/// A ferry that is mapped as a relation. Its ways may say nothing themselves.
pub struct FerryRoute {
    pub ways: Vec<i64>,
    pub rules: Conditional<WayRules>,
    pub seconds: Option<f64>,
    pub name: Option<Box<str>>,
}

pub struct Multipolygon {
    pub number: i64,
    pub ways: Vec<i64>,
    /// If it is a square.
    pub rules: Option<Conditional<WayRules>>,
    pub kind: Option<Kind>,
    pub name: Option<Box<str>>,
}

/// An object that is a place, an address or the name of a settlement.
pub struct Poi {
    pub number: i64,
    pub shape: PoiShape,
    pub place: Option<PlaceFlags>,
    pub settlement: Option<Kind>,
    /// Where its [`PoiTexts`] lie in the batch's `poi_texts`, one after another.
    first_byte: usize,
    lengths: [u32; 4],
}

#[derive(Clone, Copy)]
pub struct PlaceFlags {
    pub is_shut: bool,
    pub is_fenced: bool,
}

/// Each is empty if there is none.
pub struct PoiTexts<'a> {
    pub name: &'a str,
    /// One to a line.
    pub categories: &'a str,
    pub details: &'a str,
    pub address: &'a str,
}

impl Poi {
    /// As ids spell it.
    pub fn sort(&self) -> &'static str {
        match self.shape {
            PoiShape::Node(_) => "node",
            PoiShape::Way => "way",
            PoiShape::Multipolygon => "relation",
        }
    }
}

pub enum PoiShape {
    Node([i32; 2]),
    /// The way or the multipolygon of its number.
    Way,
    Multipolygon,
}

#[derive(Default)]
pub struct Batch {
    pub nodes: Vec<Node>,
    pub node_rules: Vec<(i64, Conditional<NodeRules>)>,
    /// The distinct rules of its ways, and the index of each.
    pub way_rules: Vec<Conditional<WayRules>>,
    rule_indices: FxHashMap<Conditional<WayRules>, u32>,
    pub restrictions: Vec<Restriction>,
    pub entrances: Vec<(i64, Entrance)>,
    pub refs: Vec<i64>,
    pub ways: Vec<Way>,
    pub multipolygons: Vec<Multipolygon>,
    pub ferry_routes: Vec<FerryRoute>,
    pub address_parts: AddressParts,
    pub pois: Vec<Poi>,
    poi_texts: String,
    pub malformed: usize,
}

impl Batch {
    #[inline]
    pub fn add_node(&mut self, number: i64, at: [i32; 2], tags: Tags<'_>) {
        if at[0].unsigned_abs() > 1_800_000_000 || at[1].unsigned_abs() > 900_000_000 {
            self.malformed += 1;
            return;
        }
        self.nodes.push(Node { number, at });
        if !tags.0.is_empty() {
            if let Some(rules) = rules::node_rules(tags) {
                self.node_rules.push((number, rules));
            }
            if let Some(entrance) = tags.entrance() {
                self.entrances.push((number, entrance));
            }
            self.add_poi(number, tags, tags.settlement(), PoiShape::Node(at));
        }
    }

    pub fn add_way(&mut self, number: i64, refs: impl Iterator<Item = i64>, tags: Tags<'_>) {
        let first = self.refs.len();
        self.refs.extend(refs);
        let nodes = first as u32..self.refs.len() as u32;
        let closed = nodes.len() > 3 && self.refs.get(first) == self.refs.last();
        let kind = match tags.get("natural") {
            Some("coastline") => Some(Kind::Sea),
            _ if closed && tags.get("area") != Some("no") => match tags.area_kind() {
                None if !tags.affirms("area") => tags.line_kind(),
                kind => kind,
            },
            _ => tags.line_kind(),
        };
        let rules = rules::way_rules(tags);
        let is_ferry = rules.as_ref().is_some_and(|rules| rules.usual().setting == Setting::Ferry);
        let duration = if is_ferry { tags.get("duration") } else { None };
        let ferry_seconds = duration.and_then(rules::duration_seconds).map(|seconds| seconds as f32);
        let is_square = closed && rules.is_some() && rules::is_square(tags);
        let rules = rules.map(|rules| self.index_of(rules));
        let name = match kind {
            None | Some(Kind::Building) => None,
            // A main road is often signed by its number alone.
            Some(kind) if kind.is_street() => tags.name().or_else(|| tags.get("ref").map(Box::from)),
            Some(_) => tags.name(),
        };
        self.address_parts.note_way(number, closed, tags);
        if kind.is_some_and(Kind::is_street) {
            self.address_parts.note_names(tags);
        }
        self.add_poi(number, tags, None, PoiShape::Way);
        let rare =
            if name.is_some() || ferry_seconds.is_some() { Some(Box::new(Rare { name, ferry_seconds })) } else { None };
        self.ways.push(Way { number, nodes, rules, is_square, kind, rare });
    }

    /// A few large vectors go back to the system when they are dropped, which many small ones do not.
    pub fn append(&mut self, mut other: Self) {
        let first_ref = self.refs.len() as u32;
        let indices: Vec<u32> = other.way_rules.into_iter().map(|rules| self.index_of(rules)).collect();
        for way in &mut other.ways {
            way.nodes = way.nodes.start + first_ref..way.nodes.end + first_ref;
            way.rules = way.rules.map(|index| indices[index as usize]);
        }
        for poi in &mut other.pois {
            poi.first_byte += self.poi_texts.len();
        }
        self.poi_texts.push_str(&other.poi_texts);
        self.nodes.append(&mut other.nodes);
        self.node_rules.append(&mut other.node_rules);
        self.restrictions.append(&mut other.restrictions);
        self.entrances.append(&mut other.entrances);
        self.refs.append(&mut other.refs);
        self.ways.append(&mut other.ways);
        self.multipolygons.append(&mut other.multipolygons);
        self.ferry_routes.append(&mut other.ferry_routes);
        self.address_parts.append(other.address_parts);
        self.pois.append(&mut other.pois);
        self.malformed += other.malformed;
    }

    pub fn index_of(&mut self, rules: Conditional<WayRules>) -> u32 {
        *self.rule_indices.entry(rules).or_insert_with_key(|rules| {
            self.way_rules.push(rules.clone());
            self.way_rules.len() as u32 - 1
        })
    }

    /// `members` are the relation's nodes and ways.
    pub fn add_relation<'a>(&mut self, number: i64, members: impl Iterator<Item = Member<'a>>, tags: Tags<'_>) {
        if let Some(rule) = rules::turn_rule(tags) {
            let mut restriction =
                Restriction { number, from: Vec::new(), via_node: None, via_ways: Vec::new(), to: Vec::new(), rule };
            for member in members {
                match member.role {
                    "from" if member.is_way => restriction.from.push(member.number),
                    "to" if member.is_way => restriction.to.push(member.number),
                    "via" if member.is_way => restriction.via_ways.push(member.number),
                    "via" => restriction.via_node = Some(member.number),
                    _ => {}
                }
            }
            self.restrictions.push(restriction);
        } else if rules::is_ferry(tags)
            && let Some(rules) = rules::way_rules(tags)
        {
            let is_sailed =
                |member: &Member<'_>| member.is_way && matches!(member.role, "" | "route" | "forward" | "backward");
            let ways = members.filter(is_sailed).map(|member| member.number).collect();
            let seconds = tags.get("duration").and_then(rules::duration_seconds);
            self.ferry_routes.push(FerryRoute { ways, rules, seconds, name: tags.name() });
        } else if AddressParts::wants_relation(tags) {
            let members = members.map(|member| (member.is_way, member.number, member.role));
            self.address_parts.note_relation(members, tags);
        } else if tags.get("type") == Some("multipolygon") {
            let mut ways: Vec<i64> = members.filter(|member| member.is_way).map(|member| member.number).collect();
            ways.sort_unstable();
            ways.dedup();
            self.add_poi(number, tags, None, PoiShape::Multipolygon);
            let rules = if rules::is_square(tags) { rules::way_rules(tags) } else { None };
            self.multipolygons.push(Multipolygon { number, ways, rules, kind: tags.area_kind(), name: tags.name() });
        }
    }

    fn add_poi(&mut self, number: i64, tags: Tags<'_>, settlement: Option<Kind>, shape: PoiShape) {
        let categories = tags.categories();
        let address = tags.address().map(|address| address.pack());
        if categories.is_none() && address.is_none() && settlement.is_none() {
            return;
        }
        let (place, details) = if categories.is_some() {
            (Some(PlaceFlags { is_shut: tags.is_shut(), is_fenced: tags.is_fenced() }), Some(tags.details()))
        } else {
            (None, None)
        };
        if categories.is_some() || settlement.is_some() {
            self.address_parts.note_names(tags);
        }
        let name = tags.name();
        let texts = [name.as_deref(), categories.as_deref(), details.as_deref(), address.as_deref()];
        let texts = texts.map(Option::unwrap_or_default);
        let first_byte = self.poi_texts.len();
        self.poi_texts.extend(texts);
        self.pois.push(Poi {
            number,
            shape,
            place,
            settlement,
            first_byte,
            lengths: texts.map(|text| text.len() as u32),
        });
    }

    pub fn texts_of(&self, poi: &Poi) -> PoiTexts<'_> {
        let mut rest = &self.poi_texts[poi.first_byte..];
        let [name, categories, details, address] = poi.lengths.map(|length| {
            let text;
            (text, rest) = rest.split_at(length as usize);
            text
        });
        PoiTexts { name, categories, details, address }
    }

    /// Lets go of the points of interest that the scenery does not need.
    pub fn keep_only_settlements(&mut self) {
        self.pois.retain(|poi| poi.settlement.is_some());
        self.pois.shrink_to_fit();
        let texts = std::mem::take(&mut self.poi_texts);
        for poi in &mut self.pois {
            let own = &texts[poi.first_byte..][..poi.lengths.iter().sum::<u32>() as usize];
            poi.first_byte = self.poi_texts.len();
            self.poi_texts.push_str(own);
        }
    }
}
