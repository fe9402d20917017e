//! What a panel may read during a frame.

use super::app_state::{AppState, Overlays};
use super::hover::Hover;
use super::map::MapState;
use super::timeline::{CurrentStep, Timeline};
use crate::app::model::document::Document;
use crate::app::model::settings::{Settings, Workspace};
use crate::app::work::cards::Cards;
use crate::app::work::search::Search;
use crate::app::work::shading::Shading;
use crate::app::work::solver::{Extras, Scene};
use crate::draw::Palette;
use crate::draw::field::{FieldChoice, FieldPicture};
use crate::draw::picture::Picture;
use crate::draw::transit::TransitLayer;
use crate::draw::true_regions::TrueRegions;
use crate::geometry::UnitKind;
use crate::planner::Dataset;
use crate::scenario::{Metric, ScenarioData};
use crate::support::Error;
use crate::support::control::Progress;
use std::sync::Arc;
use std::task::Waker;

pub struct Snapshot<'a> {
    pub document: &'a Document,
    pub scenario: &'a ScenarioData,
    pub dataset: &'a Arc<Dataset>,
    pub scene: Option<&'a Scene>,
    pub cards: &'a Cards,
    /// The cards are of an earlier question, and new ones are taking a while.
    pub awaits_cards: bool,
    pub extras: Option<&'a Extras>,
    /// The chosen plan, or the one being previewed.
    pub shown: Option<&'a Picture>,
    pub chosen_plan: usize,
    pub error: Option<&'a Error>,
    /// The progress of a solve that is taking a while.
    pub progress: Option<Progress>,
    /// The answer is to an earlier question.
    pub stale: bool,
    pub timeline: &'a Timeline,
    /// None unless a search is being watched.
    pub current_step: Option<CurrentStep<'a>>,
    pub overlays: Overlays,
    pub field: Option<FieldChoice>,
    pub shading: &'a Shading,
    pub map: &'a MapState,
    pub search: &'a Search,
    transit: &'a TransitLayer,
    pub hover: Hover,
    /// A message lies over the foot of the map.
    pub has_a_notice: bool,
    pub settings: &'a Settings,
    pub downloaded: &'a [std::path::PathBuf],
    pub palette: Palette,
    pub waker: &'a Waker,
}

impl<'a> Snapshot<'a> {
    /// None until the first map has opened.
    pub fn new(state: &'a AppState, palette: Palette) -> Option<Self> {
        let document = state.document.as_ref()?;
        let scene = state.scene();
        let picture = |plan: usize| scene?.pictures.get(plan);
        let chosen_plan = state.chosen_plan();
        let cards = state.solver.cards();
        let previewed = match state.hover.card {
            Some(card) if scene.is_some() && state.solver.has_fresh_cards() => {
                cards.cards.get(card).map(|card| &card.picture)
            }
            _ => state.hover.plan.and_then(picture),
        };
        let error = state.solver.error();
        let progress = state.solver.progress();
        Some(Self {
            document,
            scenario: document.scenario(),
            dataset: document.dataset(),
            scene,
            cards,
            awaits_cards: state.solver.awaits_cards(),
            extras: state.solver.extras(),
            shown: previewed.or_else(|| picture(chosen_plan)).or_else(|| picture(0)),
            chosen_plan,
            error,
            progress,
            stale: error.is_some() || progress.is_some(),
            timeline: &state.timeline,
            current_step: state.current_step(),
            overlays: state.overlays,
            field: state.field_on_show(),
            shading: &state.shading,
            map: &state.map,
            search: &state.search,
            transit: &state.transit.layer,
            hover: state.hover,
            settings: &state.settings,
            has_a_notice: state.notice.is_some(),
            downloaded: &state.downloaded,
            palette,
            waker: &state.waker,
        })
    }

    pub fn field_picture(&self) -> Option<&'a FieldPicture> {
        if self.field.is_some() { self.shading.shades.as_ref()?.field.as_ref() } else { None }
    }

    pub fn true_regions(&self) -> Option<&'a TrueRegions> {
        Some(&self.shading.shades.as_ref()?.regions)
    }

    /// The plan that is to be followed, whatever is being previewed.
    pub fn chosen(&self) -> Option<&'a Picture> {
        let pictures = &self.scene?.pictures;
        pictures.get(self.chosen_plan).or(pictures.first())
    }

    pub fn is_studying(&self) -> bool {
        self.settings.workspace == Workspace::Study
    }

    /// The bundled trams stay out of the way until someone rides them.
    pub fn transit_if_shown(&self) -> Option<&'a TransitLayer> {
        let is_of_interest = self.scenario.uses_transit() || self.dataset.feeds.iter().any(|feed| !feed.invented);
        (self.settings.show_transit && is_of_interest).then_some(self.transit)
    }

    /// What the scenario's limits are in.
    pub fn unit(&self) -> UnitKind {
        if self.scenario.metric == Metric::Time { UnitKind::Seconds } else { self.dataset.map().frame.length_unit() }
    }
}
