//! The experiments of Chen, Zhu, Liu, Yin, Lee and Xu, with the settings of their Table 2.

use super::lab::{Lab, TIME, invented, milliseconds};
use crate::scenario::{Algorithm, Query};
use crate::support::Result;

const ERRAND_CATEGORIES: usize = 8;

#[derive(Clone, Copy)]
struct Settings {
    members: usize,
    sequence: usize,
    venues: usize,
    lambda: f64,
    mu: f64,
}

pub fn run(lab: &mut Lab<'_>) -> Result<()> {
    // Each category lies on 1% of the nodes.
    let sizes = lab.sizes();
    let size = sizes.places_or((lab.dataset.map().node_count() / 100).max(5));
    let usual =
        Settings { members: sizes.members_or(4), sequence: sizes.categories_or(4), venues: size, lambda: 3.0, mu: 0.5 };
    let mut points: Vec<(&'static str, f64, Settings)> =
        (4..=8).map(|members| ("members", members as f64, Settings { members, ..usual })).collect();
    points.extend((3..=8).map(|sequence| ("sequence length", sequence as f64, Settings { sequence, ..usual })));
    points.extend([10, 40, 200, 1000, 5000].map(|venues| ("venues", venues as f64, Settings { venues, ..usual })));
    points.extend(
        [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0].map(|lambda| ("lambda", lambda, Settings { lambda, sequence: 8, ..usual })),
    );
    points.extend([0.0, 0.125, 0.25, 0.5, 1.0].map(|mu| ("mu", mu, Settings { mu, members: 8, sequence: 8, ..usual })));
    lab.points = points.len();
    for (parameter, value, settings) in points {
        let dataset = lab.scattered([vec![size; ERRAND_CATEGORIES], vec![settings.venues]].concat())?;
        let mut algorithms = vec![Algorithm::Approximate, Algorithm::LowerBound];
        if !matches!(parameter, "lambda" | "mu") {
            algorithms.extend([Algorithm::CircleFilter, Algorithm::EveryVenue, Algorithm::Auto]);
        }
        lab.point(&dataset, parameter, value, |trial| {
            let query = Query::Meetup {
                venue: format!("c{}", ERRAND_CATEGORIES + 1),
                lambda: Some(settings.lambda),
                mu: Some(settings.mu),
                meet_at: false,
            };
            let mut scenario = trial.scenario(settings.members, query);
            scenario.edit_members(|members| {
                for member in members {
                    member.errands = invented(ERRAND_CATEGORIES);
                    trial.random.shuffle(&mut member.errands);
                    member.errands.truncate(settings.sequence);
                }
            });
            let least = trial.solve(&scenario.with_algorithm(Algorithm::Auto))?.best().score().longest;
            let mut samples = Vec::new();
            for &algorithm in &algorithms {
                let solved = trial.solve(&scenario.with_algorithm(algorithm))?;
                samples.push((algorithm.to_string(), TIME, milliseconds(&solved)));
                if matches!(algorithm, Algorithm::Approximate | Algorithm::LowerBound | Algorithm::CircleFilter) {
                    samples.push((algorithm.to_string(), "pruning rate", solved.overview.work.pruning_rate()));
                }
                if algorithm == Algorithm::Approximate {
                    let ratio = f64::from(solved.best().score().longest.0.max(1)) / f64::from(least.0.max(1));
                    samples.push((algorithm.to_string(), "approximation ratio", ratio));
                }
            }
            Ok(samples)
        })?;
    }
    Ok(())
}
