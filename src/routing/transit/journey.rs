//! Of all journeys with the least cost, the one to follow: the fewest vehicles, then the least walking, then the
//! least time on the way.
//!
//! The search for the cost has gone from one end. This one comes back from the other, on the mirror image, by
//! rounds, and keeps at each stop point every label that no other beats in both time and walking (McRAPTOR).
//! The first search's times tell exactly which labels can still be completed, so there are few.
//!
//! Invariants: no label in a bag beats another, and round k holds the labels with k boardings. So the first round that
//! ends in time has the fewest vehicles.
//!
//! Cost: O(l b (p s + c)) for l labels, bags of b, p patterns of s stops at a stop point, and c changes from it.

use super::Moment;
use super::changes::Changes;
use super::pattern::{Run, RunIndex};
use super::raptor::Search;
use super::riding::ride_one_run;
use super::schedule::Schedule;
use super::stop_points::StopPointId;
use super::walks::Walk;
use crate::geometry::Cost;
use crate::routing::Direction;
use crate::support::{Control, Result};
use rustc_hash::FxHashMap;

/// A stretch on one run, between two calls of its trip.
#[derive(Clone, Copy)]
pub struct Stage {
    pub run: Run,
    pub boards: usize,
    pub alights: usize,
    /// Whether one is on it by staying seated from the stage before.
    pub stays_on: bool,
}

/// Being at a stop point or on a run, in this search's time.
#[derive(Clone, Copy)]
struct Label {
    stop_point: StopPointId,
    moment: Moment,
    walked: Cost,
    /// The last of the stages that led here.
    stage: Option<usize>,
}

/// A stage by its positions in this search's schedule.
#[derive(Clone, Copy)]
struct Ridden {
    run: RunIndex,
    from: usize,
    to: usize,
    stays_on: bool,
    before: Option<usize>,
}

/// By stop point, the times and walks that nothing beats.
#[derive(Default)]
struct Bags(FxHashMap<StopPointId, Vec<(Moment, Cost)>>);

impl Bags {
    fn admits(&mut self, label: Label) -> bool {
        let bag = self.0.entry(label.stop_point).or_default();
        if bag.iter().any(|&(moment, walked)| moment <= label.moment && walked <= label.walked) {
            return false;
        }
        bag.retain(|&(moment, walked)| moment < label.moment || walked < label.walked);
        bag.push((label.moment, label.walked));
        true
    }

    fn still_holds(&self, label: &Label) -> bool {
        self.0[&label.stop_point].contains(&(label.moment, label.walked))
    }
}

pub struct WayBack<'a> {
    /// The finished search for the cost. Without one, every label before the deadline is kept.
    pub first: Option<&'a Search<'a>>,
    pub most_boardings: usize,
    /// This search's direction, which is the other one, and its schedule.
    pub direction: Direction,
    pub schedule: &'a Schedule,
    pub changes: &'a Changes,
    /// When it sets out and when it must have ended, in its own time.
    pub begins: Moment,
    pub deadline: Moment,
}

struct Rounds<'a> {
    way: &'a WayBack<'a>,
    ridden: Vec<Ridden>,
    ready: Bags,
    set_down: Bags,
    /// By stay, the least walking with which it has been made.
    stays: FxHashMap<usize, Cost>,
}

impl WayBack<'_> {
    /// The stages in the order of travel. `setting_out` and `ending` are the walks at this search's two ends.
    pub fn stages(&self, setting_out: &[Walk], ending: &[Walk], control: &Control) -> Result<Option<Vec<Stage>>> {
        debug_assert!(self.begins <= self.deadline);
        let mut rounds = Rounds {
            way: self,
            ridden: Vec::new(),
            ready: Bags::default(),
            set_down: Bags::default(),
            stays: FxHashMap::default(),
        };
        let ending: FxHashMap<StopPointId, Cost> = ending.iter().map(|walk| (walk.stop_point, walk.time)).collect();
        let mut ready = Vec::new();
        for &Walk { stop_point, time: walked } in setting_out.iter() {
            rounds
                .offer_ready(Label { stop_point, moment: after(self.begins, walked), walked, stage: None }, &mut ready);
        }
        for _ in 0..self.most_boardings {
            if ready.is_empty() {
                break;
            }
            let mut set_down = Vec::new();
            ready.retain(|label| rounds.ready.still_holds(label));
            for label in ready.drain(..) {
                control.check()?;
                rounds.board(label, &mut set_down);
            }
            set_down.retain(|label| rounds.set_down.still_holds(label));
            if let Some(last) = self.best_to_end(&set_down, &ending) {
                return Ok(Some(rounds.retrace(last)));
            }
            for label in set_down {
                for (Walk { stop_point, time }, effort) in self.changes.from(label.stop_point, self.direction) {
                    let changed = Label {
                        stop_point,
                        moment: after(label.moment, time),
                        walked: label.walked + effort.walk,
                        ..label
                    };
                    rounds.offer_ready(changed, &mut ready);
                }
            }
        }
        Ok(None)
    }

    /// The last stage of the label that ends in time with the least walking, then the soonest.
    fn best_to_end(&self, set_down: &[Label], ending: &FxHashMap<StopPointId, Cost>) -> Option<usize> {
        let mut best = None;
        for label in set_down {
            let Some(&walk) = ending.get(&label.stop_point) else { continue };
            let ends = after(label.moment, walk);
            let standing = (label.walked + walk, ends, label.stage);
            if ends <= self.deadline && best.is_none_or(|best| standing < best) {
                best = Some(standing);
            }
        }
        let (_, _, stage) = best?;
        stage
    }
}

fn after(moment: Moment, time: Cost) -> Moment {
    moment.saturating_add_unsigned(time.0)
}

impl Rounds<'_> {
    /// To board here is, for the first search, to get off.
    fn offer_ready(&mut self, label: Label, ready: &mut Vec<Label>) {
        let can_end = match self.way.first {
            Some(first) => first.set_down[label.stop_point.index()] <= -label.moment,
            None => label.moment <= self.way.deadline,
        };
        if can_end && self.ready.admits(label) {
            ready.push(label);
        }
    }

    fn board(&mut self, label: Label, set_down: &mut Vec<Label>) {
        let schedule = self.way.schedule;
        for &stop in &schedule.boardings[label.stop_point.index()] {
            let halt = schedule.halt(stop);
            let Some(run) = halt.catch(label.moment) else { continue };
            if halt.departures()[run as usize] > self.way.deadline {
                continue;
            }
            let run = RunIndex { pattern: stop.pattern, run };
            let mut open = vec![Ridden { run, from: halt.position, to: 0, stays_on: false, before: label.stage }];
            while let Some(ridden) = open.pop() {
                self.ride(ridden, label.walked, set_down);
                self.stay_seated(ridden, label.walked, &mut open);
            }
        }
    }

    fn ride(&mut self, ridden: Ridden, walked: Cost, set_down: &mut Vec<Label>) {
        let pattern = &self.way.schedule.patterns[ridden.run.pattern as usize];
        ride_one_run(pattern, ridden.from, ridden.run.run, |halt, moment| {
            let label = Label { stop_point: halt.stop_point(), moment, walked, stage: Some(self.ridden.len()) };
            // To get off here is, for the first search, to board.
            let can_end = match self.way.first {
                Some(first) => first.ready[label.stop_point.index()] <= -moment,
                None => moment <= self.way.deadline,
            };
            if can_end && self.set_down.admits(label) {
                self.ridden.push(Ridden { to: halt.position, ..ridden });
                set_down.push(label);
            }
        });
    }

    fn stay_seated(&mut self, ridden: Ridden, walked: Cost, open: &mut Vec<Ridden>) {
        let schedule = self.way.schedule;
        let end = schedule.patterns[ridden.run.pattern as usize].stops.len() - 1;
        for index in schedule.stays_from(ridden.run, !ridden.stays_on, self.way.deadline.saturating_add(1)) {
            let least = self.stays.entry(index).or_insert(Cost::NEVER);
            if walked < *least {
                *least = walked;
                let stay = schedule.stays[index];
                self.ridden.push(Ridden { run: stay.from, to: end, ..ridden });
                open.push(Ridden { run: stay.to, from: 0, to: 0, stays_on: true, before: Some(self.ridden.len() - 1) });
            }
        }
    }

    fn retrace(&self, last: usize) -> Vec<Stage> {
        let chain: Vec<Ridden> = std::iter::successors(Some(last), |&stage| self.ridden[stage].before)
            .map(|stage| self.ridden[stage])
            .collect();
        let mut stages = Vec::new();
        for (index, ridden) in chain.iter().enumerate() {
            let pattern = &self.way.schedule.patterns[ridden.run.pattern as usize];
            let run = pattern.runs[ridden.run.run as usize];
            let end = pattern.stops.len() - 1;
            debug_assert!(ridden.from < ridden.to, "a stage has a hop");
            stages.push(match self.way.direction {
                Direction::Forward => Stage { run, boards: ridden.from, alights: ridden.to, stays_on: ridden.stays_on },
                // On the mirror image one stays seated into the stage that really comes before.
                Direction::Backward => {
                    let stays_on = index > 0 && chain[index - 1].stays_on;
                    Stage { run, boards: end - ridden.to, alights: end - ridden.from, stays_on }
                }
            });
        }
        if self.way.direction == Direction::Forward {
            stages.reverse();
        }
        stages
    }
}
