//! Whether one of our values agrees with the reference's.

use std::fmt;

use super::values::ReportedValue;
use crate::compare::verdict::{Verdict, is_within_noise, rounding_variance};
use crate::diagnostics::{Problem, quoted};
use crate::experiment::exhibit::{ListedRow, Listing};
use crate::files::names;
use crate::model::Rounded;

/// The columns in which a row of the reference states its criterion.
pub const CHECK: &str = "check";
pub const TOLERANCE: &str = "tolerance_pct";

#[derive(Clone, Copy, PartialEq)]
pub struct Criterion {
    side: Side,
    /// If given, it takes the place of the allowance for sampling error.
    tolerance_pct: Option<f64>,
}

/// Where ours must lie.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Equal,
    AtMost,
    AtLeast,
}

#[derive(Clone, Copy)]
pub struct Judgement {
    pub verdict: Verdict,
    /// Ours less theirs: in standard deviations if either has a standard error, and as a percentage of theirs.
    pub z: Option<f64>,
    pub difference_pct: Option<f64>,
}

impl Judgement {
    pub const MISSING: Self = Self { verdict: Verdict::Differs, z: None, difference_pct: None };
}

impl Criterion {
    pub fn read(listing: &Listing, row: &ListedRow) -> Result<Self, Problem> {
        let refuse = |cause: String, fix: &str| Err(Problem::new(cause, fix).at(&listing.path, row.line));
        let check = row.cell(listing.index_of(CHECK)).to_string();
        let side = match (check.as_str(), names::key(&check).as_str()) {
            ("" | "=", _) | (_, "equal") => Side::Equal,
            ("<=" | "≤", _) | (_, "atmost") => Side::AtMost,
            (">=" | "≥", _) | (_, "atleast") => Side::AtLeast,
            _ => return refuse(format!("unknown {CHECK} {}", quoted(&check)), "use equal, at most or at least"),
        };
        match row.cell(listing.index_of(TOLERANCE)).number() {
            Some(negative) if negative < 0.0 => refuse(format!("{TOLERANCE} cannot be {negative}"), "use 0 or more"),
            tolerance_pct => Ok(Self { side, tolerance_pct }),
        }
    }

    pub fn apply(self, ours: ReportedValue, theirs: ReportedValue) -> Judgement {
        let difference = ours.number - theirs.number;
        let deviation = standard_deviation(ours, theirs);
        let excess = match self.side {
            Side::Equal => difference.abs(),
            Side::AtMost => difference,
            Side::AtLeast => -difference,
        };
        // The last term covers the error of binary arithmetic on decimal numbers.
        let rounding = ours.rounding() + theirs.rounding() + 1e-14 * theirs.number.abs();
        let agrees = match (self.tolerance_pct, deviation) {
            (Some(percent), _) => excess <= percent / 100.0 * theirs.number.abs() + rounding,
            (None, Some(deviation)) => is_within_noise(excess, deviation),
            (None, None) => excess <= rounding,
        };
        Judgement {
            verdict: Verdict::of(agrees),
            z: deviation.map(|deviation| difference / deviation).filter(|z| z.is_finite()),
            difference_pct: Some(100.0 * difference / theirs.number.abs()).filter(|percent| percent.is_finite()),
        }
    }
}

/// Of the difference between the two, if either was simulated. Rounding counts as uniform noise.
fn standard_deviation(ours: ReportedValue, theirs: ReportedValue) -> Option<f64> {
    // A run that states only its length is taken to have the standard error that the other would at that length.
    let error = |run: ReportedValue, other: ReportedValue| {
        if run.standard_error.is_some() {
            return run.standard_error;
        }
        let length_ratio = other.periods? / run.periods?;
        Some(other.standard_error? * length_ratio.sqrt())
    };
    let errors = [error(ours, theirs), error(theirs, ours)];
    let of_runs = errors.into_iter().flatten().map(|error| error * error).reduce(|a, b| a + b)?;
    let of_rounding = rounding_variance(ours.decimals.into()) + rounding_variance(theirs.decimals.into());
    Some((of_runs + of_rounding).sqrt())
}

impl fmt::Display for Criterion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.side, self.tolerance_pct.map(Rounded)) {
            (Side::Equal, None) => write!(out, "equal"),
            (Side::AtMost, None) => write!(out, "at most"),
            (Side::AtLeast, None) => write!(out, "at least"),
            (Side::Equal, Some(percent)) => write!(out, "within {percent}%"),
            (Side::AtMost, Some(percent)) => write!(out, "at most {percent}% above"),
            (Side::AtLeast, Some(percent)) => write!(out, "at most {percent}% below"),
        }
    }
}
