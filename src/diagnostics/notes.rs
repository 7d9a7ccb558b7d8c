//! Remarks that do not stop the command.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

/// Remarks gathered while working, for the command to print.
#[derive(Debug, Default)]
pub struct Notes {
    seen: HashSet<(PathBuf, String)>,
    new: Vec<(PathBuf, String)>,
}

impl Notes {
    pub fn add(&mut self, file: &Path, note: impl fmt::Display) {
        let note = (file.to_owned(), note.to_string());
        if self.seen.insert(note.clone()) {
            self.new.push(note);
        }
    }

    pub fn append(&mut self, others: Self) {
        others.new.into_iter().for_each(|(file, note)| self.add(&file, note));
    }

    /// The notes not yet taken, for a file that may be moved or shared.
    pub fn without_paths(&self) -> Vec<String> {
        self.new.iter().map(|(_, note)| note.clone()).collect()
    }

    /// The notes since the last call. None is given twice.
    pub fn take_new(&mut self) -> Vec<String> {
        self.new.drain(..).map(|(file, note)| format!("{}: {note}", file.display())).collect()
    }
}
