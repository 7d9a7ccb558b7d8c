//! Finished runs on disk, so that a sweep goes on where it stopped.
//!
//! A record is one line: a JSON object, a tab and a checksum. Each is appended in one write, and a
//! line that fails its checksum is passed over, so neither a kill nor a second writer needs a lock.

use std::collections::HashMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Shard;
use crate::input::{Notes, Problem, counted};
use crate::numeric::statistics::Spread;
use crate::output;
use crate::simulation::{Digest, Run};

/// Raise this with any change to [`Record`], and keep reading the earlier formats.
const FORMAT: u32 = 1;
const FOLDER: &str = ".journal";
const EXTENSION: &str = "journal";
/// Far longer than any record, so that a stray file cannot fill the memory.
const LONGEST_LINE: u64 = 1 << 16;

/// Each pair is a run's mean and its batches' sum of squares.
#[derive(Serialize, Deserialize)]
struct Record {
    format: u32,
    /// The digest of everything that determines the run.
    run: String,
    base_stock: Option<f64>,
    cost: [f64; 2],
    p_aa: [f64; 2],
    on_hand: [f64; 2],
    backorders: [f64; 2],
    ready_rate: [f64; 2],
    batch_costs: Vec<f64>,
}

fn checksum(json: &str) -> String {
    Digest::of(json.as_bytes()).to_string()[..16].into()
}

fn encode(identity: Digest, run: &Run) -> String {
    let [cost, p_aa, on_hand, backorders, ready_rate] =
        [run.cost, run.p_aa, run.on_hand, run.backorders, run.ready_rate].map(|spread| [spread.mean, spread.squares]);
    let (base_stock, batch_costs) = (run.base_stock, run.batch_costs.clone());
    let record = Record {
        format: FORMAT,
        run: identity.to_string(),
        base_stock,
        cost,
        p_aa,
        on_hand,
        backorders,
        ready_rate,
        batch_costs,
    };
    let json = serde_json::to_string(&record).expect("a record is plain data");
    format!("{json}\t{}\n", checksum(&json))
}

fn decode(line: &[u8]) -> Option<(Digest, Run)> {
    let (json, sum) = str::from_utf8(line).ok()?.trim_end().rsplit_once('\t')?;
    let record: Record =
        serde_json::from_str(json).ok().filter(|record: &Record| record.format == FORMAT && sum == checksum(json))?;
    let [cost, p_aa, on_hand, backorders, ready_rate] =
        [record.cost, record.p_aa, record.on_hand, record.backorders, record.ready_rate]
            .map(|[mean, squares]| Spread { mean, squares });
    let run = Run {
        base_stock: record.base_stock,
        cost,
        p_aa,
        on_hand,
        backorders,
        ready_rate,
        batch_costs: record.batch_costs,
    };
    Some((Digest::from_hex(&record.run)?, run))
}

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

#[cfg(test)]
mod tests {
    use super::*;

    fn run() -> Run {
        let spread = |mean: f64| Spread { mean, squares: mean / 3.0 };
        let [cost, p_aa, on_hand, backorders, ready_rate] = [426.1, 0.1 + 0.2, 1e-300, 7e22, 1.0].map(spread);
        Run {
            base_stock: Some(437.31),
            cost,
            p_aa,
            on_hand,
            backorders,
            ready_rate,
            batch_costs: vec![1.0 / 3.0, -2.5],
        }
    }

    #[test]
    fn a_record_keeps_every_bit_and_any_damage_voids_it() {
        let line = encode(Digest::of(b"a run"), &run()).into_bytes();
        assert_eq!(decode(&line), Some((Digest::of(b"a run"), run())));
        for index in 0..line.len() - 1 {
            let mut flipped = line.clone();
            flipped[index] ^= 1;
            assert_eq!((decode(&flipped), decode(&line[..index])), (None, None), "byte {index}");
        }
    }
}
