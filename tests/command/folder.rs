//! A scratch folder to run the command in, and ways to read what it wrote.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// System 5 of the paper, briefly.
pub const SYSTEM_5: &str = "periods = 4000\n[factors]\nretailers = 5\norder_lead_time = 2\ncycle_length = 2\ndemand_cv = 1.0\nshortage_ratio = 20\n";
/// The same, with the retailers in `r.csv`.
pub const FROM_FILE: &str = "periods = 4000\n[factors]\nretailers_file = \"r.csv\"\norder_lead_time = 2\ncycle_length = 2\nshortage_ratio = 20\n";
pub const LOPSIDED: &str = "name,demand_mean,demand_sd,lead_time,position\na,10,10,2,126\nb,10,10,2,96\nc,10,10,2,66\nd,10,10,2,46\ne,10,10,2,46\n";

pub struct Folder(TempDir);

pub struct Output {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row(pub HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is not a number in {self:?}"))
    }
}

pub fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(|row| Row(row.unwrap())).collect()
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn committed(path: &str) -> String {
    fs::read_to_string(in_project(path)).unwrap()
}

#[track_caller]
pub fn assert_mentions(text: &str, phrases: &[&str]) {
    phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "`{phrase}` is not in:\n{text}"));
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn rows(&self, name: &str) -> Vec<Row> {
        rows(&self.read(name))
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert_mentions(&self.read(name), &[old]);
        self.write(name, self.read(name).replacen(old, new, 1));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_crossdock"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub fn expect(&self, status: i32, arguments: &str) -> Output {
        let output = Output::of(self.command(arguments));
        assert_eq!(output.status, Some(status), "crossdock {arguments}\n{}{}", output.out, output.err);
        output
    }

    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> Output {
        self.expect(0, arguments)
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, phrases: &[&str]) {
        let output = self.expect(2, arguments);
        assert_mentions(&output.err, phrases);
        assert_eq!(output.out, "");
    }
}

impl Output {
    pub fn of(mut command: Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}
