//! The error that stops a command.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use super::prose::printable;
use crate::model::Error;

/// Why the command cannot go on: the file, the place, the cause and the fix.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    file: Option<PathBuf>,
    line: Option<u64>,
    pub cause: String,
    fix: String,
}

impl Problem {
    pub fn new(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { file: None, line: None, cause: cause.into(), fix: fix.into() }
    }

    /// Names the file, unless one is named already.
    pub fn in_file(self, file: &Path) -> Self {
        Self { file: self.file.or_else(|| Some(file.into())), ..self }
    }

    /// Names the line, unless a file or a line is named already.
    pub fn on_line(self, line: u64) -> Self {
        if self.file.is_some() { self } else { Self { line: self.line.or(Some(line)), ..self } }
    }

    pub fn with_fix(self, fix: impl Into<String>) -> Self {
        Self { fix: fix.into(), ..self }
    }

    pub fn at(self, file: &Path, line: u64) -> Self {
        self.on_line(line).in_file(file)
    }

    /// The file, the line, the cause and the fix.
    #[cfg(feature = "bindings")]
    pub fn into_parts(self) -> (Option<PathBuf>, Option<u64>, String, String) {
        (self.file, self.line, printable(&self.cause).to_string(), printable(&self.fix).to_string())
    }

    pub fn unreadable(file: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot read it: {error}"), "check the path and its permissions").in_file(file)
    }

    pub fn unwritable(file: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot write here: {error}"), "choose a folder that you can write to and that has room")
            .in_file(file)
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::new(error.cause, error.fix)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let place = match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{}, line {line}: ", file.display()),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, _) => String::new(),
        };
        write!(out, "error: {}\n  fix: {}", printable(&(place + &self.cause)), printable(&self.fix))
    }
}
