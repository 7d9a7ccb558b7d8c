//! Histories as tills, web shops and accounting systems export them.

use super::{Fit, date};
use crate::folder::{Folder, Row, assert_mentions};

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
            assert!(row.number("quantity") > 0.0 && row.number("quantity").fract() == 0.0, "{options} {row:?}");
        }
    }
    let by_weight = till.replace("Tea,2", "Tea,2.13");
    assert!(orders(&by_weight, "--period week", stock).iter().any(|row| row.number("quantity").fract() != 0.0));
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

#[test]
fn the_columns_of_a_wide_history_may_be_products() {
    let history = table("week,Tea,Jam", (0..24).map(|week| format!("{week},{},{}", 29 + week % 3, 9 + week % 3)));
    Fit::of(&history, "").says(&["2 stores", "if they are products, use --wide products"]);
    let fit = Fit::of(&history, "--wide products");
    fit.has_demands("Jam at store", &[9.0, 10.0, 11.0].repeat(8)).says(&["1 store, 2 products (`Tea`, `Jam`)"]);
    let orders = orders(&history, "--wide products", "product,on_hand\nTea,500\nJam,0\n");
    let ordered = |product| orders.iter().find(|row| row.text("product") == product).unwrap().number("quantity");
    assert!(ordered("Tea") == 0.0 && ordered("Jam") >= 10.0, "{orders:?}");

    // Beside a column of stores, with codes for titles, and with an in-stock file in either shape.
    let by_store = "week,store,1001,1002,Total\n1,A,1,10,11\n1,B,5,50,55\n2,A,3,30,33\n2,B,0,70,70\n3,B,9,60,69\n";
    let folder = Folder::with(&[("h.csv", by_store)]);
    for in_stock in ["week,store,1001,1002\n2,B,0,1\n2,A,1,1\n", "week,store,sku,in_stock\n2,B,1001,0\n2,A,1001,1\n"] {
        folder.write("s.csv", in_stock);
        let fit = Fit::in_folder(&folder, "--wide products --in-stock s.csv");
        fit.has_demands("1002 at A", &[10.0, 30.0]).has_demands("1001 at B", &[5.0, 9.0]);
    }
    Fit::of(by_store, "--wide products --product 1002").has_demands("B", &[50.0, 70.0, 60.0]);
    Fit::of(by_store, "--wide products --sum-products").has_demands("A", &[11.0, 33.0]);
    folder.refuses("fit h.csv --out out --wide products --product 7", &["no column for the product `7`", "1001, 1002"]);
    folder.refuses("fit h.csv --out out --wide products --units-column 1001", &["cannot be given with --wide"]);
    folder.write("h.csv", by_store.replace("1001,1002", "Tea,Jam"));
    folder.refuses("fit h.csv --out out", &["--wide products"]);
    folder.write("h.csv", "week,item,units\n1,Tea,1\n1,Jam,2\n2,Tea,3\n2,Jam,4\n3,Tea,5\n");
    folder.refuses("fit h.csv --out out --wide products", &["do without --wide products"]);
}

#[test]
fn sales_that_are_written_as_negatives() {
    let history =
        |sign: &str| table("week,product,units", (0..24).map(|week| format!("{week},Tea,{sign}{}", week % 5)));
    let stock = "product,on_hand\nTea,1\n";
    assert_eq!(orders(&history("-"), "--negate", stock), orders(&history(""), "", stock));
    Folder::with(&[("h.csv", &history(""))]).refuses("fit h.csv --out out --negate", &["do without it"]);

    let ledger = "week,kind,qty\n1,in,20\n1,out,-4\n2,out,-6\n3,out,-5\n";
    Fit::of(ledger, "--repeats sum").says(&["warning: returns", "use --negate"]);
    Fit::of(ledger, "--negate --where kind=out").has_demands("qty", &[4.0, 6.0, 5.0]).never_says("returns");
    let balanced = ledger.replace("20", "14");
    Fit::of(balanced, "--negate --repeats sum").says(&["warning: returns: 1 positive value", "deliveries"]);
}

#[test]
fn a_day_with_no_invoice_sold_nothing() {
    let days = [0, 8, 16, 21, 29, 37, 42, 50, 58, 63, 71, 79];
    let history = |title: &str, cell: fn(usize) -> String| {
        let row = |(number, day)| format!("{},{},North,Tea,14", date(day), cell(number));
        table(&format!("date,{title},store,product,qty"), days.into_iter().enumerate().map(row))
    };
    let demands: Vec<f64> = (0..80).map(|day| if days.contains(&day) { 14.0 } else { 0.0 }).collect();
    for history in [
        history("Num", |number| number.to_string()),
        history("Vch No.", |number| format!("S/{number}")),
        history("Type", |_| "Sales Receipt".into()),
    ] {
        Fit::of(&history, "").has_demands("Tea at North", &demands).says(&["counted as zero demand"]);
        Fit::of(&history, "--missing-as-unknown").has("Tea at North", [14.0, 0.0]);
    }
    // A row's own number shows nothing.
    Fit::of(history("No", |number| number.to_string()), "").has("Tea at North", [14.0, 0.0]).says(&["warning: gaps"]);
}

#[test]
fn online_orders_name_no_location() {
    let row = |order: usize| {
        let (hour, units, location) = [(10, 2, "Shop"), (11, 3, "")][order % 2];
        format!("#{order},{} {hour}:00:00 +0100,{units},Tea,{location}", date(order / 2 * 7))
    };
    let history = table("Name,Created at,Lineitem quantity,Lineitem sku,Location", (0..20).map(row));
    Folder::with(&[("h.csv", &history)]).refuses("fit h.csv --out out", &["line 3", "--ignore-column Location"]);
    Fit::of(&history, "--ignore-column Location").has("Tea at store", [5.0, 0.0]);
    Fit::of(&history, "--where Location=Shop").has("Tea at Shop", [2.0, 0.0]);
    // Stores may be numbered like orders.
    Fit::of("Name,week,units\n#1,1,4\n#2,1,7\n#1,2,6\n#2,2,9\n", "").has_demands("#2", &[7.0, 9.0]);
}

#[test]
fn a_report_that_is_grouped_under_headings() {
    let report = |header: &str, row: fn(&str, &str, usize) -> String, total: &str| {
        let group = |(store, units): (&str, usize)| {
            let rows = (0..10).map(|week| row(store, &date(7 * week), units));
            table(&format!("{store},,,"), rows) + &format!("{total} {store},,,{}", 10 * units)
        };
        table(header, [("North", 10), ("South", 4)].into_iter().map(group)) + "TOTAL,,,140\n"
    };
    let repeating = report(",Date,Name,Qty", |store, date, units| format!(",{date},{store},{units}"), "Total");
    let in_dates = report("Date,Name,Memo,Qty", |store, date, units| format!("{date},{store},,{units}"), "Total for");
    let named_once = report("Store,Date,Memo,Qty", |_, date, units| format!(",{date},,{units}"), "Total");
    for history in [&repeating, &in_dates, &named_once] {
        let fit = Fit::of(history, "");
        fit.has("North", [10.0, 0.0]).has("South", [4.0, 0.0]).says(&["2 stores", "`TOTAL`"]).never_says("warning");
    }
    let untitled = named_once.replacen("Store", "Group", 1);
    Fit::of(&untitled, "").says(&["warning: rows with only a heading", "`North`, `South`", "--store-column Group"]);
    Fit::of(&untitled, "--store-column Group").has("South", [4.0, 0.0]);
    Fit::of("week,store,units\n1,Total Wine,1\n2,Total Wine,3\n", "").has_demands("Total Wine", &[1.0, 3.0]);
}

#[test]
fn a_pivot_table_with_two_rows_of_headers_is_refused_as_one() {
    for headers in [",North,,South,\n,Amount,Qty,Amount,Qty", ",Tea,,Jam,\nDate,Sales,Margin,Sales,Margin"] {
        let history = table(headers, (0..8).map(|week| format!("{},50,10,100,20", date(7 * week))));
        Folder::with(&[("h.csv", &history)]).refuses("fit h.csv --out out", &["line 2", "pivot table", "flat rows"]);
    }
}

#[test]
fn the_retailers_file_that_fit_suggests_serves_the_series_that_it_left_out() {
    let rows = (1..=24).flat_map(|week| ["North", "South"].map(|store| format!("{week},{store},Tea,{}", 9 + week % 3)));
    let history = table("week,store,product,units", rows) + "24,North,Honey,4\n24,Quay,Tea,6\n";
    let folder = Folder::with(&[("h.csv", &history), ("stock.csv", "product,store,on_hand\nTea,North,5\n")]);
    folder.succeeds("fit h.csv --out out --lead-time 2");
    assert_eq!(folder.rows("out/retailers.csv").len(), 2);
    let replenish = |out: &str| format!("replenish out/replenish.toml --stock stock.csv --out {out}");
    folder.succeeds(&replenish("before"));

    folder.edit("out/replenish.toml", "# retailers_file", "retailers_file");
    folder.edit("out/replenish.toml", "first_lead_time = 2", "");
    let notes = folder.succeeds(&replenish("after")).err;
    assert_mentions(&notes, &["(`Honey` at `North`), so each takes its store's lead time", "(`Tea` at `Quay`)"]);
    assert_eq!(folder.read("after/orders.csv"), folder.read("before/orders.csv"));

    // Once stores differ, a new one's lead time cannot be guessed.
    folder.write("out/retailers.csv", "name,lead_time,product\nNorth,1,Tea\nSouth,2,Tea\n");
    folder.refuses(&replenish("refused"), &["1 missing row (`Tea` at `Quay`)"]);
}
