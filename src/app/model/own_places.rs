//! Adds, renames and removes a scenario's own places, and keeps all that refers to them in step.
//!
//! A spot that is chosen in the window is a fixed stop: the one place of a category that is named after it.

use crate::planner::{ANYWHERE, Dataset};
use crate::scenario::{OwnPlace, Position, ScenarioData};
use crate::support::text::{capitalised, fold};

/// How long a visit to a spot of an outing or a meetup is taken to be, until someone says.
const USUAL_STAY_MINUTES: f64 = 60.0;

/// Who visits a spot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visitor {
    /// It is a stop, a shared errand or the venue.
    Group,
    /// It is on their way to a meetup.
    Member(usize),
}

/// The own place that is all there is of `category`.
pub fn fixed_for(scenario: &ScenarioData, dataset: &Dataset, category: &str) -> Option<usize> {
    let mut own =
        (0..scenario.own_places.len()).filter(|&index| fold(&scenario.own_places[index].category) == fold(category));
    let first = own.next()?;
    let has_others = own.next().is_some() || dataset.places.count_of(category).is_some();
    if has_others { None } else { Some(first) }
}

/// `name`, or with a number after it if the map or another own place has that category.
fn free_category(scenario: &ScenarioData, dataset: &Dataset, name: &str, except: Option<usize>) -> String {
    let is_taken = |category: &String| {
        let mut others = scenario.own_places.iter().enumerate().filter(|&(index, _)| Some(index) != except);
        others.any(|(_, place)| fold(&place.category) == fold(category))
            || dataset.places.of_category(category).is_ok()
            || [ANYWHERE, ""].contains(&fold(category).as_str())
    };
    let numbered = (2..).map(|number| format!("{name} {number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|category| !is_taken(category)).unwrap_or_default()
}

pub fn add(scenario: &mut ScenarioData, dataset: &Dataset, visitor: Visitor, at: Position, name: Option<String>) {
    let category = free_category(scenario, dataset, name.as_deref().unwrap_or("Our spot"), None);
    scenario.own_places.push(OwnPlace {
        name: name.unwrap_or_else(|| category.clone()),
        category: category.clone(),
        at,
    });
    let is_an_errand = visitor != Visitor::Group || scenario.query.kind().shares_out();
    if let Some(clock) = &mut scenario.clock
        && !is_an_errand
    {
        clock.stays.insert(category.clone(), USUAL_STAY_MINUTES);
    }
    match visitor {
        Visitor::Group => scenario.query.set_categories([scenario.query.categories(), &[category]].concat()),
        Visitor::Member(index) => {
            if let Some(member) = scenario.members_mut().get_mut(index) {
                member.errands.push(category);
            }
        }
    }
}

pub fn add_to_category(scenario: &mut ScenarioData, category: &str, at: Position) {
    let is_free = |name: &String| scenario.own_places.iter().all(|place| place.name != *name);
    let name = (1..).map(|number| format!("{} {number}", capitalised(category))).find(is_free).unwrap_or_default();
    scenario.own_places.push(OwnPlace { name, category: category.to_owned(), at });
    if scenario.categories().iter().any(|known| fold(known) == fold(category)) {
        return;
    }
    if !scenario.query.kind().has_a_venue() || scenario.query.categories().is_empty() {
        scenario.query.set_categories([scenario.query.categories(), &[category.to_owned()]].concat());
    } else {
        // A meetup has one kind of venue, so any other kind is an errand on the way.
        for member in scenario.members_mut() {
            member.errands.push(category.to_owned());
        }
    }
}

pub fn rename(scenario: &mut ScenarioData, dataset: &Dataset, index: usize, name: String) {
    let Some(old) = scenario.own_places.get(index).map(|place| place.category.clone()) else { return };
    if fixed_for(scenario, dataset, &old) == Some(index) && !fold(&name).is_empty() {
        let new = free_category(scenario, dataset, name.trim(), Some(index));
        replace_category(scenario, &old, Some(&new));
        scenario.own_places[index].category = new;
    }
    scenario.own_places[index].name = name.trim().to_owned();
}

pub fn remove(scenario: &mut ScenarioData, dataset: &Dataset, index: usize) {
    let Some(category) = scenario.own_places.get(index).map(|place| place.category.clone()) else { return };
    if fixed_for(scenario, dataset, &category) == Some(index) {
        replace_category(scenario, &category, None);
    }
    let count = scenario.own_places.len();
    scenario.own_places.remove(index);
    // Ids count the own places, so those after it move up.
    let renumber = |id: &mut String| match (index..count).find(|&later| OwnPlace::id(later) == *id) {
        Some(later) if later == index => false,
        Some(later) => {
            *id = OwnPlace::id(later - 1);
            true
        }
        None => true,
    };
    scenario.ruled_out.retain_mut(renumber);
    for (_, pinned) in scenario.queries_mut() {
        pinned.retain(|_, id| renumber(id));
    }
}

/// Wherever the scenario names it. With no `new` one, it is dropped.
fn replace_category(scenario: &mut ScenarioData, old: &str, new: Option<&str>) {
    let replaced =
        |category: &String| if fold(category) == fold(old) { new.map(str::to_owned) } else { Some(category.clone()) };
    for (query, pinned) in scenario.queries_mut() {
        query.set_categories(query.categories().iter().filter_map(replaced).collect());
        *pinned = pinned.iter().filter_map(|(category, id)| Some((replaced(category)?, id.clone()))).collect();
    }
    for member in scenario.members_mut() {
        member.errands = member.errands.iter().filter_map(replaced).collect();
        member.cannot = member.cannot.iter().filter_map(replaced).collect();
    }
    if let Some(clock) = &mut scenario.clock {
        clock.stays =
            clock.stays.iter().filter_map(|(category, &minutes)| Some((replaced(category)?, minutes))).collect();
    }
}
