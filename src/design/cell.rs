//! What a factor or a result holds for one system.

use std::cmp::Ordering;
use std::fmt;

use super::Level;
use crate::model::Rounded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    /// A value that does not apply.
    Empty,
    Number(f64),
    /// A whole number that may have more bits than an `f64`.
    Count(u64),
    Text(&'a str),
}

impl<'a> Cell<'a> {
    pub fn of(level: &'a Level) -> Self {
        match level {
            Level::Number(number) => Self::Number(*number),
            Level::Named(name) => Self::Text(name),
            Level::Text(text) | Level::File(text, _) => Self::Text(text),
        }
    }

    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Count(count) => Some(count as f64),
            Self::Empty | Self::Text(_) => None,
        }
    }

    /// Numbers by size, text by its letters, and empty cells last.
    pub fn order(self, other: Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.number(), other.number()) {
            return a.total_cmp(&b);
        }
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            _ => (self == Self::Empty).cmp(&(other == Self::Empty)),
        }
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Number(number) => Rounded(*number).fmt(out),
            Self::Count(count) => write!(out, "{count}"),
            Self::Text(text) => out.write_str(text),
        }
    }
}
