//! A column's numbers, with how finely each was written and how far it may be from the truth.

use crate::experiment::Column;
use crate::experiment::exhibit::{ColumnIndex, ListedRow, Listing};
use crate::model::Rounded;
use crate::table;

/// The half-width of a 95% confidence interval, in standard errors. The intervals of short runs are wider, which only
/// makes a test more cautious.
const STANDARD_ERRORS_IN_HALF_WIDTH: f64 = 1.96;

#[derive(Clone, Copy)]
pub struct ReportedValue {
    pub number: f64,
    /// The places that it was rounded to. They are negative for a number like 1.2e5.
    pub decimals: i32,
    pub standard_error: Option<f64>,
    /// Those simulated for it, over all replications.
    pub periods: Option<f64>,
}

impl ReportedValue {
    /// The most that rounding can have moved it.
    pub fn rounding(self) -> f64 {
        0.5 * libm::pow(10.0, -f64::from(self.decimals))
    }

    pub fn text(self) -> String {
        match usize::try_from(self.decimals) {
            Ok(decimals @ ..=12) => table::fixed(self.number, decimals),
            _ => Rounded(self.number).to_string(),
        }
    }
}

pub struct ReportedColumn {
    pub column: Column,
    index: ColumnIndex,
    interval: Option<ColumnIndex>,
    standard_error: Option<ColumnIndex>,
    periods: Option<ColumnIndex>,
    replications: Option<ColumnIndex>,
    max_decimals: i32,
    max_digits: i32,
}

/// The digits before the decimal point: 3 for 100, 0 for 0.1, and 1 for zero.
fn magnitude(number: f64) -> i32 {
    if number == 0.0 { 1 } else { libm::log10(number.abs()).floor() as i32 + 1 }
}

impl ReportedColumn {
    pub fn new(listing: &Listing, column: Column) -> Option<Self> {
        let name = column.name();
        let index = listing.index_of(&name)?;
        let written = || listing.rows.iter().filter_map(|row| row.digits(index));
        let (max_decimals, max_digits) = match listing.is_results_file() {
            true => (i32::MAX, table::SIGNIFICANT_DIGITS as i32),
            false => (
                written().map(|(number, digits)| digits - magnitude(number)).max().unwrap_or(0),
                written().map(|(_, digits)| digits).max().unwrap_or(0),
            ),
        };
        Some(Self {
            column,
            index,
            interval: listing.index_of(&format!("{name}_ci")),
            standard_error: listing.index_of(&format!("{name}_se")),
            periods: listing.index_of("periods"),
            replications: listing.index_of("replications"),
            max_decimals,
            max_digits,
        })
    }

    pub fn of(&self, row: &ListedRow) -> Option<ReportedValue> {
        let (number, _) = row.digits(self.index)?;
        let get = |index| row.cell(index).number();
        // A spreadsheet drops trailing zeros, so a number is as fine as its column's others.
        let decimals = self.max_decimals.min(self.max_digits - magnitude(number));
        let from_interval = get(self.interval).map(|half_width| half_width / STANDARD_ERRORS_IN_HALF_WIDTH);
        let standard_error = from_interval.or(get(self.standard_error)).map(f64::abs);
        let replications = get(self.replications).unwrap_or(1.0);
        let periods = get(self.periods).map(|periods| periods * replications).filter(|&total| total >= 1.0);
        Some(ReportedValue { number, decimals, standard_error, periods })
    }
}
