//! Which experiment file wrote each output, so that a run can say what it replaces and what it leaves behind.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::Folders;
use crate::diagnostics::Notes;
use crate::files::{self, File, relative};

/// In the results folder.
const FOLDER: &str = ".journal/.outputs";
const RECORD: &str = "authors.json";

/// Only notes depend on this record, so one that cannot be read or written is passed over.
pub struct Authors<'a> {
    folders: &'a Folders,
    /// Each output and the experiment file that last wrote it, both relative to the results folder.
    by_output: BTreeMap<String, String>,
}

impl<'a> Authors<'a> {
    pub fn read(folders: &'a Folders) -> Self {
        let record = fs::read(folders.results.join(FOLDER).join(RECORD)).unwrap_or_default();
        let mut by_output: BTreeMap<String, String> = serde_json::from_slice(&record).unwrap_or_default();
        by_output.retain(|output, _| folders.results.join(output).exists());
        Self { folders, by_output }
    }

    fn key(&self, path: &Path) -> String {
        relative(path, &self.folders.results)
    }

    /// Notes each of `files` that another experiment file wrote last, and records that this one has now.
    pub fn claim(&mut self, experiment: &Path, files: &[File], notes: &mut Notes) {
        let author = self.key(experiment);
        for File { path, .. } in files {
            let previous = self.by_output.insert(self.key(path), author.clone());
            if let Some(other) = previous.filter(|previous| *previous != author) {
                let other = relative(&self.folders.results.join(other), Path::new("."));
                notes.add(experiment, format_args!("it replaced {}, which {other} wrote", path.display()));
            }
        }
    }

    /// Notes the files in this run's folders that `experiment` once wrote, and that are not among its `files` now.
    pub fn note_leftovers(&self, experiment: &Path, files: &[File], notes: &mut Notes) {
        let author = self.key(experiment);
        let written: Vec<String> = files.iter().map(|file| self.key(&file.path)).collect();
        for (output, last_author) in &self.by_output {
            if *last_author != author || written.contains(output) {
                continue;
            }
            let name = output.rsplit('/').next().unwrap_or(output);
            let candidates: [PathBuf; 2] =
                [&self.folders.results, &self.folders.figures].map(|folder| folder.join(name));
            if let Some(path) = candidates.iter().find(|path| self.key(path) == *output) {
                let path = path.display();
                notes.add(
                    experiment,
                    format_args!(
                        "it no longer declares {path}, which is left from an earlier run; delete it if it is not wanted"
                    ),
                );
            }
        }
    }

    pub fn save(self) {
        let file = |name: &str, bytes| File { path: self.folders.results.join(FOLDER).join(name), bytes };
        let record = serde_json::to_vec_pretty(&self.by_output).unwrap_or_default();
        let _ = files::write_all(&[file(".gitignore", b"*\n".into()), file(RECORD, record)]);
    }
}
