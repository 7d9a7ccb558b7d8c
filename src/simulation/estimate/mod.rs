//! From runs to means and confidence intervals.

pub mod interval;
pub mod summary;
