//! Reading users' files, however they were saved, and writing ours.
//!
//! A table comes in through [`source`], which unpacks it, and then [`sheet`]. TOML comes in through [`document`].
//! Both are decoded by [`text`]. In what we write, [`escape`] keeps users' text as text, and [`write_all`] replaces
//! a set of files together or not at all.

pub mod cell_errors;
pub mod document;
pub mod escape;
pub mod fields;
mod lock;
pub mod memory;
pub mod names;
pub mod number;
mod paths;
pub mod sheet;
pub mod source;
mod staging;
pub mod text;

pub use self::lock::Lock;
pub use self::paths::{PathSet, relative};
pub use self::staging::{File, check_destinations, write_all, write_new};
