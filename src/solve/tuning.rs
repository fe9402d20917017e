//! The sizes at which a solver changes its method. No answer depends on them.

#[derive(Clone, Copy)]
pub struct Tuning {
    /// An outing with so many last stops looks for its fairest unbeaten plan group by group.
    pub least_grouped: usize,
    /// A group of so few last stops is not split.
    pub smallest_group: usize,
    /// A team of members who are swept together has about so many cells of the errands' tables.
    pub team_cells: usize,
}

impl Tuning {
    pub const USUAL: Self = Self { least_grouped: 2500, smallest_group: 8, team_cells: 4096 };

    /// Takes a question that is small enough for brute force down the paths of a large one.
    #[cfg(test)]
    pub const AS_IF_LARGE: Self = Self { least_grouped: 5, smallest_group: 2, team_cells: 16 };
}
