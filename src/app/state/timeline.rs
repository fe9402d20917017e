//! Which step of a watched search is shown, and how it plays.

use crate::planner::Solved;
use crate::scenario::{Algorithm, QueryKind};
use crate::solve::trace::{Step, Trace};
use std::time::Duration;

/// Steps a second.
pub const SPEEDS: [f64; 6] = [0.5, 1.0, 2.0, 5.0, 20.0, 100.0];

/// A place on the timeline. A step past the end stands for the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seek {
    Step(usize),
    Last,
}

#[derive(Clone, Copy, PartialEq)]
enum Playback {
    Paused,
    /// Playing from the next frame on, whose time is not known yet.
    Starting,
    /// When the step was last advanced.
    PlayingSince(f64),
}

pub struct Timeline {
    pub watching: bool,
    position: Seek,
    playback: Playback,
    /// An index into [`SPEEDS`].
    speed: usize,
    /// The algorithm whose trace is on the timeline.
    algorithm: Option<(QueryKind, Algorithm)>,
}

/// The step that the timeline is at.
#[derive(Clone, Copy)]
pub struct CurrentStep<'a> {
    pub trace: &'a Trace,
    pub step: &'a Step,
    pub index: usize,
}

impl CurrentStep<'_> {
    pub fn is_last(&self) -> bool {
        self.index + 1 == self.trace.steps.len()
    }

    pub fn previous(&self) -> Seek {
        Seek::Step(self.index.saturating_sub(1))
    }

    pub fn next(&self) -> Seek {
        Seek::Step(self.index + 1)
    }

    pub fn next_improvement(&self) -> Option<Seek> {
        self.trace.next_improvement(self.index).map(Seek::Step)
    }
}

impl Default for Timeline {
    fn default() -> Self {
        Self { watching: false, position: Seek::Step(0), playback: Playback::Paused, speed: 2, algorithm: None }
    }
}

impl Timeline {
    pub fn is_playing(&self) -> bool {
        self.playback != Playback::Paused
    }

    pub fn speed(&self) -> usize {
        self.speed
    }

    pub fn current_step<'a>(&self, solved: &'a Solved) -> Option<CurrentStep<'a>> {
        if !self.watching {
            return None;
        }
        let trace = solved.trace.as_ref()?;
        let index = self.index(trace.steps.len().checked_sub(1)?);
        Some(CurrentStep { trace, step: &trace.steps[index], index })
    }

    pub(super) fn index(&self, last: usize) -> usize {
        match self.position {
            Seek::Step(index) => index.min(last),
            Seek::Last => last,
        }
    }

    pub(super) fn watch(&mut self, watching: bool) {
        self.watching = watching;
        self.playback = Playback::Paused;
        self.algorithm = None;
    }

    /// A new algorithm is watched from its start. After an edit, the timeline shows where it now ends.
    pub(super) fn take_answer(&mut self, solved: &Solved) {
        if solved.trace.is_some() {
            let algorithm = Some((solved.kind(), solved.scenario.algorithm));
            self.seek(if self.algorithm == algorithm { Seek::Last } else { Seek::Step(0) });
            self.algorithm = algorithm;
        }
    }

    pub(super) fn seek(&mut self, position: Seek) {
        self.position = position;
        self.playback = Playback::Paused;
    }

    /// The slowest speed that plays so many steps in half a minute.
    pub(super) fn pace_for(&mut self, steps: usize) {
        self.set_speed(SPEEDS.partition_point(|speed| speed * 30.0 < steps as f64).max(1));
    }

    pub(super) fn set_speed(&mut self, speed: usize) {
        self.speed = speed.min(SPEEDS.len() - 1);
    }

    /// From the last step, playing starts over.
    pub(super) fn play_or_pause(&mut self, last: usize) {
        self.playback = if self.is_playing() { Playback::Paused } else { Playback::Starting };
        if self.index(last) == last {
            self.position = Seek::Step(0);
        }
    }

    /// Moves on by the steps that are due at `now`. While playing, returns how long it is until the next.
    pub(super) fn advance(&mut self, now: f64, last: usize) -> Option<Duration> {
        let since = match self.playback {
            Playback::Paused => return None,
            Playback::Starting => now,
            Playback::PlayingSince(since) => since.min(now),
        };
        let speed = SPEEDS[self.speed];
        let due = ((now - since) * speed).floor();
        let index = self.index(last).saturating_add(due as usize).min(last);
        self.position = Seek::Step(index);
        self.playback = if index < last { Playback::PlayingSince(since + due / speed) } else { Playback::Paused };
        Some(Duration::from_secs_f64((since + (due + 1.0) / speed - now).max(0.0)))
    }
}
