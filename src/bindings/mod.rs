//! What the Python package calls. It is public only for that, and is no part of the library's API.

mod call;
mod decisions;
mod experiments;
mod fit;
mod frame;
mod model;
mod replays;

pub use self::call::{Call, Document, Refusal};
pub use self::decisions::Today;
pub use self::frame::{Frame, Values};
pub use self::model::{Model, Trial};
pub use crate::diagnostics::{Note, Severity};
pub use crate::environment::{Baseline, Environment, Step};
