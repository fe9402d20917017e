//! `fairtrip get`.

use serde_json::json;

use super::{print, progress, tell};
use crate::cities::Offer;
use crate::cities::{Catalogues, IfKept, Item, Order, Services, Standing, towns};
use crate::platform::files;
use crate::scenario::{Area, MapFiles, Metric, Query, QueryKind, ScenarioData, pasted_position};
use crate::support::text::{bytes, count, listed};
use crate::support::{Error, Result};
use std::path::{Path, PathBuf};

const KM_AROUND_A_POSITION: f64 = 10.0;
const MOST_OTHERS_LISTED: usize = 4;

#[derive(clap::Args)]
pub struct Arguments {
    /// Such as "Las Palmas" or "Portland, Maine", or a position as "lat, lon"
    #[arg(allow_hyphen_values = true)]
    town: String,
    /// Where the files and trip.json go
    #[arg(short, long, value_name = "FOLDER", required_unless_present = "dry_run")]
    output: Option<PathBuf>,
    /// How far the area reaches from the centre [default: from 5 to 22, by the town's size]
    #[arg(long, value_name = "N")]
    km: Option<f64>,
    /// Say what would be downloaded, and stop
    #[arg(long)]
    dry_run: bool,
    /// With --dry-run, print one line of JSON
    #[arg(long, requires = "dry_run")]
    json: bool,
    /// Take this timetable, by its id in the catalogue, in place of the usual ones; it may be given again
    #[arg(long, value_name = "ID")]
    feed: Vec<String>,
    #[command(flatten)]
    services: Services,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let area = area_of(arguments)?;
    let output = arguments.output.as_deref().unwrap_or(Path::new("."));
    let folder = files::absolute(output);
    let file = folder.join("trip.json");
    // Before any download, so that a file which is no scenario is neither lost nor waited for.
    let mut scenario =
        if files::exists(&file) && !arguments.dry_run { ScenarioData::open(&file)? } else { blank_trip() };
    let client = &arguments.services.client;
    let offer = progress::shown(|control| {
        let catalogues = Catalogues::fetch(&arguments.services, None, control)?;
        let mut offer = catalogues.offer(area, &folder, client, control)?;
        for id in &arguments.feed {
            let asked = catalogues.feed(id, &folder)?;
            if offer.feeds.iter().all(|item| item.id != asked.id) {
                offer.feeds.insert(0, asked);
            }
        }
        Ok(offer)
    })?;
    for warning in &offer.warnings {
        tell(format!("warning: {warning}"));
    }
    let is_taken = |item: &Item| {
        if arguments.feed.is_empty() {
            item.standing == Standing::Recommended
        } else {
            arguments.feed.contains(&item.id)
        }
    };
    if arguments.json {
        let maps: Vec<_> = offer.maps.iter().map(|item| json!({"id": item.id, "bytes": item.bytes})).collect();
        let feeds: Vec<_> = offer.feeds.iter().map(|item| json!({"id": item.id, "taken": is_taken(item)})).collect();
        print(json!({"maps": maps, "feeds": feeds}).to_string());
    } else {
        print_the_offer(&offer, is_taken);
    }
    if arguments.dry_run {
        return Ok(());
    }
    let maps = offer.maps.iter().map(|item| item.origin.clone()).collect();
    let feeds = offer.feeds.iter().filter(|item| is_taken(item)).map(|item| item.origin.clone()).collect();
    let order = Order { area, maps, feeds, folder, if_kept: IfKept::AskForANewer };
    let delivery = progress::shown(|control| order.deliver(client, control))?;
    for warning in &delivery.warnings {
        tell(format!("warning: {warning}"));
    }
    if let Some(service) = delivery.service {
        print(service.to_string());
        if service.is_thin
            && let Some(next) = offer.next_feed(is_taken)
        {
            print(format!("To add {}, run this again with --feed {}", next.origin.title, next.id));
        }
    }
    take_in(&mut scenario.map, delivery.map);
    scenario.save(&file)?;
    let kept = match scenario.members().len() {
        0 => String::new(),
        members => format!(", which keeps its {}", count(members, "member")),
    };
    print(format!("Wrote {0}{kept}. To plan there: fairtrip \"{0}\"", output.join("trip.json").display()));
    Ok(())
}

fn print_the_offer(offer: &Offer, is_taken: impl Fn(&Item) -> bool) {
    for item in &offer.maps {
        print(line("Map", item, None));
    }
    let (taken, others): (Vec<&Item>, Vec<&Item>) = offer.feeds.iter().partition(|item| is_taken(item));
    for item in taken {
        print(line("Timetable", item, None));
    }
    for item in others.into_iter().take(MOST_OTHERS_LISTED) {
        let doubt = item.standing.doubt().unwrap_or("not asked for");
        print(line("Not taken", item, Some(format!("{doubt}; --feed {}", item.id))));
    }
    if offer.feeds.is_empty() {
        print("No timetable is listed for this area.");
    }
}

fn area_of(arguments: &Arguments) -> Result<Area> {
    let (name, centre, usual_km) = match pasted_position(&arguments.town, None) {
        Some(at) => {
            let at = at.map_err(|cause| Error::scenario(format!("{} {cause}", arguments.town)))?;
            (format!("lat {}, lon {}", at.y, at.x), at, KM_AROUND_A_POSITION)
        }
        None => {
            let (town, others) = towns::choose(&arguments.town)?;
            if !others.is_empty() {
                tell(format!("note: taking the largest of this name; there is also {}.", listed(&others, "and")));
            }
            (town.label(), town.at, town.usual_reach())
        }
    };
    let area = Area::around(centre, arguments.km.unwrap_or(usual_km));
    if let Some(fault) = area.fault() {
        return Err(Error::scenario(format!("For the area, {fault}.")));
    }
    if !arguments.json {
        print(format!("{:<11}{name}, and {} km around: {} km across", "Area", area.km, 2.0 * area.km));
    }
    Ok(area)
}

fn line(heading: &str, item: &Item, doubt: Option<String>) -> String {
    let size = item.bytes.map_or("size not known".into(), bytes);
    let doubt = doubt.map(|doubt| format!("; {doubt}")).unwrap_or_default();
    let licence = item.origin.licence.as_deref().unwrap_or("not stated");
    format!("{heading:<11}{} ({size}{doubt}). Licence: {licence}", item.origin.title)
}

fn blank_trip() -> ScenarioData {
    let query = Query::new(QueryKind::Outing, Vec::new());
    ScenarioData { metric: Metric::Time, ..ScenarioData::new(MapFiles::default(), Vec::new(), query) }
}

/// The lists and timetables that a trip has already stay.
fn take_in(map: &mut MapFiles, fetched: MapFiles) {
    map.network = fetched.network;
    map.area = fetched.area;
    map.timetables.retain(|own| !fetched.timetables.contains(own));
    map.timetables.extend(fetched.timetables);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cities::mock::Mock;
    use crate::testing::{Scratch, planner_for};
    use serde_json::{Value, json};

    #[test]
    fn the_trip_that_it_writes_can_be_ridden_and_keeps_its_members_the_next_time() {
        let scratch = Scratch::new();
        let mock = Mock::start();
        let get = |dry_run: bool| {
            let output = Some(scratch.path().to_owned());
            run(&Arguments {
                town: "Helsinki".into(),
                output,
                km: Some(3.0),
                dry_run,
                json: false,
                feed: Vec::new(),
                services: mock.services(),
            })
        };
        let file = scratch.path().join("trip.json");
        let read = || serde_json::from_slice::<Value>(&std::fs::read(&file).unwrap()).unwrap();
        get(true).unwrap();
        assert_eq!(std::fs::read_dir(scratch.path()).unwrap().count(), 0);
        get(false).unwrap();
        let planner = crate::Planner::with_cache(scratch.path().join("cache"));
        planner.prepare(&crate::Scenario::open(&file).unwrap(), &Default::default()).unwrap();
        let mut trip = read();
        let area = json!({"lat": 60.17, "lon": 24.94, "km": 3.0});
        assert_eq!(trip["map"], json!({"network": "uusimaa.osm.pbf", "area": area, "timetables": ["trams.zip"]}));

        trip["members"] = json!([{"name": "Rider", "from": {"lat": 60.1745, "lon": 24.949}, "mode": "transit"}]);
        trip["query"] = json!({"kind": "meetup", "venue": "cinema"});
        trip["clock"] = json!({"date": "2026-03-03", "start": "18:00"});
        scratch.write("trip.json", trip.to_string());
        get(false).unwrap();
        assert_eq!((&read()["map"], &read()["members"][0]["name"]), (&trip["map"], &json!("Rider")));
        assert!(scratch.solve(&planner_for(0), &read()).unwrap().problem.has_timetables());

        scratch.write("trip.json", "my notes");
        assert!(get(false).is_err() && std::fs::read(&file).unwrap() == b"my notes");
    }
}
