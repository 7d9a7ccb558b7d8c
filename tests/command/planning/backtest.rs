//! `backtest`.

use super::chain::{HISTORY, STORES, Sales, Warehouse, month};
use crate::folder::{Folder, Row, assert_mentions};

const KEEPING: &str = "T = 2\nm = 1\nwarehouse_holding_cost = 0.25\nunmet_demand = \"lost\"\n";
const FROM: &str = "backtest e.toml --from 2022-01";

fn periods(folder: &Folder) -> Vec<Row> {
    folder.succeeds(FROM);
    folder.rows("results/e_periods.csv")
}

#[test]
fn a_backtest_is_replenish_period_by_period() {
    let sales = Sales::made_up(32, 1);
    let packed =
        "name,lead_time,holding_cost,shortage_cost,pack_size,max_position\na,1,1,9,6,90\nb,2,0.5,12,4,\nc,0,2,8,,30\n";
    for (policy, lead_time, cycle, keeps, is_lost, stores) in [
        ("tuned", 2, 1, true, true, STORES),
        ("tuned", 3, 2, false, false, STORES),
        ("tuned", 1, 1, true, true, packed),
        ("cover", 0, 1, false, true, packed),
        ("echelon", 1, 2, true, false, STORES),
        ("optimal", 2, 1, false, false, STORES),
        ("decentralized", 0, 2, false, true, STORES),
    ] {
        let mut factors = format!("policy = \"{policy}\"\nT = {lead_time}\nm = {cycle}\n");
        factors += if keeps { "warehouse_holding_cost = 0.25\n" } else { "" };
        factors += if is_lost { "unmet_demand = \"lost\"\n" } else { "" };
        let (folder, mut warehouse) = (sales.folder(&factors), Warehouse::default());
        folder.write("stores.csv", stores);
        for (period, row) in (24..).zip(periods(&folder)) {
            folder.write("sales.csv", sales.csv_before(period));
            folder.write("stock.csv", warehouse.csv());
            let since_order = (period - 24) % cycle;
            folder
                .succeeds(&format!("replenish e.toml --stock stock.csv --out out --periods-since-order {since_order}"));
            let at_stores = warehouse.follow(&folder, lead_time, &sales, period, if is_lost { 0.0 } else { f64::MIN });
            let cost = at_stores + if keeps { 0.25 * warehouse.kept() } else { 0.0 };
            assert_eq!((row.text("period"), row.number("cost")), (&*month(period), cost), "{factors}");
        }
    }
}

#[test]
fn nothing_sees_its_own_period_or_a_later_one() {
    let (sales, factors) = (Sales::made_up(36, 2), format!("{KEEPING}policy = [\"tuned\", \"cover\", \"hybrid\"]"));
    let mut changed = sales.clone();
    // Month 30 has a fitting, and the fractions would end whole units.
    changed.0.iter_mut().filter(|((period, ..), _)| *period >= 30).for_each(|(_, units)| *units = 3.0 * *units + 0.5);
    changed.0.insert((31, "a new product", "a"), 500.0);
    for (before, after) in periods(&sales.folder(&factors)).iter().zip(periods(&changed.folder(&factors))) {
        match before.text("period").cmp(&month(30)) {
            std::cmp::Ordering::Less => assert_eq!(*before, after),
            std::cmp::Ordering::Equal => {
                for decided in ["ordered", "shipped", "policy_parameters"] {
                    assert_eq!(before.text(decided), after.text(decided));
                }
            }
            std::cmp::Ordering::Greater => assert_ne!(*before, after),
        }
    }
}

/// With promotions, sold-out shelves, and an own forecast that is made from each month's sales for the next.
fn with_all_inputs(sales: &Sales) -> Folder {
    let folder = sales.folder(&format!("{KEEPING}policy = [\"tuned\", \"hybrid\"]"));
    folder.edit("e.toml", "[factors]", "[forecast]\ncovariates = [\"promotion\"]\nfile = \"own.csv\"\n[factors]");
    let mut history = "month,product,store,units,on_hand,promotion\n".to_owned();
    let mut own = "product,store,period,mean,cutoff\n".to_owned();
    for (&(period, product, store), &units) in &sales.0 {
        let is_promoted = period % 5 == 0;
        let sold = if is_promoted { 2.0 * units } else { units };
        let closing_stock = sold % 3.0;
        history += &format!("{},{product},{store},{sold},{closing_stock},{}\n", month(period), u8::from(is_promoted));
        if (product, store) == ("tea", "b") {
            own += &format!("tea,b,{},{units},{}\n", month(period + 1), month(period));
        }
    }
    folder.write("sales.csv", history);
    folder.write("own.csv", own);
    folder
}

#[test]
fn nor_does_a_covariates_effect_an_own_forecast_or_a_sold_out_periods_estimate() {
    let sales = Sales::made_up(34, 2);
    let mut changed = sales.clone();
    changed.0.iter_mut().filter(|((period, ..), _)| *period >= 30).for_each(|(_, units)| *units = 3.0 * *units + 1.0);
    for flag in ["", "--censored"] {
        let [before, after] = [&sales, &changed].map(with_all_inputs).map(|folder| {
            assert_mentions(&folder.succeeds(&format!("{FROM} {flag}")).err, &["covariates (`promotion`) as known"]);
            folder.rows("results/e_periods.csv")
        });
        assert_ne!(before, after);
        for (before, after) in before.iter().zip(&after).filter(|(row, _)| row.text("period") <= &*month(30)) {
            for decided in ["ordered", "shipped", "policy_parameters"] {
                assert_eq!(before.text(decided), after.text(decided), "{flag} {before:?}");
            }
        }
    }
}

#[test]
fn neither_threads_nor_the_order_of_rows_change_a_byte() {
    let sales = Sales::made_up(36, 3);
    let folder = sales.folder(&format!("{KEEPING}policy = \"tuned\""));
    let outputs = |options: &str| {
        folder.succeeds(&format!("{FROM} {options}"));
        ["results/e.csv", "results/e_periods.csv", "results/e_products.csv", "figures/e.svg"]
            .map(|name| folder.read(name))
    };
    let first = outputs("--threads 1");
    let csv = sales.csv_before(36);
    folder.write("sales.csv", csv.lines().take(1).chain(csv.lines().rev()).collect::<Vec<_>>().join("\n"));
    assert_eq!(first, outputs("--threads 3"));
}

#[test]
fn the_three_tables_agree_and_tuning_beats_the_spreadsheet() {
    let folder = Sales::made_up(60, 4).folder(&format!("{KEEPING}policy = [\"tuned\", \"cover\"]"));
    let output = folder.succeeds("backtest e.toml --from 2023-01 --score-from 2023-06");
    assert_mentions(&output.out, &["3 products", "19 periods from 2023-06 to 2024-12", "tuned", "cover"]);
    let totals = folder.rows("results/e.csv");
    for total in &totals {
        for (table, column) in [("results/e_periods.csv", "cost"), ("results/e_products.csv", "total_cost")] {
            let rows = folder.rows(table).into_iter().filter(|row| row.text("system") == total.text("system"));
            assert_eq!(rows.map(|row| row.number(column)).sum::<f64>(), total.number("total_cost"));
        }
        assert!((19.0 * total.number("cost_per_period") - total.number("total_cost")).abs() < 1e-4);
        assert!((1.0 - total.number("unmet") / total.number("demand") - total.number("fill_rate")).abs() < 1e-9);
    }
    assert!(totals[0].number("total_cost") < totals[1].number("total_cost"));
}

/// Three periods of cover are 30 units. Starting from 12, with 5 due, the shelf ends at 2, 0 and 3, and is then not charged.
#[test]
fn a_replay_from_a_stock_file_costs_what_it_does_by_hand() {
    let factors = "T = 0\nm = 1\nfirst_lead_time = 2\nshortage_ratio = 4\nunmet_demand = \"lost\"\npolicy = \"cover\"";
    let folder = Folder::with(&[
        ("e.toml", &format!("{HISTORY}{factors}")),
        ("sales.csv", "store,period,units\na,1,10\na,2,10\na,3,10\na,4,10\na,5,10\na,6,\na,7,10\n"),
        ("stock.csv", "store,on_hand,due_2\na,12,5\n"),
    ]);
    folder.succeeds("backtest e.toml --from 3 --stock stock.csv");
    let column =
        |name: &str| folder.rows("results/e_periods.csv").iter().map(|row| row.number(name)).collect::<Vec<_>>();
    assert_eq!(column("ordered"), [13.0, 10.0, 7.0, 10.0, 0.0]);
    assert_eq!(column("cost"), [2.0, 12.0, 3.0, 0.0, 10.0]);
}

#[test]
fn a_target_fill_rate_and_a_cost_of_ordering_are_heeded() {
    let mut sales = Sales::made_up(72, 5);
    sales.0.retain(|&(_, product, _), _| product == "tea");
    let varied = "x = [{ target_fill_rate = [0.8, 0.98] }, { K = [0, 500] }]";
    let folder = sales.folder(&format!("{KEEPING}policy = \"tuned\"\n{varied}"));
    folder.succeeds("backtest e.toml --from 2023-01 --score-from 2023-07");
    let rows = folder.rows("results/e.csv");
    assert!((rows[0].number("fill_rate") - 0.8).abs() < 0.06 && (rows[1].number("fill_rate") - 0.98).abs() < 0.02);
    assert!(rows[3].number("total_cost") < rows[2].number("total_cost") + 0.8 * 30.0 * 500.0);
}

#[test]
fn cover_meets_a_target_fill_rate_and_a_replay_that_misses_it_warns() {
    let mut sales = Sales::made_up(72, 5);
    sales.0.retain(|&(_, product, _), _| product == "tea");
    let factors = format!("{KEEPING}policy = \"cover\"\ntarget_fill_rate = 0.95\n");
    let command = "backtest e.toml --from 2023-01 --score-from 2023-07";
    let folder = sales.folder(&factors);
    folder.succeeds(command);
    let row = &folder.rows("results/e.csv")[0];
    assert!((row.number("fill_rate") - 0.95).abs() < 0.03 && row.text("policy_parameters").contains("cover_periods="));

    let too_little = sales.folder(&format!("{factors}cover_periods = 2"));
    too_little.write("stock.csv", "store,on_hand\n");
    for command in [command, "replenish e.toml --stock stock.csv --out out"] {
        assert_mentions(&too_little.succeeds(command).err, &["warning: ", "below the target of 95%"]);
    }
}

#[test]
fn what_cannot_be_replayed_is_refused_with_its_reason() {
    let sales = Sales::made_up(30, 6);
    for (factors, phrase) in [
        ("policy = \"relaxed\"", "is a bound"),
        ("policy = \"decentralized\"", "a stock file does not say"),
        ("first_lead_time = 1", "remove one of the two"),
        ("product = \"tea\"", "under [history]"),
    ] {
        sales.folder(&format!("{KEEPING}{factors}")).refuses("backtest e.toml", &["e.toml, line 9", phrase]);
    }
    let folder = sales.folder(KEEPING);
    folder.refuses("backtest e.toml --from 2031-01", &["after the history ends", "2020-01 to 2022-06"]);
    folder.refuses("backtest e.toml --from 2021-05 --score-from 2021-01", &["before the first decision"]);
    folder.refuses("run e.toml", &["[history]", "crossdock backtest"]);
    folder.write("stores.csv", STORES.replace("b,", "bb,"));
    folder.refuses("backtest e.toml", &["stores.csv", "missing row", "`b`"]);
}
