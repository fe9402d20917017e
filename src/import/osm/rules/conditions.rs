//! `key:conditional = value @ (condition); value @ (condition)`.

use crate::import::osm::tags::Tags;
use crate::map::{Condition, ConditionSet, Conditional};

/// Each doubles the variants. Further conditions on one object are ignored.
const MOST_CONDITIONS: usize = 6;

/// While the condition of this index holds, the key has this value.
struct Override<'a> {
    key: &'a str,
    value: &'a str,
    condition: usize,
}

/// What `read` makes of the tags under each combination of their conditions on dates and times.
pub fn under_each_condition<T: PartialEq>(tags: Tags<'_>, read: impl Fn(Tags<'_>) -> T) -> Conditional<T> {
    let mut conditions: Vec<Condition> = Vec::new();
    let mut overrides = Vec::new();
    for &(key, clauses) in tags.0 {
        // Parking rules are the commonest conditions, and would crowd out those that matter.
        let Some(key) = key.strip_suffix(":conditional").filter(|key| !key.starts_with("parking")) else { continue };
        for (value, condition) in split_clauses(clauses) {
            let Some(condition) = Condition::parse(condition) else { continue };
            let index = conditions.iter().position(|known| *known == condition).unwrap_or(conditions.len());
            if index < MOST_CONDITIONS {
                if index == conditions.len() {
                    conditions.push(condition);
                }
                overrides.push(Override { key, value, condition: index });
            }
        }
    }
    let mut variants = vec![read(tags)];
    for holding in ConditionSet::each_but_the_empty(conditions.len()) {
        // The first tag with a key is the one that is read, and a later clause beats an earlier one.
        let holds = overrides.iter().rev().filter(|clause| holding.contains(clause.condition));
        let mut changed: Vec<(&str, &str)> = holds.map(|clause| (clause.key, clause.value)).collect();
        changed.extend(tags.0);
        variants.push(read(Tags(&changed)));
    }
    if variants.iter().all(|variant| *variant == variants[0]) {
        conditions.clear();
        variants.truncate(1);
    }
    Conditional { conditions, variants }
}

/// When a way or a gate is shut by its `opening_hours`, and by its season.
pub fn closures(tags: Tags<'_>) -> impl Iterator<Item = Condition> {
    // The hours of a market are not those of its square.
    let hours = tags.get("opening_hours").filter(|&hours| hours != "24/7" && tags.categories().is_none());
    let seasons = tags.get("seasonal").and_then(|seasons| Condition::parse(&seasons.replace(';', ",")));
    hours.and_then(Condition::outside).into_iter().chain(seasons.map(Condition::negated))
}

/// Each value with its condition. A condition may hold semicolons too, so a clause ends at the last before an `@`.
fn split_clauses(text: &str) -> Vec<(&str, &str)> {
    let mut clauses = Vec::new();
    let mut pieces = text.split('@').peekable();
    let mut value = pieces.next().unwrap_or("");
    while let Some(piece) = pieces.next() {
        let (condition, next_value) = match pieces.peek() {
            Some(_) => piece.rsplit_once(';').unwrap_or((piece, "")),
            None => (piece.trim_end_matches([';', ' ']), ""),
        };
        clauses.push((value.trim(), condition));
        value = next_value;
    }
    clauses
}
