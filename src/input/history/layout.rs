//! The flags that say how to read a history.

use crate::input::number::DecimalMark;
use crate::input::period::DateOrder;

/// How to read a history where the file does not make it plain.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the history")]
pub struct Layout {
    /// The column that names the store, in a long history
    #[arg(long, value_name = "NAME")]
    pub store_column: Option<String>,
    /// The column that gives the period, as a number or a date
    #[arg(long, value_name = "NAME")]
    pub period_column: Option<String>,
    /// The column that gives the units demanded, in a long history
    #[arg(long, value_name = "NAME")]
    pub units_column: Option<String>,
    /// A column to pass over: one of a wide history that is not a store, or `year`; may be repeated
    #[arg(long, value_name = "NAME")]
    pub ignore_column: Vec<String>,
    /// Settles numbers like 1,234
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<DecimalMark>,
    /// Settles dates like 03/04/2024
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,
    /// Count a store-period with no value as zero demand, not as unknown
    #[arg(long)]
    pub missing_as_zero: bool,
}
