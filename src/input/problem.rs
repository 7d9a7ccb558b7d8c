//! What the command tells its user: problems that stop it, and notes that do not.

use std::collections::HashSet;
use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use crate::model::{Error, grouped};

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
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let place = self.file.as_ref().map(|file| format!("{}{line}: ", file.display())).unwrap_or_default();
        write!(out, "error: {}\n  fix: {}", printable(&(place + &self.cause)), printable(&self.fix))
    }
}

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

/// Text with no character that a terminal or an XML parser would act on.
pub fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'), " ")
}

/// A user's text in a message, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The first few of some texts, quoted, and how many more there are.
pub fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut texts = texts.into_iter();
    let shown: Vec<String> = texts.by_ref().take(5).map(|text| quoted(text.as_ref())).collect();
    match texts.count() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), grouped(more as u64)),
    }
}

/// "1 store", "2,000 stores".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
