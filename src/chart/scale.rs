//! How an axis spaces its values.

use crate::model::Choice;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    #[default]
    Linear,
    Log,
}

impl Choice for Scale {
    const NAMES: &[&str] = &["linear", "log"];
    const ALL: &[Self] = &[Self::Linear, Self::Log];
}

impl Scale {
    pub fn can_show(self, value: f64) -> bool {
        value.is_finite() && (self == Self::Linear || value > 0.0)
    }
}
