//! Any results file held against a reference: an earlier results file, or published values that someone typed.

mod comparison;
mod criterion;
mod matching;
mod page;
mod values;

pub use self::comparison::StudyComparison;
