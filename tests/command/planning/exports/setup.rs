//! What `fit` writes into the settings.

use super::{FIT, PLAIN, SETTINGS, Today, plain_with, shops};
use crate::folder::assert_mentions;

#[test]
fn each_choice_is_said_and_written_down() {
    let folder = shops("Code,Site,Lot,Qty,Reserved,Incoming\nTea,Main Warehouse,A,30,2,5\nTea,North,B,15,0,0\n");
    folder.write("in/orders.csv", "PO,Code,Ordered,Received,ETA\nP7,Jam,240,40,28/12/2026\n");
    let output = folder.succeeds(&format!("{FIT} --holding-cost 0.2 --stock stock.csv --open-orders in/orders.csv"));
    let said = ["read 2 rows", "the stock in `Qty`", "read 1 open order", "the date of arrival in `ETA`"];
    assert_mentions(&output.err, &said);
    assert_mentions(&output.err, &["--warehouse-holding-cost 0.1"]);
    assert_mentions(&output.err, &["run: crossdock replenish chain/replenish.toml --out today"]);
    let tables = r#"
[stock]
file = "../stock.csv"
store_column = "Site"
product_column = "Code"
on_hand_column = "Qty"
in_transit_column = "Incoming"
reserved_column = "Reserved"
lot_column = "Lot"
warehouse = "Main Warehouse"
log = "empty_shelves.csv"

[open_orders]
file = "../in/orders.csv"
product_column = "Code"
quantity_column = "Ordered"
received_column = "Received"
date_column = "ETA"
date_order = "dmy"

[factors]
"#;
    let settings = folder.read(SETTINGS);
    assert_mentions(&settings, &[tables]);
    assert_eq!(settings.lines().rfind(|line| line.starts_with('[')), Some("[factors]"));
    let cost = settings.lines().find(|line| line.starts_with("warehouse_holding_cost = 0.1 ")).unwrap();
    assert_mentions(cost, &["DEFAULT"]);
}

#[test]
fn the_warehouse_gets_a_cost_only_if_it_has_stock_or_is_given_one() {
    let cost_line = |stock: &str, flags: &str| {
        let folder = shops(stock);
        folder.succeeds(&format!("{FIT} {flags}"));
        folder.read(SETTINGS).lines().find(|line| line.starts_with("warehouse_holding_cost")).map(String::from)
    };
    assert_eq!(cost_line(PLAIN, ""), None);
    assert_eq!(cost_line("product,store,on_hand,due_1\nTea,warehouse,0,50\nTea,North,4,\n", "--stock stock.csv"), None);
    let given = cost_line(PLAIN, "--warehouse-holding-cost 0.3").unwrap();
    assert!(given.contains("= 0.3 ") && !given.contains("DEFAULT"), "{given}");
}

#[test]
fn a_file_from_fit_without_a_stock_file_takes_the_line_that_older_guides_append() {
    let folder = shops(PLAIN);
    folder.succeeds(FIT);
    folder.write(SETTINGS, folder.read(SETTINGS) + "warehouse_holding_cost = 0.5\n");
    assert_eq!(Today::decide(folder, "--stock stock.csv", String::new()).files(), Today::plain().files());
}

#[test]
fn a_wrong_guess_is_mended_in_one_line() {
    let today = Today::set_up(shops(&plain_with("Inbound", "200")), "");
    assert_eq!(today.figure("Tea", "due"), 200.0);
    today.folder.edit(SETTINGS, "in_transit_column", "ignore_column");
    let mended = Today::decide(today.folder, "", String::new());
    assert_eq!(mended.files(), Today::plain().files());
    mended.has_no_warning();
}

#[test]
fn a_column_that_has_gone_is_not_replaced_by_a_guess() {
    let today = Today::set_up(shops(&PLAIN.replace("on_hand", "Available")), "");
    today.folder.edit("stock.csv", "Available", "Quantity");
    today
        .folder
        .refuses(&format!("replenish {SETTINGS} --out today"), &["no column named `Available`", "on_hand_column"]);
}

#[test]
fn flags_that_cannot_be_met_leave_nothing_behind() {
    let folder = shops(PLAIN);
    for (flags, phrase) in [
        ("--stock absent.csv", "absent.csv"),
        ("--warehouse-holding-cost -1", "--warehouse-holding-cost"),
        ("--stock stock.csv --stock-option on_hand=Qty", "did you mean `on_hand_column`"),
        ("--stock stock.csv --stock-option sheet", "KEY=VALUE"),
        ("--stock stock.csv --stock-option on_hand_column=store --stock-option store_column=store", "both name"),
        ("--open-orders-option date_column=ETA", "--open-orders"),
    ] {
        folder.refuses(&format!("{FIT} {flags}"), &[phrase]);
        assert!(!folder.path("chain").exists());
    }
}
