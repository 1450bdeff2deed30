//! The one error type: a kind for programs, and words and a place for people.

use std::fmt;

/// A result whose failure is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument breaks the function's contract, such as an index out of range.
    InvalidArgument,
    /// Text could not be read.
    Syntax,
    /// The input is readable but means nothing: a reducible minimal polynomial, a division by zero.
    InvalidInput,
    /// The input is meaningful but outside nfgb's scope: elimination for a local order, a positive characteristic.
    Unsupported,
    /// The input, or an exponent met on the way, is past a documented size limit.
    TooLarge,
    /// Objects from different rings were combined.
    RingMismatch,
    /// The time limit passed.
    TimeLimit,
    /// The memory limit would have been passed.
    MemoryLimit,
    /// The progress callback asked to stop.
    Cancelled,
    /// A file or a thread could not be had from the operating system.
    System,
    /// Stored data is truncated or fails its checksum.
    DamagedData,
    /// Stored data, or a checkpoint folder, belongs to another problem or another plan.
    ForeignData,
    /// Stored data is in the format of a later version.
    NewerData,
    /// A fault in nfgb. No wrong answer was given.
    Internal,
}

/// A failure, with its cause in words and, for text, its place.
#[derive(Clone, Debug, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    position: Option<(usize, usize)>,
    is_over_budget: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), position: None, is_over_budget: false }
    }

    /// Ends a route that has done the work that it was given. Whoever gave that catches it.
    pub(crate) fn over_budget() -> Self {
        Self { is_over_budget: true, ..Self::new(ErrorKind::Internal, "a route used up its budget") }
    }

    pub(crate) fn is_over_budget(&self) -> bool {
        self.is_over_budget
    }

    /// Places the error, unless it has a place already.
    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.position.get_or_insert((line, column));
        self
    }

    /// Says which of several inputs was at fault.
    pub(crate) fn in_item(mut self, what: &str, number: usize) -> Self {
        let is_about_the_item = !matches!(self.kind, ErrorKind::TimeLimit | ErrorKind::Cancelled);
        if is_about_the_item {
            self.message += &format!(" ({what} {number})");
        }
        self
    }

    pub(crate) fn with_remark(mut self, remark: &str) -> Self {
        self.message += &format!("; {remark}");
        self
    }

    /// Why the call failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column of the fault in the text that was read, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}
