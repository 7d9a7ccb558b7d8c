//! Recognising the columns of a planner's files by their titles.
//!
//! [`words`] is the one table of the words that we know. A [`Title`] is looked up in it, and gives a [`Match`] for
//! each role that it suggests. Matches are ordered, so the likeliest column for a role has the least.

mod kind;
mod stock_titles;
mod title;
pub mod words;

pub use self::kind::{Match, Preference};
pub use self::title::Title;
