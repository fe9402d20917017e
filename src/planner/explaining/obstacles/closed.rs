//! Which category is closed, and when it opens.

use super::repairs::{Attempts, other_starts};
use super::{Inquiry, always_open};
use crate::geometry::Cost;
use crate::map::Hours;
use crate::map::kinds::plain_name;
use crate::scenario::{HoursRule, Order};
use crate::solve::{Layer, Problem, Question};
use crate::support::{Error, Remedy, Result};
use jiff::civil::DateTime;
use jiff::{SignedDuration, ToSpan};
use std::collections::BTreeSet;
use std::sync::Arc;

/// How far ahead an opening is looked for: a week, and failing that a year, for what is open by the season.
const DAYS_AHEAD: [i32; 2] = [8, 367];

impl Inquiry<'_> {
    /// For a problem that has a plan if everything is open.
    pub(super) fn explain_hours(&self, problem: &Problem) -> Result<Error> {
        let layer = self.closed_layer(problem)?;
        let category = plain_name(&layer.category);
        let clock = self.scenario.running_clock().ok_or_else(|| Error::internal("hours without a clock"))?;
        let start = clock.date.to_datetime(clock.start);
        let texts: BTreeSet<&str> = layer.places.iter().map(|&place| problem.places.details(place).hours).collect();
        let known: Vec<Hours> = texts.into_iter().filter_map(Hours::of_place).collect();
        if known.is_empty() && clock.opening_hours == HoursRule::Known {
            let message = match layer.place_count() {
                1 => format!(
                    "The hours of {} are not known, so it does not count as open.",
                    problem.label(&layer.visit(0))
                ),
                _ => format!("No {category} has opening hours that are known, so none counts as open."),
            };
            let attempts = [self.allowing_unknown_hours(), self.unpinning(layer), vec![Remedy::IgnoreHours]];
            return Ok(Error::no_plan(message).mended_by(self.repairs(&attempts)?));
        }

        let begins_the_plan = match &problem.question {
            Question::Outing(outing) => outing.order == Order::Given && Arc::ptr_eq(layer, &problem.layers[0]),
            Question::Meetup(meetup) => meetup.meets_at_start && Arc::ptr_eq(layer, &problem.layers[0]),
            Question::Errands(_) => false,
        };
        let when = if begins_the_plan {
            start.strftime("at %H:%M on %a %-d %b").to_string()
        } else {
            "when the plan could be there".to_owned()
        };
        let may_last_until_the_end = problem.layers.last().is_some_and(|last| Arc::ptr_eq(last, layer));
        let how_long = match clock.end {
            Some(end) if problem.deadline().is_some() && may_last_until_the_end => {
                format!(" and until {}", end.strftime("%H:%M"))
            }
            _ if layer.stay > Cost::ZERO => format!(" for a stay of {}", problem.unit.say(layer.stay)),
            _ => String::new(),
        };
        let (is_closed, opens_next) = match layer.place_count() {
            1 => (format!("The {category} {} is not open", problem.label(&layer.visit(0))), "It next opens"),
            _ => (format!("No {category} is open"), "The first to open after that does so"),
        };
        let mut message = format!("{is_closed} {when}{how_long}.");
        let stay = SignedDuration::from_secs_f64(problem.unit.value(layer.stay));
        let opens = self.next_opening(&known, start, stay)?;
        match opens {
            Some(opens) => message += &format!(" {opens_next} {}.", opens.strftime("at %H:%M on %a %-d %b")),
            None => message += " None opens anew for that long within a year.",
        }
        let attempts = [
            self.in_any_order(),
            self.unpinning(layer),
            other_starts(start, opens),
            self.allowing_unknown_hours(),
            vec![Remedy::IgnoreHours],
        ];
        Ok(Error::no_plan(message).mended_by(self.repairs(&attempts)?))
    }

    fn unpinning(&self, layer: &Layer) -> Attempts {
        self.scenario
            .pinned
            .keys()
            .filter(|category| layer.is_of_the_category(category))
            .cloned()
            .map(Remedy::Unpin)
            .collect()
    }

    fn allowing_unknown_hours(&self) -> Attempts {
        Vec::from_iter((self.scenario.hours_rule() == HoursRule::Known).then_some(Remedy::AllowUnknownHours))
    }

    /// The first layer whose hours, with those of the layers before it, leave no plan.
    fn closed_layer<'p>(&self, problem: &'p Problem) -> Result<&'p Arc<Layer>> {
        let layers = problem.all_layers();
        for (index, &layer) in layers.iter().enumerate() {
            let counts = |other: &Arc<Layer>| layers[..=index].iter().any(|known| Arc::ptr_eq(known, other));
            let so_far =
                problem.with_each_layer(|other| if counts(other) { other.clone() } else { always_open(other) });
            if !self.has_a_plan(&so_far)? {
                return Ok(layer);
            }
        }
        Err(Error::internal("no category is closed"))
    }

    fn next_opening(&self, known: &[Hours], after: DateTime, stay: SignedDuration) -> Result<Option<DateTime>> {
        for days in DAYS_AHEAD {
            let mut openings = Vec::new();
            for hours in known {
                self.context.control.check()?;
                let spells = hours
                    .open_spells(after..after.saturating_add(days.days()), self.dataset.locality())
                    .unwrap_or_default();
                let will_do = spells
                    .into_iter()
                    .find(|spell| spell.start > after && spell.start.duration_until(spell.end) >= stay);
                openings.extend(will_do.map(|spell| spell.start));
            }
            if let Some(first) = openings.into_iter().min() {
                return Ok(Some(first));
            }
        }
        Ok(None)
    }
}
