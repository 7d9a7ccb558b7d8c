//! The paper's own methods, kept so that they can be held against the exact ones.
//!
//! For decisions use [`plan`](crate::plan) and [`allocate`](crate::allocate).

mod allocation;
mod methods;
mod search;
mod subsets;

pub use methods::Methods;
pub use subsets::{MOST_RETAILERS_FOR_SUBSETS, SubsetSum};
