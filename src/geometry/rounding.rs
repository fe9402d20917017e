//! Figures that are shown together are rounded to one step, so that their sums and differences are right.

use super::cost::duration;
use super::{UnitKind, figure};
use crate::support::text::grouped;

const MINUTE: f64 = 60.0;

/// A rounded amount, as a whole number of steps.
pub type Steps = i64;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Rounding {
    kind: UnitKind,
    /// In metres, seconds or the file's unit.
    step: f64,
}

impl Rounding {
    pub const MINUTES: Self = Self { kind: UnitKind::Seconds, step: MINUTE };

    /// What people would round amounts of up to `largest` to, and then ever finer steps.
    pub fn choices(kind: UnitKind, largest: f64) -> Vec<Self> {
        let steps = match kind {
            UnitKind::Seconds if largest >= 4.0 * MINUTE => vec![MINUTE, 6.0, 1.0],
            UnitKind::Seconds if largest >= MINUTE => vec![6.0, 1.0],
            UnitKind::Metres if largest >= 20_000.0 => vec![100.0, 10.0, 1.0],
            UnitKind::Metres if largest >= 1000.0 => vec![10.0, 1.0],
            UnitKind::Seconds | UnitKind::Metres => vec![1.0],
            UnitKind::File => {
                let fourth_digit = 10_f64.powf((largest.log10().floor() - 3.0).clamp(-9.0, 0.0));
                vec![fourth_digit, fourth_digit / 100.0]
            }
        };
        steps.into_iter().map(|step| Self { kind, step }).collect()
    }

    /// The step at which a limit is typed and shown: whole minutes or tens of metres if it is that round.
    pub fn of_a_limit(kind: UnitKind, limit: f64) -> Self {
        let finest = match kind {
            UnitKind::Seconds => Self { kind, step: 6.0 },
            UnitKind::Metres => Self { kind, step: 1.0 },
            UnitKind::File => return Self::choices(kind, limit)[0],
        };
        if finest.nearest(limit) % 10 == 0 { Self { kind, step: 10.0 * finest.step } } else { finest }
    }

    fn finest(kind: UnitKind, largest: f64) -> Self {
        match kind {
            UnitKind::Seconds | UnitKind::Metres => Self { kind, step: 1.0 },
            UnitKind::File => Self::choices(kind, largest)[0],
        }
    }

    pub fn nearest(self, value: f64) -> Steps {
        (value / self.step + 0.5).floor() as Steps
    }

    pub fn below(self, value: f64) -> Steps {
        (value / self.step + 1e-9).floor() as Steps
    }

    pub fn value(self, steps: Steps) -> f64 {
        steps as f64 * self.step
    }

    /// Loses no step.
    pub fn say(self, steps: Steps) -> String {
        if steps < 0 {
            return format!("−{}", self.say(steps.saturating_neg()));
        }
        let value = self.value(steps);
        let decimal = |value: f64, places: usize| {
            format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').to_owned()
        };
        match self.kind {
            UnitKind::Seconds => duration(value.round() as u64),
            UnitKind::Metres if self.step >= 10.0 && value >= 1000.0 => format!("{} km", decimal(value / 1000.0, 2)),
            UnitKind::Metres => format!("{} m", grouped(value as u128)),
            UnitKind::File if self.step >= 1.0 => figure(value),
            UnitKind::File => decimal(value, (-self.step.log10()).round() as usize),
        }
    }
}

impl UnitKind {
    /// To the second or the metre: 13 min 28 s, 1,234 m.
    pub fn say_limit(self, limit: f64) -> String {
        let rounding = Rounding::finest(self, limit);
        rounding.say(rounding.nearest(limit))
    }

    /// A limit, and a larger amount that is needed. They are rounded apart, so that they never read alike.
    pub fn say_apart(self, limit: f64, needed: f64) -> [String; 2] {
        let rounding = Rounding::finest(self, needed);
        let limit = rounding.below(limit);
        [limit, rounding.below(-needed).saturating_neg().max(limit.saturating_add(1))].map(|steps| rounding.say(steps))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_step_is_lost_in_words() {
        let say = |kind, largest: f64, value: f64| {
            let rounding = Rounding::choices(kind, largest)[0];
            rounding.say(rounding.nearest(value))
        };
        let times = [(900.0, 20.0), (900.0, -100.0), (900.0, 3905.0), (100.0, 81.0), (50.0, 125.0)];
        assert_eq!(
            times.map(|(largest, value)| say(UnitKind::Seconds, largest, value)),
            ["0 min", "−2 min", "1 h 05 min", "1 min 24 s", "2 min 05 s"]
        );
        let lengths = [(5000.0, 12_344.0), (5000.0, 344.0), (900.0, 2345.0), (5000.0, 10_000.0)];
        assert_eq!(
            lengths.map(|(largest, value)| say(UnitKind::Metres, largest, value)),
            ["12.34 km", "340 m", "2,345 m", "10 km"]
        );
        assert_eq!([say(UnitKind::File, 0.74594, 2.23781), say(UnitKind::File, 0.0, 0.0)], ["2.2378", "0"]);
        assert_eq!([808.0, 1200.0].map(|limit| UnitKind::Seconds.say_limit(limit)), ["13 min 28 s", "20 min"]);
    }

    #[test]
    fn a_limit_and_what_is_needed_never_read_alike() {
        assert_eq!(UnitKind::Seconds.say_apart(1800.0, 1800.01), ["30 min", "30 min 01 s"]);
        assert_eq!(UnitKind::Metres.say_apart(500.6, 500.7), ["500 m", "501 m"]);
        assert_eq!(UnitKind::File.say_apart(2.5, 2.500001), ["2.5", "2.501"]);
    }
}
