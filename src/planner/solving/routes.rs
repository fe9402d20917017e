//! The paths of a plan, found afterwards for the plans that are shown.

use crate::geometry::Cost;
use crate::planner::Solved;
use crate::routing::Direction::{self, Backward, Forward};
use crate::routing::transit::Moment;
use crate::routing::{Leg, Manner, Sweep, Waypoints};
use crate::solve::WayHome;

use crate::solve::{Homeward, Outing, Question, Solution, Traveller, Visit};
use crate::support::{Control, Result};
use rayon::prelude::*;

/// By member, their hops in order.
pub type Routes = Vec<Vec<Hop>>;

/// The way from one stop to the next.
#[derive(Clone)]
pub struct Hop {
    /// Whether the whole group travels it together.
    pub shared: bool,
    /// When it begins, if the plan has a clock. Its legs follow each other without a gap.
    pub begins: Option<Moment>,
    pub legs: Vec<Leg>,
    /// None at the member's own end.
    pub reaches: Option<Visit>,
    /// On the way home by a vehicle that stayed at the first stop: how many legs lead back to it.
    pub legs_to_the_vehicle: Option<usize>,
}

impl Hop {
    pub fn cost(&self) -> Cost {
        Leg::total_cost(&self.legs)
    }

    pub fn ends(&self) -> Option<Moment> {
        Some(self.begins? + self.cost().0 as Moment)
    }

    pub fn has_a_ride(&self) -> bool {
        self.legs.iter().any(|leg| leg.ride().is_some())
    }

    /// When one need set out. It is better to leave later than to wait for the first ride.
    pub fn latest_departure(&self) -> Option<Moment> {
        Some(self.begins? + self.wait_before_the_first_ride().map_or(0, |wait| self.legs[wait].cost.0 as Moment))
    }

    /// The index of that leg, if there is one.
    pub fn wait_before_the_first_ride(&self) -> Option<usize> {
        let before = self.legs.iter().position(|leg| leg.ride().is_some())?.checked_sub(1)?;
        (self.legs[before].manner == Manner::Wait).then_some(before)
    }
}

impl Solved {
    /// What the stay at the end of a hop adds to its member's cost. `hops` are that member's.
    pub(in crate::planner) fn counted_stay(&self, hops: &[Hop], index: usize) -> Cost {
        // The last hop ends at the member's own end, or at the venue.
        match &hops[index].reaches {
            Some(errand) if self.problem.question.stays_count() && index + 1 < hops.len() => errand.layer.stay,
            _ => Cost::ZERO,
        }
    }

    pub fn routes(&self, plan: &Solution, control: &Control) -> Result<Routes> {
        if let Some(routes) = &self.best_routes
            && std::ptr::eq(plan, self.best())
        {
            return Ok(routes.clone());
        }
        let tracer = Tracer { solved: self, control };
        let trips = self.problem.members.par_iter().zip(&plan.visits);
        match &self.problem.question {
            Question::Outing(outing) => tracer.outing(outing, &plan.visits[0]),
            Question::Errands(_) => trips.map(|(member, visits)| tracer.errands(member, visits)).collect(),
            Question::Meetup(meetup) if meetup.meets_at_start => {
                trips.map(|(member, visits)| tracer.up_to_the_meeting(member, visits)).collect()
            }
            Question::Meetup(_) => trips.map(|(member, visits)| tracer.leaving_at_the_start(member, visits)).collect(),
        }
    }
}

struct Tracer<'a> {
    solved: &'a Solved,
    control: &'a Control,
}

impl Tracer<'_> {
    /// Forwards it sets out at `clock`; backwards it arrives that long before the start.
    fn hop(
        &self,
        router: usize,
        [from, to]: [&Waypoints; 2],
        direction: Direction,
        clock: Cost,
        reaches: Option<&Visit>,
    ) -> Result<Hop> {
        let sweep = match direction {
            Forward => Sweep::new(from, to, Forward, self.control),
            Backward => Sweep::new(to, from, Backward, self.control),
        };
        let legs = self.solved.problem.router(router).legs(sweep, clock)?;
        let offset = match direction {
            Forward => clock.0 as Moment,
            Backward => -((clock + Leg::total_cost(&legs)).0 as Moment),
        };
        let begins = self.solved.day.as_ref().map(|day| day.start + offset);
        Ok(Hop { shared: false, begins, legs, reaches: reaches.cloned(), legs_to_the_vehicle: None })
    }

    /// From `start` at `clock` through `visits`, and the clock at which the last of them begins. With a `deadline`,
    /// that one lasts until then.
    fn through(
        &self,
        router: usize,
        start: &Waypoints,
        mut clock: Cost,
        visits: &[Visit],
        deadline: Option<Cost>,
    ) -> Result<(Vec<Hop>, Cost)> {
        let mut hops = Vec::new();
        let mut here = start.subset(&[0]);
        let mut stay = Cost::ZERO;
        for (index, visit) in visits.iter().enumerate() {
            let next = visit.alone(router);
            let mut hop = self.hop(router, [&here, &next], Forward, clock + stay, Some(visit))?;
            let arrives = clock + stay + hop.cost();
            clock = match deadline {
                Some(end) if index + 1 == visits.len() => visit.layer.begins_until(visit.slot, arrives, end),
                _ => visit.layer.begins(visit.slot, arrives),
            };
            if clock > arrives {
                hop.legs.push(Leg { manner: Manner::WaitForOpening, cost: clock - arrives, path: vec![next[0].at] });
            }
            hops.push(hop);
            here = next;
            stay = visit.layer.stay;
        }
        Ok((hops, clock))
    }

    fn errands(&self, member: &Traveller, visits: &[Visit]) -> Result<Vec<Hop>> {
        let (mut hops, begun) = self.through(member.router, &member.start, Cost::ZERO, visits, None)?;
        let (here, leaves) = match visits.last() {
            Some(last) => (last.alone(member.router), begun + last.layer.stay),
            None => (member.start.subset(&[0]), begun),
        };
        hops.push(self.hop(member.router, [&here, &member.end], Forward, leaves, None)?);
        Ok(hops)
    }

    /// To a meetup for which all leave at the clock's start.
    fn leaving_at_the_start(&self, member: &Traveller, visits: &[Visit]) -> Result<Vec<Hop>> {
        let (mut hops, _) = self.through(member.router, &member.start, Cost::ZERO, visits, None)?;
        // The venue need only be open once the last is there, and until then no one's wait is a cost.
        if let Some(last) = hops.last_mut() {
            last.legs.pop_if(|leg| leg.manner == Manner::WaitForOpening);
        }
        Ok(hops)
    }

    /// The member leaves as late as they can.
    fn up_to_the_meeting(&self, member: &Traveller, visits: &[Visit]) -> Result<Vec<Hop>> {
        let router = member.router;
        let mut hops = Vec::new();
        let mut clock = Cost::ZERO;
        for (index, visit) in visits.iter().enumerate().rev() {
            let errand = index.checked_sub(1).map(|before| &visits[before]);
            let from = errand.map_or_else(|| member.start.subset(&[0]), |errand| errand.alone(router));
            let to = visit.alone(router);
            let mut hop = self.hop(router, [&from, &to], Backward, clock, Some(visit))?;
            if let Some(errand) = errand {
                // A place that closes early leaves time to spare after it.
                let must_leave = clock + hop.cost();
                clock = errand.layer.passed(errand.slot, must_leave, Backward);
                let spare = clock - errand.layer.stay - must_leave;
                hop.begins = hop.begins.map(|begins| begins - spare.0 as Moment);
                let wait_at = |spot: &Waypoints| Leg { manner: Manner::Wait, cost: spare, path: vec![spot[0].at] };
                if spare > Cost::ZERO && hop.legs.iter().any(|leg| leg.ride().is_some()) {
                    hop.legs.insert(0, wait_at(&from));
                } else if spare > Cost::ZERO {
                    hop.legs.push(wait_at(&to));
                }
            }
            hops.push(hop);
        }
        hops.reverse();
        Ok(hops)
    }

    fn outing(&self, outing: &Outing, stops: &[Visit]) -> Result<Routes> {
        let problem = &self.solved.problem;
        let group = outing.router;
        let first = &stops[0];
        let last = &stops[stops.len() - 1];
        let (mut together, mut last_begins) =
            self.through(group, &first.alone(group), first.layer.stay, &stops[1..], outing.deadline)?;
        for hop in &mut together {
            hop.shared = true;
        }
        if together.is_empty() {
            last_begins = Cost::ZERO;
        }
        let parting = self.solved.end.filter(|&end| end >= last_begins).unwrap_or(last_begins + last.layer.stay);
        let whole_way = |(member, homeward): (&Traveller, &Homeward)| {
            let at_the_first = first.alone(member.router);
            let there = self.hop(member.router, [&member.start, &at_the_first], Backward, Cost::ZERO, Some(first))?;
            let WayHome { router, end } = &member.way_home;
            let home = match homeward {
                Homeward::FromTheLastStop => self.hop(*router, [&last.alone(*router), end], Forward, parting, None)?,
                Homeward::FromTheFirstStop => {
                    let group = outing.router_back;
                    let mut back =
                        self.hop(group, [&last.alone(group), &first.alone(group)], Forward, parting, None)?;
                    back.legs_to_the_vehicle = Some(back.legs.len());
                    back.legs.extend(self.hop(*router, [&first.alone(*router), end], Forward, parting, None)?.legs);
                    back
                }
            };
            Ok(std::iter::once(there).chain(together.iter().cloned()).chain([home]).collect())
        };
        problem.members.par_iter().zip(&outing.homeward).map(whole_way).collect()
    }
}
