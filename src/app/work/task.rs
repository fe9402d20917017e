//! Work on another thread, which reports over a channel. Dropping a task cancels it.
//!
//! Each report wakes the window, which otherwise does not repaint.

use crate::platform::clock;
use crate::platform::clock::Instant;
use crate::platform::threads;
use crate::support::control::Progress;
use crate::support::{Control, Error, ErrorKind, Result, error::guarded};
use crossbeam_channel::{Receiver, TryRecvError};
use std::task::Waker;
use std::time::Duration;

pub struct Task<T> {
    reports: Receiver<Result<T>>,
    control: Control,
    began: Instant,
    finished: bool,
}

impl<T: Send + 'static> Task<T> {
    /// `work` may report any number of times. If it fails or panics, that is the last report.
    pub fn streaming(waker: &Waker, work: impl FnOnce(&Control, &dyn Fn(T)) -> Result<()> + Send + 'static) -> Self {
        let (sender, reports) = crossbeam_channel::unbounded();
        let control = Control::default();
        let waker = waker.clone();
        let own_control = control.clone();
        let fallback = sender.clone();
        let spawned = threads::spawn("task", move || {
            let report = |report: Result<T>| {
                // No one listens to a task that was dropped.
                let _ = sender.send(report);
                waker.wake_by_ref();
            };
            if let Err(error) = guarded(|| work(&own_control, &|value| report(Ok(value)))) {
                if error.kind() != ErrorKind::Cancelled {
                    log::warn!("{error}");
                }
                report(Err(error));
            }
            drop(sender);
            waker.wake_by_ref();
        });
        if let Err(cause) = spawned {
            let _ = fallback.send(Err(Error::internal(cause)));
        }
        Self { reports, control, began: clock::now(), finished: false }
    }

    pub fn once(waker: &Waker, work: impl FnOnce(&Control) -> Result<T> + Send + 'static) -> Self {
        Self::streaming(waker, |control, report| {
            report(work(control)?);
            Ok(())
        })
    }

    pub fn poll(&mut self) -> Option<Result<T>> {
        match self.reports.try_recv() {
            Ok(report) => Some(report),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                self.finished = true;
                None
            }
        }
    }

    /// Takes the one report of a task made by [`Task::once`], and empties its slot.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T>> {
        let report = slot.as_mut()?.poll()?;
        *slot = None;
        Some(report)
    }

    pub fn is_finished(&self) -> bool {
        self.finished
    }

    pub fn cancel(&self) {
        self.control.cancel();
    }

    pub fn progress(&self) -> Progress {
        self.control.progress()
    }

    pub fn age(&self) -> Duration {
        self.began.elapsed()
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}
