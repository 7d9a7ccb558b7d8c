//! The journal and shards.

#[cfg(unix)]
mod submission;

use std::process::{Child, Stdio};
use std::time::Duration;

use sha2::{Digest, Sha256};

use crate::folder::{FROM_FILE, Folder, LOPSIDED, SYSTEM_5, assert_mentions};

const JOURNAL: &str = "results/.journal/e.runs";

/// The journal's files, in the order of their names.
fn journal_files(folder: &Folder) -> Vec<String> {
    let entries = std::fs::read_dir(folder.path(JOURNAL)).into_iter().flatten();
    let mut files: Vec<String> =
        entries.map(|entry| format!("{JOURNAL}/{}", entry.unwrap().file_name().display())).collect();
    files.sort();
    files
}

fn records(folder: &Folder) -> usize {
    journal_files(folder).iter().map(|file| folder.read(file).lines().count()).sum()
}

/// Gives the first record of a file another cost and a valid checksum, so that its reuse shows in the results.
fn falsify(folder: &Folder, file: &str) {
    let text = folder.read(file);
    let (line, rest) = text.split_once('\n').unwrap();
    let json = line.split_once('\t').unwrap().0.replacen("\"cost\":[", "\"cost\":[1", 1);
    let checksum: String = Sha256::digest(&json)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    folder.write(file, format!("{json}\t{checksum}\n{rest}"));
}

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
fn after_a_kill_the_finished_runs_are_reused() {
    let (folder, options) = (sweep(), "--periods 40000 --threads 1");
    // So many that it cannot finish first.
    let mut child = start(&folder, &format!("run e.toml {options} --replications 10000"));
    let has_a_record = |file: &String| std::fs::read(folder.path(file)).is_ok_and(|bytes| bytes.contains(&b'\n'));
    while !journal_files(&folder).iter().any(has_a_record) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(journal_files(&folder)[0].ends_with(".open.journal"));
    assert_mentions(&folder.succeeds(&format!("run e.toml {options}")).err, &["reusing"]);
    assert_same_as_unbroken(&folder, options);
}

#[test]
fn a_torn_or_altered_record_is_computed_again() {
    let folder = sweep();
    folder.succeeds("run e.toml");
    let file = &journal_files(&folder)[0];
    let journal = folder.read(file).replacen("\"cost\":[", "\"cost\":[1", 1);
    folder.write(file, &journal[..journal.len() - 40]);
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

    let before = (journal_files(&folder), records(&folder));
    assert_mentions(&folder.succeeds("run e.toml --fresh").err, &["computing 18 runs"]);
    folder.succeeds("run e.toml");
    assert_eq!((journal_files(&folder), records(&folder)), before);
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

#[test]
fn a_shard_opens_no_file_of_its_fellows_but_reuses_those_of_another_division() {
    let folder = sweep();
    folder.succeeds("run e.toml --shard 0/2");
    let file = &journal_files(&folder)[0];
    folder.write(file, folder.read(file) + "damage that is noted by whoever reads it\n");
    assert!(!folder.succeeds("run e.toml --shard 1/2").err.contains("passed over"));
    assert_mentions(&folder.succeeds("run e.toml --shard 0/2").err, &["passed over", "computing 0 missing"]);
    assert_mentions(&folder.succeeds("run e.toml --shard 1/3").err, &["reusing 4 finished", "computing 0 missing"]);
    // With one more replication the runs fall to other shards.
    let grown = folder.succeeds("run e.toml --shard 1/2 --replications 4").err;
    assert_mentions(&grown, &["reusing 4 finished", "computing 4 missing"]);
}

#[test]
fn a_fresh_record_replaces_an_older_one_whatever_its_name_or_clock() {
    for name in ["shard-0-of-1.journal", "main.99999999999999.0000000000000000.open.journal"] {
        let folder = sweep();
        folder.succeeds("run e.toml");
        let (right, file) = (folder.read("results/e.csv"), &journal_files(&folder)[0]);
        falsify(&folder, file);
        std::fs::rename(folder.path(file), folder.path(&format!("{JOURNAL}/{name}"))).unwrap();
        folder.succeeds("run e.toml");
        assert_ne!(folder.read("results/e.csv"), right);
        folder.succeeds("run e.toml --fresh");
        folder.succeeds("run e.toml");
        assert_eq!((folder.read("results/e.csv"), records(&folder)), (right, 13));
    }
}

#[test]
fn a_restarted_attempt_keeps_its_own_runs_and_takes_no_older_ones() {
    let folder = sweep();
    folder.succeeds("run e.toml");
    let shard = "run e.toml --fresh --attempt a --shard 0/3";
    assert_mentions(&folder.succeeds(shard).err, &["computing 4 runs"]);
    assert_mentions(&folder.succeeds(shard).err, &["reusing 4 finished runs", "computing 0 missing"]);
    assert_mentions(&folder.succeeds("run e.toml --fresh --attempt a").err, &["gathered 4", "computing 8 missing"]);
    assert_mentions(&folder.succeeds("run e.toml --fresh --attempt b").err, &["computing 12 runs"]);
    folder.refuses("run e.toml --attempt a", &["--fresh"]);
}

#[test]
fn many_invocations_leave_few_files_and_lose_no_run() {
    let folder = Folder::with(&[("e.toml", SYSTEM_5)]);
    let untouched = ["main.journal", "main.1.0000000000000000.open.journal"].map(|name| format!("{JOURNAL}/{name}"));
    for (seed, file) in untouched.iter().enumerate() {
        folder.succeeds(&format!("run e.toml --seed {seed}"));
        let written = journal_files(&folder).into_iter().find(|file| !untouched.contains(file)).unwrap();
        std::fs::rename(folder.path(&written), folder.path(file)).unwrap();
    }
    folder.succeeds("run e.toml --seed 2");
    folder.write(&format!("{JOURNAL}/main.2.0000000000000000.journal"), "a later release's record\n");
    let before = journal_files(&folder);
    folder.succeeds("run e.toml");
    falsify(&folder, journal_files(&folder).iter().find(|file| !before.contains(file)).unwrap());
    for attempt in 0..15 {
        folder.succeeds(&format!("run e.toml --fresh --attempt {attempt}"));
    }
    // The two that may be in use, the merged one and the last attempt's.
    let files = journal_files(&folder);
    assert_eq!((files.len(), records(&folder)), (4, 6), "{files:?}");
    assert!(untouched.iter().all(|file| files.contains(file)));
    for seed in [0, 1, 2, 1998] {
        let err = folder.succeeds(&format!("run e.toml --seed {seed}")).err;
        assert_mentions(&err, &["reusing 1 finished run", "passed over 1 record"]);
    }
    assert_same_as_unbroken(&folder, "");
}

#[test]
fn a_dry_run_and_a_shard_try_the_folders_and_a_dry_run_leaves_nothing() {
    let figure = format!("{SYSTEM_5}[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"cost\"");
    let folder = Folder::with(&[("e.toml", &figure), ("file", ""), ("blocked/.journal", "")]);
    std::fs::create_dir(folder.path("empty")).unwrap();
    let count = |name: &str| std::fs::read_dir(folder.path(name)).unwrap().count();
    let faults = ["--results file/results", "--figures file", "--results blocked"];
    for options in faults {
        folder.refuses(&format!("run e.toml --dry-run {options}"), &["cannot write"]);
    }
    for options in ["", "--results new/a/b --figures new/c", "--results empty --figures empty/figures"] {
        folder.succeeds(&format!("run e.toml --dry-run {options}"));
    }
    assert_eq!([count(""), count("empty"), count("blocked")], [4, 0, 1]);
    for options in faults {
        folder.refuses(&format!("run e.toml --shard 0/2 {options}"), &["cannot write"]);
    }
}

#[test]
fn a_log_shows_progress_and_the_time_left_during_one_run() {
    let log = Folder::with(&[("e.toml", SYSTEM_5)]).succeeds("run e.toml --periods 400000").err;
    let during = log.lines().filter(|line| line.contains("%  0/1 runs, ") && line.ends_with(" left"));
    assert_eq!(during.count(), 9, "{log}");
    assert_mentions(&log, &["100%  1/1 runs\n"]);
}

/// The stored journal has every policy, accounting, estimator and kind of demand. If this fails,
/// a simulated number has changed: raise `simulation::VERSION`, and store a new journal beside it.
#[test]
fn a_released_journal_opens_and_still_holds_what_would_be_computed() {
    for name in ["main", "shard-1-of-3"] {
        let folder = Folder::with(&[("e.toml", include_str!("release/v0_1/stored/every_policy.toml"))]);
        folder.write(
            &format!("{JOURNAL}/{name}.journal"),
            include_str!("release/v0_1/stored/written/every_policy.journal"),
        );
        assert_mentions(&folder.succeeds("run e.toml --shard 0/3").err, &["reusing 8 finished runs"]);
        assert_mentions(&folder.succeeds("run e.toml").err, &["22 finished runs", "computing 0 missing runs"]);
        folder.succeeds("run e.toml --results unbroken --fresh");
        let [stored, computed] = ["results/e.csv", "unbroken/e.csv"].map(|file| {
            let mut rows = folder.rows(file);
            rows.iter_mut().for_each(|row| row.0.retain(|column, _| !column.starts_with("fill_rate")));
            rows
        });
        assert_eq!(stored, computed);
    }
}
