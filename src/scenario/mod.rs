//! What the user asks: the map, the members, the query and its options.

mod check;
mod clock;
mod dates;
mod extracts;
mod file;

mod history;
mod inputs;
mod mending;
mod options;
mod parked;
mod pasted;
mod position;

pub use check::{MOST_MEMBERS, MOST_STOPS, MOST_STOPS_IN_ANY_ORDER};
pub use clock::{Clock, time_text};
pub use dates::{parse_date, parse_time};
pub use extracts::{Area, NetworkFiles};
pub use file::{explain_json, folder_of, is_builtin};
pub use history::PastTrip;
pub use inputs::refuse_to_replace;
pub use options::{Algorithm, Compare, HoursRule, Metric, Mode, Objective, Order, QueryKind};
pub use pasted::{is_link, pasted_position, searched_words, sexagesimal};
pub use position::Position;

use crate::support::text::fold;
use jiff::civil::Time;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The newest version of the scenario format.
pub const VERSION: u32 = 1;

/// A question to answer. The format is described in `docs/scenarios.md`.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario(pub(crate) ScenarioData);

/// The content of a [`Scenario`], with its paths resolved. It is a type apart so that its fields stay private.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScenarioData {
    #[serde(default = "current_version")]
    pub version: u32,
    /// Tells this trip's calendar entries from those of others, whatever is changed in it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trip_id: Option<String>,
    pub map: MapFiles,
    #[serde(default)]
    pub metric: Metric,
    pub members: Members,
    /// Members who take no part this time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sitting_out: Vec<Member>,
    /// The newest last. What it has left each member with is their `carried`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub history: Vec<PastTrip>,
    pub query: Query,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_envy: Option<f64>,
    /// Whether only Pareto-optimal plans count.
    #[serde(default, skip_serializing_if = "is_default")]
    pub efficient: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub alternatives: Option<usize>,
    /// Which of the alternatives is to be followed. If empty, the best.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub chosen: ChosenPlan,
    /// Whether each alternative must share no place with the plans before it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub varied: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub compare: Compare,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parking_minutes: f64,
    /// Categories whose places one drives into, such as `fuel`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub no_parking_at: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub own_places: Vec<OwnPlace>,
    #[serde(default)]
    pub algorithm: Algorithm,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock: Option<Clock>,
    /// For a category of the query, the id of the one place that must serve it.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub pinned: BTreeMap<String, String>,
    /// The ids of places that no plan may use.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ruled_out: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_queries: Vec<parked::ParkedQuery>,
}

/// Ids of places: one list with the stops or the venue, or for errands one list for each member.
pub type ChosenPlan = Vec<Vec<String>>;

fn current_version() -> u32 {
    VERSION
}

/// A key at its default is not saved, so a file that uses no new key opens in earlier releases too.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A place that the scenario adds to the map's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnPlace {
    pub category: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub at: Position,
}

impl OwnPlace {
    /// What `pinned` and `ruled_out` call the one at `index` by.
    pub fn id(index: usize) -> String {
        format!("own/{}", index + 1)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MapFiles {
    pub network: NetworkFiles,
    /// The part of an OpenStreetMap map that is imported. If none, all of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<Area>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<PathBuf>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub timetables: Vec<PathBuf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scatter: Option<Scatter>,
    /// By a list's file name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, Renaming>,
}

impl MapFiles {
    /// The same map with no lists, timetables or invented places.
    pub fn bare(&self) -> Self {
        Self { network: self.network.clone(), area: self.area, ..Self::default() }
    }

    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        self.network.all_mut().iter_mut().chain(&mut self.places).chain(&mut self.timetables)
    }
}

/// For a heading of a list, the heading to read its column as. An empty one leaves the column out.
pub type Renaming = BTreeMap<String, String>;

/// Invented places at seeded random positions, in categories `c1`, `c2` and so on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scatter {
    pub seed: u64,
    /// How many places each category has.
    pub sizes: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Members {
    Listed(Vec<Member>),
    File(PathBuf),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Member {
    #[serde(default)]
    pub name: String,
    pub from: Position,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<Position>,
    #[serde(default)]
    pub mode: Mode,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errands: Vec<String>,
    /// The largest cost that they accept.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub most: Option<f64>,
    /// The shared errands that they may not be given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cannot: Vec<String>,
    /// What earlier meetings cost them more than the others.
    #[serde(default, skip_serializing_if = "is_default")]
    pub carried: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum Query {
    Outing {
        stops: Vec<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        mode: Option<Mode>,
        #[serde(default, skip_serializing_if = "is_default")]
        order: Order,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        most_together: Option<f64>,
    },
    Errands {
        categories: Vec<String>,
    },
    Meetup {
        venue: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lambda: Option<f64>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        mu: Option<f64>,
        /// Whether the clock's start is the time of the meeting, and not of setting out.
        #[serde(default, skip_serializing_if = "is_default")]
        meet_at: bool,
    },
}

impl Scatter {
    /// SplitMix64. It is spelt out here because saved scenarios depend on every bit of it.
    pub fn generator(mut state: u64) -> impl FnMut() -> u64 {
        move || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ mixed >> 31
        }
    }
}

impl Query {
    /// A query of `kind` about `categories`; a meetup takes the last as its venue.
    pub fn new(kind: QueryKind, mut categories: Vec<String>) -> Self {
        match kind {
            QueryKind::Outing => {
                Self::Outing { stops: categories, mode: None, order: Order::Given, most_together: None }
            }
            QueryKind::Errands => Self::Errands { categories },
            QueryKind::Meetup => {
                Self::Meetup { venue: categories.pop().unwrap_or_default(), lambda: None, mu: None, meet_at: false }
            }
        }
    }

    pub fn kind(&self) -> QueryKind {
        match self {
            Self::Outing { .. } => QueryKind::Outing,
            Self::Errands { .. } => QueryKind::Errands,
            Self::Meetup { .. } => QueryKind::Meetup,
        }
    }

    pub fn order(&self) -> Order {
        match self {
            Self::Outing { order, .. } => *order,
            Self::Errands { .. } | Self::Meetup { .. } => Order::Given,
        }
    }

    pub fn most_together(&self) -> Option<f64> {
        match self {
            Self::Outing { most_together, .. } => *most_together,
            Self::Errands { .. } | Self::Meetup { .. } => None,
        }
    }

    pub fn limit_together(&mut self, most: Option<f64>) {
        if let Self::Outing { most_together, .. } = self {
            *most_together = most;
        }
    }

    /// A meetup takes the last as its venue.
    pub fn set_categories(&mut self, mut chosen: Vec<String>) {
        match self {
            Self::Outing { stops: categories, .. } | Self::Errands { categories } => *categories = chosen,
            Self::Meetup { venue, .. } => *venue = chosen.pop().unwrap_or_default(),
        }
    }

    pub fn meets_at_start(&self) -> bool {
        match self {
            Self::Outing { .. } | Self::Errands { .. } => false,
            Self::Meetup { meet_at, .. } => *meet_at,
        }
    }

    /// The stops, the errands or the venue.
    pub fn categories(&self) -> &[String] {
        match self {
            Self::Outing { stops: categories, .. } | Self::Errands { categories } => categories,
            Self::Meetup { venue, .. } if venue.is_empty() => &[],
            Self::Meetup { venue, .. } => std::slice::from_ref(venue),
        }
    }
}

impl Member {
    pub fn new(name: impl Into<String>, from: Position) -> Self {
        Self {
            name: name.into(),
            from,
            to: None,
            mode: Mode::Walk,
            errands: Vec::new(),
            most: None,
            cannot: Vec::new(),
            carried: 0.0,
        }
    }

    pub fn may_do(&self, errand: &str) -> bool {
        !self.cannot.iter().any(|banned| fold(banned) == fold(errand))
    }

    /// The member's name, or their letter if they have none.
    pub fn label(&self, index: usize) -> String {
        if self.name.trim().is_empty() { member_letter(index) } else { self.name.clone() }
    }
}

/// A, B, … Z, AA, AB, …
pub fn member_letter(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{}{letter}", member_letter(index / 26 - 1)) }
}

impl ScenarioData {
    pub fn new(map: MapFiles, members: Vec<Member>, query: Query) -> Self {
        Self {
            version: VERSION,
            map,
            metric: Metric::default(),
            members: Members::Listed(members),
            trip_id: None,
            sitting_out: Vec::new(),
            history: Vec::new(),
            query,
            objective: None,
            max_envy: None,
            efficient: false,
            alternatives: None,
            chosen: Vec::new(),
            varied: false,
            compare: Compare::default(),
            parking_minutes: 0.0,
            no_parking_at: Vec::new(),
            own_places: Vec::new(),
            algorithm: Algorithm::default(),
            clock: None,
            pinned: BTreeMap::new(),
            ruled_out: Vec::new(),
            other_queries: Vec::new(),
        }
    }

    /// The members, once any list that holds them has been read.
    pub fn members(&self) -> &[Member] {
        match &self.members {
            Members::Listed(members) => members,
            Members::File(_) => &[],
        }
    }

    pub fn members_mut(&mut self) -> &mut [Member] {
        match &mut self.members {
            Members::Listed(members) => members,
            Members::File(_) => &mut [],
        }
    }

    pub fn edit_members(&mut self, edit: impl FnOnce(&mut Vec<Member>)) {
        if let Members::Listed(members) = &mut self.members {
            edit(members);
        }
    }

    /// The same question for another algorithm, without the settings that only tune this one.
    pub fn with_algorithm(&self, algorithm: Algorithm) -> Self {
        let mut scenario = Self { algorithm, ..self.clone() };
        if let Query::Meetup { lambda, mu, .. } = &mut scenario.query
            && algorithm != Algorithm::Approximate
        {
            *lambda = None;
            *mu = None;
        }
        scenario
    }

    /// The same question for the best plan by another objective, with no threshold. It keeps its count of alternatives.
    pub fn aimed_at(&self, objective: Objective) -> Self {
        Self { objective: Some(objective), max_envy: None, chosen: Vec::new(), ..self.with_algorithm(Algorithm::Auto) }
    }

    pub fn objective(&self) -> Objective {
        self.objective.unwrap_or(match self.query.kind() {
            QueryKind::Outing | QueryKind::Errands => Objective::Total,
            QueryKind::Meetup => Objective::Longest,
        })
    }

    /// How an outing's group travels between its stops.
    pub fn group_mode(&self) -> Option<Mode> {
        let Query::Outing { mode, .. } = &self.query else { return None };
        let first = self.members().first().map(|member| member.mode);
        let shared = first.filter(|&first| self.members().iter().all(|member| member.mode == first));
        Some(mode.or(shared).unwrap_or(Mode::Walk))
    }

    pub fn uses_transit(&self) -> bool {
        self.members().iter().map(|member| member.mode).chain(self.group_mode()).any(|mode| mode == Mode::Transit)
    }

    /// The clock, if costs are times that it can run by.
    pub fn running_clock(&self) -> Option<&Clock> {
        if self.metric == Metric::Time { self.clock.as_ref() } else { None }
    }

    /// When the group parts, if it has set that.
    pub fn end(&self) -> Option<Time> {
        if self.query.kind().moves_together() { self.running_clock()?.end } else { None }
    }

    pub fn stays_count(&self) -> bool {
        self.running_clock().is_some_and(|clock| clock.stays_count)
    }

    pub fn has_whole_stays(&self) -> bool {
        self.running_clock().is_some_and(|clock| clock.whole_stays)
    }

    pub fn hours_rule(&self) -> HoursRule {
        self.clock.as_ref().map_or(HoursRule::Ignore, |clock| clock.opening_hours)
    }

    /// Every category that a plan visits, each once.
    pub fn categories(&self) -> Vec<&String> {
        let with_errands = if self.query.kind().takes_own_errands() { self.members() } else { &[] };
        let own = with_errands.iter().flat_map(|member| &member.errands);
        let mut all: Vec<&String> = Vec::new();
        for category in self.query.categories().iter().chain(own) {
            if !all.contains(&category) {
                all.push(category);
            }
        }
        all
    }

    /// The meetup paper's bound on its approximation: the longest sequence plus one.
    pub fn theta(&self) -> f64 {
        self.members().iter().map(|member| member.errands.len()).max().unwrap_or(0) as f64 + 1.0
    }
}
