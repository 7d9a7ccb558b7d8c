//! The flags that say how to read a history.

use crate::input::number::DecimalMark;
use crate::input::period::DateOrder;

/// How to read a history where the file does not make it plain.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The column that names the store, in a long history
    pub store_column: Option<String>,
    /// The column that gives the period, as a number or a date
    pub period_column: Option<String>,
    /// The column that gives the units demanded, in a long history
    pub units_column: Option<String>,
    /// A column to pass over: one of a wide history that is not a store, or `year`; may be repeated
    pub ignore_column: Vec<String>,
    /// Settles numbers like 1,234
    pub decimal_mark: Option<DecimalMark>,
    /// Settles dates like 03/04/2024
    pub date_order: Option<DateOrder>,
    /// Count a store-period with no value as zero demand, not as unknown
    pub missing_as_zero: bool,
}
