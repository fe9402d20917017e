//! What is left of the places once `auto` has a first plan.

use crate::geometry::Cost;
use crate::routing::Row;
use crate::solve::context::least;

/// The places that could be in a plan better than the first.
pub struct Shortlist<'a> {
    /// By errand, member and slot: the least that the member's trip by way of that place can cost.
    pub by_way_of: &'a [Vec<Row>],
    /// The sum of the first plan's detours, if the allowances come from that, and not from the dearest shares.
    pub detours: Option<Cost>,
    /// By member: their dearest trip that could help.
    pub allowances: Vec<Cost>,
    /// By errand, ascending: the slots within someone's allowance, and those of the first plan's sweep.
    pub kept: Vec<Vec<usize>>,
}

impl Shortlist<'_> {
    /// The member whose allowance a place misses by the least; none if no one can go there.
    pub fn best_suited(&self, errand: usize, slot: usize) -> Option<usize> {
        let excess = self.by_way_of[errand].iter().zip(&self.allowances).map(|(trips, &most)| trips[slot] - most);
        least(excess).map(|(_, member)| member)
    }
}
