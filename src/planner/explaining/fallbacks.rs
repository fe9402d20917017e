//! What a rider can do instead: after a missed ride, to spare a change, or to stay out longer.

use super::itinerary::vehicle_in_words;
use crate::geometry::Point;
use crate::planner::solving::routes::Hop;
use crate::planner::{Aside, Instruction, Solved};
use crate::routing::Leg;
use crate::routing::transit::{Boarding, Journey, Moment, SECOND, Transit};
use crate::support::text::listed;
use crate::support::{Control, Result};

const MINUTE: Moment = 60 * SECOND;
/// A journey with fewer changes is told if it arrives no more than this later.
const A_FEW_MINUTES: Moment = 8 * MINUTE;
/// A ride that leaves later than this after the missed one is no use that day.
const LONGEST_WAIT: Moment = 3 * 60 * MINUTE;
const END_OF_THE_NIGHT: jiff::civil::Time = jiff::civil::time(4, 0, 0, 0);

struct Adviser<'a> {
    solved: &'a Solved,
    transit: &'a Transit,
    control: &'a Control,
}

impl Solved {
    /// Adds them to the `lines` of a member's itinerary, which are those of `hops`.
    pub(in crate::planner) fn add_fallbacks(
        &self,
        hops: &[Hop],
        lines: &mut Vec<Instruction>,
        control: &Control,
    ) -> Result<()> {
        let Some(transit) = self.day.as_ref().and_then(|day| day.transit.as_deref()) else { return Ok(()) };
        let adviser = Adviser { solved: self, transit, control };
        let mut advised = Vec::new();
        for line in std::mem::take(lines) {
            let boards = line.boards;
            advised.push(line);
            let Some(position) = boards else { continue };
            let hop = &hops[position.hop];
            advised.extend(adviser.if_missed(hop, position.leg)?.map(|text| Aside::IfMissed.line(text)));
            if hop.legs[..position.leg].iter().all(|leg| leg.ride().is_none()) {
                advised.extend(adviser.with_fewer_changes(hop)?.map(|text| Aside::FewerChanges.line(text)));
            }
        }
        advised.extend(adviser.last_home(hops)?.map(|text| Aside::LastHome.line(text)));
        *lines = advised;
        Ok(())
    }
}

/// Where some legs begin and end.
fn ends_of(legs: &[Leg]) -> Option<[Point; 2]> {
    Some([*legs.first()?.path.first()?, *legs.last()?.path.last()?])
}

impl Adviser<'_> {
    fn time(&self, moment: Moment) -> String {
        self.solved.time_of_day(moment).unwrap_or_default()
    }

    /// "bus 12 at 18:05 from Market, then tram 3, arriving 18:40".
    fn in_words(&self, journey: &Journey) -> String {
        let mut rides = journey.rides().filter(|(_, ride)| ride.boarding != Boarding::StayOn);
        let Some((departs, first)) = rides.next() else {
            return format!("walk, arriving {}", self.time(journey.arrives()));
        };
        let others: Vec<String> = rides.map(|(_, ride)| vehicle_in_words(ride)).collect();
        let then = if others.is_empty() { String::new() } else { format!(", then {}", listed(&others, "and")) };
        let [departs, arrives] = [departs, journey.arrives()].map(|moment| self.time(moment));
        format!("{} at {departs} from {}{then}, arriving {arrives}", vehicle_in_words(first), first.stops[0].name)
    }

    fn if_missed(&self, hop: &Hop, ride: usize) -> Result<Option<String>> {
        let Some((begins, ends)) = hop.begins.zip(ends_of(&hop.legs[ride..])) else { return Ok(None) };
        let departs = begins + Leg::total_cost(&hop.legs[..ride]).0 as Moment;
        let next = self.transit.next_journey(ends, departs + SECOND, self.control)?;
        Ok(Some(match next {
            Some(next) if next.leaves() - departs <= LONGEST_WAIT => {
                let to_the_stop = next.rides().next().map_or(0, |(departs, _)| (departs - next.leaves()) / MINUTE);
                let walk = if to_the_stop > 0 { format!("walk {to_the_stop} min to ") } else { String::new() };
                format!("If you miss it: {walk}{}", self.in_words(&next))
            }
            _ => "Do not miss it: nothing follows for hours".into(),
        }))
    }

    fn with_fewer_changes(&self, hop: &Hop) -> Result<Option<String>> {
        let Some((begins, ends)) = hop.begins.zip(ends_of(&hop.legs)) else { return Ok(None) };
        let planned = Journey { begins, legs: hop.legs.clone() };
        let boardings = planned.rides().filter(|(_, ride)| ride.boarding != Boarding::StayOn).count();
        if boardings < 2 {
            return Ok(None);
        }
        // One who must be somewhere on time would rather leave earlier than arrive later.
        let is_expected = hop.reaches.is_some() && begins < self.transit.start;
        let during = if is_expected {
            begins - A_FEW_MINUTES..hop.ends().unwrap_or(begins)
        } else {
            begins..planned.arrives() + A_FEW_MINUTES
        };
        let simpler = self.transit.journey_with_at_most(boardings - 1, ends, during, self.control)?;
        Ok(simpler.map(|simpler| {
            format!("With fewer changes: leave {}, {}", self.time(simpler.leaves()), self.in_words(&simpler))
        }))
    }

    /// From where the group parts, for one who rides there or back.
    fn last_home(&self, hops: &[Hop]) -> Result<Option<String>> {
        let (Some(first), Some(last), Some(day)) = (hops.first(), hops.last(), &self.solved.day) else {
            return Ok(None);
        };
        if !self.solved.kind().gathers() || !hops.iter().any(|hop| !hop.shared && hop.has_a_ride()) {
            return Ok(None);
        }
        let (ends, parts) = match (ends_of(&first.legs), ends_of(&last.legs)) {
            (_, Some(home)) if self.solved.kind().has_ends() => (home, last.begins),
            (Some([start, _]), Some([_, venue])) => ([venue, start], last.ends()),
            _ => return Ok(None),
        };
        let Some(parts) = parts else { return Ok(None) };
        let local = day.wall_clock(parts);
        let date = local.date().saturating_add(jiff::Span::new().days(i32::from(local.time() >= END_OF_THE_NIGHT)));
        let dawn = day.start + day.ticks_after_start(date.to_datetime(END_OF_THE_NIGHT)) as Moment;
        Ok(Some(match self.transit.last_journey(ends, parts..dawn, self.control)? {
            // Their own ride home may be the last that is worth taking.
            None if self.solved.kind().has_ends() && last.has_a_ride() => return Ok(None),
            None => "No ride home that night is quicker than walking".into(),
            Some(last) if dawn - last.arrives() < 60 * MINUTE => {
                format!("Rides home run through the night, such as {}", self.in_words(&last))
            }
            Some(last) => format!("Last ride home: leave {}, {}", self.time(last.leaves()), self.in_words(&last)),
        }))
    }
}
