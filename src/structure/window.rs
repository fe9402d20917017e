//! Holds `app` to its floors.

use super::sources::{self, Module};
use std::collections::{BTreeMap, BTreeSet};

/// From the bottom up.
const FLOORS: [&str; 8] = ["model", "work", "state", "widgets", "panels", "window", "bench", "tests"];
const FLOORS_WITHOUT_EGUI: [&str; 3] = ["model", "work", "state"];
const GUI_CRATES: [&str; 6] = ["egui", "eframe", "epaint", "emath", "egui_plot", "walkers"];

/// A module's path below `app`, if it lies there.
fn in_the_app(module: &Module) -> Option<Module> {
    Some(module.strip_prefix(&["app".to_owned()])?.to_vec())
}

fn sources() -> Vec<(Module, String)> {
    sources::read().into_iter().filter_map(|(module, code)| Some((in_the_app(&module)?, code))).collect()
}

fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut imports = BTreeMap::new();
    for (module, targets) in sources::imports() {
        if let Some(module) = in_the_app(&module) {
            imports.insert(module, targets.iter().filter_map(in_the_app).collect());
        }
    }
    assert!(imports.len() > FLOORS.len(), "the sources were not found");
    imports
}

/// `app` itself stands above all its floors.
fn floor(module: &Module) -> usize {
    let Some(name) = module.first() else { return FLOORS.len() };
    FLOORS.iter().position(|floor| floor == name).unwrap_or_else(|| panic!("app::{name} is on no floor"))
}

#[test]
fn no_import_runs_upwards() {
    for (module, targets) in imports() {
        for target in targets {
            assert!(floor(&target) <= floor(&module), "{} imports {}", module.join("::"), target.join("::"));
        }
    }
}

#[test]
fn only_the_frame_joins_the_groups_of_panels() {
    let group = |module: &Module| match module.as_slice() {
        [floor, group, ..] if floor == "panels" => Some(group.clone()),
        _ => None,
    };
    for (module, targets) in imports() {
        for target in targets {
            if let (Some(own), Some(other)) = (group(&module), group(&target)) {
                assert!(own == other || own == "frame", "{} imports {}", module.join("::"), target.join("::"));
            }
        }
    }
}

#[test]
fn the_state_and_the_floors_below_it_do_not_know_egui() {
    for (module, code) in sources() {
        if module.first().is_some_and(|floor| FLOORS_WITHOUT_EGUI.contains(&floor.as_str())) {
            for word in code.split(|letter: char| !letter.is_alphanumeric() && letter != '_') {
                assert!(!GUI_CRATES.contains(&word), "{} uses {word}", module.join("::"));
            }
        }
    }
}
