//! The products file, and orders on the supplier's terms.

use std::collections::VecDeque;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::shop::{REPLENISH, backtest, orders, replenish, shipments, shop, with_stores};
use crate::folder::{Folder, SYSTEM_5, assert_mentions};

fn buying(products: &str) -> Folder {
    let folder = shop("", "products_file = \"products.csv\"");
    folder.write("products.csv", products);
    folder
}

/// With a forecast that is certain, and this much Tea at North alone.
fn certain(products: &str, on_hand: u32) -> Folder {
    let folder = buying(products);
    folder.edit("e.toml", "[factors]", "[forecast]\nfile = \"own.csv\"\n[factors]");
    folder.write("sales.csv", "period,product,store,units\n1,Tea,North,10\n2,Tea,North,10\n");
    folder.write("own.csv", "period,mean,sd\n3,10,0\n");
    folder.write("stock.csv", format!("product,store,on_hand\nTea,North,{on_hand}\n"));
    folder
}

#[test]
fn each_product_covers_its_own_lead_time_or_else_the_files() {
    let folder = buying("Item,Lead time,Vendor\ntea,8,Leaf & Co\nJam,,\n");
    folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 1");
    replenish(&folder);
    assert_eq!(orders(&folder, "demand_to_cover"), [2.0 * 150.0, 9.0 * 300.0]);
}

#[test]
fn a_product_with_its_own_factors_costs_what_it_would_in_a_file_of_its_own() {
    let header = "product,order_lead_time,order_cost,holding_cost,shortage_cost,warehouse_holding_cost";
    let folder = buying(&format!("{header}\nTea,2,500,0.5,8,0.25\n"));
    let products = |folder: &Folder| {
        backtest(folder, "--from 30");
        folder.rows("results/e_products.csv")
    };
    let both = products(&folder);
    let alone = shop("", "order_cost = 500\nholding_cost = 0.5\nwarehouse_holding_cost = 0.25");
    alone.edit("e.toml", "order_lead_time = 0", "order_lead_time = 2");
    alone.edit("e.toml", "shortage_ratio = 9", "shortage_ratio = 16");
    assert_eq!(both, [products(&shop("", "")).remove(0), products(&alone).remove(1)]);
    assert!(both[1].number("total_order_cost") > 0.0);
}

#[test]
fn a_stores_own_costs_come_before_its_products() {
    let folder = buying("product,holding_cost,shortage_cost\nTea,2,2\n");
    folder.edit("e.toml", "[factors]", "[forecast]\nfile = \"own.csv\"\n[factors]");
    folder.write("own.csv", "product,store,period,mean,sd\nTea,North,53,100,20\nTea,South,53,100,20\n");
    with_stores(&folder, "name,lead_time,shortage_cost\nNorth,0,18\nSouth,0,\n");
    replenish(&folder);
    // The critical ratios are 18 / 20 and 2 / 4.
    assert_eq!(shipments(&folder, "quantity")[2..], [126.0, 100.0]);
}

/// Waiting leaves 10 − stock short, at 9 each. Ordering 50 leaves 40 + stock to hold, at 1 each. They tie at 5.
#[test]
fn a_minimum_order_waits_until_it_is_worth_placing() {
    let order = |terms: &str, on_hand| {
        let folder = certain(&format!("product,min_order,order_multiple,discontinued\nTea,{terms}\n"), on_hand);
        replenish(&folder);
        orders(&folder, "quantity")[0]
    };
    assert_eq!([4, 6].map(|on_hand| order("50,,", on_hand)), [50.0, 0.0]);
    assert_eq!([order("5,,no", 0), order("0,0,", 3), order(",6,", 0), order("13,6,", 0)], [10.0, 7.0, 12.0, 18.0]);
    // One unit short costs 9, which is more than holding 8 and less than holding 17.
    assert_eq!([order(",9,", 0), order(",18,", 9)], [18.0, 0.0]);
    assert_eq!(order(",,yes", 0), 0.0);
}

/// The cost of ordering `quantity` whenever the position is at `reorder_point` or below, with a lead time of two.
fn cost_of_rule(demands: &[i32], reorder_point: i32, quantity: i32, loses_sales: bool) -> f64 {
    let (mut on_hand, mut due, mut cost) = (0, VecDeque::from([0, 0]), 0);
    for (period, demand) in demands.iter().enumerate() {
        due.push_back(if on_hand + due.iter().sum::<i32>() <= reorder_point { quantity } else { 0 });
        on_hand += due.pop_front().unwrap() - demand;
        cost += if period < 10 { 0 } else { on_hand.max(-9 * on_hand) };
        on_hand = if loses_sales { on_hand.max(0) } else { on_hand };
    }
    cost.into()
}

/// To round every order up to the minimum is to reorder at the base stock of 17, less one.
#[test]
fn a_minimum_order_costs_about_as_little_as_under_the_best_reorder_point() {
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    let demands: Vec<i32> = (0..1000).map(|_| random.random_range(0..=8)).collect();
    let folder = certain("product,min_order\nTea,80\n", 0);
    let sales = demands.iter().zip(1..).map(|(units, period)| format!("{period},Tea,North,{units}\n"));
    folder.write("sales.csv", "period,product,store,units\n0,Tea,North,4\n".to_owned() + &sales.collect::<String>());
    folder.write("own.csv", (1..1010).fold("period,mean,sd\n".to_owned(), |csv, it| format!("{csv}{it},4,2.58\n")));
    folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 2\nunmet_demand = [\"backordered\", \"lost\"]");
    folder.succeeds("backtest e.toml --from 1 --score-from 11");
    for (row, loses_sales) in folder.rows("results/e.csv").iter().zip([false, true]) {
        let cost = |reorder_point| cost_of_rule(&demands, reorder_point, 80, loses_sales);
        let least = (0..30).map(cost).fold(f64::INFINITY, f64::min);
        let ours = row.number("total_cost");
        assert!(ours < 1.05 * least && 1.05 * least < cost(16), "{ours}, {least} and {}", cost(16));
        assert_eq!(row.number("ordered") % 80.0, 0.0);
    }
}

#[test]
fn a_faulty_products_file_is_refused_by_its_line() {
    for (products, phrases) in [
        ("product,min_order\nTea,5\nTea,6", ["products.csv, line 3", "`Tea` is on line 2 too"]),
        ("product,min_order\nTea,-5", ["products.csv, line 2", "min_order"]),
        ("product,order_lead_time\nTea,1.5", ["products.csv, line 2", "order_lead_time"]),
        ("product,order_lead_time\nTea,5000", ["products.csv, line 2", "for `Tea`"]),
        ("product,discontinued\nTea,soon", ["products.csv, line 2", "neither yes nor no"]),
        ("product,supplier,min_ordre\nTea,A,5", ["products.csv, line 1", "did you mean `min_order`?"]),
        ("product,supplier,lead_time_days\nTea,A,5", ["products.csv, line 1", "`order_lead_time`"]),
        ("product,colour\nTea,green", ["products.csv, line 1", "none of its columns"]),
    ] {
        buying(&format!("{products}\n")).refuses(REPLENISH, &phrases);
    }
    let folder = buying("product,Lead time (days)\nTea,14\n");
    folder.edit("sales.csv", "period", "week");
    folder.refuses(REPLENISH, &["`Lead time (days)` is not in the history's periods"]);

    let simulation = Folder::with(&[("e.toml", &format!("{SYSTEM_5}products_file = \"products.csv\"\n"))]);
    simulation.refuses("run e.toml", &["e.toml, line 8", "`products_file` is for `backtest` and `replenish`"]);
}

#[test]
fn terms_in_the_retailers_file_lead_to_the_products_file() {
    let folder = shop("", "");
    with_stores(&folder, "name,lead_time,order_lead_time,moq\nNorth,0,8,100\nSouth,0,8,100\n");
    assert_mentions(&replenish(&folder).err, &["warning", "`order_lead_time`, `moq`", "`products_file`"]);
}

#[test]
fn a_backtest_compares_products_files() {
    let folder = buying("product,discontinued\nTea,no\n");
    folder.write("none.csv", "product,discontinued\nTea,yes\nJam,yes\n");
    folder.edit("e.toml", "\"products.csv\"", "[\"products.csv\", \"none.csv\"]");
    backtest(&folder, "--from 50");
    let rows = folder.rows("results/e.csv");
    let found: Vec<_> = rows.iter().map(|row| (row.text("products_file"), row.number("ordered") > 0.0)).collect();
    assert_eq!(found, [("products.csv", true), ("none.csv", false)]);
}
