//! What was written against version 0.2.0, or stored with it, still works and gives the same figures.
//!
//! Every file in a `written/` or `fitted/` folder is that version's own output, and is never edited. The sales are made up.
//! Figures that a later release may improve have tests of their own: those of the searches behind `echelon` and
//! `tuned`, of the forecast, and of `fit`'s estimates. `searches/` has what each later version of the searches finds.

mod experiments;
mod planner;
mod program;

use std::fs;

use crate::folder::{Folder, committed, in_project};

const STORED: &str = "tests/command/release/v0_2/stored";

fn stored(path: &str) -> String {
    committed(&format!("{STORED}/{path}"))
}

/// A scratch folder with copies of `names` from the stored folder `source`.
fn with_stored_files(source: &str, names: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    for name in names {
        folder.write(name, fs::read(in_project(&format!("{STORED}/{source}/{name}"))).unwrap());
    }
    folder
}

#[test]
fn a_program_written_against_it_gives_the_same_figures() {
    assert_eq!(program::report().unwrap(), stored("written/program.txt"));
}

#[test]
fn a_program_that_runs_the_searches_gives_the_same_figures() {
    assert_eq!(program::report_of_searches().unwrap(), stored("searches/version_2/program.txt"));
}
