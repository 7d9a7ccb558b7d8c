//! What a column of a history can be for.

use crate::planning::history::options::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Store,
    Product,
    Period,
    Units,
    /// A year, a status, a value of a wide row, or ignored.
    Other,
}

impl Role {
    pub const NAMED: [Self; 4] = [Self::Store, Self::Product, Self::Period, Self::Units];

    /// The setting by which the user gives a column this role.
    pub fn key(self) -> &'static str {
        match self {
            Self::Store => "store_column",
            Self::Product => "product_column",
            Self::Period => "period_column",
            Self::Units => "units_column",
            Self::Other => "ignore_column",
        }
    }

    /// The title that the user gave for it, if any.
    pub fn choice(self, options: &Options) -> Option<&str> {
        match self {
            Self::Store => options.store_column.as_deref(),
            Self::Product => options.product_column.as_deref(),
            Self::Period => options.period_column.as_deref(),
            Self::Units => options.units_column.as_deref(),
            Self::Other => None,
        }
    }
}
