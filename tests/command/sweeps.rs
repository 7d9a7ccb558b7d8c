//! The journal and shards.

use std::process::{Child, Stdio};
use std::time::Duration;

use crate::folder::{FROM_FILE, Folder, LOPSIDED, SYSTEM_5, assert_mentions};

const JOURNAL: &str = "results/.journal/e.runs/main.journal";

fn sweep() -> Folder {
    Folder::with(&[("e.toml", &format!("replications = 3\n{SYSTEM_5}b = [0, 1]\npolicy = [\"hybrid\", \"relaxed\"]"))])
}

#[track_caller]
fn assert_same_as_unbroken(folder: &Folder, options: &str) {
    folder.succeeds(&format!("run e.toml --results unbroken --fresh {options}"));
    assert_eq!(folder.read("results/e.csv"), folder.read("unbroken/e.csv"));
}

fn start(folder: &Folder, arguments: &str) -> Child {
    folder.command(arguments).stderr(Stdio::null()).spawn().unwrap()
}

#[test]
fn after_a_kill_the_same_command_goes_on() {
    let (folder, options) = (sweep(), "--periods 400000 --replications 20 --threads 1");
    let mut child = start(&folder, &format!("run e.toml {options}"));
    while !std::fs::read(folder.path(JOURNAL)).is_ok_and(|journal| journal.contains(&b'\n')) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_mentions(&folder.succeeds(&format!("run e.toml {options}")).err, &["reusing"]);
    assert_same_as_unbroken(&folder, options);
}

#[test]
fn a_torn_or_altered_record_is_computed_again() {
    let folder = sweep();
    folder.succeeds("run e.toml");
    let journal = folder.read(JOURNAL).replacen("\"cost\":[", "\"cost\":[1", 1);
    folder.write(JOURNAL, &journal[..journal.len() - 40]);
    assert_mentions(&folder.succeeds("run e.toml").err, &["passed over 2 records", "computing 2 missing runs"]);
    assert_mentions(&folder.succeeds("run e.toml").err, &["computing 0 missing runs"]);
    assert_same_as_unbroken(&folder, "");
    assert_eq!(folder.read("results/.journal/.gitignore"), "*\n");
}

#[test]
fn only_what_is_new_is_computed() {
    let folder = sweep();
    folder.succeeds("run e.toml");
    folder.edit("e.toml", "[0, 1]", "[2, 0, 1]");
    assert_mentions(&folder.succeeds("run e.toml").err, &["reusing 12 finished runs", "computing 6 missing"]);
    assert_mentions(
        &folder.succeeds("run e.toml --replications 4").err,
        &["reusing 18 finished runs", "computing 6 missing"],
    );
    assert_same_as_unbroken(&folder, "--replications 4");

    let journal = folder.read(JOURNAL);
    assert_mentions(&folder.succeeds("run e.toml --fresh").err, &["computing 18 runs"]);
    assert_eq!(folder.read(JOURNAL), journal);
}

#[test]
fn a_record_is_reused_only_if_all_that_determines_it_is_the_same() {
    let folder = Folder::with(&[("e.toml", &format!("{FROM_FILE}#")), ("r.csv", LOPSIDED)]);
    folder.succeeds("run e.toml");
    for (file, old, new) in [
        ("r.csv", "e,10,10", "e,10,10.5"),
        ("r.csv", "e,10,10.5,2", "e,10,10.5,3"),
        ("e.toml", "4000", "4002"),
        ("e.toml", "periods", "seed = 3\nperiods"),
        ("e.toml", "#", "demand_distribution = \"gamma\"\n#"),
        ("e.toml", "demand_distribution = \"gamma\"", "rho = 0.1"),
        ("e.toml", "#", "K = 1\n#"),
        ("e.toml", "#", "accounting = \"full\"\n#"),
        ("e.toml", "#", "estimator = \"conditional\"\n#"),
        ("e.toml", "#", "policy = \"relaxed\"\n#"),
    ] {
        folder.edit(file, old, new);
        assert_mentions(&folder.succeeds("run e.toml").err, &["computing 1 run"]);
    }
    folder.edit("r.csv", "a,10,10,2,126", "renamed,10,10,2,0");
    assert_mentions(&folder.succeeds("run e.toml").err, &["computing 0 missing runs"]);
}

#[test]
fn two_processes_on_one_folder_do_no_damage() {
    let (folder, options) = (sweep(), "--replications 200");
    let children = [(); 2].map(|()| start(&folder, &format!("run e.toml {options}")));
    children.into_iter().for_each(|mut child| assert!(child.wait().unwrap().success()));
    assert_same_as_unbroken(&folder, options);
    assert_mentions(&folder.succeeds(&format!("run e.toml {options}")).err, &["computing 0 missing runs"]);
}

#[test]
fn shards_are_gathered_and_a_missing_one_is_made_up() {
    let folder = sweep();
    for shard in ["0/3", "2/3"] {
        assert_mentions(&folder.succeeds(&format!("run e.toml --shard {shard}")).err, &["computing 4 runs"]);
    }
    assert!(!folder.path("results/e.csv").exists());
    assert_mentions(
        &folder.succeeds("run e.toml").err,
        &["gathered 8 finished runs from the journals of 2 shards; computing 4 missing runs"],
    );
    assert_same_as_unbroken(&folder, "");
}

/// The stored journal has every policy, accounting, estimator and kind of demand. If this fails,
/// a simulated number has changed: raise `simulation::VERSION`, and store a new journal beside it.
#[test]
fn a_released_journal_opens_and_still_holds_what_would_be_computed() {
    let folder =
        Folder::with(&[("e.toml", include_str!("stored/e.toml")), (JOURNAL, include_str!("stored/format1.journal"))]);
    assert_mentions(&folder.succeeds("run e.toml").err, &["reusing 22 finished runs", "computing 0 missing runs"]);
    assert_same_as_unbroken(&folder, "");
}
