//! Whether one of our values agrees with a printed one.

pub const MAX_DEVIATIONS: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Agrees,
    Differs,
    /// The printed value is a listed erratum, and ours agrees with its correction.
    Erratum,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Erratum => "erratum",
        }
    }
}

/// The variance that rounding to this many decimals adds.
pub fn rounding_variance(decimals: usize) -> f64 {
    libm::pow(100.0, -(decimals as f64)) / 12.0
}
