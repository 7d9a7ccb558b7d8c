//! Two products at two stores, whose sales are steady enough to plan by hand.

use crate::folder::{Folder, Output, Row};

/// Each product and store, with its usual sales in a period.
pub const LINES: [(&str, &str, f64); 4] =
    [("Jam", "North", 50.0), ("Jam", "South", 100.0), ("Tea", "North", 100.0), ("Tea", "South", 200.0)];
/// The history has the periods from 1 to this.
pub const LAST: usize = 52;
pub const REPLENISH: &str = "replenish e.toml --stock stock.csv --out out";

/// A history with these `columns` after the keys, whose `cells` come from the period and the usual sales.
pub fn history(columns: &str, cells: impl Fn(usize, f64) -> String) -> String {
    let mut csv = format!("period,product,store,{columns}\n");
    for period in 1..=LAST {
        csv.extend(
            LINES.map(|(product, store, usual)| format!("{period},{product},{store},{}\n", cells(period, usual))),
        );
    }
    csv
}

/// With steady sales, no stock and no lead times. `tables` go before the factors, and `factors` after the usual ones.
pub fn shop(tables: &str, factors: &str) -> Folder {
    let usual = "order_lead_time = 0\nfirst_lead_time = 0\ncycle_length = 1\nshortage_ratio = 9\npolicy = \"hybrid\"";
    Folder::with(&[
        ("e.toml", &format!("[history]\nfile = \"sales.csv\"\n{tables}\n[factors]\n{usual}\n{factors}\n")),
        ("sales.csv", &history("units", |_, usual| usual.to_string())),
        ("stock.csv", "product,store,on_hand\n"),
    ])
}

/// Puts this retailers file in place of the stores' common lead time.
pub fn with_stores(folder: &Folder, stores: &str) {
    folder.edit("e.toml", "first_lead_time = 0", "retailers_file = \"stores.csv\"");
    folder.write("stores.csv", stores);
}

pub fn replenish(folder: &Folder) -> Output {
    folder.succeeds(REPLENISH)
}

/// A column of the latest orders, by the products' names.
pub fn orders(folder: &Folder, column: &str) -> Vec<f64> {
    folder.rows("out/orders.csv").iter().map(|row| row.number(column)).collect()
}

/// A column of the latest shipments, by product and then by store.
pub fn shipments(folder: &Folder, column: &str) -> Vec<f64> {
    folder.rows("out/shipments.csv").iter().map(|row| row.number(column)).collect()
}

/// The rows by period of a backtest with these `flags`.
pub fn backtest(folder: &Folder, flags: &str) -> Vec<Row> {
    folder.succeeds(&format!("backtest e.toml {flags}"));
    folder.rows("results/e_periods.csv")
}

#[track_caller]
pub fn assert_within(share: f64, found: &[f64], expected: &[f64]) {
    let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() <= share * expected;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_near), "{found:?} is not {expected:?}");
}
