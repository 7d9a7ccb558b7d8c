//! What was written against version 0.1.0, or stored with it, still works and gives the same figures.
//!
//! Every file in `stored/written/` is that version's own output for the files beside it.
//! `every_policy.journal` is tested with the sweeps.

mod program;

use std::fs;

use super::{assert_extends, assert_keeps_values};
use crate::folder::{Folder, assert_mentions, committed, in_project};

const STORED: &str = "tests/command/release/v0_1/stored";

fn with_the_stored_files() -> Folder {
    let folder = Folder::with(&[]);
    for name in ["study.toml", "decision.toml", "stores.csv", "history.csv"] {
        folder.write(name, fs::read(in_project(&format!("{STORED}/{name}"))).unwrap());
    }
    folder
}

fn written(name: &str) -> String {
    committed(&format!("{STORED}/written/{name}"))
}

#[test]
fn a_program_written_against_it_gives_the_same_figures() {
    assert_eq!(program::report().unwrap(), written("program.txt"));
}

#[test]
fn its_experiment_gives_the_same_results_afresh_and_from_its_journal() {
    let folder = with_the_stored_files();
    folder.write("results/.journal/study.runs/main.journal", written("main.journal"));
    for (flags, work) in [("", "reusing 12 finished runs"), ("--fresh", "computing 12 runs")] {
        assert_mentions(&folder.succeeds(&format!("run study.toml {flags}")).err, &[work, "costs.svg", "costs.png"]);
        assert_extends(&folder.read("results/study.csv"), &written("study.csv"));
        assert_eq!(folder.read("results/cheapest.csv"), written("cheapest.csv"));
    }
    assert_extends(&folder.succeeds("run study.toml --dry-run").out, &written("design.csv"));
    folder.write("then.csv", written("study.csv"));
    folder.succeeds("compare results/study.csv then.csv");
}

#[test]
fn its_planning_commands_give_the_same_answers() {
    let folder = with_the_stored_files();
    assert_keeps_values(&folder.succeeds("plan decision.toml --json").out, &written("plan.json"), &["notes"]);
    assert_extends(&folder.succeeds("allocate decision.toml --quantity 700 --whole-units").out, &written("split.csv"));
    folder.succeeds("fit history.csv --out fitted --lead-time 2");
    assert_extends(&folder.read("fitted/retailers.csv"), &written("retailers.csv"));
}
