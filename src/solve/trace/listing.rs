//! An algorithm's pseudocode. A step names the line that it carries out.

/// What a line does. No listing has two of a kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Line {
    #[default]
    Prepare,
    Bound,
    Tighten,
    Filter,
    /// The head of a loop, which no step stays on.
    Repeat,
    Skip,
    Examine,
    Improve,
    Stop,
    Answer,
}

/// Lines within a loop begin with spaces.
pub type Listing = &'static [(Line, &'static str)];
