//! How a file arranges its values, and what they are.

use crate::planning::history::options::WideColumns;
use crate::planning::history::periods::PeriodColumns;

/// What a file's values are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Sales,
    /// True where the product was on the shelf.
    InStock,
}

pub enum Shape {
    /// A value in each row. With no periods the rows are in order, and with no units each row is one unit.
    Long { periods: Option<PeriodColumns>, units: Option<usize> },
    /// A row for each period, and these columns for the stores or the products. With no periods the rows are in order.
    Wide { periods: Option<PeriodColumns>, kind: WideColumns, columns: Vec<usize> },
    /// A row for each series, or for each of its years, and these columns for the periods.
    Across { year: Option<usize>, periods: Vec<usize> },
}
