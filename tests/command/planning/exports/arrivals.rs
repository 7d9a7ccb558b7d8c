//! Stock on its way: in the stock file, in the open orders, or in both.

use super::{FIT, PLAIN, SETTINGS, Today, plain_with, shops};

const ORDERS: &str = "po,product,ordered,received,expected_date\n";

fn with_orders(stock: &str, orders: &str) -> Today {
    let folder = shops(stock);
    folder.write("orders.csv", orders);
    Today::set_up(folder, "--open-orders orders.csv")
}

/// Twenty Tea that are expected on this date.
fn twenty_due(date: &str) -> Today {
    with_orders(PLAIN, &format!("{ORDERS}P7,Tea,20,,{date}\n"))
}

#[test]
fn incoming_stock_is_counted_or_warned_of() {
    let stock = plain_with("Incoming", "200");
    let today = Today::set_up(shops(&stock), "");
    assert_eq!((today.order("Tea"), today.figure("Tea", "due")), (0.0, 200.0));
    assert_eq!(today.order("Jam"), Today::plain().order("Jam"));
    let with_total = plain_with("Inbound shipped,Inbound working,Inbound", "150,50,200").replace(",\n", ",,,\n");
    assert_eq!(Today::set_up(shops(&with_total), "").files(), today.files());
    let untold = Today::unprepared(shops(&stock), "");
    untold.says(&["warning: `Incoming` looks like stock on its way", "`in_transit_column = \"Incoming\"`"]);
    Today::unprepared(shops(&stock), "[stock]\nignore_column = 'Incoming'").has_no_warning();
}

#[test]
fn an_order_is_due_in_the_period_that_holds_its_date() {
    let in_second_week = Today::set_up(shops(&plain_with("due_2", "200")), "");
    assert_eq!(in_second_week.order("Tea"), 0.0);
    assert_eq!(Today::set_up(shops(&plain_with("due 2026-12-28", "200")), "").files(), in_second_week.files());
    for date in ["2026-12-28", "3 Jan 2027", "31/12/2026", "12/31/26", "46384", "2026-12-30T08:00:00"] {
        let today = with_orders(PLAIN, &format!("{ORDERS}P7,Tea,240,40,{date}\n"));
        assert_eq!(today.files(), in_second_week.files(), "{date}");
        today.has_no_warning();
    }
    assert_eq!(twenty_due("2026-12-27").files(), Today::set_up(shops(&plain_with("due_1", "20")), "").files());
}

#[test]
fn only_what_has_yet_to_come_is_counted() {
    let orders = "Item,Qty,Qty received,Status,Deliver to,ETA\nTea,50,20,Part received,,2026-12-29\n\
                  Tea,60,0,Cancelled,,2026-12-29\nTea,10,12,Open,,2026-11-02\nJam,6,,Open,North,2026-12-22\n";
    let today = with_orders(PLAIN, orders);
    assert_eq!(
        [today.figure("Tea", "due"), today.at_stores("Tea", "due"), today.at_stores("Jam", "due")],
        [30.0, 0.0, 6.0]
    );
    today.has_no_warning();
    let outstanding = with_orders(PLAIN, "Item,Ordered,Received,Outstanding,ETA\nTea,50,20,30,2026-12-29\n");
    assert_eq!(outstanding.figure("Tea", "due"), 30.0);
    assert_eq!(with_orders(PLAIN, ORDERS).files(), Today::plain().files());
}

#[test]
fn goods_in_both_files_count_once() {
    let order = format!("{ORDERS}P7,Tea,240,40,2026-12-28\n");
    let once = with_orders(PLAIN, &order).files();
    let in_both = with_orders(&plain_with("due 2026-12-28", "200"), &order);
    assert_eq!(in_both.files(), once);
    in_both.has_no_warning();
    let differing = with_orders(&plain_with("Incoming", "240"), &order);
    assert_eq!(differing.files(), once);
    differing.says(&["warning: the stock file differs", "`Tea` at the warehouse has 200 here and 240 there"]);
    assert_eq!(with_orders(&plain_with("Incoming", "9"), &order.replace("Tea", "Jam")).figure("Tea", "due"), 9.0);

    let no_warehouse = "product,store,on_hand,Incoming\nTea,North,15,80\nTea,South,30,120\n";
    assert_eq!(with_orders(no_warehouse, &order).figure("Tea", "due"), 200.0);
}

#[test]
fn a_late_order_is_flagged_and_stops_nothing() {
    let (plain, in_time) = (Today::plain(), twenty_due("2027-01-03"));
    assert!(in_time.order("Tea") < plain.order("Tea") && !in_time.cell("Tea", "review").contains("late order"));
    for (today, like, phrase) in [
        (twenty_due("2026-12-20"), &in_time, "warning: overdue"),
        (twenty_due("2027-01-04"), &in_time, "warning: due after the lead time"),
        (twenty_due("2027-01-11"), &plain, "not counted"),
        (Today::set_up(shops(&plain_with("due_5", "200")), ""), &plain, "not counted"),
    ] {
        today.says(&[phrase]);
        assert_eq!((today.order("Tea"), today.order("Jam")), (like.order("Tea"), plain.order("Jam")), "{phrase}");
        assert!(today.cell("Tea", "review").contains("late order") && !today.cell("Jam", "review").contains("late"));
    }
}

#[test]
fn with_a_lead_time_of_one_an_overdue_order_is_neither_shipped_nor_ordered_again() {
    let decide = |orders: &str| {
        let folder = shops("product,store,on_hand\nTea,warehouse,3\nTea,North,0\nTea,South,0\n");
        folder.write("orders.csv", format!("{ORDERS}{orders}"));
        folder.succeeds("fit sales.csv --out chain --order-lead-time 1 --stock stock.csv --open-orders orders.csv");
        Today::decide(folder, "", String::new())
    };
    let (without, with) = (decide(""), decide("P7,Tea,10,,2026-12-01\n"));
    assert_eq!((with.order("Tea"), with.at_stores("Tea", "quantity")), (without.order("Tea") - 10.0, 3.0));
}

#[test]
fn a_date_that_cannot_be_placed_is_not_guessed_at() {
    let today = twenty_due("TBC");
    today.says(&["`TBC` on line 2"]);
    assert_eq!(today.figure("Tea", "due"), 20.0);

    let folder = shops(PLAIN);
    folder.write("orders.csv", format!("{ORDERS}P7,Tea,20,,28/12/2026\n"));
    folder.succeeds(&format!("{FIT} --stock stock.csv --open-orders orders.csv"));
    // The order of day and month that `fit` saw settles next week's dates.
    folder.write("orders.csv", format!("{ORDERS}P7,Tea,20,,02/01/2027\n"));
    let today = Today::decide(folder, "", String::new());
    assert_eq!(today.files(), twenty_due("2027-01-02").files());
    today.folder.edit(SETTINGS, "date_order = \"dmy\"", "");
    today.folder.refuses(&format!("replenish {SETTINGS} --out today"), &["`02/01/2027`", "`date_order = \"dmy\"`"]);
}

#[test]
fn a_column_that_was_blank_at_the_set_up_may_name_a_store_later() {
    let orders = |store: &str| format!("Item,Deliver to,Qty,ETA\nTea,{store},20,2026-12-22\n");
    let folder = with_orders(PLAIN, &orders("")).folder;
    folder.write("orders.csv", orders("North"));
    assert_eq!(Today::decide(folder, "", String::new()).at_stores("Tea", "due"), 20.0);
}

#[test]
fn dates_under_an_unknown_title_lead_to_the_key_that_reads_them() {
    let today = with_orders(PLAIN, "Item,Qty,Dostawa\nTea,20,2026-12-22\n");
    today.says(&["warning: columns that were not used: `Dostawa`", "`date_column` under [open_orders]"]);
    today.folder.edit(SETTINGS, "[open_orders]", "[open_orders]\ndate_column = 'Dostawa'");
    let mended = Today::decide(today.folder, "", String::new());
    assert_eq!(mended.files(), twenty_due("2026-12-22").files());
    mended.has_no_warning();
}
