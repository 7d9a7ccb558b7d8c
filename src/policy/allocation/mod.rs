//! Splitting a delivery among the retailers.

mod fair;
pub mod hoarding;
pub(super) mod path;
pub mod shipping;
mod split;
pub(super) mod tabulation;
pub mod whole_units;

pub use self::fair::fair_shares;
pub(super) use self::split::cheapest_split;
pub use self::split::{allocate, allocate_whole_units};
