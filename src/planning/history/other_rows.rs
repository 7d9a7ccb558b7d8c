//! The rows of a report that hold no sales: its totals and its headings.

use super::interner::Interner;
use super::layout::{HistoryLayout, Shape};
use crate::files::sheet::Row;
use crate::files::{names, number};
use crate::planning::calendar::ParsedLabel;

/// The label that marks a row as a total, given the `products` above it. Where a key is empty, the label may stand in
/// any other column.
pub fn total_label<'a>(row: &Row<'a>, layout: &HistoryLayout, products: &Interner) -> Option<&'a str> {
    let text = |column: usize| row.text(column).unwrap_or_default();
    let year = if let Shape::Across { year, .. } = layout.shape { year } else { None };
    let periods = || layout.periods().into_iter().flat_map(|periods| periods.columns());
    let keys = || periods().chain(layout.store).chain(year);
    let others = || layout.unused.iter().copied().chain(layout.product);
    let is_product_total = |name: &&str| names::is_product_total(name, |above| products.find(above).is_some());
    let mut total = keys().map(text).find(|name| names::is_summary(name));
    total = total.or_else(|| layout.product.map(text).filter(is_product_total));
    if total.is_none() && keys().chain(layout.product).any(|column| text(column).is_empty()) {
        total = others().map(text).find(|name| names::is_summary(name));
    }
    // "Total Wine" may be a store, but not in a row with no period.
    let has_no_period = periods().map(text).any(|label| label.is_empty() || names::closes_group(label));
    if total.is_none() && has_no_period {
        total = keys().chain(others()).map(text).find(|name| names::closes_group(name));
    }
    total
}

/// The column and the text of a row that has nothing else, where periods run down the rows.
pub fn heading<'a>(row: &Row<'a>, layout: &HistoryLayout, width: usize) -> Option<(usize, &'a str)> {
    let period = layout.periods()?.column;
    let cells = (0..width).map(|column| (column, row.text(column).unwrap_or_default()));
    let mut filled = cells.filter(|(_, cell)| !cell.is_empty());
    let (Some((column, text)), None) = (filled.next(), filled.next()) else { return None };
    // A period with no sales beside it, or sales with no period, are rows of the history.
    let is_period = column == period && (number::is_missing(text) || ParsedLabel::in_any_order(text).is_some());
    (!is_period && !layout.value_columns().contains(&column)).then_some((column, text))
}
