//! What the echelon policies share: their target levels, projected stock, and rationing when the warehouse is short.

pub mod contrasts;
pub mod parameters;
pub mod projection;
pub mod rationing;
pub mod tailoring;
pub mod targets;
