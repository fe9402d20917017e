//! Rules that change with the date or the time of day.

use super::Hours;
use super::Locality;
use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The part of a `*:conditional` tag after its `@`, if it is about dates and times alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Condition {
    text: String,
    /// Whether it holds at all other times.
    is_negated: bool,
}

/// Each with its months north of the equator, and south of it.
const SEASONS: [(&str, &str, &str); 5] = [
    ("winter", "Nov-Apr", "May-Oct"),
    ("summer", "May-Oct", "Nov-Apr"),
    ("spring", "Mar-May", "Sep-Nov"),
    ("autumn", "Sep-Nov", "Mar-May"),
    ("frost", "Dec-Mar", "Jun-Sep"),
];

impl Condition {
    /// None for a condition on anything else, such as a lorry's weight or a wet road.
    pub fn parse(text: &str) -> Option<Self> {
        let condition = Self { text: text.replace(['(', ')'], " ").trim().to_owned(), is_negated: false };
        let is_readable = condition.parts(true).all(|part| part.is_some());
        is_readable.then_some(condition)
    }

    /// Holds whenever these opening hours do not.
    pub fn outside(hours: &str) -> Option<Self> {
        let text = if Hours::parse(hours)?.only_close() { format!("24/7; {hours}") } else { hours.to_owned() };
        Hours::of_place(&text).map(|_| Self { text, is_negated: true })
    }

    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    pub fn holds_at(&self, when: DateTime, locality: &Locality) -> bool {
        let holds =
            self.parts(locality.at.y >= 0.0).all(|part| part.is_some_and(|hours| hours.hold_at(when, locality)));
        holds != self.is_negated
    }

    fn parts(&self, is_north: bool) -> impl Iterator<Item = Option<Hours>> {
        let parts = self.text.split(" AND ").flat_map(|part| part.split(" and "));
        parts.map(move |part| {
            let in_months = |text: String, &(season, north, south): &(&str, &str, &str)| {
                text.replace(season, if is_north { north } else { south })
            };
            Hours::parse(&SEASONS.iter().fold(part.to_owned(), in_months))
        })
    }
}

/// The conditions that hold for one trip. With no clock there are none.
pub type InForce = BTreeSet<Condition>;

/// Some of a [`Conditional`]'s conditions, with one bit for each. As a number it is the index of their variant.
#[derive(Clone, Copy)]
pub struct ConditionSet(usize);

impl ConditionSet {
    const EMPTY: Self = Self(0);

    /// Every set of so many conditions but the empty one, in the order of their variants.
    pub fn each_but_the_empty(conditions: usize) -> impl Iterator<Item = Self> {
        (1..1 << conditions).map(Self)
    }

    pub fn contains(self, condition: usize) -> bool {
        self.0 >> condition & 1 == 1
    }

    fn insert(&mut self, condition: usize) {
        self.0 |= 1 << condition;
    }
}

/// A value for each combination of a few conditions. Nearly all have no condition, and so one value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Conditional<T> {
    pub conditions: Vec<Condition>,
    /// By the [`ConditionSet`] that holds.
    pub variants: Vec<T>,
}

impl<T> Conditional<T> {
    pub fn under(&self, in_force: &InForce) -> &T {
        let mut holding = ConditionSet::EMPTY;
        for (index, condition) in self.conditions.iter().enumerate() {
            if in_force.contains(condition) {
                holding.insert(index);
            }
        }
        &self.variants[holding.0]
    }

    /// When no condition holds.
    pub fn usual(&self) -> &T {
        &self.variants[0]
    }

    /// While `condition` holds, each value is changed.
    pub fn and_while(mut self, condition: Condition, change: impl FnMut(&T) -> T) -> Self {
        let changed: Vec<T> = self.variants.iter().map(change).collect();
        self.variants.extend(changed);
        self.conditions.push(condition);
        self
    }

    pub fn map<U>(&self, change: impl FnMut(&T) -> U) -> Conditional<U> {
        Conditional { conditions: self.conditions.clone(), variants: self.variants.iter().map(change).collect() }
    }

    /// The conditions, if they can change the `aspect` of the value.
    pub fn conditions_on<A: PartialEq>(&self, aspect: impl Fn(&T) -> A) -> &[Condition] {
        let matter = self.variants.iter().any(|variant| aspect(variant) != aspect(self.usual()));
        if matter { &self.conditions } else { &[] }
    }
}
