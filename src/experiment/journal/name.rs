//! What a journal file's name says of it, so that files can be ordered and skipped without being opened.

use std::fmt;

use crate::experiment::shard::{Shard, SweepShard};

pub const EXTENSION: &str = ".journal";

/// Written as `main` or `shard-I-of-N.SWEEP`, then `.STAMP.PROCESS[.attempt-HASH][.open].journal`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileName {
    pub share: Option<SweepShard>,
    /// Greater than that of any file which the folder had when the process started.
    pub stamp: u64,
    /// Random, because process numbers repeat between machines.
    pub process: u64,
    pub attempt: Option<u64>,
    /// Its process may still add to it, or was killed.
    pub is_open: bool,
}

impl FileName {
    /// Gives nothing for any other name, such as the first release's `main.journal`.
    pub fn parse(text: &str) -> Option<Self> {
        let hex = |text: &str| u64::from_str_radix(text, 16).ok();
        let mut parts = text.strip_suffix(EXTENSION)?.split('.').peekable();
        let share = match parts.next()? {
            "main" => None,
            _ => Some(SweepShard { shard: shard_of(text)?, sweep: hex(parts.next()?)? }),
        };
        let stamp = parts.next()?.parse().ok()?;
        let process = hex(parts.next()?)?;
        let attempt = parts.next_if(|part| *part != "open").and_then(|part| hex(part.strip_prefix("attempt-")?));
        let name = Self { share, stamp, process, attempt, is_open: parts.next().is_some() };
        (name.to_string() == text).then_some(name)
    }
}

/// The shard that wrote a file, in any release.
pub fn shard_of(file_name: &str) -> Option<Shard> {
    file_name.strip_prefix("shard-")?.split('.').next()?.replace("-of-", "/").parse().ok()
}

impl fmt::Display for FileName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.share {
            Some(SweepShard { shard, sweep }) => write!(out, "shard-{}-of-{}.{sweep:016x}", shard.index, shard.count)?,
            None => write!(out, "main")?,
        }
        write!(out, ".{}.{:016x}", self.stamp, self.process)?;
        if let Some(attempt) = self.attempt {
            write!(out, ".attempt-{attempt:016x}")?;
        }
        write!(out, "{}{EXTENSION}", if self.is_open { ".open" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_name_is_read_back_and_no_other() {
        for share in [None, Some(SweepShard { shard: Shard { index: 2, count: 30 }, sweep: u64::MAX })] {
            for (attempt, is_open) in [(None, false), (None, true), (Some(7), false), (Some(7), true)] {
                let name = FileName { share, stamp: 1998, process: 255, attempt, is_open };
                assert_eq!(FileName::parse(&name.to_string()), Some(name));
            }
        }
        for other in ["main.journal", "shard-0-of-3.journal", "main.1.00000000000000ff.copy.journal", ".journal"] {
            assert_eq!(FileName::parse(other), None, "{other}");
        }
    }
}
