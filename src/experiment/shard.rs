//! A share of a sweep, for one machine of several.

use std::fmt;
use std::str::FromStr;

/// One of `count` equal shares of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FIX: &str = "write I/N with I from 0 to N − 1, such as 0/4";
        let (index, count) = text.split_once('/').ok_or(FIX)?;
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) if index < count => Ok(Self { index, count }),
            _ => Err(FIX),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// A shard of one particular list of runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SweepShard {
    pub shard: Shard,
    /// A hash of all the sweep's runs, in the order in which they are shared out.
    pub sweep: u64,
}

impl SweepShard {
    /// Whether the two are different parts of one division of one sweep, and so have no run in common.
    pub fn is_disjoint_from(self, other: Self) -> bool {
        self.sweep == other.sweep && self.shard.count == other.shard.count && self.shard.index != other.shard.index
    }
}
