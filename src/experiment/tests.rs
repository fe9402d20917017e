//! The experiments on the bundled grid.

use super::*;
use crate::scenario::MapFiles;
use crate::testing::{Scratch, planner_for};

fn grid() -> Arc<Dataset> {
    planner_for(0)
        .open(&MapFiles { network: "builtin:grid.cedge".into(), ..MapFiles::default() }, &Control::default())
        .unwrap()
}

/// Stops after `most` readings, as a person can.
fn readings(setup: Setup, most: usize) -> Vec<Reading> {
    let mut readings = Vec::new();
    let control = Control::default();
    let outcome = setup.run(&grid(), &control, &mut |reading, _| {
        readings.push(reading);
        if readings.len() >= most {
            control.cancel();
        }
    });
    assert!(outcome.is_ok() || readings.len() >= most, "{outcome:?}");
    readings
}

#[test]
fn a_seed_decides_all_but_the_times() {
    for &experiment in Experiment::all() {
        let untimed = |seed| {
            readings(Setup::new(experiment, seed, 2), 20)
                .into_iter()
                .filter(|reading| reading.measure != lab::TIME)
                .collect::<Vec<_>>()
        };
        assert_eq!(untimed(1), untimed(1), "{experiment:?}");
        assert_ne!(untimed(1), untimed(2), "{experiment:?}");
    }
}

#[test]
fn a_looser_threshold_admits_more_and_the_results_are_saved() {
    let setup = Setup::new(Experiment::Threshold, 1, 3);
    let readings = readings(setup, usize::MAX);
    let scratch = Scratch::new();
    let [feasible, extra, in_units, _] = <[Chart; 4]>::try_from(charts(&readings)).unwrap();
    assert!(
        feasible
            .series
            .iter()
            .all(|series| series.points.is_sorted_by_key(|point| point.y) && series.points[10].y > series.points[0].y)
    );
    assert!(
        extra
            .series
            .iter()
            .all(|series| series.points.is_sorted_by_key(|point| -point.y) && series.points[10].y == 0.0)
    );
    let [sheet, plot] = setup
        .save(&readings, &grid(), &scratch.path().join("out"))
        .unwrap()
        .map(|path| std::fs::read_to_string(path).unwrap());
    assert_eq!(
        (sheet.lines().next(), sheet.lines().count()),
        (Some("parameter,value,series,measure,mean,max,runs,value_unit,unit"), 127)
    );
    assert_eq!(
        (in_units.x_label.as_str(), in_units.series[0].points[0].x),
        ("allowed envy (the network's units)", 288.0)
    );
    assert!(plot.contains(">feasible combinations</text>"));
}

#[test]
fn a_size_replaces_the_papers() {
    let sizes = Sizes { members: Some(1), categories: Some(2), places_each: Some(3) };
    let readings = readings(Setup { sizes, ..Setup::new(Experiment::Threshold, 1, 1) }, 2);
    // One member envies no one, so all three times three combinations are feasible.
    assert_eq!((readings[0].series.as_str(), readings[0].mean), ("2 categories", 9.0));
}
