//! Made-up files in the shapes that stock systems export. Most hold the same stock.

use super::{FIT, PLAIN, Today, shops};
use crate::folder::Folder;

/// A row for each of [`PLAIN`]'s, from a `pattern` with its cells in braces.
fn rows(header: &str, pattern: &str, warehouse: &str) -> String {
    let row = |row: &str| {
        let [product, store, units] = row.split(',').collect::<Vec<_>>()[..] else { unreachable!() };
        let gross = units.parse::<u32>().unwrap() + 3;
        let row = pattern.replace("{product}", product).replace("{store}", &store.replace("warehouse", warehouse));
        row.replace("{units}", units).replace("{units+3}", &gross.to_string()) + "\n"
    };
    format!("{header}\n{}", PLAIN.lines().skip(1).map(row).collect::<String>())
}

#[track_caller]
fn assert_plain(stock: &str, flags: &str) -> Today {
    let today = Today::set_up(shops(stock), flags);
    assert_eq!(today.files(), Today::plain().files(), "{}", today.notes);
    today
}

/// One shop, whose history has no column for stores.
fn one_shop(stock: &str) -> Today {
    let sales = "week,sku,units\n2026-11-30,Tea,30\n2026-12-07,Tea,31\n2026-12-14,Tea,29\n\
                 2026-11-30,Jam,15\n2026-12-07,Jam,16\n2026-12-14,Jam,14\n";
    Today::set_up(Folder::with(&[("sales.csv", sales), ("stock.csv", stock)]), "")
}

#[test]
fn shopify() {
    let short = rows("SKU,Location,On hand (current),On hand (new)", "{product},{store},{units},", "warehouse");
    let short = short + "Honey,North,not stocked,\n";
    assert_plain(&short, "");
    assert_eq!(Today::unprepared(shops(&short), "").files(), Today::plain().files());

    let header = "Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,COO,Location,Bin name,Incoming (not editable),\
                  Unavailable (not editable),Committed (not editable),Available (not editable),On hand (current),On hand (new)";
    let pattern = "our-{product},Our {product},Title,Default Title,{product},,GB,{store},,0,1,2,{units},{units+3},";
    let full =
        rows(header, pattern, "Main Warehouse") + "gift-card,Gift card,Title,Default Title,,,,North,,0,0,0,5,5,\n";
    assert_plain(&full, "").says(&["the product in `SKU`", "the stock in `Available (not editable)`", "line (8)"]);

    let by_location =
        "Handle,Title,SKU,North,South,Main Warehouse\ntea,Our tea,Tea,15,30,30\njam,Our jam,Jam,8,15,15\n";
    assert_plain(by_location, "").has_no_warning();
}

#[test]
fn amazon_fba() {
    let header = "sku\tfnsku\tasin\tproduct-name\tcondition\tyour-price\tmfn-listing-exists\tmfn-fulfillable-quantity\t\
                  afn-listing-exists\tafn-warehouse-quantity\tafn-fulfillable-quantity\tafn-unsellable-quantity\t\
                  afn-reserved-quantity\tafn-total-quantity\tper-unit-volume\tafn-inbound-working-quantity\t\
                  afn-inbound-shipped-quantity\tafn-inbound-receiving-quantity";
    let today = one_shop(&format!(
        "{header}\nTea\tX001\tB001\tGreen tea\tNew\t4.50\tNo\t\tYes\t47\t40\t2\t5\t107\t0.02\t10\t30\t20\n\
         Jam\tX002\tB002\tPlum jam\tNew\t3.25\tNo\t\tYes\t12\t12\t0\t0\t12\t0.01\t0\t0\t0\n"
    ));
    assert_eq!(
        [today.figure("Tea", "on_hand"), today.figure("Tea", "due"), today.figure("Jam", "on_hand")],
        [40.0, 60.0, 12.0]
    );
}

#[test]
fn sap_stock_list() {
    let header = "Material;Material Description;Plant;Storage Location;Batch;Base Unit of Measure;Unrestricted;\
                  Value Unrestricted;Transit and Transfer;In Quality Insp.;Restricted-Use Stock;Blocked;Returns";
    let stock =
        rows(header, "{product};Our {product};{store};0001;B1;EA;{units},000;1.234,50;0,000;4,000;0;2;0", "DC01");
    let stock = stock.replace(
        "North;0001;B1;EA;15,000",
        "North;0001;B1;EA;9,000;9,00;0;0;0;0;0\nTea;Our Tea;North;0002;B1;EA;6,000",
    );
    let stock = format!("Display Warehouse Stocks of Material\n\n{stock}*;;;;;EA;113,000;7.407,00;0;24;0;12;0\n");
    assert_plain(&stock, "--stock-option decimal_mark=comma").has_no_warning();
}

#[test]
fn a_list_of_movements_or_of_sales_is_no_stock_file() {
    let movements = "Material,Plant,Storage Location,Movement Type,Material Document,Posting Date,Quantity\n\
                     Tea,North,0001,101,5000001,01.12.2026,40\nTea,North,0001,251,4900007,08.12.2026,-11\n";
    shops(movements).refuses(&format!("{FIT} --stock stock.csv"), &["list of sales or movements"]);
    let folder = shops("");
    folder.write("stock.csv", folder.read("sales.csv").replace("units", "qty"));
    folder.refuses(&format!("{FIT} --stock stock.csv"), &["`week`", "list of sales or movements"]);
}

#[test]
fn sap_open_orders() {
    let folder = shops(&PLAIN.replace("warehouse", "DC01"));
    let orders = "Purchasing Document,Item,Document Date,Supplier/Supplying Plant,Material,Short Text,Plant,Order Quantity,\
                  Order Unit,Net Price,Still to be delivered (qty),Still to be delivered (value),Delivery Date\n\
                  4500000017,10,14.12.2026,Leaf & Co,Tea,Our tea,DC01,240,EA,2.10,200,420.00,28.12.2026\n\
                  4500000018,10,15.12.2026,DC01,Jam,Our jam,North,6,EA,1.00,6,6.00,22.12.2026\n";
    folder.write("orders.csv", orders);
    let today = Today::set_up(folder, "--open-orders orders.csv");
    assert_eq!([today.figure("Tea", "due"), today.at_stores("Jam", "due")], [200.0, 6.0]);
    today.has_no_warning();
}

#[test]
fn tally_stock_summary() {
    let today = one_shop(
        "Corner Stores,,,\nStock Summary,,,\n1-Apr-26 to 20-Dec-26,,,\nParticulars,Closing Balance,,\n,Quantity,Rate,Value\n\
         Jam,38 Nos,20.00,760.00\nTea,\"1,075.00 Nos\",10.00,\"10,750.00\"\nGrand Total,\"1,113.00 Nos\",,\"11,510.00\"\n",
    );
    assert_eq!((today.figure("Tea", "on_hand"), today.figure("Jam", "on_hand")), (1075.0, 38.0));
    assert!(!today.notes.contains("left out:"), "{}", today.notes);
}

#[test]
fn a_workbook_with_a_column_for_each_shop() {
    let stock = "Stock count 20 December,,,,,\nItem,North,South,Warehouse,Total,On order\nTea,15,30,30,75,\nJam,8,15,15,38,\nTotal,23,45,45,113,\n";
    assert_plain(stock, "").has_no_warning();
    let today = Today::set_up(shops(&stock.replace("75,", "75,200")), "");
    assert_eq!((today.figure("Tea", "due"), today.at_stores("Tea", "due")), (200.0, 0.0));
}

#[test]
fn a_report_that_names_each_shop_once() {
    let pivot = "Branch,Item,Qty\nNorth,Tea,15\n,Jam,8\nNorth Total,,23\nSouth,Tea,30\n,Jam,15\nSouth Total,,45\n\
                 Depot,Tea,30\n,Jam,15\nGrand Total,,113\n";
    assert_plain(pivot, "").has_no_warning();
    let grouped = "Item,Branch,Qty\nTea,,75\n,North,15\n,South,30\n,Depot,30\nJam,,\n,North,8\n,South,15\n,Depot,15\n\
                   Printed 20/12/2026,,\n";
    assert_plain(grouped, "").has_no_warning();
}
