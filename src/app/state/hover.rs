//! What the pointer is over. It lights up everywhere.

use crate::planner::Solved;
use crate::solve::Visit;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hover {
    pub member: Option<usize>,
    pub plan: Option<usize>,
    pub card: Option<usize>,
    /// The slots of an outing's first and last stop.
    pub pair: Option<[usize; 2]>,
    /// The slot of a meetup's venue.
    pub venue: Option<usize>,
}

/// The stops of a [`Hover::pair`]. None if the answer has changed and no longer has those slots.
pub fn ends_of(solved: &Solved, slots: [usize; 2]) -> Option<[Visit; 2]> {
    let [first, last] = solved.trace.as_ref()?.ends.as_ref()?;
    (slots[0] < first.len() && slots[1] < last.len()).then(|| [first.visit(slots[0]), last.visit(slots[1])])
}
