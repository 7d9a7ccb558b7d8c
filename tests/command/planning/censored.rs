//! Sold-out periods, in weekly use and in `backtest --censored`.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::chain::{Sales, Warehouse, month};
use crate::folder::{Folder, assert_mentions};

const LOST: &str = "m = 1\nunmet_demand = \"lost\"\n";

#[test]
fn a_censored_backtest_is_replenish_with_its_log_period_by_period() {
    // A store that opens later never gets the first sale that would put it into the weekly history.
    let mut demand = Sales::made_up(34, 8);
    demand.0.retain(|&(_, product, store), _| product != "rice" && store != "c");
    for (policy, lead_time, keeps) in
        [("tuned", 1, true), ("tuned", 0, false), ("hybrid", 1, false), ("cover", 0, false)]
    {
        let mut factors = format!("{LOST}policy = \"{policy}\"\nT = {lead_time}\n");
        factors += if keeps { "warehouse_holding_cost = 0.25\n" } else { "" };
        let folder = demand.folder(&factors);
        folder.edit("e.toml", "[factors]", "[stock]\nlog = \"log.csv\"\n[factors]");
        let mut warehouse =
            Warehouse::with_shelves(&[("tea", "a"), ("tea", "b"), ("saffron", "a"), ("saffron", "b")], 9.0);
        folder.write("stock.csv", warehouse.csv());
        folder.succeeds("backtest e.toml --from 2022-01 --stock stock.csv --censored");
        assert!(folder.rows("results/e.csv")[0].number("sold_out") > 0.0, "{factors}");

        let mut recorded = demand.clone();
        for (period, row) in (24..).zip(folder.rows("results/e_periods.csv")) {
            folder.write("sales.csv", recorded.csv_before(period));
            folder.write("stock.csv", warehouse.csv());
            folder.succeeds("replenish e.toml --stock stock.csv --out out");
            warehouse.receive(&folder, lead_time);
            for (&(_, product, store), units) in recorded.0.iter_mut().filter(|((it, ..), _)| *it == period) {
                *units = units.min(warehouse.on_hand(product, store));
            }
            let cost = warehouse.sell(&demand, period, 0.0) + if keeps { 0.25 * warehouse.kept() } else { 0.0 };
            assert_eq!((row.text("period"), row.number("cost")), (&*month(period), cost), "{factors}");
        }
    }
}

/// Twelve stores whose demand is uniform from 20 to 100, with shortages cheap enough that shelves often sell out.
fn twelve_stores(factors: &str) -> Folder {
    let mut random = Pcg64Dxsm::seed_from_u64(9);
    let mut sales = "period,store,units\n".to_owned();
    for period in 1..=130 {
        sales.extend((1..=12).map(|store| format!("{period},s{store},{}\n", random.random_range(20..=100))));
    }
    let usual = "T = 0\nfirst_lead_time = 0\nshortage_ratio = 2\npolicy = \"tuned\"";
    let settings = format!("[history]\nfile = \"sales.csv\"\n[factors]\n{usual}\n{factors}");
    Folder::with(&[("e.toml", &settings), ("sales.csv", &sales)])
}

/// The newsvendor stocks the demand's 2/3 quantile, at a cost of (100 − 20) / 3 for each store and period.
#[test]
fn a_policy_that_sees_only_its_own_sales_stays_near_the_newsvendor() {
    let folder = twelve_stores(LOST);
    let output = folder.succeeds("backtest e.toml --from 14 --score-from 66 --censored");
    assert_mentions(&output.out, &["saw only what its own shelves sold"]);
    let row = &folder.rows("results/e.csv")[0];
    let cost = row.number("cost_per_period") / 12.0;
    assert!((0.95..1.12).contains(&(cost / (80.0 / 3.0))), "{cost}");
    let share_sold_out = row.number("sold_out") / (12.0 * 65.0);
    assert!(row.text("censored") == "true" && (0.25..0.45).contains(&share_sold_out), "{share_sold_out}");
}

#[test]
fn backorders_hide_no_demand() {
    let folder = twelve_stores("m = 1");
    let run = |flag: &str| {
        (folder.succeeds(&format!("backtest e.toml --from 118 {flag}")), folder.read("results/e_periods.csv"))
    };
    let ((output, censored), (_, plain)) = (run("--censored"), run(""));
    assert_eq!(censored, plain);
    assert_mentions(&output.err, &["an empty shelf hides no demand"]);
}

#[test]
fn a_line_that_never_sold_stays_unstocked_until_it_has_a_minimum() {
    let row = |period: u32| format!("{period},old,10\n{period},new,{}\n", if period < 20 { 0 } else { 10 });
    let factors = format!("retailers_file = \"r.csv\"\nT = 0\nshortage_ratio = 9\n{LOST}");
    let folder = Folder::with(&[
        ("e.toml", &format!("[history]\nfile = \"sales.csv\"\n[factors]\n{factors}")),
        ("sales.csv", &("period,store,units\n".to_owned() + &(1..=40).map(row).collect::<String>())),
        ("r.csv", "name,lead_time,min_position\nold,0,\nnew,0,\n"),
    ]);
    let command = "backtest e.toml --from 10 --score-from 31 --censored";
    assert_mentions(&folder.succeeds(command).err, &["never stocked 1 line (`new`), with 50.0% of", "`min_position`"]);
    folder.edit("r.csv", "new,0,", "new,0,2");
    assert!(!folder.succeeds(command).err.contains("never stocked"));
    assert!(folder.rows("results/e.csv")[0].number("fill_rate") > 0.9);
}

#[test]
fn a_backtest_counts_the_historys_sold_out_periods_and_scores_their_sales() {
    let row = |period: u32| format!("{period},10,{}\n", u32::from(!period.is_multiple_of(4)));
    let factors = format!("T = 0\nfirst_lead_time = 0\nshortage_ratio = 9\n{LOST}");
    let folder = Folder::with(&[
        ("e.toml", &format!("[history]\nfile = \"sales.csv\"\n[factors]\n{factors}")),
        ("sales.csv", &("period,units,on_hand\n".to_owned() + &(1..=40).map(row).collect::<String>())),
    ]);
    assert_mentions(&folder.succeeds("backtest e.toml --from 21").err, &["5 store-periods sold out"]);
    let row = &folder.rows("results/e.csv")[0];
    assert_eq!([row.number("sold_out"), row.number("demand")], [5.0, 200.0]);
}
