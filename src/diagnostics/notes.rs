//! Remarks that do not stop the command.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

/// How much attention a note needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    /// Says what was understood or done.
    Info,
    /// The result may be wrong or imprecise. The text itself says so, and is printed without a label.
    Caution,
    /// The result may be wrong unless the user checks something. It is printed after "warning: ".
    Warning,
}

/// A remark about a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    /// The file that it is about.
    pub file: PathBuf,
    /// How much attention it needs.
    pub severity: Severity,
    /// What it says, with no path or label.
    pub text: String,
}

impl Note {
    /// The note without its file's path, for a file that may be moved or shared.
    pub fn without_path(&self) -> String {
        match self.severity {
            Severity::Info | Severity::Caution => self.text.clone(),
            Severity::Warning => format!("warning: {}", self.text),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.file.display(), self.without_path())
    }
}

/// Remarks gathered while working, for the command to print.
#[derive(Debug, Default)]
pub struct Notes {
    seen: HashSet<Note>,
    new: Vec<Note>,
}

impl Notes {
    pub fn add(&mut self, file: &Path, text: impl fmt::Display) {
        self.push(file, Severity::Info, text);
    }

    pub fn caution(&mut self, file: &Path, text: impl fmt::Display) {
        self.push(file, Severity::Caution, text);
    }

    pub fn warn(&mut self, file: &Path, text: impl fmt::Display) {
        self.push(file, Severity::Warning, text);
    }

    pub fn push(&mut self, file: &Path, severity: Severity, text: impl fmt::Display) {
        let note = Note { file: file.to_owned(), severity, text: text.to_string() };
        if self.seen.insert(note.clone()) {
            self.new.push(note);
        }
    }

    pub fn append(&mut self, others: Self) {
        for Note { file, severity, text } in others.new {
            self.push(&file, severity, text);
        }
    }

    /// The notes not yet taken, for a file that may be moved or shared.
    pub fn without_paths(&self) -> Vec<String> {
        self.new.iter().map(Note::without_path).collect()
    }

    /// The notes not yet taken.
    pub fn pending(&self) -> &[Note] {
        &self.new
    }

    /// The notes since the last call. None is given twice.
    pub fn take_new(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.new)
    }
}
