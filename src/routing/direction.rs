//! Networks are directed, so every search runs one of two ways.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Travel goes from the first set to the second. With timetables, a cost is time after the clock's start.
    Forward,
    /// Travel goes from the second set to the first. With timetables, a cost is time before the clock's start.
    Backward,
}

impl Direction {
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}
