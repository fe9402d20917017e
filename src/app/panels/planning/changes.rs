//! Who gains and who loses from one plan to another.

use crate::geometry::{Steps, UnitKind};
use crate::planner::{Figures, Solved};
use crate::support::text::{clipped, listed};

const MOST_NAMED: usize = 3;

/// "Shorter for West by 12 min. Longer for East by 5 min and North by 2 min."
pub fn changes(solved: &Solved, before: &Figures, after: &Figures) -> String {
    let members = &solved.overview.members;
    let mut gains: Vec<(Steps, &str)> = Vec::new();
    for ((member, &old), &new) in members.iter().zip(&before.trips).zip(&after.trips) {
        gains.push((after.rounding.nearest(before.rounding.value(old)) - new, &member.name));
    }
    gains.sort_by_key(|(gain, _)| std::cmp::Reverse(gain.abs()));
    let of = |sign: Steps| {
        let alike: Vec<_> = gains.iter().filter(|(gain, _)| gain.signum() == sign).collect();
        let mut named: Vec<String> = alike
            .iter()
            .take(MOST_NAMED)
            .map(|(gain, name)| format!("{} by {}", clipped(name, 20), after.say(gain.abs())))
            .collect();
        if alike.len() > MOST_NAMED {
            named.push(format!("{} more", alike.len() - MOST_NAMED));
        }
        (!named.is_empty()).then(|| listed(&named, "and"))
    };
    let longer = if solved.overview.unit.kind == UnitKind::Seconds { "Longer" } else { "Further" };
    match (of(1), of(-1)) {
        (None, None) => "No one's trip changes.".into(),
        (Some(gainers), None) => format!("Shorter for {gainers}. No one loses."),
        (None, Some(losers)) => format!("No one gains. {longer} for {losers}."),
        (Some(gainers), Some(losers)) => format!("Shorter for {gainers}. {longer} for {losers}."),
    }
}
