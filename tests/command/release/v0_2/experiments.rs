//! Its journals are reused, and hold exactly what would be computed today.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Map, Value};

use super::{stored, with_stored_files};
use crate::folder::{Folder, assert_mentions, rows};
use crate::release::{assert_extends, first_difference};

const IF_A_RUN_CHANGES: &str = "A simulated number has changed, so users' journals would give stale runs. \
    If the change is meant, raise `simulation::VERSION`, and store a new journal and results beside these.";
const IF_A_SEARCH_CHANGES: &str = "What `echelon` or `tuned` finds has changed, so users' journals would give stale runs. \
    If the change is meant, raise `simulation::search::VERSION`, and store new figures in `stored/searches/`.";

fn with_experiment(name: &str) -> Folder {
    with_stored_files("experiments", &[&format!("{name}.toml"), "stores.csv"])
}

fn written(name: &str, extension: &str) -> String {
    stored(&format!("experiments/written/{name}.{extension}"))
}

fn written_by_todays_search(name: &str, extension: &str) -> String {
    stored(&format!("searches/version_2/{name}.{extension}"))
}

/// A journal's records by the identity of their run, since their order depends on the threads.
fn records(journal: &str) -> BTreeMap<String, Map<String, Value>> {
    let mut records = BTreeMap::new();
    for line in journal.lines() {
        let (json, _checksum) = line.rsplit_once('\t').unwrap();
        let record: Map<String, Value> = serde_json::from_str(json).unwrap();
        records.insert(record["run"].to_string(), record);
    }
    records
}

fn journal_in(folder: &Folder, name: &str) -> String {
    let files = fs::read_dir(folder.path(&format!("results/.journal/{name}.runs"))).unwrap();
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

#[track_caller]
fn assert_same_when_computed_afresh(name: &str, written: fn(&str, &str) -> String, advice: &str) {
    let folder = with_experiment(name);
    folder.succeeds(&format!("run {name}.toml"));
    if let Some(difference) = first_difference(&folder.read(&format!("results/{name}.csv")), &written(name, "csv")) {
        panic!("{advice}\n{difference}");
    }

    // The results are rounded to ten digits, but the journal has every bit.
    let computed = records(&journal_in(&folder, name));
    for (run, then) in records(&written(name, "journal")) {
        let Some(now) = computed.get(&run) else {
            panic!("No run has the identity {run} now, so users would have to compute it again.");
        };
        for (field, value) in then.iter().filter(|(field, _)| *field != "format") {
            assert_eq!(now.get(field), Some(value), "{advice}\nSee `{field}` of run {run}.");
        }
    }
}

#[track_caller]
fn assert_journal_is_reused_whole(name: &str, runs: usize) {
    let folder = with_experiment(name);
    folder.write(&format!("results/.journal/{name}.runs/main.journal"), written(name, "journal"));
    let log = folder.succeeds(&format!("run {name}.toml")).err;
    assert_mentions(&log, &[&format!("reusing {runs} finished runs"), "computing 0 missing runs"]);
    assert_extends(&folder.read(&format!("results/{name}.csv")), &written(name, "csv"));
}

#[test]
fn fresh_runs_equal_the_journalled_ones() {
    assert_same_when_computed_afresh("policies", written, IF_A_RUN_CHANGES);
    assert_same_when_computed_afresh("common_demands", written, IF_A_RUN_CHANGES);
}

#[test]
fn fresh_searches_equal_the_journalled_ones() {
    assert_same_when_computed_afresh("searches", written_by_todays_search, IF_A_SEARCH_CHANGES);
}

#[test]
fn its_journals_are_reused_whole() {
    assert_journal_is_reused_whole("policies", 70);
    assert_journal_is_reused_whole("common_demands", 16);
}

#[test]
fn only_the_runs_of_its_searches_are_computed_again() {
    let folder = with_experiment("searches");
    folder.write("results/.journal/searches.runs/main.journal", written("searches", "journal"));
    assert_mentions(&folder.succeeds("run searches.toml").err, &["computing 10 runs"]);
    let results = folder.read("results/searches.csv");
    assert_extends(&results, &written_by_todays_search("searches", "csv"));
    assert_eq!(results.matches("search_version=2").count(), 5);
}

#[test]
fn runs_from_its_journal_get_the_bounds_of_fresh_ones() {
    let [reused, fresh] = ["policies"; 2].map(with_experiment);
    reused.write("results/.journal/policies.runs/main.journal", written("policies", "journal"));
    assert_mentions(&reused.succeeds("run policies.toml").err, &["computing 0 missing runs"]);
    fresh.succeeds("run policies.toml");
    assert_eq!(reused.read("results/policies.csv"), fresh.read("results/policies.csv"));

    // Seven rows with kept stock had none, as did six each with gamma and negative binomial demand.
    let with_gap = |csv: &str| rows(csv).iter().filter(|row| !row.text("gap_pct").is_empty()).count();
    assert_eq!(with_gap(&reused.read("results/policies.csv")), with_gap(&written("policies", "csv")) + 19);
}

#[test]
fn its_results_can_be_compared_with_new_ones() {
    let folder = with_experiment("common_demands");
    folder.write("then.csv", written("common_demands", "csv"));
    folder.succeeds("run common_demands.toml");
    folder.succeeds("compare results/common_demands.csv then.csv");
}
