//! The files of one journal: listing, reading and merging them.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::name::{EXTENSION, FileName, shard_of};
use super::record::decode;
use crate::diagnostics::Problem;
use crate::experiment::Shard;
use crate::files;

/// Far longer than any record, so that a stray file cannot fill the memory.
const MAX_LINE_BYTES: u64 = 1 << 16;
/// The experiment's journal, the folder of all journals, the results folder and its parent.
const SYNCED_FOLDERS: usize = 4;

/// A file in a journal's folder, and what its name says of it.
pub struct JournalFile {
    pub path: PathBuf,
    pub name: Option<FileName>,
    pub shard: Option<Shard>,
}

/// Oldest first. Files with no stamp come before all others.
pub fn list(folder: &Path) -> Result<Vec<JournalFile>, Problem> {
    let unreadable = |error| Problem::unreadable(folder, &error);
    let mut journal_files = Vec::new();
    for found in fs::read_dir(folder).map_err(unreadable)? {
        let found = found.map_err(unreadable)?;
        let path = found.path();
        let text = found.file_name().to_string_lossy().into_owned();
        // The listing usually has the type, which saves a request to a file server for each file.
        if text.ends_with(EXTENSION) && (found.file_type().is_ok_and(|kind| kind.is_file()) || path.is_file()) {
            journal_files.push(JournalFile { path, name: FileName::parse(&text), shard: shard_of(&text) });
        }
    }
    journal_files.sort_by_cached_key(|file| (file.name.map(|name| name.stamp), file.path.clone()));
    Ok(journal_files)
}

impl JournalFile {
    /// Visits each line that is not blank. Gives false if another process has renamed or merged the file.
    pub fn each_line(&self, mut visit: impl FnMut(&[u8])) -> Result<bool, Problem> {
        let mut read = || -> io::Result<()> {
            let mut reader = BufReader::new(File::open(&self.path)?);
            let mut line = Vec::new();
            while (&mut reader).take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? > 0 {
                if !line.trim_ascii().is_empty() {
                    visit(line.trim_ascii());
                }
                line.clear();
            }
            Ok(())
        };
        match read() {
            Ok(()) => Ok(true),
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::StaleNetworkFileHandle) => {
                Ok(false)
            }
            Err(error) => Err(Problem::unreadable(&self.path, &error)),
        }
    }
}

/// Replaces the files that `is_merged` picks by one file, `into`, without the records that newer ones replace.
pub fn merge(
    journal_files: &[JournalFile],
    is_merged: impl Fn(&JournalFile) -> bool,
    into: PathBuf,
) -> Result<(), Problem> {
    let mut lines: Vec<Option<Vec<u8>>> = Vec::new();
    let mut line_of_run = HashMap::new();
    for file in journal_files {
        let was_read = file.each_line(|line| {
            // A line that cannot be read is kept, since it may be a later release's.
            if let Some((identity, _)) = decode(line) {
                let replaced = line_of_run.insert(identity, lines.len());
                if let Some(older) = replaced {
                    lines[older] = None;
                }
            }
            lines.push(is_merged(file).then(|| [line, b"\n"].concat()));
        })?;
        if !was_read {
            return Ok(());
        }
    }
    let bytes: Vec<u8> = lines.into_iter().flatten().flatten().collect();
    if !bytes.is_empty() {
        files::write_all(&[files::File { path: into.clone(), bytes }])?;
        sync_folders_of(&into);
    }
    for file in journal_files.iter().filter(|file| is_merged(file)) {
        // One that stays holds only copies, and goes at the next merge.
        let _ = fs::remove_file(&file.path);
    }
    Ok(())
}

/// Syncing a file does not sync its name: that is in its folder, whose own name may be as new.
pub fn sync_folders_of(file: &Path) {
    for folder in file.ancestors().skip(1).take(SYNCED_FOLDERS) {
        // Not every system can sync a folder.
        let _ = File::open(Path::new(".").join(folder)).and_then(|folder| folder.sync_all());
    }
}
