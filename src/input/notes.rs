//! Remarks that do not stop the command.

use std::collections::HashSet;
use std::fmt;
use std::path::Path;

/// Remarks gathered while working, for the command to print.
#[derive(Debug, Default)]
pub struct Notes {
    seen: HashSet<String>,
    new: Vec<String>,
}

impl Notes {
    pub fn add(&mut self, file: &Path, note: impl fmt::Display) {
        let note = format!("{}: {note}", file.display());
        if self.seen.insert(note.clone()) {
            self.new.push(note);
        }
    }

    /// The notes since the last call. None is given twice.
    pub fn take_new(&mut self) -> Vec<String> {
        std::mem::take(&mut self.new)
    }
}
