//! Shades the part of the map that is in view: the fairness field, and the streets within a search's regions.

use super::task::Task;
use crate::draw::field::{FieldChoice, FieldPicture};
use crate::draw::true_regions::TrueRegions;
use crate::geometry::Bounds;
use crate::planner::Solved;
use crate::solve::trace::Region;
use crate::support::{Control, Error, Result};
use std::sync::Arc;
use std::task::Waker;

#[derive(Clone)]
pub struct Wish {
    pub solved: Arc<Solved>,
    pub plan: usize,
    pub field: Option<FieldChoice>,
    pub regions: Vec<Region>,
    /// In world coordinates.
    pub window: Bounds,
}

pub struct Shades {
    /// Differs from that of the shades before.
    pub serial: u64,
    pub field: Option<FieldPicture>,
    pub regions: TrueRegions,
}

#[derive(Default)]
pub struct Shading {
    asked: Option<Wish>,
    task: Option<Task<Shades>>,
    started: u64,
    /// They stay in view until the next are ready.
    pub shades: Option<Shades>,
    pub failure: Option<Error>,
}

impl Wish {
    fn is_the_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.solved, &other.solved)
            && (self.plan, self.field, &self.regions, self.window)
                == (other.plan, other.field, &other.regions, other.window)
    }

    /// Whether the shades of one could pass for the other's for a moment.
    fn is_akin(&self, other: &Self) -> bool {
        let about = |wish: &Self| (wish.solved.dataset.stamp, wish.solved.kind(), wish.solved.scenario.metric);
        about(self) == about(other)
    }

    fn grant(&self, serial: u64, control: &Control) -> Result<Shades> {
        let solved = &self.solved;

        let field = self.field.map(|choice| FieldPicture::new(solved, self.plan, choice, self.window, control));
        Ok(Shades {
            serial,
            field: field.transpose()?,
            regions: TrueRegions::new(solved, &self.regions, self.window, control)?,
        })
    }
}

impl Shading {
    /// Work that is under way may finish: most of it is kept, and a drag would otherwise show nothing.
    pub fn ask(&mut self, waker: &Waker, wish: Option<Wish>) {
        if self.asked.as_ref().is_some_and(|asked| wish.as_ref().is_none_or(|wish| !wish.is_akin(asked))) {
            *self = Self { started: self.started, ..Self::default() };
            waker.wake_by_ref();
        }
        let is_new = |wish: &Wish| self.asked.as_ref().is_none_or(|asked| !asked.is_the_same(wish));
        let Some(wish) = wish.filter(|wish| self.task.is_none() && is_new(wish)) else { return };
        self.asked = Some(wish.clone());
        self.started += 1;
        let serial = self.started;
        self.task = Some(Task::once(waker, move |control| wish.grant(serial, control)));
    }

    pub fn poll(&mut self) {
        if let Some(outcome) = Task::finish(&mut self.task) {
            (self.shades, self.failure) = match outcome {
                Ok(shades) => (Some(shades), None),
                Err(error) => (None, Some(error)),
            };
        }
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }

    /// Whether the field on show is of this answer and this part of the map.
    #[cfg(any(test, feature = "bench"))]
    pub fn has_caught_up_with(&self, solved: &Arc<Solved>, window: Option<Bounds>) -> bool {
        let is_it = |asked: &Wish| Arc::ptr_eq(&asked.solved, solved) && Some(asked.window) == window;
        self.is_idle() && self.asked.as_ref().is_some_and(is_it)
    }
}
