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

#[test]
fn a_time_without_colons_is_a_time_of_day() {
    for (separator, time) in
        [("", "T083000"), ("", "T0830Z"), ("", " 083000"), ("", "_0830"), ("-", "T083000.250+01:00"), ("", "T08:30:00")]
    {
        let row = |day: usize| format!("{}{time},A,{}", date(day).replace('-', separator), 10 + day % 3);
        let fit = Fit::of(table("date,store,units", (0..30).map(row)), "");
        fit.has_demands("A", &[10.0, 11.0, 12.0].repeat(10)).says(&["30 periods of 1 day", "2025-01-06 to 2025-02-04"]);
    }
    let unknown = Folder::with(&[("h.csv", "date,store,units\n20250106T8,A,1\n20250107T8,A,2\n")]);
    unknown.refuses("fit h.csv --out out", &["line 2", "`20250106T8`"]);
}

#[test]
fn local_midnights_in_utc_keep_their_days() {
    // London's clocks went forward on 30 March 2025, which is day 83.
    let stamp = |day: usize, zone: &str| match day {
        ..=83 => format!("{}T00:00:00{zone}", date(day)),
        _ => format!("{}T23:00:00{zone}", date(day - 1)),
    };
    for (step, zone, calendar) in [
        (7, "Z", "16 periods of 7 days (`date`), 2025-01-06 to 2025-04-21"),
        (7, ".000+00:00", "16 periods of 7 days (`date`), 2025-01-06 to 2025-04-21"),
        (1, "", "112 periods of 1 day (`date`), 2025-01-06 to 2025-04-27"),
    ] {
        let days = || (0..112).step_by(step);
        let history = table("date,store,units", days().map(|day| format!("{},A,{day}", stamp(day, zone))));
        let demands: Vec<f64> = days().map(|day| day as f64).collect();
        Fit::of(history, "").has_demands("A", &demands).says(&[calendar, "23:00 was taken to begin the next day"]);
    }
    // Among other times, 23:00 is late on its own day.
    let till = "date,units\n2025-01-06T00:00Z,1\n2025-01-06T23:00Z,2\n2025-01-07T09:15Z,5\n";
    Fit::of(till, "").has_demands("units", &[3.0, 5.0]).says(&["time zone"]);
}
