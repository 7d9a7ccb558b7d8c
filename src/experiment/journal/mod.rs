//! Finished runs on disk, so that a sweep goes on where it stopped.
//!
//! A record is one line: a JSON object, a tab and a checksum. Each is appended in one write, and a
//! line that fails its checksum is passed over, so neither a kill nor a second writer needs a lock.

mod record;

use std::collections::HashMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use self::record::{decode, encode};
use super::Shard;
use crate::input::{Notes, Problem, counted};
use crate::output;
use crate::simulation::{Digest, Run};

const FOLDER: &str = ".journal";
const EXTENSION: &str = "journal";
/// Far longer than any record, so that a stray file cannot fill the memory.
const LONGEST_LINE: u64 = 1 << 16;

/// One experiment's journal: all the files in its folder, and the one that this process adds to.
pub struct Journal {
    folder: PathBuf,
    path: PathBuf,
    file: File,
}

/// What a journal held of the runs that were wanted.
#[derive(Default)]
pub struct Recovered {
    pub runs: HashMap<Digest, Run>,
    /// The shards' files that held any of them.
    pub shard_files: usize,
}

impl Journal {
    pub fn open(results: &Path, stem: &str, shard: Option<Shard>) -> Result<Self, Problem> {
        let ignore = results.join(FOLDER).join(".gitignore");
        if !ignore.exists() {
            output::write_all(&[output::File { path: ignore, bytes: b"*\n".into() }])?;
        }
        // The suffix keeps a stem such as ".." from naming another folder.
        let folder = results.join(FOLDER).join(format!("{stem}.runs"));
        let name = shard.map_or("main".into(), |shard| format!("shard-{}-of-{}", shard.index, shard.count));
        let path = folder.join(name).with_extension(EXTENSION);
        let file = fs::create_dir_all(&folder).and_then(|()| open_at_fresh_line(&path));
        Ok(Self { file: file.map_err(|error| Problem::unwritable(&path, &error))?, folder, path })
    }

    pub fn recover(&self, is_wanted: impl Fn(&Digest) -> bool, notes: &mut Notes) -> Result<Recovered, Problem> {
        let entries = fs::read_dir(&self.folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = entries.map_err(|error| Problem::unreadable(&self.folder, &error))?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION) && path.is_file());
        paths.sort();
        let mut recovered = Recovered::default();
        for path in paths {
            let (before, mut damaged) = (recovered.runs.len(), 0);
            let read = each_line(&path, |line| match decode(line) {
                Some((identity, run)) => recovered.runs.extend(is_wanted(&identity).then_some((identity, run))),
                None => damaged += usize::from(!line.trim_ascii().is_empty()),
            });
            read.map_err(|error| Problem::unreadable(&path, &error))?;
            if damaged > 0 {
                notes.add(
                    &path,
                    format_args!("passed over {}: torn, damaged or from a later release", counted(damaged, "record")),
                );
            }
            recovered.shard_files +=
                usize::from(recovered.runs.len() > before && path.file_stem().is_some_and(|stem| stem != "main"));
        }
        Ok(recovered)
    }

    pub fn record(&self, identity: Digest, run: &Run) -> Result<(), Problem> {
        (&self.file)
            .write_all(encode(identity, run).as_bytes())
            .map_err(|error| Problem::unwritable(&self.path, &error))
    }
}

/// Opens `path` for appending, and ends a torn last record so that it cannot spoil the next.
fn open_at_fresh_line(path: &Path) -> io::Result<File> {
    let mut file = OpenOptions::new().read(true).append(true).create(true).open(path)?;
    if file.metadata()?.len() > 0 {
        let mut last = [0];
        file.seek(SeekFrom::End(-1))?;
        file.read_exact(&mut last)?;
        if last != *b"\n" {
            file.write_all(b"\n")?;
        }
    }
    Ok(file)
}

fn each_line(path: &Path, mut visit: impl FnMut(&[u8])) -> io::Result<()> {
    let (mut reader, mut line) = (BufReader::new(File::open(path)?), Vec::new());
    while (&mut reader).take(LONGEST_LINE).read_until(b'\n', &mut line)? > 0 {
        visit(&line);
        line.clear();
    }
    Ok(())
}
