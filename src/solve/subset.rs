//! A small set of numbered things: some of an outing's stops, or some of the errands.

use std::ops::{Index, IndexMut};

/// One bit for each item, so a table can have a row for every subset. Each comes after all its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Subset(u32);

impl Subset {
    pub const EMPTY: Self = Self(0);

    pub fn only(item: usize) -> Self {
        Self(1 << item)
    }

    /// The items from 0 up to, but without, `count`.
    pub fn first(count: usize) -> Self {
        Self((1 << count) - 1)
    }

    /// How many subsets so many items have.
    pub fn count_among(items: usize) -> usize {
        1 << items
    }

    /// Every row of a table by subset, in order.
    pub fn rows_of<T>(table: &[T]) -> impl Iterator<Item = Self> + Clone + use<T> {
        debug_assert!(table.len().is_power_of_two());
        (0..table.len() as u32).map(Self)
    }

    /// The last row of a table by subset, which has every item.
    pub fn whole_of<T>(table: &[T]) -> Self {
        debug_assert!(table.len().is_power_of_two());
        Self(table.len() as u32 - 1)
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn contains(self, item: usize) -> bool {
        self.contains_all(Self::only(item))
    }

    pub fn contains_all(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn with(self, item: usize) -> Self {
        self.union(Self::only(item))
    }

    pub fn without(self, item: usize) -> Self {
        self.minus(Self::only(item))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn minus(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// In ascending order.
    pub fn items(self) -> impl Iterator<Item = usize> + Clone {
        let past_the_last = (u32::BITS - self.0.leading_zeros()) as usize;
        (0..past_the_last).filter(move |&item| self.contains(item))
    }

    /// Every subset of it, from itself down to the empty one.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |part| Some(Self(part.0.checked_sub(1)? & self.0)))
    }
}

impl FromIterator<usize> for Subset {
    fn from_iter<I: IntoIterator<Item = usize>>(items: I) -> Self {
        items.into_iter().fold(Self::EMPTY, Self::with)
    }
}

impl<T> Index<Subset> for Vec<T> {
    type Output = T;

    #[inline]
    fn index(&self, subset: Subset) -> &T {
        &self[subset.0 as usize]
    }
}

impl<T> IndexMut<Subset> for Vec<T> {
    #[inline]
    fn index_mut(&mut self, subset: Subset) -> &mut T {
        &mut self[subset.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_subset_has_each_of_its_parts_once_and_comes_after_them() {
        let whole = Subset::from_iter([0, 2, 3]);
        let parts: Vec<Vec<usize>> = whole.parts().map(|part| part.items().collect()).collect();
        assert_eq!(parts, [&[0, 2, 3][..], &[2, 3], &[0, 3], &[3], &[0, 2], &[2], &[0], &[]]);
        assert!(whole.parts().is_sorted_by(|larger, smaller| larger > smaller));
    }
}
