//! Today's decisions.
//!
//! [`replenish`] gives every product's order and shipments from a sales history, and flags some for [review]. For one
//! system whose demand an experiment file describes, a [`Situation`] gives the [order] and the [split] of a
//! delivery.

pub mod cautions;
mod line;
mod order;
mod outlook;
mod product;
mod projection;
mod replenish;
mod review;
mod situation;
mod split;
mod surplus;
mod timetable;

pub use self::line::Line;
pub use self::order::{Advice, Searched};
pub use self::outlook::Outlook;
pub use self::replenish::{Replenishment, replenish};
pub use self::review::Reason;
pub use self::situation::Situation;
pub use self::split::Splitting;
pub use self::timetable::Timetable;
