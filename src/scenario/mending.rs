//! Applies a remedy. The planner tries one by the same code as the window carries it out.

use super::{HoursRule, Order, Query, ScenarioData};
use crate::support::Remedy;

impl ScenarioData {
    pub fn mend(&mut self, remedy: Remedy) {
        match (remedy, &mut self.clock) {
            (Remedy::RaiseLimits { members, together }, _) => {
                for (index, most) in members {
                    if let Some(member) = self.members_mut().get_mut(index) {
                        member.most = Some(most);
                    }
                }
                self.query.limit_together(together.or(self.query.most_together()));
            }
            (Remedy::AnyOrder, _) => {
                if let Query::Outing { order, .. } = &mut self.query {
                    *order = Order::Any;
                }
            }
            (Remedy::Unpin(category), _) => drop(self.pinned.remove(&category)),
            (Remedy::WithoutLimits(remedy), _) => {
                for member in self.members_mut() {
                    member.most = None;
                }
                self.query.limit_together(None);
                self.mend(*remedy);
            }
            (Remedy::StartAt(start), Some(clock)) => clock.move_to(start),
            (Remedy::EndAt(end), Some(clock)) => clock.end = Some(end),
            (Remedy::AllowUnknownHours, Some(clock)) => clock.opening_hours = HoursRule::Respect,
            (Remedy::IgnoreHours, Some(clock)) => clock.opening_hours = HoursRule::Ignore,
            (Remedy::BorrowRides, Some(clock)) => clock.borrow_rides = true,
            (
                Remedy::StartAt(_)
                | Remedy::EndAt(_)
                | Remedy::AllowUnknownHours
                | Remedy::IgnoreHours
                | Remedy::BorrowRides,
                None,
            ) => {}
        }
    }
}
