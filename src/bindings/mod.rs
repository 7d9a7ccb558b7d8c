//! What the Python package calls. It is public only for that, and is no part of the library's API.

mod call;
mod decisions;
mod experiments;
mod fit;
mod frame;
mod model;
mod replays;

pub use self::call::{Call, Document, Refusal};
pub use self::decisions::SituationInput;
pub use self::frame::{ColumnValues, Frame};
pub use self::model::{Model, Trial};
pub use self::replays::TodayInput;
pub use crate::diagnostics::{Note, Severity};
pub use crate::environment::{Baseline, Environment, Step};
