//! The circles and ellipses by which a search prunes, in the plane.

use crate::geometry::{Ellipse, Outline, Point, Total};
use crate::scenario::QueryKind;
use crate::solve::Problem;

pub const THEOREM_1: &str = "Theorem 1";
pub const THEOREM_2: &str = "Theorem 2";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Only what lies inside can still help.
    Search,
    /// All that lies inside has been seen.
    Known,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub role: Role,
    /// Endless where lengths do not bound costs, as with timetables.
    pub outline: Outline,
    pub member: Option<usize>,
    /// The bound itself: on the member's cost, or with none on the total.
    pub most: Option<Total>,
    /// What sets its size.
    pub bound_by: &'static str,
}

impl Region {
    /// Where a trip of `member` that costs at most `most` can stop. None while nothing bounds it.
    pub fn of_member(problem: &Problem, member: usize, most: Total, bound_by: &'static str) -> Option<Self> {
        let foci = problem.members[member].foci();
        let length = problem.own_length_of(member, most);
        let outline = match problem.kind() {
            QueryKind::Meetup => Outline::Circle { centre: foci[0], radius: length },
            QueryKind::Outing | QueryKind::Errands => Outline::Ellipse(Ellipse { foci, major_axis: length }),
        };
        Self::search(outline, Some(member), most, bound_by)
    }

    /// Where a plan whose total is at most `most` can bring the group together.
    pub fn of_group(problem: &Problem, most: Total, bound_by: &'static str) -> Option<Self> {
        let ellipse = problem.group_ellipse(most);
        let outline = match problem.kind() {
            QueryKind::Meetup => Outline::Circle { centre: ellipse.foci[0], radius: ellipse.major_axis },
            QueryKind::Outing | QueryKind::Errands => Outline::Ellipse(ellipse),
        };
        Self::search(outline, None, most, bound_by)
    }

    fn search(outline: Outline, member: Option<usize>, most: Total, bound_by: &'static str) -> Option<Self> {
        (most < Total::NEVER).then_some(Self { role: Role::Search, outline, member, most: Some(most), bound_by })
    }

    pub fn known(outline: Outline) -> Self {
        Self { role: Role::Known, outline, member: None, most: None, bound_by: "known" }
    }

    pub fn has_an_outline(&self) -> bool {
        self.outline.as_ellipse().major_axis.is_finite()
    }

    /// Why it has its size, with its numbers. `best` is the total of the best plan so far.
    pub fn explanation(&self, problem: &Problem, best: Option<Total>) -> Option<String> {
        let most = self.most?;
        let bound = problem.unit.say(most);
        let Some(member) = self.member else {
            return Some(format!("A plan as good has a total of at most {bound}."));
        };
        let name = problem.heading(member);
        Some(match (self.bound_by, best) {
            (THEOREM_1, _) => format!(
                "Theorem 1: {name} could do every errand for {bound}, and that would spare all the others. So no \
                 dearer trip of theirs can help."
            ),
            (THEOREM_2, Some(best)) => format!(
                "Theorem 2: the best total is {}, and the others need {} even with no errand. That leaves {name} at \
                 most {bound}.",
                problem.unit.say(best),
                problem.unit.say(Total(best.0.saturating_sub(most.0))),
            ),
            _ if problem.kind().has_a_venue() => {
                format!("A circle holds what is within {bound}: the {}.", self.bound_by)
            }
            _ => format!("{name}'s ellipse holds trips of up to {bound} ({}).", self.bound_by),
        })
    }
}

/// The search region that rules `point` out, if they do. An errand needs to suit one member only;
/// a shared place must suit all.
pub fn excluded_by(regions: &[Region], kind: QueryKind, point: Point) -> Option<&Region> {
    let searched = || regions.iter().filter(|region| region.role == Role::Search);
    let outside = |region: &&Region| !region.outline.as_ellipse().contains(point);
    let excess =
        |region: &&Region| region.outline.as_ellipse().length_via(point) - region.outline.as_ellipse().major_axis;
    match kind {
        QueryKind::Errands if searched().all(|region| outside(&region)) => {
            searched().min_by(|a, b| excess(a).total_cmp(&excess(b)))
        }
        QueryKind::Errands => None,
        QueryKind::Outing | QueryKind::Meetup => searched().find(outside),
    }
}
