//! Why the library refused a request.

use super::Parameter;

/// The broad reason for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value that the model cannot have.
    Invalid,
    /// A combination that the method does not cover.
    Unsupported,
    /// A job past one of the stated limits.
    TooLarge,
}

/// A refused request. It displays as the cause and then the fix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}; {fix}")]
pub struct Error {
    kind: ErrorKind,
    /// What to change, so that a file's reader can point at its line.
    pub(crate) parameter: Parameter,
    pub(crate) cause: String,
    pub(crate) fix: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, parameter: Parameter, cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { kind, parameter, cause: cause.into(), fix: fix.into() }
    }

    pub(crate) fn with_fix(self, fix: &str) -> Self {
        Self { fix: fix.into(), ..self }
    }

    /// The broad reason.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}
