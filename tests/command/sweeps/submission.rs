//! `make cluster`, against an `sbatch` that only writes down its arguments. `tests/cluster.sh` uses a real one.

use std::process::Command;

use crate::folder::{Folder, Output, SYSTEM_5, assert_mentions, in_project};

/// Numbers its jobs from 101, takes the last of several clusters, and obeys `--quiet`.
const SBATCH: &str = r#"#!/bin/sh
job=101
[ ! -e job101 ] || job=102
[ "$job" != "$REFUSED_JOB" ] || exit 1
printf '%s\0' "$@" ${SBATCH_ARRAY_INX:+"--array=$SBATCH_ARRAY_INX"} > "job$job"
for word; do
  case $word in
    --quiet | -Q) exit ;;
    --clusters=*) cluster=";${word##*[=,]}" ;;
  esac
done
echo "A word from the site"
echo "$job$cluster"
"#;

struct Submission {
    folder: Folder,
    output: Output,
}

impl Submission {
    /// Each variable is one argument of make's, such as `RUN_ARGS=--fresh`.
    fn of(variables: &[&str]) -> Self {
        let folder = Folder::with(&[("e.toml", SYSTEM_5), ("sbatch.txt", SBATCH), ("file", "")]);
        std::os::unix::fs::symlink(in_project("cluster"), folder.path("cluster")).unwrap();
        // Another process writes the script, because one that a forking test has open cannot be executed.
        let mut install = Command::new("install");
        assert!(install.args(["sbatch.txt", "sbatch"]).current_dir(folder.path("")).status().unwrap().success());
        let path = format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap());
        let mut make = Command::new("make");
        make.current_dir(folder.path("")).env_clear().env("PATH", path).arg("-sf").arg(in_project("Makefile"));
        make.args(["cluster", "CARGO=true", concat!("CROSSDOCK=", env!("CARGO_BIN_EXE_crossdock"))]);
        make.args(["EXPERIMENT=e.toml", "SHARDS=3"]).args(variables);
        Self { output: Output::of(make), folder }
    }

    /// For the array and then the gathering job: sbatch's options, and the script with its arguments.
    #[track_caller]
    fn jobs(&self) -> [(Vec<String>, Vec<String>); 2] {
        assert_eq!(self.output.status, Some(0), "{}", self.output.err);
        ["job101", "job102"].map(|job| {
            let mut words: Vec<String> = self.folder.read(job).split_terminator('\0').map(String::from).collect();
            let script = words.split_off(words.iter().position(|word| word.ends_with("job.sh")).unwrap());
            (words, script)
        })
    }

    /// The options of each job, other than those that every sweep has.
    #[track_caller]
    fn options(&self) -> [String; 2] {
        let usual = ["--parsable", "--job-name=crossdock", "--dependency=afterany:101", "--kill-on-invalid-dep=yes"];
        self.jobs().map(|(mut options, _)| {
            options.retain(|option| !usual.contains(&option.as_str()));
            options.join(" ")
        })
    }

    /// Runs a submitted script as Slurm would, and gives its log.
    fn run(&self, script: &[String], task: &str) -> String {
        let mut job = Command::new(self.folder.path(&script[0]));
        job.args(&script[1..]).current_dir(self.folder.path("")).env("SLURM_ARRAY_TASK_ID", task);
        let output = Output::of(job);
        assert_eq!(output.status, Some(0), "{}", output.err);
        output.err
    }
}

#[test]
fn options_arrive_as_typed() {
    let typed = r#"$HOME$(shell touch x)`touch y`;*#\n é"#;
    let submission = Submission::of(&[
        &format!("SBATCH_ARGS= --comment='{typed}'  --output=$USER/*.log\t-J \"it's\"\\ mine --comment ''"),
        &format!("RUN_ARGS=--results \"{typed}\" --figures=a$b;c"),
    ]);
    for (options, script) in submission.jobs() {
        let comment = format!("--comment={typed}");
        let expected = [&comment, "--output=$USER/*.log", "-J", "it's mine", "--comment", ""];
        assert_eq!(options[options.len() - expected.len()..], expected);
        assert_eq!(script[3..], ["--results", typed, "--figures=a$b;c", "--", "e.toml"]);
    }
    assert!(["x", "y", typed].iter().all(|name| !submission.folder.path(name).exists()));
}

#[test]
fn each_option_goes_to_the_job_that_it_is_meant_for() {
    let throttled = ["--array=0-2%2", ""];
    for (typed, expected) in [
        ("", ["--array=0-2", ""]),
        ("--array=%2", throttled),
        ("--array 0-2%2", throttled),
        ("--arr=%2 --quiet", throttled),
        ("-Qa%2", throttled),
        ("-HQ -t 5", ["--array=0-2 -H -t 5", "-H -t 5"]),
        (
            "--comment --quietly -J -Quick",
            ["--array=0-2 --comment --quietly -J -Quick", "--comment --quietly -J -Quick"],
        ),
        ("--clusters=a,b", ["--array=0-2 --clusters=a,b", "--clusters=b"]),
        ("-M a", ["--array=0-2 --clusters=a", "--clusters=a"]),
        ("--cluster-constraint=x", ["--array=0-2 --cluster-constraint=x", "--cluster-constraint=x"]),
        ("-d afterok:7 --wait", ["--array=0-2 -d afterok:7", "--wait"]),
    ] {
        let submission = Submission::of(&[&format!("SBATCH_ARGS={typed}")]);
        assert_eq!(submission.options(), expected, "{typed}");
        assert!(submission.jobs()[1].0.contains(&"--dependency=afterany:101".into()), "{typed}");
    }
    let from_the_environment = Submission::of(&["SBATCH_ARRAY_INX=0-2%2"]);
    assert_eq!(from_the_environment.options(), throttled);
    assert_eq!(from_the_environment.jobs()[1].1.last().unwrap(), "e.toml");
}

#[test]
fn the_command_that_cancels_both_jobs_is_printed() {
    assert_mentions(&Submission::of(&[]).output.out, &["as job 101, and job 102", "scancel 102 101\n"]);
    assert_mentions(&Submission::of(&["SBATCH_ARGS=-Ma,b"]).output.out, &["scancel --clusters=b 102 101\n"]);
    let half_done = Submission::of(&["REFUSED_JOB=102"]).output;
    assert_eq!(half_done.status, Some(2));
    assert_mentions(&half_done.err, &["scancel 101\n"]);
}

#[test]
fn what_cannot_work_is_refused_before_anything_is_submitted() {
    for (variable, phrase) in [
        ("SBATCH_ARGS=--array=0-9%2", "--array=%8"),
        ("SBATCH_ARGS=--array", "has no value"),
        ("SBATCH_ARGS=--test-only", "--wrap=true"),
        ("SBATCH_ARGS=--wrap=true", "own script"),
        ("SBATCH_ARGS=--comment=it's", "not closed"),
        ("SBATCH_ARGS=--chdir=absent", "not a folder"),
        ("SBATCH_ARGS=--chdir=cluster", "e.toml"),
        ("RUN_ARGS=--shard=0/2", "set SHARDS"),
        ("RUN_ARGS=--dry-run", "would do nothing"),
        ("RUN_ARGS=--results file/results", "cannot write"),
        ("SHARDS=$(words a b)", "whole number"),
    ] {
        let Submission { folder, output } = Submission::of(&[variable]);
        assert_mentions(&output.err, &[phrase]);
        assert!(output.status == Some(2) && !folder.path("job101").exists(), "{variable}");
    }
}

#[test]
fn a_fresh_sweep_survives_a_requeue_and_gathers_no_older_run() {
    let submission = Submission::of(&["RUN_ARGS=--fresh --replications 6"]);
    submission.folder.succeeds("run e.toml --replications 6");
    let [(_, shard), (_, gather)] = submission.jobs();
    assert_mentions(&submission.run(&shard, "1"), &["computing 2 runs"]);
    assert_mentions(&submission.run(&shard, "1"), &["reusing 2 finished runs", "computing 0 missing"]);
    assert_mentions(&submission.run(&gather, ""), &["gathered 2 finished runs", "computing 4 missing"]);
}
