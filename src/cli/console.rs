//! Data goes to standard output and remarks to standard error. Neither panics when its reader has gone.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use crate::diagnostics::{Notes, Problem, printable};

/// A reader that closes the pipe has had all that it wants, so that is no failure.
pub fn print(data: impl AsRef<[u8]>) -> Result<(), Problem> {
    let mut out = io::stdout().lock();
    match out.write_all(data.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Problem::new(format!("cannot write to standard output: {error}"), "send it somewhere that has room"))
        }
        _ => Ok(()),
    }
}

pub fn say(line: impl Display) {
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// As [`say`], for a line that has a user's text in it.
pub fn remark(line: impl Display) {
    say(printable(&line.to_string()));
}

pub fn flush_notes(notes: &mut Notes) {
    notes.take_new().iter().for_each(|note| remark(format_args!("note: {note}")));
}

/// Columns padded to their widest cell: the first to the left, and the rest to the right.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let line = |row: &Vec<String>| {
        let pad = |(column, cell): (usize, &String)| {
            if column == 0 { format!("{cell:<0$}", width(0)) } else { format!("{cell:>0$}", width(column)) }
        };
        format!("  {}\n", row.iter().enumerate().map(pad).collect::<Vec<_>>().join("   ").trim_end())
    };
    rows.iter().map(line).collect()
}
