//! Holds the crate to the layers of `docs/architecture.md`.

use super::sources::{Module, imports};
use std::collections::BTreeSet;

/// From the bottom up.
const LAYERS: [&str; 14] = [
    "platform",
    "support",
    "geometry",
    "scenario",
    "map",
    "import",
    "routing",
    "solve",
    "cities",
    "planner",
    "draw",
    "experiment",
    "export",
    "cli",
];

/// In these, each file can be read after those that it imports.
const WITHOUT_CIRCLES: [&str; 4] = ["app", "import", "routing", "solve"];

/// The window and the crate's root stand above all.
fn layer(module: &Module) -> usize {
    LAYERS.iter().position(|layer| module[0] == *layer).unwrap_or(LAYERS.len())
}

#[test]
fn no_import_runs_up_the_layers() {
    for (module, targets) in imports() {
        for target in targets {
            assert!(layer(&target) <= layer(&module), "{} imports {}", module.join("::"), target.join("::"));
        }
    }
}

#[test]
fn no_imports_form_a_circle() {
    let mut imports = imports();
    imports.retain(|module, _| WITHOUT_CIRCLES.contains(&module[0].as_str()));
    assert!(imports.len() > 100, "the sources were not found");
    for start in imports.keys() {
        let mut reached = BTreeSet::new();
        let mut trails = vec![vec![start]];
        while let Some(trail) = trails.pop() {
            for target in imports.get(trail[trail.len() - 1]).into_iter().flatten() {
                assert!(
                    target != start,
                    "a circle: {:?}",
                    trail.iter().map(|module| module.join("::")).collect::<Vec<_>>()
                );
                if reached.insert(target) {
                    trails.push([trail.as_slice(), &[target]].concat());
                }
            }
        }
    }
}
