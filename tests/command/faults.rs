//! Trouble with the machine leaves earlier results whole.

use std::process::{Command, Stdio};

use crate::folder::{FROM_FILE, Folder, LOPSIDED, Output, SYSTEM_5, assert_mentions};

#[test]
fn an_unwritable_folder_is_found_before_the_simulation_starts() {
    // The run would take hours, and a file in a folder's place stops even the superuser.
    let endless = format!("{}[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"cost\"", SYSTEM_5.replace("4000", "1e10"));
    let folder = Folder::with(&[("e.toml", &endless), ("file", ""), ("taken/e.csv/inside", "")]);
    for option in ["--results file/results", "--figures file", "--results file --shard 0/1"] {
        folder.refuses(&format!("run e.toml {option}"), &["file", "cannot write"]);
    }
    folder.refuses("run e.toml --results taken", &["a folder stands where"]);
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let folder = Folder::with(&[("r.toml", FROM_FILE), ("r.csv", LOPSIDED), ("other/r.toml", SYSTEM_5)]);
    folder.refuses("run r.toml --results other/..", &["r.csv", "would overwrite an input"]);
    folder.refuses("run r.toml other/r.toml", &["two outputs"]);
    assert_eq!(folder.read("r.csv"), LOPSIDED);
}

/// A limit on the size of a file makes writes fail as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_damages_no_earlier_result() {
    let folder = Folder::with(&[("e.toml", &format!("{SYSTEM_5}[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"cost\""))]);
    folder.succeeds("run e.toml");
    let before = (folder.read("results/e.csv"), folder.read("figures/f.svg"));
    // The first stops the journal. The second has room for everything but the PNG.
    for blocks in [2, 24] {
        let mut limited = Command::new("sh");
        limited.args([
            "-c",
            &format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run e.toml --seed 2"),
            env!("CARGO_BIN_EXE_crossdock"),
        ]);
        limited.current_dir(folder.path(""));
        let output = Output::of(limited);
        assert_eq!(output.status, Some(2));
        assert_mentions(&output.err, &["cannot write here", "has room"]);
        assert_eq!((folder.read("results/e.csv"), folder.read("figures/f.svg")), before);
        assert_eq!(std::fs::read_dir(folder.path("figures")).unwrap().count(), 3);
    }
    assert_mentions(&folder.succeeds("run e.toml --seed 2").err, &["reusing 1 finished run"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with(&[("e.toml", FROM_FILE), ("r.csv", LOPSIDED)]);
    for arguments in [
        "run e.toml",
        "run e.toml --dry-run",
        "plan e.toml",
        "allocate e.toml --quantity 5",
        "completions bash",
        "--help",
    ] {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        assert!(folder.command(arguments).stdout(closed()).stderr(closed()).status().unwrap().success(), "{arguments}");
    }
    assert_eq!(folder.rows("results/e.csv").len(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn runs_that_do_not_fit_in_memory_are_refused_before_they_start() {
    // Each run keeps about 1 GiB of goods in transit.
    let large = SYSTEM_5.replace("4000", "200\nreplications = 2").replace("retailers = 5", "retailers = 100000");
    let folder = Folder::with(&[("e.toml", &format!("{large}first_lead_time = 1240\n"))]);
    for (kibibytes, phrases) in
        [(2 << 20, ["2 runs at once", "--threads 1"]), (1 << 19, ["a run that", "fewer retailers"])]
    {
        let mut limited = Command::new("sh");
        let script = format!("ulimit -v {kibibytes} && exec \"$0\" run e.toml --threads 2");
        limited.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(folder.path(""));
        let output = Output::of(limited);
        assert_eq!(output.status, Some(2), "{}", output.err);
        assert_mentions(&output.err, &[&["error: e.toml: there is not enough memory"], &phrases[..]].concat());
    }
}
