//! `fairtrip info`.

use crate::geometry::{Bounds, Surface};
use crate::import::lists::{ListFile, ListKind};
use crate::import::{self, FileKind, gtfs};
use crate::map::Network;
use crate::map::timetable::Feed;
use crate::planner::{Planner, with_members};
use crate::scenario::{MapFiles, Position, Renaming, Scenario};
use crate::support::text::{count, fold};
use crate::support::{Control, Result, paths::short_name};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The text lists only the commonest categories; the JSON lists all.
const LISTED_CATEGORIES: usize = 20;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file, errors included
    #[arg(long)]
    json: bool,
}

type Facts = Vec<(&'static str, Value)>;

pub fn run(planner: &Planner, arguments: &Arguments) -> bool {
    super::print_each(&arguments.files, arguments.json, |path, control| {
        let facts = facts(planner, path, control)?;
        if arguments.json {
            let opening = [("status", json!("ok")), ("file", json!(path.to_string_lossy()))];
            return Ok(Value::from_iter(opening.into_iter().chain(facts)).to_string());
        }
        Ok(facts
            .iter()
            .map(|(name, value)| format!("{:<12}{}", name.replace('_', " "), in_words(value)))
            .collect::<Vec<_>>()
            .join("\n"))
    })
}

fn facts(planner: &Planner, path: &Path, control: &Control) -> Result<Facts> {
    Ok(match import::kind_of(path)? {
        FileKind::Map => {
            let dataset =
                planner.open(&MapFiles { network: path.to_owned().into(), ..MapFiles::default() }, control)?;
            let map = dataset.map();
            let links = match &map.network {
                Network::Streets(streets) => streets.edges.len(),
                Network::Research(network) => network.links.len(),
            };
            let surface = match map.frame.surface {
                Surface::Earth | Surface::Degrees { .. } => "globe",
                Surface::Plane => "plane",
                Surface::Layout => "none",
            };
            vec![
                ("kind", json!(if map.has_streets() { "map" } else { "network" })),
                ("coordinates", json!(surface)),
                extent(if map.frame.has_coordinates() { map.frame.bounds } else { Bounds::EMPTY }),
                ("nodes", json!(map.node_count())),
                ("links", json!(links)),
                ("places", json!(map.places.len())),
                ("categories", Value::from_iter(map.places.plain_categories())),
                ("credit", json!(map.credit)),
                ("skipped", json!(map.notes)),
            ]
        }
        FileKind::Timetable => {
            let feeds = gtfs::read(path, None, control)?;
            let dates = || feeds.iter().filter_map(|feed| feed.service_dates());
            let sum = |count: fn(&Feed) -> usize| json!(feeds.iter().map(count).sum::<usize>());
            let names: Vec<&str> = feeds.iter().map(|feed| feed.name.as_str()).collect();
            vec![
                ("kind", json!("timetable")),
                ("feeds", json!(feeds.len())),
                ("agency", json!(names.join(", "))),
                ("time_zone", json!(feeds[0].zone.0.iana_name())),
                extent(Bounds::around(feeds.iter().flat_map(|feed| &feed.stops).map(|stop| stop.at))),
                ("stops", sum(|feed| feed.stops.len())),
                ("lines", sum(|feed| feed.lines.len())),
                ("trips", sum(|feed| feed.trips.len())),
                ("first_date", json!(dates().map(|(first, _)| first).min().map(|first| first.to_string()))),
                ("last_date", json!(dates().map(|(_, last)| last).max().map(|last| last.to_string()))),
                ("skipped", json!(feeds.iter().flat_map(|feed| &feed.notes).collect::<Vec<_>>())),
            ]
        }
        FileKind::List => list_facts(&ListFile::read(path)?)?,
        FileKind::Scenario => {
            let (scenario, notes) = with_members(&Scenario::open(path)?.0)?;
            // A trip that is not begun, as `fairtrip get` writes it, is sound too.
            if scenario.members().is_empty() {
                scenario.check_limits()?;
            } else {
                scenario.check()?;
            }
            let names: Vec<String> =
                scenario.members().iter().enumerate().map(|(index, member)| member.label(index)).collect();
            let networks: Vec<_> = scenario.map.network.all().iter().map(|path| path.to_string_lossy()).collect();
            vec![
                ("kind", json!("scenario")),
                ("network", if let [only] = &networks[..] { json!(only) } else { json!(networks) }),
                ("query", json!(scenario.query.kind())),
                ("members", json!(names)),
                ("skipped", json!(notes)),
            ]
        }
    })
}

fn extent(bounds: Bounds) -> (&'static str, Value) {
    ("extent", if bounds.is_empty() { Value::Null } else { json!(bounds) })
}

/// A list that could be either is told as members, unless it cannot be read so.
fn list_facts(file: &ListFile) -> Result<Facts> {
    let as_written = Renaming::new();
    let members = (file.kind() != Some(ListKind::Places)).then(|| file.members(&as_written));
    if let Some(members) = members.filter(|members| members.is_ok() || file.kind().is_some()) {
        let list = members?;
        let names: Vec<String> = list.items.iter().enumerate().map(|(index, member)| member.label(index)).collect();
        let ends = list.items.iter().flat_map(|member| [Some(&member.from), member.to.as_ref()]).flatten();
        let notes = with_a_note_of_strays(file, &list.notes, ends.clone());
        return Ok(vec![
            ("kind", json!("members")),
            extent(Bounds::around(ends.filter_map(|end| end.coordinates()))),
            ("members", json!(names)),
            ("skipped", json!(notes)),
        ]);
    }
    let list = file.places(&as_written)?;
    let mut categories = BTreeMap::<String, usize>::new();
    for category in list.items.iter().flat_map(|place| &place.categories) {
        *categories.entry(fold(category.trim_start_matches("amenity="))).or_default() += 1;
    }
    Ok(vec![
        ("kind", json!("places")),
        extent(Bounds::around(list.items.iter().filter_map(|place| place.position.coordinates()))),
        ("places", json!(list.items.len())),
        ("categories", json!(categories)),
        ("skipped", json!(with_a_note_of_strays(file, &list.notes, list.items.iter().map(|place| &place.position)))),
    ])
}

/// A map would refuse such a row, which may be a spreadsheet's row of sums.
fn with_a_note_of_strays<'a>(
    file: &ListFile,
    notes: &[String],
    all: impl Iterator<Item = &'a Position>,
) -> Vec<String> {
    let is_a_stray =
        |position: &&Position| matches!(position, Position::LonLat(at) if at.x.abs() > 180.0 || at.y.abs() > 90.0);
    let strays = all.filter(is_a_stray).count();
    let note = format!("{}: it has {} not on the globe.", short_name(&file.path), count(strays, "position"));
    notes.iter().cloned().chain((strays > 0).then_some(note)).collect()
}

fn in_words(value: &Value) -> String {
    let text = match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items
            .iter()
            .map(in_words)
            .collect::<Vec<_>>()
            .join(if items.iter().any(|item| in_words(item).ends_with('.')) { "\n            " } else { ", " }),
        Value::Object(counts) => {
            let mut counts: Vec<_> = counts.iter().collect();
            counts.sort_by_key(|(_, count)| std::cmp::Reverse(count.as_u64()));
            let more = counts
                .len()
                .checked_sub(LISTED_CATEGORIES)
                .filter(|&more| more > 0)
                .map(|more| format!("and {more} more"));
            counts
                .iter()
                .take(LISTED_CATEGORIES)
                .map(|(name, count)| format!("{name} ({count})"))
                .chain(more)
                .collect::<Vec<_>>()
                .join(", ")
        }
        other => other.to_string(),
    };
    if text.is_empty() { "none".into() } else { text }
}
