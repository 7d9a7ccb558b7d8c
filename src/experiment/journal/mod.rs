//! Finished runs on disk, so that a sweep goes on where it stopped.
//!
//! Each process appends to a file of its own, because NFS cannot append atomically. A line that
//! fails its checksum is passed over, so nothing needs a lock. Of a run's records the newest counts.

mod appender;
mod folder;
mod name;
mod record;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::UNIX_EPOCH;

use self::appender::Appender;
use self::folder::JournalFile;
use self::name::FileName;
use self::record::{decode, encode};
use super::shard::{Shard, SweepShard};
use crate::diagnostics::{Notes, Problem, counted};
use crate::files;
use crate::simulation::{Digest, Run};

const FOLDER: &str = ".journal";
/// More closed files than this are merged into one.
const MAX_CLOSED_FILES: usize = 16;
/// How often to read the folder while other processes rename its files. What is missed is computed again.
const MAX_READINGS: usize = 5;

/// One experiment's journal: all the files in its folder, and the one that this process adds to.
pub struct Journal {
    folder: PathBuf,
    name: FileName,
    appender: Mutex<Option<Appender>>,
}

/// What a journal held of the runs that were wanted.
#[derive(Default)]
pub struct Recovered {
    pub runs: HashMap<Digest, Run>,
    /// The shards that had recorded any of them.
    pub shards: HashSet<Shard>,
}

impl Journal {
    pub fn folder(results: &Path, stem: &str) -> PathBuf {
        // The suffix keeps a stem such as ".." from naming another folder.
        results.join(FOLDER).join(format!("{stem}.runs"))
    }

    /// Makes the journal's folder, and finds before any long work whether it takes a file.
    pub fn try_folder(folder: &Path) -> Result<(), Problem> {
        fs::create_dir_all(folder)
            .and_then(|()| tempfile::tempfile_in(folder)?.write_all(b"room?"))
            .map_err(|error| Problem::unwritable(folder, &error))
    }

    /// With an `attempt`, the journal gives back only what was recorded under the same one.
    pub fn open(results: &Path, stem: &str, share: Option<SweepShard>, attempt: Option<&str>) -> Result<Self, Problem> {
        let folder = Self::folder(results, stem);
        Self::try_folder(&folder)?;
        let ignore = results.join(FOLDER).join(".gitignore");
        if !ignore.exists() {
            files::write_all(&[files::File { path: ignore, bytes: b"*\n".into() }])?;
        }
        // The clock orders files that are copied together later. It is not trusted against those that are here.
        let now = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64);
        let newest = folder::list(&folder)?.last().and_then(|file| file.name).map_or(0, |name| name.stamp);
        let name = FileName {
            share,
            stamp: now.max(newest.saturating_add(1)),
            process: RandomState::new().hash_one(std::process::id()),
            attempt: attempt.map(|attempt| short_hash(Digest::of(attempt.as_bytes()))),
            is_open: true,
        };
        Ok(Self { folder, name, appender: Mutex::default() })
    }

    /// The newest record of each run that is wanted.
    pub fn recover(&self, is_wanted: impl Fn(&Digest) -> bool, notes: &mut Notes) -> Result<Recovered, Problem> {
        let mut recovered = Recovered::default();
        for _ in 0..MAX_READINGS {
            let mut all_were_read = true;
            for file in folder::list(&self.folder)?.iter().filter(|file| self.may_reuse(file)) {
                all_were_read &= recovered.read(file, &is_wanted, notes)?;
            }
            if all_were_read {
                break;
            }
        }
        Ok(recovered)
    }

    fn may_reuse(&self, file: &JournalFile) -> bool {
        let share = file.name.and_then(|name| name.share);
        let attempt = file.name.and_then(|name| name.attempt);
        let is_disjoint = self.name.share.zip(share).is_some_and(|(ours, theirs)| ours.is_disjoint_from(theirs));
        !is_disjoint && (self.name.attempt.is_none() || self.name.attempt == attempt)
    }

    /// Merges the closed files if there are many. Shards leave that to the run that gathers them.
    pub fn tidy(&self) -> Result<(), Problem> {
        if self.name.share.is_some() {
            return Ok(());
        }
        // This attempt's files keep their names, by which it knows them if it is restarted.
        let is_ours = |name: FileName| name.attempt.is_some() && name.attempt == self.name.attempt;
        let is_merged = |file: &JournalFile| file.name.is_some_and(|name| !name.is_open && !is_ours(name));
        let files = folder::list(&self.folder)?;
        let merged: Vec<FileName> = files.iter().filter(|file| is_merged(file)).filter_map(|file| file.name).collect();
        if merged.len() <= MAX_CLOSED_FILES {
            return Ok(());
        }
        let newest = merged[merged.len() - 1];
        let name = FileName { stamp: newest.stamp, attempt: None, is_open: false, ..self.name };
        folder::merge(&files, is_merged, self.path(name))
    }

    pub fn record(&self, identity: Digest, run: &Run) -> Result<(), Problem> {
        let line = encode(identity, run);
        let mut appender = self.appender.lock().unwrap_or_else(PoisonError::into_inner);
        let written = match appender.as_mut() {
            Some(appender) => appender.append(&line),
            None => Appender::create(self.path(self.name), &line).map(|created| *appender = Some(created)),
        };
        written.map_err(|error| Problem::unwritable(&self.path(self.name), &error))
    }

    /// Syncs this process's file, and marks it as one that will not grow.
    pub fn close(self) -> Result<(), Problem> {
        let path = self.path(FileName { is_open: false, ..self.name });
        let appender = self.appender.into_inner().unwrap_or_else(PoisonError::into_inner);
        match appender {
            Some(appender) => appender.close(&path).map_err(|error| Problem::unwritable(&path, &error)),
            None => Ok(()),
        }
    }

    fn path(&self, name: FileName) -> PathBuf {
        self.folder.join(name.to_string())
    }
}

impl Recovered {
    /// Takes a file's records in place of any earlier ones. Gives false if the file has gone.
    fn read(
        &mut self,
        file: &JournalFile,
        is_wanted: impl Fn(&Digest) -> bool,
        notes: &mut Notes,
    ) -> Result<bool, Problem> {
        let mut damaged = 0;
        let was_read = file.each_line(|line| {
            if claimed_identity(line).is_some_and(|identity| !is_wanted(&identity)) {
                return;
            }
            match decode(line) {
                Some((identity, run)) if is_wanted(&identity) => {
                    self.runs.insert(identity, run);
                    self.shards.extend(file.shard);
                }
                Some(_) => {}
                None => damaged += 1,
            }
        })?;
        if damaged > 0 {
            let records = counted(damaged, "record");
            notes.add(&file.path, format_args!("passed over {records}: torn, damaged or from a later release"));
        }
        Ok(was_read)
    }
}

/// The run that a line says it holds, found without parsing or checking the line.
fn claimed_identity(line: &[u8]) -> Option<Digest> {
    const KEY: &[u8] = br#""run":""#;
    const HEX_DIGITS: usize = 64;
    let start = line.windows(KEY.len()).position(|window| window == KEY)? + KEY.len();
    let hex = line.get(start..start + HEX_DIGITS)?;
    Digest::from_hex(str::from_utf8(hex).ok()?)
}

/// The first 64 bits of a digest, for a file's name.
pub fn short_hash(digest: Digest) -> u64 {
    u64::from_str_radix(&digest.to_string()[..16], 16).expect("a digest is displayed in hex")
}
