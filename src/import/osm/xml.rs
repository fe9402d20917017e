//! OSM XML, as the API, Overpass and JOSM write it.

use super::batch::{Batch, Member};
use super::progress;
use super::sieve::{Contents, Sieve, Sifter};
use super::tags::Tags;
use crate::geometry::xy;
use crate::import::Source;
use crate::map::grid_from_lon_lat;
use crate::support::{Control, Result, encoding, text};
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::io::BufRead;

const MOST_DEPTH: usize = 16;
const MOST_ELEMENT_BYTES: u64 = 4 << 20;
/// A file that is not UTF-8 is converted in memory.
const MOST_CONVERTED_BYTES: u64 = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Node,
    Way,
    Relation,
}

struct Object {
    sort: Sort,
    fields: Fields,
    tags: Vec<(String, String)>,
    refs: Vec<i64>,
    members: Vec<Fields>,
}

/// The attributes that matter, of any element.
#[derive(Default)]
struct Fields {
    number: Option<i64>,
    lon: Option<f64>,
    lat: Option<f64>,
    deleted: bool,
    /// Of a member.
    sort: Option<Sort>,
    role: String,
    key: String,
    value: String,
}

impl Fields {
    fn of(element: &BytesStart<'_>) -> std::result::Result<Self, quick_xml::Error> {
        let mut fields = Self::default();
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute?;
            let raw = attribute.value.trim();
            let unescaped = || quick_xml::escape::unescape(raw).unwrap_or(Cow::Borrowed(raw)).into_owned();
            match attribute.key.0 {
                "id" | "ref" => fields.number = raw.parse().ok(),
                "lon" => fields.lon = raw.parse().ok(),
                "lat" => fields.lat = raw.parse().ok(),
                "action" => fields.deleted |= raw == "delete",
                "visible" => fields.deleted |= raw == "false",
                "type" if raw == "way" => fields.sort = Some(Sort::Way),
                "type" if raw == "node" => fields.sort = Some(Sort::Node),
                "role" => fields.role = raw.to_owned(),
                "k" => fields.key = unescaped(),
                "v" => fields.value = unescaped(),
                _ => {}
            }
        }
        Ok(fields)
    }

    fn position(&self) -> Option<[i32; 2]> {
        let at = xy(self.lon?, self.lat?);
        (at.x.is_finite() && at.y.is_finite()).then(|| grid_from_lon_lat(at))
    }
}

pub fn scan(source: &Source, sieve: Sieve<'_>, batch: &mut Batch, control: &Control) -> Result<Contents> {
    let mut sifter = Sifter::new(sieve);
    read(source, &mut sifter, control)?;
    batch.append(sifter.batch);
    Ok(sifter.contents)
}

fn read(source: &Source, sifter: &mut Sifter<'_>, control: &Control) -> Result<()> {
    let mut stream = source.unpacked_with(|read| progress::report(source, read, control))?;
    let head = stream.fill_buf().map_err(|cause| source.damaged(cause))?;
    let declaration = String::from_utf8_lossy(&head[..head.len().min(100)]).to_lowercase();
    if ["\0", "iso-8859", "windows-125"].iter().any(|sign| declaration.contains(sign)) {
        return parse(encoding::decode(&source.bytes(MOST_CONVERTED_BYTES)?).as_bytes(), source, sifter, control);
    }
    parse(stream, source, sifter, control)
}

fn parse(stream: impl BufRead, source: &Source, sifter: &mut Sifter<'_>, control: &Control) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(stream.take(MOST_ELEMENT_BYTES));
    let mut buffer = Vec::new();
    let mut depth = 0;
    let mut open: Option<Object> = None;
    for round in 0.. {
        control.check_at(round)?;
        buffer.clear();
        reader.get_mut().set_limit(MOST_ELEMENT_BYTES);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            return Err(source.error("an XML element is past the limit of 4 MB"));
        }
        let (element, ends) = match event.map_err(|cause| source.damaged(cause))? {
            Event::Start(element) => (Some(element), false),
            Event::Empty(element) => (Some(element), true),
            Event::End(_) => (None, true),
            Event::Eof => break,
            _ => continue,
        };
        if let Some(element) = element {
            depth += 1;
            let fields = Fields::of(&element).map_err(|cause| source.damaged(cause))?;
            let begin =
                |sort, fields| Some(Object { sort, fields, tags: Vec::new(), refs: Vec::new(), members: Vec::new() });
            match (depth, element.name().0, &mut open) {
                (1, "osm", _) => {}
                (1, other, _) => {
                    let other = text::clipped(other, 30);
                    return Err(
                        source.error(format!("this is XML, but <{other}> rather than an OpenStreetMap <osm> file"))
                    );
                }
                (2, "node", _) => open = begin(Sort::Node, fields),
                (2, "way", _) => open = begin(Sort::Way, fields),
                (2, "relation", _) => open = begin(Sort::Relation, fields),
                (3, "tag", Some(object)) => object.tags.push((fields.key, fields.value)),
                (3, "member", Some(object)) => object.members.push(fields),
                (3, "nd", Some(object)) => {
                    object.refs.extend(fields.number);
                    // Overpass can put positions here instead of in nodes.
                    if let Some(number) = fields.number
                        && let Some(at) = fields.position()
                    {
                        sifter.offer_bare_node(number, at);
                    }
                }
                (MOST_DEPTH.., ..) => {
                    return Err(source.error(format!("its XML is nested past the limit of {MOST_DEPTH}")));
                }
                _ => {}
            }
        }
        if ends {
            depth = depth.saturating_sub(1);
            if depth == 0 {
                return Ok(());
            }
            if depth == 1
                && let Some(object) = open.take()
            {
                add(sifter, &object);
            }
        }
    }
    Err(source.damaged("it ends before </osm>"))
}

fn add(sifter: &mut Sifter<'_>, object: &Object) {
    let tags: Vec<_> = object.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
    let refs = object.refs.iter().copied();
    let members = object.members.iter().filter_map(|member| {
        Some(Member { is_way: member.sort? == Sort::Way, number: member.number?, role: &member.role })
    });
    match (object.sort, object.fields.number, object.fields.position()) {
        _ if object.fields.deleted => {}
        (Sort::Node, Some(number), Some(at)) => {
            if sifter.wants_node(number, at) {
                sifter.batch.add_node(number, at, Tags(&tags));
            }
        }
        (Sort::Way, Some(number), _) => {
            if sifter.wants_way(number, refs.clone()) {
                sifter.batch.add_way(number, refs, Tags(&tags));
            }
        }
        (Sort::Relation, Some(number), _) => {
            if sifter.wants_relation(members.clone()) {
                sifter.batch.add_relation(number, members, Tags(&tags));
            }
        }
        _ => sifter.note_malformed(),
    }
}
