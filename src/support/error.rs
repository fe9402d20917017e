//! The one error type: a kind for programs and a sentence for people.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, broadly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read, understood or written.
    File,
    /// The scenario asks for something that makes no sense, or that the map does not have.
    Scenario,
    /// No plan can be travelled.
    NoPlan,
    /// The work is past a stated limit.
    Limit,
    /// The caller cancelled the work.
    Cancelled,
    /// A bug in fairtrip.
    Internal,
}

/// A failure. It displays as a sentence that a person can act on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}{footnote}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// For those who edit a file, and of no use in the window.
    footnote: String,
    trouble: Option<Trouble>,
    remedies: Vec<Remedy>,
}

/// A cause that some caller treats apart.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Trouble {
    Missing(PathBuf),
    TooLargeAMap,
    OurDisk,
}

/// A change to the scenario that gives a plan where there is none. Amounts are in the metric's unit.
#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    /// New values for some members' `most`, and perhaps for `most_together`.
    RaiseLimits {
        members: Vec<(usize, f64)>,
        together: Option<f64>,
    },
    StartAt(jiff::civil::DateTime),
    EndAt(jiff::civil::Time),
    AnyOrder,
    /// Of a category.
    Unpin(String),
    AllowUnknownHours,
    IgnoreHours,
    BorrowRides,
    /// That change, with every limit on a trip lifted too.
    WithoutLimits(Box<Remedy>),
}

// Amounts come from whole numbers of ticks, so none is NaN.
impl Eq for Remedy {}

impl Error {
    /// What went wrong, broadly.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), footnote: String::new(), trouble: None, remedies: Vec::new() }
    }

    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        let cause = cause.to_string();
        let stop = if cause.ends_with(['.', '?']) { "" } else { "." };
        Self::new(ErrorKind::File, format!("{}: {cause}{stop}", path.display()))
    }

    pub(crate) fn io(path: &Path, cause: &std::io::Error) -> Self {
        match cause.kind() {
            std::io::ErrorKind::NotFound => Self {
                trouble: Some(Trouble::Missing(path.to_owned())),
                ..Self::file(path, "there is no such file or folder")
            },
            _ => Self::file(path, cause),
        }
    }

    /// A map does not fit the memory, though a part of it would.
    pub(crate) fn too_large(path: &Path, cause: impl Display) -> Self {
        Self { kind: ErrorKind::Limit, trouble: Some(Trouble::TooLargeAMap), ..Self::file(path, cause) }
    }

    /// With a sentence before it.
    pub(crate) fn led_by(self, sentence: &str) -> Self {
        if self.kind == ErrorKind::Cancelled {
            self
        } else {
            Self { message: format!("{sentence} {}", self.message), ..self }
        }
    }

    pub(crate) fn wants_an_area(&self) -> bool {
        self.trouble == Some(Trouble::TooLargeAMap)
    }

    /// Marks a download's failure as no fault of the server's or the file's.
    pub(crate) fn on_our_disk(self) -> Self {
        Self { trouble: Some(Trouble::OurDisk), ..self }
    }

    pub(crate) fn is_on_our_disk(&self) -> bool {
        self.trouble == Some(Trouble::OurDisk)
    }

    /// For a file that had a working name.
    pub(crate) fn renaming(self, path: &Path, name: &str) -> Self {
        Self { message: self.message.replace(&path.display().to_string(), name), ..self }
    }

    pub(crate) fn scenario(message: impl Display) -> Self {
        Self::new(ErrorKind::Scenario, message)
    }

    pub(crate) fn no_plan(message: impl Display) -> Self {
        Self::new(ErrorKind::NoPlan, message)
    }

    pub(crate) fn limit(message: impl Display) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "Cancelled.")
    }

    pub(crate) fn internal(cause: impl Display) -> Self {
        Self::new(ErrorKind::Internal, format!("fairtrip met a bug ({cause}). Your work is unchanged."))
    }

    /// Names the scenario file behind an error, unless the error is about a file already.
    pub(crate) fn in_scenario(self, path: &Path) -> Self {
        match self.kind {
            ErrorKind::File => self,
            _ if self.wants_an_area() => self,
            _ => Self { message: format!("{}: {}", path.display(), self.message), ..self },
        }
    }

    pub(crate) fn mended_by(self, remedies: Vec<Remedy>) -> Self {
        Self { remedies, ..self }
    }

    pub(crate) fn with_footnote(self, footnote: &str) -> Self {
        Self { footnote: format!(" {footnote}"), ..self }
    }

    /// The message without its footnote.
    pub(crate) fn headline(&self) -> &str {
        &self.message
    }

    pub(crate) fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }

    /// The file that was not found, if that is the cause.
    pub(crate) fn missing_file(&self) -> Option<&Path> {
        if let Some(Trouble::Missing(path)) = &self.trouble { Some(path) } else { None }
    }
}

/// Runs `work`, turning a panic into an error so that the caller lives on.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::internal(text.unwrap_or("a panic")))
    })
}
