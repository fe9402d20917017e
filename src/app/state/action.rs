//! All that can happen to the window's state.

use super::app_state::Tab;
use super::cities::CityAction;
use super::dialog::{Dialog, Pending, Purpose};
use super::map::Placing;
use super::race::RaceAction;
use super::teaching::LessonAction;
use super::timeline::Seek;
use crate::app::model::edit::{Edit, Marker};
use crate::app::model::recovery::UnsavedWork;
use crate::app::model::settings::{Settings, Workspace};
use crate::app::work::export::{Exported, Sharing};
use crate::app::work::list_preview::ListChoice;
use crate::app::work::opening::{OpenOutcome, Request};
use crate::app::work::pasted_members::PastedMembers;
use crate::draw::field::FieldChoice;
use crate::experiment::{Experiment, Setup};
use crate::export::Format;
use crate::geometry::{Bounds, Point};
use crate::solve::Visit;
use crate::support::Result;
use std::path::PathBuf;

pub enum Action {
    Edit(Edit),
    Undo,
    Redo,

    Open(Request),
    DropFiles(Vec<PathBuf>),
    RereadList(ListChoice),
    CancelOpening,
    Opened(Result<OpenOutcome>),
    /// Saves, asking where if need be, and then goes on.
    Save(Option<Pending>),
    /// Goes on, whatever is unsaved.
    Proceed(Pending),
    AskForPath(Purpose),
    PathChosen(PathBuf),
    /// Opens the Share dialog on a form, or turns it to another.
    Preview(Format, Sharing),
    Export(Format, Sharing),
    CopySummary(Sharing),
    Exported(Result<Exported>),
    Recover(UnsavedWork),
    Discard(UnsavedWork),
    City(CityAction),
    Quit,

    Answered,
    CancelSolving,
    SolveAgain,
    ChoosePlan(usize),

    Watch(bool),
    Seek(Seek),
    PlayOrPause,
    /// An index into the timeline's speeds.
    SetSpeed(usize),
    ShowRegions(bool),
    ShowBoxes(bool),
    Compare,
    CancelComparison,
    CloseComparison,
    OpenExperiment(Experiment),
    /// Changes what the next run is to use.
    SetUpExperiment(Setup),
    RunExperiment(Setup),
    CancelExperiment,
    CloseExperiment,
    Race(RaceAction),
    Lesson(LessonAction),

    Place(Option<Placing>),
    Select(Option<Marker>),
    AskWhyNot(Visit),
    /// The same from the plan's list, so the place may have to be brought into view.
    ShowStop(Visit),
    /// Looks for what was typed, near a position in map coordinates.
    Search(String, Point),
    /// One to a line, near a position in map coordinates.
    PasteMembers(String, Point),
    MembersRead(Result<PastedMembers>),
    /// Centres on a position in map coordinates, and names it.
    ShowSearchResult(Point, String),
    /// Closes the card of a place or of a search result.
    CloseCard,
    FitPlan,
    FitMap,
    Zoom(f64),
    ShowField(Option<FieldChoice>),
    /// The part of the world that is to be shaded.
    Cover(Bounds),

    Enter(Workspace),
    DismissExample,
    ShowTab(Tab),
    Present(bool),
    Configure(Box<Settings>),
    Show(Option<Dialog>),
    Warn(String),
    DismissNotice,
}

impl From<Edit> for Action {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

impl From<Dialog> for Action {
    fn from(dialog: Dialog) -> Self {
        Self::Show(Some(dialog))
    }
}

impl From<LessonAction> for Action {
    fn from(action: LessonAction) -> Self {
        Self::Lesson(action)
    }
}

impl From<RaceAction> for Action {
    fn from(action: RaceAction) -> Self {
        Self::Race(action)
    }
}

impl From<CityAction> for Action {
    fn from(action: CityAction) -> Self {
        Self::City(action)
    }
}
