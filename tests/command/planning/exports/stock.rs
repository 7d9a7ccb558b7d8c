//! What counts as stock on hand, and where it is.

use super::{FIT, PLAIN, SETTINGS, Today, plain_with, shops};

#[test]
fn the_stock_may_have_any_usual_title() {
    let plain = Today::plain();
    assert_eq!((plain.figure("Tea", "on_hand"), plain.figure("Jam", "on_hand")), (75.0, 38.0));
    assert!(plain.order("Tea") > 30.0 && plain.order("Jam") > 15.0);
    plain.has_no_warning();
    for title in ["Available", "Qty", "Quantity", "SOH", "Closing stock", "Unrestricted"] {
        assert_eq!(Today::unprepared(shops(&PLAIN.replace("on_hand", title)), "").files(), plain.files(), "{title}");
    }
}

#[test]
fn lots_and_bins_add_up_but_bare_repeats_do_not() {
    let plain = Today::plain().files();
    let with_lots = |title: &str| plain_with(title, "A").replace("Tea,North,15,", "Tea,North,9,A\nTea,North,6,B");
    for title in ["lot", "Batch No.", "Bin", "Storage location"] {
        assert_eq!(Today::unprepared(shops(&with_lots(title)), "").files(), plain, "{title}");
    }
    let fit = format!("{FIT} --stock stock.csv");
    shops(&with_lots("lot").replace(",B", ",A")).refuses(&fit, &["line 3", "`Tea` at `North` is on line 2 too"]);
    shops(&format!("{PLAIN}Tea,North,15\n")).refuses(&fit, &["line 8", "on line 2 too"]);
}

#[test]
fn reserved_units_are_taken_off_once() {
    let plain = Today::plain().files();
    let gross = |titles: &str, cells: &str| {
        let rows = PLAIN.lines().skip(1).map(|row| {
            let (place, net) = row.rsplit_once(',').unwrap();
            let cells = cells.replace("NET", net).replace("GROSS", &(net.parse::<u32>().unwrap() + 7).to_string());
            format!("{place},{cells}\n")
        });
        format!("product,store,{titles}\n{}", rows.collect::<String>())
    };
    for (titles, cells) in [
        ("on_hand,Reserved", "GROSS,7"),
        ("on_hand,Committed,Unavailable", "GROSS,4,3"),
        ("on_hand,Reserved,Allocated", "GROSS,7,7"),
        ("on_hand,Reserved,Available", "GROSS,7,NET"),
        ("Available,Reserved", "NET,7"),
    ] {
        assert_eq!(Today::set_up(shops(&gross(titles, cells)), "").files(), plain, "{titles}");
    }
    let told = Today::unprepared(shops(&gross("Available,Reserved", "NET,7")), "[stock]\nreserved_column = 'Reserved'");
    told.says(&["`Available` already leaves out reserved units"]);
    assert_eq!(told.files(), plain);
    let untold = Today::unprepared(shops(&gross("on_hand,Reserved", "GROSS,7")), "");
    untold.says(&["warning: `Reserved` looks like reserved stock", "`reserved_column = \"Reserved\"`"]);
}

#[test]
fn expired_stock_does_not_count() {
    let stock = "product,store,on_hand,expiry_date\nTea,North,150,2026-01-31\nTea,South,300,2026-12-20\n\
                 Tea,South,4,2026-12-21\nJam,North,8,2028-01-01\nJam,North,1,12/2026\nJam,North,50,11/2026\n\
                 Jam,South,15,31.12.9999\nJam,South,2,\n";
    let today = Today::unprepared(shops(stock), "");
    assert_eq!((today.figure("Tea", "on_hand"), today.figure("Jam", "on_hand")), (4.0, 26.0));
    today.says(&["warning: stock that has expired was not counted: 3 rows (150 of `Tea` at `North`"]);
    // The first of several lots to expire says nothing of the others.
    let earliest = Today::unprepared(shops(&plain_with("Earliest expiry", "2026-01-31")), "");
    assert_eq!(earliest.figure("Tea", "on_hand"), 75.0);
}

#[test]
fn the_reserved_units_of_an_expired_lot_go_with_it() {
    let stock = "product,store,on_hand,reserved,expiry\nTea,North,20,5,2026-01-31\nTea,North,12,2,2027-06-30\n";
    assert_eq!(Today::set_up(shops(stock), "").figure("Tea", "on_hand"), 10.0);
}

#[test]
fn the_warehouse_may_have_any_name() {
    let named = |name: &str| {
        PLAIN.replace("warehouse,30", &format!("{name},300")).replace("warehouse,15", &format!("{name},150"))
    };
    let guessed = Today::set_up(shops(&named("Main Warehouse")), "");
    guessed.says(&["the warehouse is `Main Warehouse`"]);
    assert_eq!((guessed.order("Tea"), guessed.order("Jam")), (0.0, 0.0));
    assert_eq!(Today::set_up(shops(&named("Leeds")), "--warehouse leeds").files(), guessed.files());

    let two = named("Leeds").replace("Tea,Leeds,300", "Tea,Leeds,100\nTea,Annex,200");
    assert_eq!(Today::unprepared(shops(&two), "[stock]\nwarehouse = ['Leeds', 'Annex']").files(), guessed.files());
    let untold = Today::unprepared(shops(&named("Main Warehouse")), "");
    untold.says(&["warning: there is no row for the warehouse", "`warehouse = \"Main Warehouse\"`"]);
}

#[test]
fn a_full_warehouse_keeps_its_stock() {
    let stock = PLAIN.replace("warehouse,30", "warehouse,900");
    // The shops hold 45 and need about 60 until the next shipment arrives, with some to spare.
    let shipped = Today::set_up(shops(&stock), "").at_stores("Tea", "quantity");
    assert!((15.0..30.0).contains(&shipped), "{shipped}");

    let folder = shops(&stock);
    folder.succeeds(FIT);
    let cross_dock = Today::decide(folder, "--stock stock.csv", String::new());
    assert_eq!(cross_dock.at_stores("Tea", "quantity"), 900.0);
    cross_dock.says(&["warning", "warehouse_holding_cost"]);
}

#[test]
fn an_error_is_refused_only_where_it_would_count() {
    let fit = format!("{FIT} --stock stock.csv");
    shops(&plain_with("due_1", "#N/A")).refuses(&fit, &["stock.csv, line 6", "cell D6", "`due_1`", "`#N/A`"]);
    shops(&PLAIN.replace("South,30", "South,#REF!")).refuses(&fit, &["cell C3", "`#REF!`"]);
    let plain = Today::plain().files();
    assert_eq!(Today::set_up(shops(&plain_with("Margin", "#DIV/0!")), "").files(), plain);
    assert_eq!(Today::set_up(shops(&format!("{PLAIN}Honey,North,#N/A\n")), "").files(), plain);
    Today::set_up(shops(&plain_with("Expiry", "#N/A")), "").says(&["not clear whether stock has expired", "`#N/A`"]);
}

/// Each of these was read rightly when other columns were merely passed over.
#[test]
fn a_title_that_only_resembles_one_of_ours_is_not_refused() {
    let plain = Today::plain().files();
    for (title, cell) in [
        ("Transit (days)", "3"),
        ("Transit", "3"),
        ("DUN14", "15012345678907"),
        ("on_hands", "30"),
        ("In order", "yes"),
        ("Stores", "2"),
        ("on_border", "12"),
        ("dye_1", "40"),
        ("Supplied from", "warehouse"),
    ] {
        assert_eq!(Today::unprepared(shops(&plain_with(title, cell)), "").files(), plain, "{title}");
    }
}

#[test]
fn a_backtest_takes_the_choice_of_columns_but_not_todays_files() {
    let folder = shops(&PLAIN.replace("on_hand", "Counted").replace("warehouse", "Leeds"));
    folder.write("orders.csv", "product,quantity\nTea,5000\n");
    folder.write("plain.csv", PLAIN);
    folder.succeeds("fit sales.csv --out bare --order-lead-time 2 --warehouse-holding-cost 0.5");
    let flags = "--stock stock.csv --stock-option on_hand_column=Counted --warehouse Leeds --open-orders orders.csv";
    folder.succeeds(&format!("{FIT} {flags}"));
    let replay = |settings: &str, flags: &str| {
        folder.succeeds(&format!("backtest {settings} --from 2026-11-09 --results r --figures f {flags}"));
        folder.read("r/replenish.csv")
    };
    let from_nothing = replay("bare/replenish.toml", "");
    assert_eq!(replay(SETTINGS, ""), from_nothing);
    let from_stock = replay("bare/replenish.toml", "--stock plain.csv");
    assert_eq!(replay(SETTINGS, "--stock stock.csv"), from_stock);
    assert_ne!(from_stock, from_nothing);
}
