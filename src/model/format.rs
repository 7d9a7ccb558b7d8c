//! Numbers as messages and files show them.

use std::fmt;

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// Displays a number with no needless zeros, and with an exponent if it is very large or small.
/// The precision is in significant digits, and is twelve unless given.
pub struct Rounded(pub f64);

impl fmt::Display for Rounded {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let digits = format!("{:.*e}", out.precision().unwrap_or(12).saturating_sub(1), self.0);
        let value = digits.parse().unwrap_or(self.0) + 0.0;
        if value == 0.0 || (1e-5..1e12).contains(&value.abs()) {
            write!(out, "{value}")
        } else {
            write!(out, "{value:e}")
        }
    }
}
