//! The command as a whole process, in a folder of its own.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use tempfile::TempDir;

/// Names the file in which a child process leaves its peak memory.
const PEAK_FILE: &str = "CROSSDOCK_BENCH_PEAK_FILE";

/// System 40 of the paper, less the factors that a benchmark varies.
const SYSTEM_40: &str = "order_lead_time = 2\ncycle_length = 2\nshortage_ratio = 20\ndemand_cv = 1.0";

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With `e.toml`, an experiment on system 40's costs and timing and these further factors.
    pub fn with_experiment(factors: &str) -> Self {
        let folder = Self::new();
        fs::write(folder.path().join("e.toml"), format!("[factors]\n{SYSTEM_40}\n{factors}\n")).unwrap();
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn run(&self, arguments: &str) {
        self.launch(Command::new(env!("CARGO_BIN_EXE_crossdock")), arguments);
    }

    /// The command's peak resident memory in MiB. It is not a number where Linux's /proc is absent.
    pub fn peak_memory(&self, arguments: &str) -> f64 {
        let mut child = Command::new(env::current_exe().unwrap());
        let peak = self.path().join("peak");
        child.env(PEAK_FILE, &peak);
        self.launch(child, arguments);
        let kibibytes = fs::read_to_string(peak).unwrap().parse().unwrap_or(f64::NAN);
        kibibytes / 1024.0
    }

    fn launch(&self, mut command: Command, arguments: &str) {
        for earlier_output in ["results", "fitted"] {
            let _ = fs::remove_dir_all(self.path().join(earlier_output));
        }
        let output = command.args(arguments.split(' ')).current_dir(self.path()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

/// A process can read only its own peak memory without unsafe code, so the benchmark starts itself as the command.
pub fn run_command_and_record_peak() -> Option<ExitCode> {
    let file = env::var_os(PEAK_FILE)?;
    let status = crossdock::cli::main();
    let report = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = report.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or_default();
    fs::write(file, peak.trim_end_matches("kB").trim()).unwrap();
    Some(status)
}
