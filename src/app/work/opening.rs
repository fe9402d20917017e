//! Turns files, the example, a lesson or recovered work into a scenario with its map. Runs in a task.

use super::list_preview::{ListChoice, ListPreview};
use crate::app::model::defaults;
use crate::app::model::edit::Edit;
use crate::app::model::lessons::{Lesson, OpenLesson};
use crate::app::model::recovery::UnsavedWork;
use crate::cities::{self, Client, Origin, towns};
use crate::geometry::Point;
use crate::import::lists::{ListFile, ListKind};
use crate::import::{self, FileKind};
use crate::map::Network;
use crate::planner::{Dataset, Planner, with_members};
use crate::platform::files;
use crate::scenario::{Area, MapFiles, Members, Mode, NetworkFiles, Position, Query, QueryKind, Scatter, ScenarioData};
use crate::support::text::count;
use crate::support::{Control, Error, Remedy, Result, paths::short_name};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const EXAMPLE: &str = include_str!("../../../assets/example.json");
const SCATTERED_CATEGORIES: usize = 8;

pub enum Request {
    Example,
    /// A trip with no members and no stops yet, on the open map.
    NewTrip,
    Files(Vec<PathBuf>),
    /// A new trip on another map, and what to say of its files.
    Map(MapFiles, Vec<String>),
    Cut(Box<TooLarge>, Area),
    /// A list whose preview was accepted.
    List(ListChoice),
    Lesson(Box<OpenLesson>),
    Recovered(Box<UnsavedWork>),
    /// Where a scenario's missing file is now.
    Located(Box<Missing>, PathBuf),
    /// A scenario's missing file, from where it once came.
    Fetch(Box<Missing>, Client),
    /// The open scenario with other lists, timetables or invented places.
    Layers(MapFiles),
}

pub enum OpenOutcome {
    Opened(Box<Opened>),
    Missing(Box<Missing>),
    TooLarge(Box<TooLarge>),
    /// Nothing changes until one is accepted.
    Lists(Vec<ListPreview>),
}

/// A scenario that names a file which is not there.
pub struct Missing {
    pub path: PathBuf,
    /// If it was a download.
    pub origin: Option<Origin>,
    draft: Draft,
}

/// A scenario whose map does not fit the memory.
pub struct TooLarge {
    pub reason: Error,
    /// Of the map, if that is known.
    pub centre: Option<Point>,
    draft: Draft,
}

#[derive(Clone)]
struct Draft {
    scenario: ScenarioData,
    file: Option<PathBuf>,
    differs_from_file: bool,
    recovered: Option<UnsavedWork>,
}

pub struct Opened {
    pub scenario: ScenarioData,
    pub dataset: Arc<Dataset>,
    pub file: Option<PathBuf>,
    /// It is a step in the open document's history, not a new document.
    pub is_addition: bool,
    pub differs_from_file: bool,
    pub recovered: Option<UnsavedWork>,
    pub lesson: Option<OpenLesson>,
    pub is_example: bool,
    /// The largest in the map's area, for a trip with no file to be named after.
    pub town: Option<&'static str>,
    pub chosen_files: Vec<PathBuf>,
    /// Those that were opened along with it.
    pub lists: Vec<ListPreview>,
    pub warnings: Vec<String>,
    pub announcement: Option<String>,
}

impl Draft {
    fn new(scenario: ScenarioData) -> Self {
        Self { scenario, file: None, differs_from_file: false, recovered: None }
    }

    fn load(self, planner: &Planner, control: &Control) -> Result<Opened> {
        let (mut scenario, warnings) = with_members(&self.scenario)?;
        scenario.check_limits()?;
        let dataset = planner.open(&scenario.map, control)?;
        keep_by_lasting_ids(&mut scenario, &dataset);
        // Such as `fairtrip get` writes.
        let is_blank = scenario.members().is_empty() && scenario.categories().is_empty() && scenario.clock.is_none();
        if is_blank && scenario.map.area.is_some() {
            defaults::begin_trip(&mut scenario, &dataset);
        }
        if let Network::Research(network) = &dataset.map().network
            && !dataset.map().frame.has_coordinates()
        {
            // Clicks on a layout become nodes, and the index for that must not be built during a frame.
            network.nearest_node(dataset.map().frame.bounds.centre());
        }
        if scenario.members().iter().flat_map(|member| member.to.iter().chain([&member.from])).any(Position::is_address)
        {
            dataset.finder();
        }
        let Self { file, differs_from_file, recovered, .. } = self;
        let town = if file.is_none() { scenario.map.area.and_then(towns::largest_in) } else { None };
        Ok(Opened {
            town: town.map(|town| town.name),
            scenario,
            dataset,
            file,
            is_addition: false,
            differs_from_file,
            recovered,
            lesson: None,
            is_example: false,
            chosen_files: Vec::new(),
            lists: Vec::new(),
            warnings,
            announcement: None,
        })
    }

    fn too_large(self, reason: Error) -> OpenOutcome {
        let map = &self.scenario.map;
        let stated = || Some(import::stated_bounds(map.network.first())?.centre());
        let centre = map.area.map(|area| area.centre()).or_else(stated);
        OpenOutcome::TooLarge(Box::new(TooLarge { reason, centre, draft: self }))
    }

    fn load_or_ask(mut self, planner: &Planner, control: &Control) -> Result<OpenOutcome> {
        match self.clone().load(planner, control) {
            Ok(opened) => Ok(OpenOutcome::Opened(Box::new(Opened {
                chosen_files: opened.file.iter().cloned().collect(),
                ..opened
            }))),
            Err(error) if error.wants_an_area() => Ok(self.too_large(error)),
            Err(error) => match error.missing_file() {
                Some(missing) if self.scenario.paths_mut().any(|path| path == missing) => {
                    let origin = Origin::of(missing);
                    Ok(OpenOutcome::Missing(Box::new(Missing { path: missing.to_owned(), origin, draft: self })))
                }
                _ => Err(error),
            },
        }
    }
}

/// An id that counts a list's rows would move when the list is sorted.
fn keep_by_lasting_ids(scenario: &mut ScenarioData, dataset: &Dataset) {
    let replace = |id: &mut String| {
        if let Some(lasting) = dataset.places.lasting_id(id) {
            lasting.clone_into(id);
        }
    };
    if !scenario.map.places.is_empty() {
        scenario.ruled_out.iter_mut().chain(scenario.chosen.iter_mut().flatten()).for_each(replace);
        scenario.queries_mut().flat_map(|(_, pinned)| pinned.values_mut()).for_each(replace);
    }
}

fn example() -> Result<ScenarioData> {
    ScenarioData::from_json(EXAMPLE, Path::new(".")).map_err(Error::internal)
}

fn current_or_example(current: Option<ScenarioData>) -> Result<ScenarioData> {
    match current {
        Some(scenario) => Ok(scenario),
        None => example(),
    }
}

pub fn open(
    planner: &Planner,
    request: Request,
    current: Option<ScenarioData>,
    control: &Control,
) -> Result<OpenOutcome> {
    let opened = match request {
        Request::Example => {
            let mut opened = Draft::new(example()?).load(planner, control)?;
            defaults::add_clock(&mut opened.scenario, &opened.dataset);
            // So that it is the same plan on every day of the week.
            Edit::Remedy(Remedy::IgnoreHours).apply(&mut opened.scenario, &opened.dataset);
            Opened { is_example: true, ..opened }
        }
        Request::NewTrip => {
            let current = current_or_example(current)?;
            let blank = ScenarioData::new(current.map, Vec::new(), Query::new(current.query.kind(), Vec::new()));
            let mut opened = Draft::new(blank).load(planner, control)?;
            defaults::begin_trip(&mut opened.scenario, &opened.dataset);
            opened
        }
        Request::Map(map, warnings) => {
            let kind = current.map_or(QueryKind::Outing, |current| current.query.kind());
            let draft = Draft::new(ScenarioData::new(map, Vec::new(), Query::new(kind, Vec::new())));
            let mut opened = match draft.clone().load(planner, control) {
                Err(error) if error.wants_an_area() => return Ok(draft.too_large(error)),
                opened => opened?,
            };
            defaults::begin_trip(&mut opened.scenario, &opened.dataset);
            Opened { warnings, announcement: announcement(&opened, Some(FileKind::Timetable)), ..opened }
        }
        Request::Cut(too_large, area) => {
            let mut draft = too_large.draft;
            draft.scenario.map.area = Some(area);
            return Draft { differs_from_file: draft.file.is_some(), ..draft }.load_or_ask(planner, control);
        }
        Request::Lesson(lesson) => open_page(planner, *lesson, control)?,
        Request::Files(paths) => return open_files(planner, &paths, current, control),
        Request::List(choice) => with_list(planner, choice, current_or_example(current)?, control)?,
        Request::Recovered(work) => {
            let draft = Draft { file: work.file.clone(), differs_from_file: true, ..Draft::new(work.scenario.clone()) };
            return Draft { recovered: Some(*work), ..draft }.load_or_ask(planner, control);
        }
        Request::Located(missing, found) => {
            let Missing { path: lost, mut draft, .. } = *missing;
            for path in
                draft.scenario.paths_mut().filter(|path| !crate::scenario::is_builtin(path) && !files::exists(path))
            {
                // Files that were together have often moved together.
                let beside = found.with_file_name(short_name(path));
                if *path == lost {
                    path.clone_from(&found);
                } else if files::exists(&beside) {
                    *path = beside;
                }
            }
            return Draft { differs_from_file: true, ..draft }.load_or_ask(planner, control);
        }
        Request::Fetch(missing, client) => {
            if let Some(origin) = &missing.origin {
                cities::refresh(origin, &missing.path, &client, control)?;
            }
            return missing.draft.load_or_ask(planner, control);
        }
        Request::Layers(map) => trimmed_to_its_files(Opened {
            is_addition: true,
            ..Draft::new(ScenarioData { map, ..current_or_example(current)? }).load(planner, control)?
        }),
    };
    Ok(OpenOutcome::Opened(Box::new(opened)))
}

fn open_files(
    planner: &Planner,
    paths: &[PathBuf],
    current: Option<ScenarioData>,
    control: &Control,
) -> Result<OpenOutcome> {
    let whole = |path: &PathBuf| {
        if crate::scenario::is_builtin(path) { path.clone() } else { files::absolute(path) }
    };
    let files = paths.iter().map(whole).map(|path| Ok((import::kind_of(&path)?, path))).collect::<Result<Vec<_>>>()?;
    let of_kind =
        |wanted: FileKind| files.iter().filter(move |(kind, _)| *kind == wanted).map(|(_, path)| path.clone());
    let has_only_lists = of_kind(FileKind::List).count() == files.len();
    let open_map = match &current {
        Some(open) if has_only_lists => planner.open(&open.map, control).ok(),
        _ => None,
    };
    let preview = |path: PathBuf| Ok(ListPreview::new(ListFile::read(&path)?, open_map.clone()));
    let lists = of_kind(FileKind::List).map(preview).collect::<Result<Vec<_>>>()?;
    if current.is_some() && has_only_lists {
        return Ok(OpenOutcome::Lists(lists));
    }
    let is_addition = current.is_some() && of_kind(FileKind::Scenario).chain(of_kind(FileKind::Map)).next().is_none();
    let mut draft = match of_kind(FileKind::Scenario).next() {
        Some(file) if files.len() == 1 => {
            if let Some(lesson) = Lesson::open(&file)? {
                let opened =
                    open_page(planner, OpenLesson { file: Some(file.clone()), ..OpenLesson::new(lesson) }, control)?;
                return Ok(OpenOutcome::Opened(Box::new(Opened { chosen_files: vec![file], ..opened })));
            }
            return Draft { file: Some(file.clone()), ..Draft::new(ScenarioData::open(&file)?) }
                .load_or_ask(planner, control);
        }
        Some(file) => {
            Draft { file: Some(file.clone()), differs_from_file: true, ..Draft::new(ScenarioData::open(&file)?) }
        }
        None => Draft::new(current_or_example(current)?),
    };
    let is_a_new_trip = draft.file.is_none() && of_kind(FileKind::Map).next().is_some();
    if of_kind(FileKind::Map).next().is_some() {
        let network =
            NetworkFiles::new(of_kind(FileKind::Map).collect()).map_err(|cause| Error::limit(format!("{cause}.")))?;
        let map = MapFiles { network, ..MapFiles::default() };
        let blank = ScenarioData::new(map.clone(), Vec::new(), Query::new(draft.scenario.query.kind(), Vec::new()));
        draft.scenario = if draft.file.is_some() { ScenarioData { map, ..draft.scenario } } else { blank };
    }
    let timetables = &mut draft.scenario.map.timetables;
    timetables.extend(of_kind(FileKind::Timetable).filter(|path| !timetables.contains(path)).collect::<Vec<_>>());
    let mut opened = match draft.clone().load(planner, control) {
        Err(error) if error.wants_an_area() => return Ok(draft.too_large(error)),
        opened => opened?,
    };
    if !opened.dataset.map().has_streets()
        && !opened.dataset.map().is_a_plane()
        && opened.dataset.places.is_empty()
        && lists.iter().all(|list| list.choice.kind == ListKind::Members)
    {
        let size = (opened.dataset.map().node_count() / 100).clamp(5, 1000);
        draft.scenario.map.scatter = Some(Scatter { seed: 1, sizes: vec![size; SCATTERED_CATEGORIES] });
        opened = draft.load(planner, control)?;
    }
    if is_a_new_trip {
        defaults::begin_trip(&mut opened.scenario, &opened.dataset);
    }
    let about_these = |note: &&String| files.iter().any(|(_, path)| note.starts_with(&short_name(path)));
    let warnings = opened.dataset.notes.iter().filter(about_these).cloned().collect();
    let announcement = announcement(&opened, files.last().map(|(kind, _)| *kind));
    Ok(OpenOutcome::Opened(Box::new(trimmed_to_its_files(Opened {
        is_addition,
        chosen_files: files.into_iter().map(|(_, path)| path).collect(),
        lists,
        warnings,
        announcement,
        ..opened
    }))))
}

fn open_page(planner: &Planner, mut lesson: OpenLesson, control: &Control) -> Result<Opened> {
    let opened = Draft::new(lesson.page().scenario.clone()).load(planner, control)?;
    // With its members read and its ids renewed, so that it is not taken for changed.
    lesson.lesson.pages[lesson.page].scenario = opened.scenario.clone();
    Ok(Opened { lesson: Some(lesson), ..opened })
}

fn with_list(planner: &Planner, choice: ListChoice, mut scenario: ScenarioData, control: &Control) -> Result<Opened> {
    let path = &choice.file.path;
    let name = short_name(path);
    let seen = match choice.kind {
        ListKind::Members => {
            scenario.members = Members::Listed(choice.file.members(&choice.renaming)?.items);
            Vec::new()
        }
        ListKind::Places => {
            // Whoever accepts the preview has seen which columns are ignored.
            let mut renaming = choice.renaming.clone();
            let columns = choice.file.columns(choice.kind, &renaming).into_iter();
            renaming.extend(
                columns.filter(|column| column.meaning.is_none()).map(|column| (column.heading, String::new())),
            );
            let seen = choice.file.places(&renaming)?.notes;
            let map = &mut scenario.map;
            map.places.retain(|known| known != path);
            map.places.push(path.clone());
            map.scatter = None;
            map.columns.insert(name.clone(), renaming);
            map.columns.retain(|_, renaming| !renaming.is_empty());
            seen
        }
    };
    let opened = Draft::new(scenario).load(planner, control)?;
    let unseen = opened.dataset.notes.iter().filter(|note| note.starts_with(&name) && !seen.contains(note));
    let total = count(opened.dataset.places.len(), "place");
    Ok(trimmed_to_its_files(Opened {
        is_addition: true,
        chosen_files: vec![path.clone()],
        warnings: unseen.cloned().collect(),
        announcement: (choice.kind == ListKind::Places)
            .then(|| format!("The map now has {total}; their categories are in the list of kinds.")),
        ..opened
    }))
}

fn announcement(opened: &Opened, kind: Option<FileKind>) -> Option<String> {
    match kind? {
        FileKind::Timetable => {
            let feed = opened.dataset.feeds.last()?;
            let (first, last) = feed.service_dates()?;
            Some(format!(
                "{} has {} here, from {first} to {last}. The menu beside a member lets them ride.",
                feed.name,
                count(feed.stops.len(), "stop")
            ))
        }
        FileKind::Map if opened.scenario.map.scatter.is_some() => {
            Some("This network has no places, so invented ones are scattered on it, as c1 to c8.".into())
        }
        _ => None,
    }
}

/// Drops from the scenario what its files no longer have.
fn trimmed_to_its_files(mut opened: Opened) -> Opened {
    let scenario = &mut opened.scenario;
    let dataset = &opened.dataset;
    let places = dataset.places_for(scenario).unwrap_or_else(|_| dataset.places.clone());
    let exists = |category: &String| places.of_category(category).is_ok();
    let possible = |mode: Mode| mode != Mode::Transit || !dataset.feeds.is_empty();
    let categories = scenario.query.categories().iter().filter(|category| exists(category)).cloned().collect();
    scenario.pinned.retain(|_, id| places.with_id(id).is_some());
    // A list of members that was just opened may come before the feed or the places that it needs.
    if opened.chosen_files.is_empty() {
        scenario.edit_members(|members| {
            for member in members {
                member.errands.retain(exists);
                if !possible(member.mode) {
                    member.mode = Mode::default();
                }
            }
        });
        if let Query::Outing { mode, .. } = &mut scenario.query {
            *mode = mode.filter(|&mode| possible(mode));
        }
    }
    Edit::Categories(categories).apply(scenario, dataset);
    opened
}
