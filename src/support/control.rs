//! Cancellation and progress, shared between a piece of work and whoever waits for it.

use super::{Error, Result, lock, text};
use crate::platform::clock::{self, Instant};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// A handle on running work. Clones share one state, so another thread can cancel.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    stage: Mutex<Stage>,
}

/// It logs its time when it ends.
#[derive(Debug, Default)]
struct Stage {
    progress: Progress,
    began: Option<Instant>,
}

impl Drop for Stage {
    fn drop(&mut self) {
        if let Some(began) = self.began {
            log::info!("{}: {:.1?}", self.progress.stage, began.elapsed());
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    pub stage: &'static str,
    /// From 0 to 1, when the stage can tell.
    pub done: Option<f32>,
    /// Of a download: those that have come, and all of them if the server has said.
    pub bytes: Option<(u64, Option<u64>)>,
}

impl Progress {
    /// "Downloading the map, 12 MB of 40 MB".
    pub fn in_words(&self) -> String {
        let stage = if self.stage.is_empty() { "Working" } else { self.stage };
        match self.bytes {
            Some((held, Some(all))) => format!("{stage}, {} of {}", text::bytes(held), text::bytes(all)),
            Some((held, None)) => format!("{stage}, {}", text::bytes(held)),
            None => stage.to_owned(),
        }
    }
}

impl Control {
    /// Asks the work to stop. It then fails with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.0.cancelled.load(Ordering::Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// A check for tight loops, which looks only once in a few thousand rounds.
    #[inline]
    pub(crate) fn check_at(&self, round: usize) -> Result<()> {
        if round.is_multiple_of(4096) { self.check() } else { Ok(()) }
    }

    pub(crate) fn stage(&self, stage: &'static str) -> Result<()> {
        self.report(Progress { stage, ..Progress::default() })
    }

    pub(crate) fn advance(&self, stage: &'static str, done: usize, of: usize) -> Result<()> {
        self.report(Progress { stage, done: Some((done as f32 / of.max(1) as f32).min(1.0)), bytes: None })
    }

    pub(crate) fn transfer(&self, stage: &'static str, held: u64, all: Option<u64>) -> Result<()> {
        let done = all.map(|all| (held as f32 / all.max(1) as f32).min(1.0));
        self.report(Progress { stage, done, bytes: Some((held, all)) })
    }

    fn report(&self, progress: Progress) -> Result<()> {
        let mut stage = lock(&self.0.stage);
        if stage.progress.stage == progress.stage {
            stage.progress = progress;
        } else {
            *stage = Stage { progress, began: Some(clock::now()) };
        }
        self.check()
    }

    pub(crate) fn progress(&self) -> Progress {
        lock(&self.0.stage).progress
    }
}
