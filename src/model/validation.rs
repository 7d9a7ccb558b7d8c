//! Refusing a value that a parameter may not take.

use super::parameter::Allowed;
use super::{Error, ErrorKind, Parameter, Rounded, grouped};

impl Parameter {
    /// Passes `value` through if this parameter may take it.
    pub fn check(self, value: f64) -> Result<f64, Error> {
        self.check_as(self.name(), value)
    }

    /// As [`check`](Self::check), for a value that may be absent.
    pub fn check_optional(self, value: Option<f64>) -> Result<Option<f64>, Error> {
        value.map(|value| self.check(value)).transpose()
    }

    /// As [`check`](Self::check), for a value that the user knows by another name.
    pub fn check_as(self, name: &str, value: f64) -> Result<f64, Error> {
        let within = |low: f64, high: f64| (low..=high).contains(&value);
        let (kind, fix) = match self.definition().1 {
            Allowed::Whole(low, high) if !(within(low as f64, high as f64) && value.fract() == 0.0) => {
                let kind = if value > high as f64 { ErrorKind::TooLarge } else { ErrorKind::Invalid };
                (kind, format!("use a whole number from {low} to the limit of {}", grouped(high)))
            }
            Allowed::Between(low, high) if !within(low, high) => {
                (ErrorKind::Invalid, format!("use a number from {} to {}", Rounded(low), Rounded(high)))
            }
            Allowed::ZeroOrBetween(low, high) if !(value == 0.0 || within(low, high)) => {
                (ErrorKind::Invalid, format!("use 0, or a positive number from {} to {}", Rounded(low), Rounded(high)))
            }
            // Adding zero turns −0 into 0, so that equal systems have equal bits.
            _ => return Ok(value + 0.0),
        };
        let sign = if value < 0.0 { "the negative value " } else { "" };
        Err(Error::new(kind, self, format!("{name} cannot be {sign}{}", Rounded(value)), fix))
    }

    /// Refuses a job whose `size`, the product that `what` describes, is past `limit`.
    pub fn check_size(self, what: &str, size: u64, limit: u64) -> Result<(), Error> {
        if size <= limit {
            return Ok(());
        }
        let cause = format!("{what} is {}, past the limit of {}", grouped(size), grouped(limit));
        Err(Error::new(ErrorKind::TooLarge, self, cause, "reduce one of them"))
    }
}
