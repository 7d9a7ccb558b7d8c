//! Results held against other values, cell by cell: our tables against the paper's, or a study against a reference.

mod paper;
mod study;
mod verdict;

pub use self::paper::{PaperComparison, Published};
pub use self::study::StudyComparison;
