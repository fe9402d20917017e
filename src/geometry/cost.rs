//! Costs are whole numbers of ticks, so that ties and dominance are exact. A [`Unit`] says what a tick is.

use serde::{Deserialize, Serialize};
use std::ops::{Add, Sub};

/// What one member's trip, or part of it, costs. Never above [`Cost::NEVER`].
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    bytemuck::Pod,
    bytemuck::Zeroable,
    Serialize,
    Deserialize,
)]
#[repr(transparent)]
pub struct Cost(pub u32);

impl Cost {
    pub const ZERO: Self = Self(0);
    /// The cost of what cannot be travelled. Two of these still fit in 32 bits.
    pub const NEVER: Self = Self(u32::MAX / 2);
    /// Ticks in a metre or a second on a street map.
    pub const STREET_TICKS: u32 = 100;

    pub fn is_finite(self) -> bool {
        self < Self::NEVER
    }

    pub fn capped(ticks: u64) -> Self {
        Self(ticks.min(u64::from(Self::NEVER.0)) as u32)
    }

    /// Rounds up, which keeps the triangle inequality.
    pub fn at_least(ticks: f64) -> Self {
        Self::capped(ticks.ceil() as u64)
    }

    pub fn times(self, factor: usize) -> Self {
        Self::capped(u64::from(self.0) * factor as u64)
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0).min(Self::NEVER.0))
    }
}

/// Stops at zero, and what cannot be travelled stays so.
impl Sub for Cost {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        if self.is_finite() { Self(self.0.saturating_sub(other.0)) } else { self }
    }
}

/// A sum of members' costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Total(pub u64);

impl Total {
    pub const NEVER: Self = Self(u64::MAX / 2);

    pub fn of(costs: impl IntoIterator<Item = Cost>) -> Self {
        Self(costs.into_iter().map(|cost| u64::from(cost.0)).sum())
    }
}

impl From<Cost> for Total {
    fn from(cost: Cost) -> Self {
        Self(cost.0.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnitKind {
    Metres,
    Seconds,
    /// Whatever a research network's file measures in.
    File,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unit {
    pub kind: UnitKind,
    /// Ticks in one metre, second or unit of the file.
    pub ticks: f64,
}

impl Unit {
    pub const METRES: Self = Self { kind: UnitKind::Metres, ticks: Cost::STREET_TICKS as f64 };
    pub const SECONDS: Self = Self { kind: UnitKind::Seconds, ticks: Cost::STREET_TICKS as f64 };

    pub fn value(self, cost: impl Into<Total>) -> f64 {
        cost.into().0 as f64 / self.ticks
    }

    /// The largest cost that is within `value`. A value made by [`Self::value`] comes back unchanged.
    pub fn within(self, value: f64) -> Cost {
        Cost::capped((value * self.ticks + 1e-4).floor() as u64)
    }

    /// A short number for a table, in the unit that [`Self::bare_note`] names.
    pub fn bare(self, cost: impl Into<Total>) -> String {
        let value = self.value(cost);
        figure(match self.kind {
            UnitKind::Metres => value.round(),
            UnitKind::Seconds => (value / 6.0).round() / 10.0,
            UnitKind::File => value,
        })
    }

    pub fn bare_note(self) -> &'static str {
        match self.kind {
            UnitKind::Metres => ", in metres",
            UnitKind::Seconds => ", in minutes",
            UnitKind::File => "",
        }
    }

    pub fn say(self, cost: impl Into<Total>) -> String {
        self.kind.say(self.value(cost))
    }
}

impl UnitKind {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Metres => "m",
            Self::Seconds => "s",
            Self::File => "units",
        }
    }

    /// As people say it: 340 m, 1.2 km, 14 min.
    pub fn say(self, value: f64) -> String {
        match self {
            Self::Metres if value > 0.0 && value < 9.95 => format!("{} m", figure((value * 10.0).ceil() / 10.0)),
            Self::Metres if value < 999.5 => format!("{value:.0} m"),
            Self::Metres if value < 9995.0 => format!("{} km", figure((value / 10.0).round() / 100.0)),
            Self::Metres => format!("{} km", figure((value / 100.0).round() / 10.0)),
            Self::Seconds if value < 599.5 => duration(value.round() as u64),
            Self::Seconds => duration(((value / 60.0).round() * 60.0) as u64),
            Self::File => figure(value),
        }
    }
}

/// The one way in which a duration is written: 45 s, 4 min 30 s, 14 min, 1 h 05 min.
pub fn duration(seconds: u64) -> String {
    let mut parts = Vec::new();
    for (amount, symbol) in [(seconds / 3600, "h"), (seconds / 60 % 60, "min"), (seconds % 60, "s")] {
        if amount > 0 {
            parts.push(if parts.is_empty() { format!("{amount} {symbol}") } else { format!("{amount:02} {symbol}") });
        }
    }
    if parts.is_empty() { "0 min".into() } else { parts.join(" ") }
}

/// A plain number to about four significant digits.
pub fn figure(value: f64) -> String {
    if value.abs() >= 999.95 && value.abs() < 1e30 {
        let sign = if value < 0.0 { "-" } else { "" };
        return format!("{sign}{}", crate::support::text::grouped(value.abs().round() as u128));
    }
    let decimals = (3.0 - value.abs().log10().floor()).clamp(1.0, 9.0) as usize;
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_read_as_people_say_them() {
        let metres = [0.0, 0.04, 340.2, 1200.0, 1234.0, 25_480.0].map(|value| UnitKind::Metres.say(value));
        assert_eq!(metres, ["0 m", "0.1 m", "340 m", "1.2 km", "1.23 km", "25.5 km"]);
        let seconds = [42.0, 90.0, 845.0, 3590.0, 3900.0].map(|value| UnitKind::Seconds.say(value));
        assert_eq!(seconds, ["42 s", "1 min 30 s", "14 min", "1 h", "1 h 05 min"]);
        assert_eq!([0.74594, 34.0, 149_393.0].map(figure), ["0.7459", "34", "149,393"]);
    }

    #[test]
    fn a_reported_envy_is_a_threshold_that_admits_it() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let unit = Unit { kind: UnitKind::File, ticks: f64::from(random.u32(1..10_000_000)) };
            let cost = Cost(random.u32(..Cost::NEVER.0));
            assert_eq!(unit.within(unit.value(cost)), cost);
        }
    }
}
