//! Histories as tills, web shops and accounting systems export them.

use super::{Fit, date};
use crate::folder::{Folder, Row};

/// Today's orders from empty shelves, after `fit` with these options.
fn orders(history: &str, options: &str, stock: &str) -> Vec<Row> {
    let folder = Folder::with(&[("h.csv", history), ("stock.csv", stock)]);
    folder.succeeds(&format!("fit h.csv --out out {options}"));
    folder.succeeds("replenish out/replenish.toml --stock stock.csv --out today");
    folder.rows("today/orders.csv")
}

fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    rows.fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

#[test]
fn whole_sales_give_whole_orders_however_they_are_added_up() {
    let stock = "product,on_hand\nTea,0\nJam,0\n";
    // Jam is launched on a Wednesday, so the start of its first week is estimated.
    let tea = (0..84).map(|day| format!("T{day},{},Tea,2", date(day)));
    let jam = (44..84).map(|day| format!("J{day},{},Jam,{}", date(day), 1 + day % 2));
    let till = table("receipt,date,product,qty", tea.chain(jam));
    let weeks = table("week,product,qty", (0..16).map(|week| format!("{},Tea,{}", date(7 * week), 10 + week % 3)));
    let flagged = |week: usize| format!("{0},Tea,9,1\n{0},Jam,{1},{2}", date(7 * week), 4 + week % 2, week != 3);
    let two_products = table("week,product,qty,in_stock", (0..16).map(flagged));
    for (history, options, stock) in [
        (&till, "--period week", stock),
        (&weeks, "--period month", "product,on_hand\nTea,0\n"),
        (&two_products, "--sum-products", "store,on_hand\nstore,0\n"),
    ] {
        for row in orders(history, options, stock) {
            assert!(row.number("order") > 0.0 && row.number("order").fract() == 0.0, "{options} {row:?}");
        }
    }
    let by_weight = till.replace("Tea,2", "Tea,2.13");
    assert!(orders(&by_weight, "--period week", stock).iter().any(|row| row.number("order").fract() != 0.0));
    // The estimate itself is not rounded.
    Fit::of(&till, "--period week").has_demands("Jam at store", &[9.8, 11.0, 10.0, 11.0, 10.0, 11.0]);
}
