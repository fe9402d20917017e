//! Every plan of a question, straight from the definitions in `docs/rules.md`.

use super::super::orders;
use super::question::{Person, Question};
use super::world::*;
use crate::routing::Direction::{Backward, Forward};
use crate::scenario::{HoursRule, Mode, QueryKind};
use std::collections::BTreeMap;

/// A category, and the place that serves it.
pub type Served = (&'static str, usize);

#[derive(Clone, Copy)]
pub struct BruteForce<'a> {
    pub world: &'a World,
    pub question: &'a Question,
    /// The places of the plans before a varied one.
    pub used: &'a [usize],
}

impl BruteForce<'_> {
    /// `is_pinned` is false for the later stops of a category that an outing repeats.
    pub fn places_of(&self, category: &str, is_pinned: bool) -> Vec<usize> {
        let question = self.question;
        let is_of_it = |&place: &usize| match place {
            OWN => question.own_category == Some(category),
            _ => category.split('+').all(|part| self.world.spots[place].categories.contains(&part)),
        };
        let pin = question.pinned.filter(|&(pinned, _)| pinned == category).map(|(_, place)| place);
        let is_allowed =
            |place: &usize| pin.is_none_or(|pin| (pin == *place) == is_pinned) && !question.ruled_out.contains(place);
        (0..PLACES).filter(is_of_it).filter(is_allowed).filter(|place| !self.used.contains(place)).collect()
    }

    /// For each category, the places that may serve it.
    pub fn layers(&self, categories: &[&'static str]) -> Vec<Vec<Served>> {
        let layer = |(index, &category): (usize, &&'static str)| {
            let is_pinned = self.question.kind != QueryKind::Outing || !categories[..index].contains(&category);
            self.places_of(category, is_pinned).into_iter().map(|place| (category, place)).collect()
        };
        categories.iter().enumerate().map(layer).collect()
    }

    fn sequences(&self, categories: &[&'static str], in_any_order: bool) -> Vec<Vec<Served>> {
        let mut choices: Vec<Vec<Served>> = vec![Vec::new()];
        for layer in self.layers(categories) {
            choices =
                choices.iter().flat_map(|so_far| layer.iter().map(|&stop| [&so_far[..], &[stop]].concat())).collect();
        }
        if in_any_order { choices.iter().flat_map(|choice| orders(choice)).collect() } else { choices }
    }

    /// Whether the place is open from `begins` until `ends`.
    fn is_open(&self, place: usize, begins: i64, ends: i64) -> bool {
        let is_within = |&(opens, closes): &(i64, i64)| opens <= begins && begins < closes && ends <= closes;
        match (self.question.hours, &self.world.spots[place].hours) {
            (HoursRule::Ignore, _) => true,
            (rule, None) => rule == HoursRule::Respect || place == OWN,
            (_, Some(spells)) => spells.iter().any(is_within),
        }
    }

    fn changes_of(&self, place: usize) -> impl Iterator<Item = (i64, i64)> {
        self.world.spots[place].hours.clone().into_iter().flatten()
    }

    /// When a visit begins, after any wait. It lasts `until` then, or else for its stay.
    fn begins(&self, (category, place): Served, arrives: i64, until: Option<i64>) -> i64 {
        let chances = std::iter::once(arrives).chain(self.changes_of(place).map(|(opens, _)| opens));
        let fits = |&begins: &i64| {
            let ends = until.unwrap_or(begins + self.question.stay_at(category));
            arrives <= begins && begins <= ends && self.is_open(place, begins, ends)
        };
        chances.filter(fits).min().unwrap_or(NEVER).min(NEVER)
    }

    fn parking(&self, mode: Mode, from: usize, to: usize) -> i64 {
        if mode == Mode::Car && to < PLACES && !self.world.is_the_same_spot(from, to) {
            self.question.parking
        } else {
            0
        }
    }

    fn leaving_at(&self, mode: Mode, from: usize, to: usize, clock: i64) -> i64 {
        self.world.trip(mode, from, to, Forward, clock) + self.parking(mode, from, to)
    }

    fn arriving_by(&self, mode: Mode, from: usize, to: usize, before_the_start: i64) -> i64 {
        self.world.trip(mode, from, to, Backward, before_the_start) + self.parking(mode, from, to)
    }

    fn stays(&self, stops: &[Served]) -> i64 {
        stops.iter().map(|(category, _)| self.question.stay_at(category)).sum()
    }

    /// The clock on reaching `to` by way of `stops`.
    fn reaches(&self, mode: Mode, mut here: usize, mut clock: i64, stops: &[Served], to: usize) -> i64 {
        for &stop in stops {
            clock = self.begins(stop, clock + self.leaving_at(mode, here, stop.1, clock), None) + self.stays(&[stop]);
            here = stop.1;
        }
        clock + self.leaving_at(mode, here, to, clock)
    }

    /// A member's cost for their errands, on the way to `to`.
    pub fn own_way(&self, person: &Person, errands: &[Served], to: usize) -> i64 {
        self.own_travel(person, errands, to) + if self.question.stays_count { self.stays(errands) } else { 0 }
    }

    fn own_travel(&self, person: &Person, errands: &[Served], to: usize) -> i64 {
        if !self.question.meet_at {
            return self.reaches(person.mode, person.from, 0, errands, to) - self.stays(errands);
        }
        let mut next = to;
        let mut early = 0;
        for &(category, place) in errands.iter().rev() {
            let stay = self.question.stay_at(category);
            let latest = -(early + self.arriving_by(person.mode, place, next, early)) - stay;
            let chances = std::iter::once(latest).chain(self.changes_of(place).map(|(_, closes)| closes - stay.max(1)));
            let fits = |&begins: &i64| begins <= latest && self.is_open(place, begins, begins + stay);
            early = chances.filter(fits).max().map_or(NEVER, |begins| -begins);
            next = place;
        }
        early + self.arriving_by(person.mode, person.from, next, early) - self.stays(errands)
    }

    pub fn outing_costs(&self, stops: &[Served]) -> Vec<i64> {
        let question = self.question;
        let rides =
            question.together == Mode::Transit || question.people.iter().any(|person| person.mode == Mode::Transit);
        let end =
            if rides || question.hours != HoursRule::Ignore || question.whole_stays { question.end } else { None };
        let (first, last) = (stops[0], stops[stops.len() - 1]);
        let before_the_last = &stops[..stops.len() - 1];
        let arrives = match before_the_last {
            [] => 0,
            [_, middle @ ..] => self.reaches(question.together, first.1, self.stays(&[first]), middle, last.1),
        };
        let last_begins = self.begins(last, arrives, end);
        let is_cut_short = question.whole_stays && end.is_some_and(|end| last_begins + self.stays(&[last]) > end);
        let through = last_begins - self.stays(before_the_last);
        let repeats = (1..stops.len()).any(|index| stops[..index].contains(&stops[index]));
        let must_wait = self.begins(first, 0, if stops.len() == 1 { end } else { None }) > 0;
        let is_allowed =
            !repeats && !must_wait && !is_cut_short && question.most_together.is_none_or(|most| through <= most);
        let cost = |person: &Person| {
            let end = end.unwrap_or(0);
            let is_left_behind = match person.mode {
                Mode::Car => question.together != Mode::Car,
                Mode::Bike => matches!(question.together, Mode::Car | Mode::Transit),
                Mode::Walk | Mode::Transit => false,
            };
            let home = if is_left_behind {
                self.leaving_at(question.together, last.1, first.1, end)
                    + self.leaving_at(person.mode, first.1, person.to, 0)
            } else {
                self.leaving_at(person.mode, last.1, person.to, end)
            };
            if is_allowed { self.arriving_by(person.mode, person.from, first.1, 0) + through + home } else { NEVER }
        };
        question.people.iter().map(cost).collect()
    }

    fn outings(&self) -> Vec<Vec<i64>> {
        let mut pairs = BTreeMap::new();
        for stops in self.sequences(&self.question.categories, self.question.any_order) {
            let costs = self.outing_costs(&stops);
            let best = pairs.entry((stops[0], stops[stops.len() - 1])).or_insert_with(|| costs.clone());
            *best = costs.min(best.clone());
        }
        pairs.into_values().collect()
    }

    pub fn cheapest_way(&self, person: &Person, errands: &[&'static str], in_any_order: bool, to: usize) -> i64 {
        let ways = self.sequences(errands, in_any_order);
        ways.iter().map(|stops| self.own_way(person, stops, to)).min().unwrap_or(NEVER)
    }

    fn assignments(&self) -> Vec<Vec<i64>> {
        let Question { people, categories, .. } = self.question;
        let mut known = BTreeMap::new();
        let mut plans = Vec::new();
        for way in 0..people.len().pow(categories.len() as u32) {
            let cost = |(member, person): (usize, &Person)| {
                let own = (0..categories.len())
                    .filter(|&errand| way / people.len().pow(errand as u32) % people.len() == member);
                let share: Vec<&'static str> = own.map(|errand| categories[errand]).collect();
                if share.iter().any(|errand| person.cannot.contains(errand)) {
                    return NEVER;
                }
                *known
                    .entry((member, share.clone()))
                    .or_insert_with(|| self.cheapest_way(person, &share, true, person.to))
            };
            plans.push(people.iter().enumerate().map(cost).collect());
        }
        plans
    }

    fn meetups(&self) -> Vec<Vec<i64>> {
        let question = self.question;
        let mut plans = Vec::new();
        for venue in self.layers(&question.categories).remove(0) {
            let way = |person: &Person| self.cheapest_way(person, &person.errands, false, venue.1);
            let costs: Vec<i64> = question.people.iter().map(way).collect();
            let stays = |person: &Person| person.errands.iter().map(|errand| question.stay_at(errand)).sum::<i64>();
            let last_arrival = question
                .people
                .iter()
                .zip(&costs)
                .map(|(person, cost)| cost + if question.stays_count { 0 } else { stays(person) })
                .max()
                .unwrap();
            let meeting = if question.meet_at { 0 } else { last_arrival };
            if self.begins(venue, meeting, None) == meeting {
                plans.push(costs);
            }
        }
        plans
    }

    /// What the objectives take from each member's cost, and what they add.
    pub fn baselines(&self) -> Vec<(i64, i64)> {
        let direct = |person: &Person| self.leaving_at(person.mode, person.from, person.to, 0);
        self.question
            .people
            .iter()
            .map(|person| (if self.question.detours { direct(person) } else { 0 }, person.carried))
            .collect()
    }

    /// The members' costs in each plan that keeps every rule.
    pub fn plans(&self) -> Vec<Vec<i64>> {
        let mut plans = match self.question.kind {
            QueryKind::Outing => self.outings(),
            QueryKind::Errands => self.assignments(),
            QueryKind::Meetup => self.meetups(),
        };
        let limits: Vec<i64> = self.question.people.iter().map(|person| person.most.unwrap_or(NEVER / 2)).collect();
        let has_baselines = self.baselines().iter().all(|&(direct, _)| direct < NEVER);
        plans.retain(|costs| has_baselines && costs.iter().zip(&limits).all(|(cost, most)| cost <= most));
        plans
    }
}
