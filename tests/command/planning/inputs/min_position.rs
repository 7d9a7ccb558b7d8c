//! `min_position` in a retailers file.

use super::shop::{REPLENISH, backtest, orders, replenish, shipments, shop, with_stores};
use crate::folder::{FROM_FILE, Folder, assert_mentions};

const HEADER: &str = "product,name,lead_time,min_position,max_position,pack_size";

/// Tea has the `north` and Jam no minimum, and `more` rows follow.
fn stocking(north: &str, more: &str) -> Folder {
    let folder = shop("", "");
    with_stores(&folder, &format!("{HEADER}\nJam,North,0\nJam,South,0\nTea,North,0,{north}\nTea,South,0\n{more}"));
    folder
}

#[test]
fn a_minimum_raises_its_own_store_and_no_other() {
    for policy in ["hybrid", "cover", "full-hybrid"] {
        let quantities = |north: &str| {
            let folder = stocking(north, "");
            folder.edit("e.toml", "hybrid", policy);
            replenish(&folder);
            (shipments(&folder, "quantity"), orders(&folder, "quantity")[1])
        };
        let (usual, _) = quantities("");
        assert_eq!(quantities("60").0, usual, "{policy}");
        assert_eq!(quantities("900"), (vec![usual[0], usual[1], 900.0, usual[3]], 900.0 + usual[3]), "{policy}");
    }
}

#[test]
fn a_line_that_has_never_sold_gets_onto_the_shelf_in_whole_packs() {
    let folder = stocking("", "Honey,North,0,10,,4\nHoney,South,0,8\nRice,North,0\n");
    folder.write("stock.csv", "product,store,on_hand\nHoney,South,4\n");
    assert_mentions(&replenish(&folder).err, &["left out: 1 row (`Rice` at `North`)"]);
    assert_eq!(shipments(&folder, "quantity")[..2], [12.0, 4.0]);

    let first_order = |folder: &Folder| backtest(folder, "--from 50")[0].number("shipped");
    assert_eq!(first_order(&folder) - first_order(&stocking("", "")), 20.0);
}

#[test]
fn a_new_store_with_no_product_named_gets_every_product() {
    let folder = shop("", "");
    with_stores(&folder, "name,lead_time,min_position\nNorth,0,\nSouth,0,\nPier,0,6\n");
    replenish(&folder);
    let rows = folder.rows("out/shipments.csv");
    let at_pier: Vec<f64> =
        rows.iter().filter(|row| row.text("store") == "Pier").map(|row| row.number("quantity")).collect();
    assert_eq!(at_pier, [6.0, 6.0]);
}

#[test]
fn a_minimum_above_the_cap_is_refused_and_a_simulation_says_that_it_uses_none() {
    stocking("30,20", "")
        .refuses(REPLENISH, &["stores.csv, line 4", "min_position is 30, above the max_position of 20"]);
    stocking("-1", "").refuses(REPLENISH, &["stores.csv, line 4", "min_position"]);
    let stores = "name,demand_mean,demand_sd,lead_time,min_position\na,10,2,1,50\n";
    let folder = Folder::with(&[("e.toml", FROM_FILE), ("r.csv", stores)]);
    assert_mentions(&folder.succeeds("run e.toml").err, &["`min_position` has no effect here"]);
}
