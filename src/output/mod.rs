//! Files that we write: users' text kept as text, and nothing replaced until all of it is safe on disk.

pub mod escape;
mod paths;
mod staging;

pub use paths::{PathSet, relative};
pub use staging::{File, check_destinations, write_all, write_new};
