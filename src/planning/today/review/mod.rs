//! The lines that a careful planner would question, as `docs/reference/replenishment.md` lists them.

mod checks;
mod past;
mod reason;
mod stock;

pub use self::checks::reasons;
pub use self::reason::Reason;
pub use self::stock::SURPLUS_UNITS;
