//! Periods that sold out, and days out of stock.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::{Fit, date};
use crate::folder::Folder;

/// Whole demands with mean 100 and standard deviation 20, each with the stock that its shelf began with.
fn demands_and_shelves(periods: usize, shelves: std::ops::Range<u32>) -> Vec<(f64, f64)> {
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    let mut period = |_| {
        let radius = (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt();
        let normal = radius * libm::cos(std::f64::consts::TAU * random.random::<f64>());
        ((100.0 + 20.0 * normal).round(), f64::from(random.random_range(shelves.clone())))
    };
    (0..periods).map(&mut period).collect()
}

fn history(periods: &[(f64, f64)], title: &str, cell: impl Fn(f64) -> String) -> String {
    let row = |(week, &(demand, shelf)): (usize, &(f64, f64))| {
        format!("{week},A,{},{}\n", demand.min(shelf), cell((shelf - demand).max(0.0)))
    };
    format!("period,store,units,{title}\n{}", periods.iter().enumerate().map(row).collect::<String>())
}

#[test]
fn the_mean_and_deviation_of_demand_are_recovered_from_sales_that_were_cut_short() {
    // About 30%, 50% and 75% of the periods sell out. In the worst case both standard errors are below 0.4.
    for shelves in [90..135, 100..101, 70..100] {
        let periods = demands_and_shelves(10_000, shelves);
        let [mean, sd] = Fit::of(history(&periods, "on_hand", |left| left.to_string()), "").rows[0].1;
        assert!((mean - 100.0).abs() < 1.2 && (sd - 20.0).abs() < 1.2, "{mean} {sd}");
        let unmarked = Fit::of(history(&periods, "note", |_| String::new()), "");
        assert!(unmarked.says(&["nothing in the history says which shelves ran empty"]).rows[0].1[0] < 96.0);
    }
}

#[test]
fn every_way_to_mark_a_period_as_sold_out_gives_the_same_fit() {
    let periods = demands_and_shelves(60, 90..135);
    let sold_out = periods.iter().filter(|(demand, shelf)| demand >= shelf).count();
    let expected = Fit::of(history(&periods, "on_hand", |left| left.to_string()), "");
    expected.says(&[&format!("sold out: {sold_out} store-periods")]).never_says("warning");
    for (title, usual, marked) in [("stockout", "0", "1"), ("in_stock", "yes", "no"), ("Status", "ok", "Sold out")] {
        let history = history(&periods, title, |left| if left > 0.0 { usual } else { marked }.into());
        assert_eq!(Fit::of(history, "").rows, expected.rows, "{title}");
    }
    let flags = periods.iter().enumerate().map(|(week, (demand, shelf))| format!("{week},{}\n", demand < shelf));
    let in_stock = format!("period,A\n{}", flags.collect::<String>());
    let folder = Folder::with(&[("h.csv", &history(&periods, "note", |_| String::new())), ("s.csv", &in_stock)]);
    assert_eq!(Fit::in_folder(&folder, "--in-stock s.csv").rows, expected.rows);
}

#[test]
fn a_shelf_that_never_ran_empty_changes_no_figure() {
    let periods = demands_and_shelves(60, 500..501);
    let demands: Vec<f64> = periods.iter().map(|period| period.0).collect();
    let fit = Fit::of(history(&periods, "on_hand", |left| left.to_string()), "");
    fit.has_demands("A", &demands).never_says("sold out");
}

#[test]
fn a_series_that_says_little_of_its_demand_is_warned_of() {
    let fit = |rows: &str| Fit::of(format!("week,units,on_hand\n{}\n", rows.replace(' ', "\n")), "");
    fit("1,5,0 2,7,0 3,6,0 4,2,3").has_demands("units", &[5.0, 7.0, 6.0, 2.0]).says(&["warning: sold out too often"]);
    fit("1,5,0 2,7,0 3,6,0 4,2,3 5,4,1").says(&["warning: sold out in most periods"]);
    // Steady demand explains a shelf that began with less.
    fit("1,9,1 2,9,1 3,4,0 4,9,1").has("units", [9.0, 0.0]);
    // A slow seller's estimate is never below its sales.
    assert!(fit("1,0,1 2,1,0 3,0,1 4,0,1 5,1,0").rows[0].1[0] >= 0.4);
}

#[test]
fn days_out_of_stock_scale_a_period_up_for_the_fit_and_the_forecast() {
    let row = |month: usize| {
        let (units, days_out) = if month < 17 { (100, 0) } else { (190, 1) };
        format!("{}-{:02},North,Tea,{units},{days_out}\n", 2025 + month / 12, month % 12 + 1)
    };
    let history = format!("month,facility,product,dispensed,stockout_days\n{}", (0..23).map(row).collect::<String>());
    let scaled = [30.0, 31.0, 31.0, 30.0, 31.0, 30.0].map(|days: f64| 190.0 * days / (days - 1.0));
    let demands = [&[100.0; 17][..], &scaled].concat();
    Fit::of(&history, "").has_demands("Tea at North", &demands).says(&["6 store-periods were scaled up"]);

    let forecast = |history: &str| {
        let folder = Folder::with(&[("h.csv", history), ("stock.csv", "product,on_hand\nTea,0\n")]);
        folder.succeeds("fit h.csv --out out");
        folder.succeeds("replenish out/replenish.toml --stock stock.csv --out today");
        folder.rows("today/shipments.csv")[0].number("forecast")
    };
    let written_out =
        scaled.iter().fold(history.clone(), |text, units| text.replacen("190,1", &format!("{units},0"), 1));
    let (found, expected) = (forecast(&history), forecast(&written_out));
    assert!(found > 150.0 && (found / expected - 1.0).abs() < 0.03, "{found} {expected}");
}

#[test]
fn a_period_that_was_nearly_all_out_of_stock_is_not_scaled_up() {
    let rows = [(70, 0), (70, 0), (50, 2), (30, 6), (0, 7)].into_iter().enumerate();
    let rows: String = rows.map(|(week, (units, days))| format!("{},{units},{days}\n", date(7 * week))).collect();
    let fit = Fit::of(format!("week,units,days_out_of_stock\n{rows}"), "");
    fit.has("units", [70.0, 0.0]).says(&["1 store-period were scaled up", "sold out: 1 ", "out of stock: 1 "]);
}
