//! Columns that say when a shelf was empty or a shop closed.

use super::cell::as_boolean;
use super::series::Availability;
use crate::diagnostics::{Problem, quoted};
use crate::files::sheet::Row;
use crate::files::{names, number};
use crate::planning::columns::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusColumn {
    InStock,
    OutOfStock,
    /// The days of the period on which the shelf was empty.
    DaysOutOfStock,
    Open,
    Closed,
    /// The units in stock.
    OnHand,
    /// Some cells say `Out of stock` or `Closed`, and any other words mean nothing.
    InWords,
}

impl StatusColumn {
    /// From a column's title, or from a cell that says it in words.
    pub fn named(text: &str) -> Option<Self> {
        let key = names::key(text);
        let stem = words::STATUS_PREFIXES.iter().find_map(|prefix| key.strip_prefix(prefix)).unwrap_or(&key);
        let stem = words::STATUS_SUFFIXES.iter().find_map(|suffix| stem.strip_suffix(suffix)).unwrap_or(stem);
        if stem.contains("onhand") && !stem.contains("days") {
            return Some(Self::OnHand);
        }
        let meanings = [
            (words::IN_STOCK_TITLES, Self::InStock),
            (words::OUT_OF_STOCK_TITLES, Self::OutOfStock),
            (words::DAYS_OUT_TITLES, Self::DaysOutOfStock),
            (words::OPEN_TITLES, Self::Open),
            (words::CLOSED_TITLES, Self::Closed),
            (words::ON_HAND_TITLES, Self::OnHand),
        ];
        meanings.into_iter().find(|(titles, _)| titles.contains(stem)).map(|(_, status)| status)
    }

    /// A column like `Status`, by what its cells say. An order may be closed too, so that needs a store in the title.
    pub fn in_words<'a>(title: &str, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let key = names::key(title);
        let is_of_store = words::STORE_STATUS_WORDS.contains(key.strip_suffix("status")?);
        let is_relevant = |status| matches!(status, Self::InStock | Self::OutOfStock) || is_of_store;
        cells.filter_map(Self::named).any(is_relevant).then_some(Self::InWords)
    }

    /// True unless it only says whether the shop was open.
    pub fn is_of_shelf(self) -> bool {
        !matches!(self, Self::Open | Self::Closed)
    }

    /// What a word in place of a number of units says, like `closed` or `OOS`.
    pub fn in_place_of_units(cell: &str) -> Option<Availability> {
        match Self::named(cell)? {
            Self::OutOfStock => Some(Availability::OutOfStock),
            Self::Closed => Some(Availability::Closed),
            _ => None,
        }
    }

    /// What the cell in `column` says of a period in which these `units` were sold.
    pub fn read(self, row: &Row, column: usize, units: Option<f64>, fix: &str) -> Result<Availability, Problem> {
        let cell = row.text(column).unwrap_or_default();
        let (status, is_true) = match as_boolean(cell) {
            _ if self == Self::InWords => (Self::named(cell).unwrap_or(self), true),
            Some(truth) => (self, truth),
            None if number::is_missing(cell) || self == Self::OnHand => return Ok(Availability::Sold),
            None => {
                let unclear = || row.problem(format!("{} is neither true nor false", quoted(cell)), fix);
                (Self::named(cell).ok_or_else(unclear)?, true)
            }
        };
        // A shop that sold something was open.
        let sold_nothing = units.is_none_or(|units| units == 0.0);
        Ok(match (status, is_true) {
            (Self::InStock, false) | (Self::OutOfStock | Self::DaysOutOfStock, true) => Availability::OutOfStock,
            (Self::OnHand, false) if sold_nothing => Availability::OutOfStock,
            (Self::OnHand, false) => Availability::EndedEmpty,
            (Self::Open, false) | (Self::Closed, true) if sold_nothing => Availability::Closed,
            _ => Availability::Sold,
        })
    }
}
