//! The scenario being worked on, its history and its file.

use super::edit::{Edit, Gesture};
use crate::planner::Dataset;
use crate::scenario::ScenarioData;
use crate::support::{Result, paths::short_name};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_UNDO_STEPS: usize = 500;

#[derive(Clone)]
struct Version {
    scenario: ScenarioData,
    dataset: Arc<Dataset>,
}

pub struct Document {
    present: Version,
    past: Vec<Version>,
    future: Vec<Version>,
    /// While this lasts, its edits are one step of history.
    gesture: Option<Gesture>,
    saved: Option<ScenarioData>,
    pub file: Option<PathBuf>,
    /// A lesson's page, whose changes no one need be asked about.
    pub is_lesson: bool,
    /// Whether to say that it is the bundled example.
    pub is_example: bool,
    /// Its name until it has a file, where the map is a part of a larger one.
    pub town: Option<&'static str>,
}

impl Document {
    pub fn new(scenario: ScenarioData, dataset: Arc<Dataset>, file: Option<PathBuf>) -> Self {
        let saved = Some(scenario.clone());
        Self {
            present: Version { scenario, dataset },
            past: Vec::new(),
            future: Vec::new(),
            gesture: None,
            saved,
            file,
            is_lesson: false,
            is_example: false,
            town: None,
        }
    }

    pub fn scenario(&self) -> &ScenarioData {
        &self.present.scenario
    }

    pub fn dataset(&self) -> &Arc<Dataset> {
        &self.present.dataset
    }

    pub fn name(&self) -> String {
        if let Some(town) = self.town
            && self.file.is_none()
        {
            return town.into();
        }
        let map = self.scenario().map.network.first();
        short_name(self.file.as_deref().unwrap_or(map))
            .replace("builtin:helsinki", "Helsinki")
            .replace(crate::import::PLANE, "A plane")
            .replace("builtin:", "")
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref() != Some(self.scenario())
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        self.scenario().save(path)?;
        self.saved = Some(self.scenario().clone());
        self.file = Some(path.to_owned());
        self.is_lesson = false;
        self.is_example = false;
        Ok(())
    }

    /// An edit past the limits is refused, and changes nothing.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        let gesture = edit.gesture();
        let mut scenario = self.scenario().clone();
        edit.apply(&mut scenario, self.dataset());
        scenario.check_limits()?;
        if gesture.is_some() && gesture == self.gesture {
            self.present.scenario = scenario;
        } else if scenario != *self.scenario() {
            self.replace(scenario, self.dataset().clone());
            self.gesture = gesture;
        }
        Ok(())
    }

    /// One step of history.
    pub fn replace(&mut self, scenario: ScenarioData, dataset: Arc<Dataset>) {
        self.past.push(std::mem::replace(&mut self.present, Version { scenario, dataset }));
        if self.past.len() > MOST_UNDO_STEPS {
            self.past.remove(0);
        }
        self.future.clear();
        self.end_gesture();
    }

    /// As part of the edit that has pushed the chosen plan out of the alternatives.
    pub fn forget_the_choice(&mut self) {
        self.present.scenario.chosen.clear();
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(version) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.present, version));
        }
        self.end_gesture();
    }

    pub fn redo(&mut self) {
        if let Some(version) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.present, version));
        }
        self.end_gesture();
    }
}
