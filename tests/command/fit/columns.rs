//! Headers in which the likeliest title is the wrong one.

use super::{Fit, date};
use crate::folder::Folder;

/// Twelve rows, each from its number.
fn history(header: &str, row: impl Fn(usize) -> String) -> String {
    (0..12).fold(format!("{header}\n"), |text, index| text + &row(index) + "\n")
}

const SOLD: [f64; 12] = [5.0, 9.0, 2.0, 7.0, 3.0, 8.0, 4.0, 6.0, 1.0, 9.0, 2.0, 5.0];

#[test]
fn a_count_of_something_else_is_not_sales() {
    for titles in [
        "opening_units,sales",
        "pack_qty,sales",
        "qty_baked,sales",
        "quantity,sold",
        "QTY,MOVE",
        "LY units,TY units",
        "SALES,QUANTITYORDERED",
        "salesamount,salesqty",
        "Volume Sold (Liters),Bottles Sold",
    ] {
        let history = history(&format!("store,week,{titles}"), |week| format!("A,{week},40,{}", SOLD[week]));
        Fit::of(history, "").has_demands("A", &SOLD);
    }
    let history = history("store,week,qty_baked,sales", |week| format!("A,{week},40,{}", SOLD[week]));
    Fit::of(history, "").says(&["warning: used the column `sales`, not `qty_baked`"]);
}

#[test]
fn plural_titles_and_years_by_other_names() {
    let plural = history("Stores,Products,Weeks,Sales", |week| format!("A,Tea,{week},{}", SOLD[week]));
    Fit::of(plural, "").says(&["(`Stores`)", "(`Products`)", "(`Weeks`)"]);
    for year in ["YEAR_ID", "Order Year", "fin_year"] {
        let row = |index: usize| format!("A,{},{},{}", 2020 + index / 4, 1 + index % 4, SOLD[index]);
        Fit::of(history(&format!("store,{year},quarter,units"), row), "").has_demands("A", &SOLD);
    }
}

#[test]
fn an_empty_column_gives_way_and_rows_with_no_product_are_warned_of() {
    let row = |day: usize| format!("{},A,,Tea,{}", date(day), SOLD[day]);
    Fit::of(history("date,store,SKU,Item,qty", row), "").says(&["1 product (`Item`)"]);
    Fit::of(history("date,store,SKU,note,qty", row), "").says(&["warning: rows that name no product, as on line 2"]);
}

#[test]
fn a_pivot_table_names_each_block_once() {
    let row = |index: usize| {
        let item = [["Tea", "Rice"][index / 6], ""][usize::from(!index.is_multiple_of(6))];
        format!("{item},{},{}", date(index % 6), SOLD[index])
    };
    Fit::of(history("Item,Date,Qty", row), "")
        .has_demands("Tea at store", &SOLD[..6])
        .has_demands("Rice at store", &SOLD[6..]);
    let header = "Sum of Qty,Column Labels\nRow Labels,A,B";
    Fit::of(history(header, |day| format!("{},{},1", date(day), SOLD[day])), "").has_demands("A", &SOLD);
}

#[test]
fn an_order_or_its_address_is_no_store() {
    let row = |day: usize| format!("#{day},{} {}:30,Town {day},Tea,{}", date(day), 8 + day, SOLD[day]);
    Fit::of(history("Name,Created at,Shipping City,Lineitem sku,Lineitem quantity", row), "").says(&["1 store,"]);
    let row = |day: usize| format!("{day},{},Wales,{}", date(day), SOLD[day]);
    Fit::of(history("InvoiceNo,Date,Country,Quantity", row), "")
        .says(&["warning: `Country`", "--ignore-column Country"]);
}

#[test]
fn copies_of_a_single_unit_are_sales() {
    let lines = [0, 0, 0, 1, 3, 3].map(|day| format!("{},Tea\n", date(day))).concat();
    Fit::of(format!("date,item\n{lines}"), "").has_demands("Tea at store", &[3.0, 1.0, 0.0, 2.0]);
}

#[test]
fn a_column_that_tells_rows_apart_is_judged_by_its_cells() {
    let row = |index: usize| format!("A,{},{},{}", index / 2, index % 2, SOLD[index]);
    Fit::of(history("store,week,id,units", row), "").says(&["warning: the rows", "--product-column id"]);
    Fit::of(history("store,week,month,units", row), "").says(&["warning: the rows", "`month` tells periods apart"]);
}

#[test]
fn what_stands_beside_the_stores_of_a_wide_history() {
    let row = |day: usize| format!("{},{},40,1,4", date(day), SOLD[day]);
    Fit::of(history("date,A units,A revenue,B units,B revenue", row), "").says(&["2 stores (`A units`, `B units`)"]);
    Fit::of(history("date,A,temp,is_weekend,B", row), "").says(&["2 stores (`A`, `B`)"]);
    let row = |day: usize| format!("{},{},{}.37", date(day), SOLD[day], SOLD[day]);
    Fit::of(history("date,A,B", row), "").says(&["warning: `B` looks like money"]);
}

#[test]
fn a_wide_history_with_no_periods_or_no_header_is_warned_of() {
    let row = |index: usize| format!("{},{}", SOLD[index], SOLD[11 - index]);
    Fit::of(history("North,South", row), "").has_demands("North", &SOLD).says(&["warning: there is no period column"]);
    let row = |day: usize| format!("{},{}", date(day + 1), SOLD[day]);
    Fit::of(history("2025-01-06,4", row), "").says(&["warning: the row of `2025-01-06` was taken as the header"]);
}

#[test]
fn a_launch_date_does_not_hide_the_periods_across_the_top() {
    let history = "Store,Launch date,W1,W2,W3,W4,W5,W6\nA,2020-03-15,5,9,2,7,3,8\nB,2021-04-17,1,2,3,4,5,6\n";
    Fit::of(history, "").has_demands("A", &SOLD[..6]);
}

#[test]
fn a_financial_year_runs_on_through_january() {
    let history = "store,Year,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar\n\
        A,2022/23,1,1,1,1,1,1,1,1,1,1,1,1\nA,2023/24,1,1,1,1,1,1,1,1,1,5,9,2\n";
    Fit::of(history, "--last 3").has_demands("A", &SOLD[..3]).says(&["2024-01 to 2024-03"]);
}

#[test]
fn days_with_no_year_across_the_top_are_told_to_have_one() {
    for days in ["06/01,07/01,08/01", "Mon,Tue,Wed"] {
        let folder = Folder::with(&[("h.csv", &format!("store,{days}\nA,1,2,3\nB,4,5,6\n"))]);
        folder.refuses("fit h.csv --out out", &["write each as a full date"]);
    }
}

#[test]
fn an_in_stock_file_that_marks_nothing_is_warned_of() {
    let sales = history("store,week,units", |week| format!("A,{week},{}", SOLD[week]));
    let folder = Folder::with(&[("h.csv", &sales), ("s.csv", "store,week,in_stock\nA,1,\nA,2,\n")]);
    Fit::in_folder(&folder, "--in-stock s.csv").has_demands("A", &SOLD).says(&["warning: no cell says"]);
}

#[test]
fn more_ways_to_write_a_period() {
    for (labels, understood) in [
        (["45292", "45323", "45352"], "1 month (`time`), 2024-01-01 to 2024-03-01"),
        (["45292.375", "45293.5", "45294.75"], "1 day (`time`), 2024-01-01 to 2024-01-03"),
        (["20240101083000", "20240102120000", "20240103174500"], "2024-01-01 to 2024-01-03"),
        (["01JAN2024:00:00:00", "02JAN2024:00:00:00", "03JAN2024:00:00:00"], "2024-01-01 to 2024-01-03"),
        (["Mon Jan 1 08:00:00 2024", "Tue Jan 2 08:00:00 2024", "Wed Jan 3 08:00:00 2024"], "2024-01-01 to 2024-01-03"),
        (["1949.91666667", "1950", "1950.08333333"], "1 month (`time`), 1949-12 to 1950-02"),
        (["März 2024", "avr. 2024", "Mayo 2024"], "1 month (`time`), 2024-03 to 2024-05"),
        (["51", "52", "1"], "3 periods"),
    ] {
        let [first, second, third] = labels;
        Fit::of(format!("store,time,units\nA,{first},5\nA,{second},9\nA,{third},2\n"), "").says(&[understood]);
    }
}
