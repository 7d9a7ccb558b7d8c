//! The first line: what a history was understood to be.

use super::cleaned::History;
use super::layout::{HistoryLayout, Shape, title};
use super::options::WideColumns;
use crate::diagnostics::{counted, listed};
use crate::files::sheet::Sheet;

pub fn understood(history: &History, sheet: &Sheet, layout: &HistoryLayout) -> String {
    let titled =
        |column: Option<usize>| column.map(|column| format!(" ({})", title(sheet, column))).unwrap_or_default();
    let titles = |columns: &[usize]| format!(" ({})", listed(columns.iter().map(|&column| &sheet.header()[column])));
    let period_titles =
        layout.periods().map(|periods| titles(&periods.columns().collect::<Vec<_>>())).unwrap_or_default();
    let (shape, store_titles) = match &layout.shape {
        Shape::Long { units: Some(units), .. } => {
            (format!("a long history of {}", title(sheet, *units)), titled(layout.store))
        }
        Shape::Long { units: None, .. } => ("a list of single units".into(), titled(layout.store)),
        Shape::Wide { kind: WideColumns::Stores, columns, .. } => ("a wide history".into(), titles(columns)),
        Shape::Wide { kind: WideColumns::Products, .. } => ("a wide history".into(), titled(layout.store)),
        Shape::Across { .. } => ("a history with its periods across the top".into(), titled(layout.store)),
    };
    let product_titles = match layout.wide() {
        Some(WideColumns::Products) => titles(&layout.value_columns()),
        _ => titled(layout.product),
    };
    let stores = counted(history.stores(), "store");
    let products = match history.series[0].product {
        Some(_) => format!("{}{product_titles}, ", counted(history.by_product().count(), "product")),
        None => String::new(),
    };
    let calendar = &history.calendar;
    let periods = counted(calendar.periods(), "period");
    let step = calendar.step();
    let (first, last) = (calendar.label(0), calendar.label(calendar.periods() - 1));
    format!("read as {shape}: {stores}{store_titles}, {products}{periods} of {step}{period_titles}, {first} to {last}")
}
