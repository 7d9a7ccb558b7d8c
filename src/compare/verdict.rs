//! What the paper's comparison and a study's share: the verdicts, the test against sampling error, and its wording.

use crate::table;

/// A simulated value differs if it is more than this many standard deviations from the other.
pub const MAX_DEVIATIONS: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Agrees,
    Differs,
    /// The printed value is a listed erratum, and ours agrees with its correction.
    Erratum,
}

impl Verdict {
    pub fn of(agrees: bool) -> Self {
        if agrees { Self::Agrees } else { Self::Differs }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Differs => "differs",
            Self::Erratum => "erratum",
        }
    }
}

/// Whether chance explains a `difference` that has this standard deviation. A negative one always passes, so a
/// two-sided test gives the absolute value.
pub fn is_within_noise(difference: f64, standard_deviation: f64) -> bool {
    difference <= MAX_DEVIATIONS * standard_deviation
}

/// The variance that rounding to this many decimals adds, if its error is uniform.
pub fn rounding_variance(decimals: f64) -> f64 {
    libm::pow(100.0, -decimals) / 12.0
}

/// A table's cell, which is empty if there is no number.
pub fn rounded(number: Option<f64>, decimals: usize) -> String {
    number.map(|number| table::fixed(number, decimals)).unwrap_or_default()
}

/// A z-score as it stands in the line about a cell that differs.
pub fn z_in_words(z: f64) -> String {
    format!("z = {}", table::fixed(z, 1))
}
