//! How an axis spaces its values.

use crate::model::Choice;

/// A larger value is left out like an infinite one, because the arithmetic of its axis could overflow.
const MAX_SIZE: f64 = 1e299;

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
        value.abs() < MAX_SIZE && (self == Self::Linear || value > 0.0)
    }
}
