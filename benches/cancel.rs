//! How soon a cancelled solve lets go.
//!
//! `cargo bench --bench cancel -- SCENARIO...`; each must take well over 100 ms, however often it is solved.

use fairtrip::{ErrorKind, Options, Planner, Scenario};
use std::time::{Duration, Instant};

fn main() -> Result<(), fairtrip::Error> {
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let (planner, scenario, mut delays) = (Planner::new(), Scenario::open(&path)?, Vec::new());
        // The first round also imports the map and joins its places, and is not counted.
        for wait in [4000].into_iter().chain((5..100).step_by(5)) {
            let options = Options::default();
            let (outcome, delay) = std::thread::scope(|scope| {
                let solving = scope.spawn(|| planner.solve_with(&scenario, &options).err().map(|error| error.kind()));
                std::thread::sleep(Duration::from_millis(wait));
                options.control.cancel();
                let asked = Instant::now();
                (solving.join().ok().flatten(), asked.elapsed())
            });
            delays.extend((wait < 100 && outcome == Some(ErrorKind::Cancelled)).then_some(delay.as_secs_f64() * 1e3));
        }
        println!(
            "{path}: cancelled {} times, at worst in {:.1} ms",
            delays.len(),
            delays.iter().copied().fold(f64::NAN, f64::max)
        );
    }
    Ok(())
}
