//! Two searches on one timeline.

use super::timeline::{Seek, Timeline};
use crate::app::model::document::Document;
use crate::app::work::race::{self, Heat};
use crate::app::work::task::Task;
use crate::draw::Palette;
use crate::scenario::Algorithm;
use crate::support::Result;
use std::task::Waker;
use std::time::Duration;

pub enum RaceAction {
    Start([Algorithm; 2], Palette),
    Seek(usize),
    PlayOrPause,
    Close,
}

pub struct Race {
    pub algorithms: [Algorithm; 2],
    pub task: Option<Task<Heat>>,
    pub heat: Option<Result<Heat>>,
    /// Its steps are places examined.
    pub timeline: Timeline,
}

impl Race {
    pub(super) fn start(waker: &Waker, document: &Document, algorithms: [Algorithm; 2], palette: Palette) -> Self {
        let task = race::start(waker, document.dataset().clone(), document.scenario(), algorithms, palette);
        Self { algorithms, task: Some(task), heat: None, timeline: Timeline::default() }
    }

    fn length(&self) -> usize {
        self.heat.iter().flatten().map(Heat::length).sum()
    }

    /// How many places each may have examined by now.
    pub fn clock(&self) -> usize {
        self.timeline.index(self.length())
    }

    pub(super) fn poll(&mut self) {
        if let Some(heat) = Task::finish(&mut self.task) {
            self.heat = Some(heat);
            self.timeline.pace_for(self.length());
        }
    }

    pub(super) fn seek(&mut self, clock: usize) {
        self.timeline.seek(Seek::Step(clock));
    }

    pub(super) fn play_or_pause(&mut self) {
        self.timeline.play_or_pause(self.length());
    }

    pub(super) fn advance(&mut self, now: f64) -> Option<Duration> {
        self.timeline.advance(now, self.length())
    }
}
