//! The trips that a group has made, and what each member carries from them.

use super::{Member, ScenarioData};
use serde::{Deserialize, Serialize};

pub const MOST_PAST_TRIPS: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PastTrip {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<jiff::civil::Date>,
    /// The scenario's own, when it was that trip.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trip_id: Option<String>,
    pub places: String,
    /// Each who went, by name, with their trip or detour in the metric's unit.
    pub travel: Vec<(String, f64)>,
}

impl ScenarioData {
    /// Those who go, and then those who sit this one out.
    pub fn everyone_mut(&mut self) -> impl Iterator<Item = &mut Member> {
        let going = match &mut self.members {
            super::Members::Listed(members) => members.as_mut_slice(),
            super::Members::File(_) => &mut [],
        };
        going.iter_mut().chain(&mut self.sitting_out)
    }

    pub fn has_a_past(&self) -> bool {
        !self.history.is_empty() || self.members().iter().chain(&self.sitting_out).any(|member| member.carried > 0.0)
    }

    /// They keep their letter as a name, since it passes to the next member.
    pub fn sit_out(&mut self, index: usize) {
        let Some(member) = self.members().get(index) else { return };
        self.sitting_out.push(Member { name: member.label(index), ..member.clone() });
        self.edit_members(|members| drop(members.remove(index)));
    }

    pub fn join_in(&mut self, index: usize) {
        if index < self.sitting_out.len() {
            let member = self.sitting_out.remove(index);
            self.edit_members(|members| members.push(member));
        }
    }

    /// `trip.travel` is in the order of the members.
    pub fn add_past_trip(&mut self, trip: PastTrip) {
        let shares = above_the_mean(&trip);
        for (member, more) in self.members_mut().iter_mut().zip(shares) {
            member.carried += more;
        }
        self.level_what_is_carried();
        self.history.push(trip);
        self.history.drain(..self.history.len().saturating_sub(MOST_PAST_TRIPS));
    }

    /// Members are known by their names, for their order may have changed since.
    pub fn take_back_the_last_trip(&mut self) -> Option<PastTrip> {
        let trip = self.history.pop()?;
        let mut went: Vec<(&String, f64)> =
            trip.travel.iter().map(|(name, _)| name).zip(above_the_mean(&trip)).collect();
        for (index, member) in self.everyone_mut().enumerate() {
            if let Some(own) = went.iter().position(|(name, _)| **name == member.label(index)) {
                member.carried -= went.remove(own).1;
            }
        }
        self.level_what_is_carried();
        Some(trip)
    }

    pub fn forget_the_past(&mut self) {
        self.history.clear();
        for member in self.everyone_mut() {
            member.carried = 0.0;
        }
    }

    /// Whoever has travelled least carries nothing.
    fn level_what_is_carried(&mut self) {
        let least = self.everyone_mut().map(|member| member.carried).fold(f64::INFINITY, f64::min);
        for member in self.everyone_mut() {
            member.carried = ((member.carried - least) * 1e6).round() / 1e6;
        }
    }
}

/// Against the mean, so that one who sat out is neither favoured nor passed over for it.
fn above_the_mean(trip: &PastTrip) -> Vec<f64> {
    let mean = trip.travel.iter().map(|(_, amount)| amount).sum::<f64>() / trip.travel.len() as f64;
    trip.travel.iter().map(|(_, amount)| amount - mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::{MapFiles, Position, Query, QueryKind};

    #[test]
    fn a_trip_is_carried_against_its_mean_and_can_be_taken_back() {
        let members = ["West", "East", "North"].map(|name| Member::new(name, Position::Node(1)));
        let mut scenario =
            ScenarioData::new(MapFiles::default(), members.into(), Query::new(QueryKind::Meetup, Vec::new()));
        let carried =
            |scenario: &ScenarioData| scenario.members().iter().map(|member| member.carried).collect::<Vec<_>>();
        scenario.sit_out(0);
        let travel = vec![("East".into(), 600.0), ("North".into(), 1800.0)];
        scenario.add_past_trip(PastTrip { trip_id: None, date: None, places: "Regatta".into(), travel });
        scenario.join_in(0);
        assert_eq!(carried(&scenario), [0.0, 1200.0, 600.0], "East, North and West");
        scenario.edit_members(|members| members.reverse());
        scenario.take_back_the_last_trip();
        assert!(!scenario.has_a_past(), "{:?}", carried(&scenario));
    }
}
