//! Any results file held against a reference: an earlier results file, or published values that someone typed.

mod comparison;
mod matching;
mod page;
mod rule;
mod values;

pub use self::comparison::StudyComparison;
