//! The errands paper's dynamic tables as they are shown: a row for each subset of the errands.

use crate::geometry::{Cost, Total};
use crate::scenario::member_letter;
use crate::solve::{Problem, Subset};
use crate::support::text::{count, listed};

/// Each column is indexed by subset.
#[derive(Debug, PartialEq)]
pub struct Tables {
    pub alone: Vec<Vec<Cost>>,
    /// Column `i` is for the first `i + 1` members together.
    pub together: Vec<Vec<Total>>,
}

impl Tables {
    /// The single-member columns, then the combined ones.
    pub fn columns(&self) -> usize {
        2 * self.alone.len() - 1
    }

    /// The smallest first, as in the paper.
    pub fn subsets(&self) -> Vec<Subset> {
        let mut subsets: Vec<Subset> = Subset::rows_of(&self.alone[0]).collect();
        subsets.sort_by_cached_key(|subset| (subset.len(), Vec::from_iter(subset.items())));
        subsets
    }

    /// The last of the members that a combined column is for.
    fn last_member(&self, column: usize) -> Option<usize> {
        (column >= self.alone.len()).then(|| column + 1 - self.alone.len())
    }

    pub fn heading(&self, column: usize) -> String {
        self.last_member(column).map_or_else(|| member_letter(column), |last| format!("A–{}", member_letter(last)))
    }

    /// Errands are numbered from 1.
    pub fn row_name(subset: Subset) -> String {
        let numbers: Vec<String> = subset.items().map(|errand| (errand + 1).to_string()).collect();
        if numbers.is_empty() { "none".into() } else { numbers.join(" ") }
    }

    pub fn cell(&self, column: usize, subset: Subset) -> Option<Total> {
        match self.last_member(column) {
            None => Some(self.alone[column][subset]).filter(|cost| cost.is_finite()).map(Total::from),
            Some(last) => Some(self.together[last][subset]).filter(|&total| total < Total::NEVER),
        }
    }

    /// The two cells whose sum a combined one is, each as a column and a subset.
    pub fn terms(&self, column: usize, subset: Subset) -> Option<[(usize, Subset); 2]> {
        let last = self.last_member(column)?;
        let whole = self.cell(column, subset)?;
        let before = if last == 1 { 0 } else { column - 1 };
        for own in Subset::rows_of(&self.alone[0]).filter(|&own| subset.contains_all(own)) {
            let others = subset.minus(own);
            if let Some(of_the_others) = self.cell(before, others)
                && let Some(of_the_last) = self.cell(last, own)
                && of_the_others.0 + of_the_last.0 == whole.0
            {
                return Some([(before, others), (last, own)]);
            }
        }
        None
    }

    /// Where a cell comes from, in a sentence.
    pub fn origin(&self, problem: &Problem, column: usize, subset: Subset) -> String {
        let errands = |subset: Subset| {
            let names: Vec<&str> = subset.items().map(|errand| problem.layers[errand].category.as_str()).collect();
            if names.is_empty() { "no errand".into() } else { listed(&names, "and") }
        };
        let part = |(column, subset): (usize, Subset)| {
            let cost = self.cell(column, subset).map_or("nothing yet".into(), |cost| problem.unit.say(cost));
            format!("{} with {}: {cost}", self.heading(column), errands(subset))
        };
        let cell = part((column, subset));
        match self.terms(column, subset) {
            Some(terms) => {
                let [others, own] = terms.map(part);
                let splits = count(Subset::count_among(subset.len()), "way");
                format!("{cell}. That is {others}, plus {own}, the least of {splits} to split them.")
            }
            None if self.cell(column, subset).is_none() => format!("{cell}."),
            None => format!("{cell}. That is their cheapest trip through the places seen so far, in any order."),
        }
    }
}
