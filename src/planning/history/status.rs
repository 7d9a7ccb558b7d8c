//! Columns that say when a shelf was empty or a shop closed.

use super::sample::as_number;
use super::series::Availability;
use crate::diagnostics::{Problem, quoted};
use crate::files::sheet::Row;
use crate::files::{names, number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusColumn {
    InStock,
    OutOfStock,
    Open,
    Closed,
    /// The units in stock.
    OnHand,
    /// Some cells say `Out of stock` or `Closed`, and any other words mean nothing.
    InWords,
}

pub fn as_boolean(cell: &str) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if is_any(&["1", "true", "t", "yes", "y", "x", "wahr", "ja", "vrai", "oui", "verdadero", "si"]) {
        Some(true)
    } else if is_any(&["0", "false", "f", "no", "n", "falsch", "nein", "faux", "non", "falso"]) {
        Some(false)
    } else {
        as_number(cell.trim_end_matches('%')).map(|number| number > 0.0)
    }
}

impl StatusColumn {
    /// From a column's title, or from a cell that says it in words.
    pub fn named(text: &str) -> Option<Self> {
        let key = names::key(text);
        let word = ["is", "was", "had", "has", "store", "shop"]
            .iter()
            .find_map(|start| key.strip_prefix(start))
            .unwrap_or(&key);
        let endings = ["flag", "ind", "indicator", "yn", "pct", "percent"];
        match endings.iter().find_map(|end| word.strip_suffix(end)).unwrap_or(word) {
            "instock" | "available" | "availability" | "onshelf" | "stockstatus" => Some(Self::InStock),
            "outofstock" | "stockout" | "stockouts" | "stockedout" | "oos" | "soldout" | "unavailable"
            | "stockoutdays" | "stockstockoutdays" | "daysoutofstock" => Some(Self::OutOfStock),
            "open" | "opened" | "trading" => Some(Self::Open),
            "closed" => Some(Self::Closed),
            "stock" | "inventory" | "inventorylevel" | "stocklevel" | "stockqty" | "soh" | "closingstock"
            | "endingstock" | "stockend" | "closinginventory" | "endinginventory" => Some(Self::OnHand),
            word if word.contains("onhand") && !word.contains("days") => Some(Self::OnHand),
            _ => None,
        }
    }

    /// A column like `Status`, by what its cells say. An order may be closed too, so that needs a store in the title.
    pub fn in_words<'a>(title: &str, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let key = names::key(title);
        let is_of_store = matches!(key.strip_suffix("status")?, "store" | "shop" | "trading");
        let tells = |said| matches!(said, Self::InStock | Self::OutOfStock) || is_of_store;
        cells.filter_map(Self::named).any(tells).then_some(Self::InWords)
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
        let (status, is_so) = match as_boolean(cell) {
            _ if self == Self::InWords => (Self::named(cell).unwrap_or(self), true),
            Some(truth) => (self, truth),
            None if number::is_missing(cell) || self == Self::OnHand => return Ok(Availability::Sold),
            None => {
                let unclear = || row.problem(format!("{} is neither true nor false", quoted(cell)), fix);
                (Self::named(cell).ok_or_else(unclear)?, true)
            }
        };
        // A shop that sold something was open, and a shelf that is empty by the evening may have met all demand.
        let sold_nothing = units.is_none_or(|units| units == 0.0);
        Ok(match (status, is_so) {
            (Self::InStock, false) | (Self::OutOfStock, true) => Availability::OutOfStock,
            (Self::OnHand, false) if sold_nothing => Availability::OutOfStock,
            (Self::Open, false) | (Self::Closed, true) if sold_nothing => Availability::Closed,
            _ => Availability::Sold,
        })
    }
}
