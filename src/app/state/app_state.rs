//! All that the window knows between two frames.

use super::dialog::Dialog;
use super::hover::Hover;
use super::map::{Fit, MapState};
use super::race::Race;
use super::timeline::{CurrentStep, Timeline};
use crate::app::model::document::Document;
use crate::app::model::lessons::OpenLesson;
use crate::app::model::recovery::Recovery;
use crate::app::model::settings::{Settings, Theme};
use crate::app::work::comparison::Comparison;
use crate::app::work::experiment::ExperimentRun;
use crate::app::work::export::Exported;
use crate::app::work::file_dialog::SystemDialogs;
use crate::app::work::list_preview::ListPreview;
use crate::app::work::opening::OpenOutcome;
use crate::app::work::pasted_members::PastedMembers;
use crate::app::work::search::Search;
use crate::app::work::shading::{Shading, Wish};
use crate::app::work::solver::{Scene, Solver};
use crate::app::work::task::Task;
use crate::app::work::transit_layer::TransitDrawing;
use crate::cities::Services;
use crate::draw::field::FieldChoice;
use crate::planner::{HierarchyUse, Planner};
use crate::platform::environment::Home;

use crate::solve::trace::Region;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::task::Waker;

pub struct AppState {
    /// Asks for another frame, from any thread.
    pub waker: Waker,
    /// The time of this frame, in seconds.
    pub now: f64,
    pub home: Option<Home>,
    /// Offered as well as a typed path, in a real window.
    pub system_dialogs: Option<SystemDialogs>,
    pub settings: Settings,
    pub recovery: Recovery,
    pub services: Services,
    /// The open trip's files that fairtrip has downloaded, and can refresh.
    pub downloaded: Vec<PathBuf>,
    pub(super) planner: Arc<Planner>,

    /// None until the first map has opened.
    pub document: Option<Document>,
    pub opening: Option<Task<OpenOutcome>>,
    /// Lists that were opened, each waiting for its turn in the dialog.
    pub waiting_lists: VecDeque<ListPreview>,
    pub exporting: Option<Task<Exported>>,
    pub pasting: Option<Task<PastedMembers>>,
    pub solver: Solver,
    pub search: Search,
    pub transit: TransitDrawing,
    pub field: Option<FieldChoice>,
    pub shading: Shading,

    pub timeline: Timeline,
    pub overlays: Overlays,
    pub lesson: Option<OpenLesson>,
    pub race: Option<Race>,
    pub comparison: Option<Comparison>,
    pub experiment: Option<ExperimentRun>,

    pub map: MapState,
    /// What the pointer was over in the last frame.
    pub hover: Hover,
    pub tab: Tab,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub presenting: bool,
    /// The user has agreed to close, whatever is unsaved.
    pub closing: bool,
    /// Asked for, and not yet carried out.
    pub effects: Vec<Effect>,
}

/// What an action needs of the real window.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Fit(Fit),
    /// By so many levels.
    Zoom(f64),
    CopyText(String),
    /// Gives the keyboard to the field for a new member's name.
    AskForAMember,
    SetTheme(Theme),
    /// Whether text and lines are enlarged for a projector.
    Enlarge(bool),
    Close,
}

/// The page of the right panel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Plan,
    Itineraries,
    Search,
}

/// What the map shows of the search, beside the plan.
#[derive(Clone, Copy, Default)]
pub struct Overlays {
    /// The answer's final pruning regions.
    pub regions: bool,
    /// The nodes of the R*-tree that a watched search has read.
    pub boxes: bool,
}

pub enum Notice {
    /// Goes by itself, some seconds after this time.
    Passing(String, f64),
    Warning(String),
    Error(String),
}

impl AppState {
    pub fn new(waker: Waker, home: Option<Home>, settings: Settings) -> Self {
        let recovery = Recovery::new(home.as_ref());
        Self {
            waker,
            now: 0.0,
            planner: Arc::new(Planner::at_home(home.as_ref(), HierarchyUse::Background).forgetful()),
            dialog: recovery.left_behind().map(|work| Dialog::Recover(Box::new(work))),
            home,
            system_dialogs: None,
            settings,
            recovery,
            services: Services::from_the_environment(),
            downloaded: Vec::new(),
            document: None,
            opening: None,
            waiting_lists: VecDeque::new(),
            exporting: None,
            pasting: None,
            solver: Solver::default(),
            search: Search::default(),
            transit: TransitDrawing::default(),
            timeline: Timeline::default(),
            overlays: Overlays::default(),
            lesson: None,
            race: None,
            field: None,
            shading: Shading::default(),
            comparison: None,
            experiment: None,
            map: MapState::default(),
            hover: Hover::default(),
            tab: Tab::default(),
            notice: None,
            presenting: false,
            closing: false,
            effects: Vec::new(),
        }
    }

    /// The last answer, unless it is about another map than the open one.
    pub fn scene(&self) -> Option<&Scene> {
        let routable = &self.document.as_ref()?.dataset().routable;
        self.solver.scene().filter(|scene| Arc::ptr_eq(&scene.solved.dataset.routable, routable))
    }

    /// Which of the answer's plans the scenario has chosen.
    pub fn chosen_plan(&self) -> usize {
        let chosen = || self.scene()?.solved.index_of(&self.document.as_ref()?.scenario().chosen);
        chosen().unwrap_or(0)
    }

    /// None unless a search is being watched.
    pub fn current_step(&self) -> Option<CurrentStep<'_>> {
        self.timeline.current_step(&self.scene()?.solved)
    }

    /// The field that is asked for, as far as the answer has one.
    pub fn field_on_show(&self) -> Option<FieldChoice> {
        let overview = &self.scene()?.solved.overview;
        if !overview.kind.gathers() {
            return None;
        }
        let choice = self.field?;
        Some(FieldChoice { stop: choice.stop.min(overview.categories.len() - 1), ..choice })
    }

    /// The step's while a search is watched, or else the answer's if they are asked for.
    pub fn regions_on_show(&self) -> &[Region] {
        match (self.current_step(), self.scene()) {
            (Some(current), _) => &current.step.regions,
            (None, Some(scene)) if self.overlays.regions => &scene.solved.overview.regions,
            _ => &[],
        }
    }

    pub(super) fn shading_wish(&self) -> Option<Wish> {
        let field = self.field_on_show();
        let regions: Vec<Region> =
            self.regions_on_show().iter().filter(|region| region.most.is_some()).copied().collect();
        if field.is_none() && regions.is_empty() {
            return None;
        }
        let solved = self.scene()?.solved.clone();
        Some(Wish { solved, plan: self.chosen_plan(), field, regions, window: self.map.covered? })
    }

    pub fn save_settings(&self) {
        self.settings.save(self.home.as_ref());
    }
}
