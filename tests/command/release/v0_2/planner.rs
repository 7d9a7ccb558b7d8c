//! A planner's folder opens, and gives the files that it gave.

use std::collections::BTreeSet;

use super::{stored, with_stored_files};
use crate::folder::{Folder, rows};
use crate::release::{assert_extends, assert_keeps_values};

const FILES: [&str; 9] = [
    "sales.csv",
    "in_stock.csv",
    "stock.csv",
    "stores.csv",
    "backtest.toml",
    "cover.toml",
    "fitted/experiment.toml",
    "fitted/replenish.toml",
    "fitted/retailers.csv",
];
const FIT: &str = "fit sales.csv --in-stock in_stock.csv --out refitted \
    --order-lead-time 2 --lead-time 1 --holding-cost 0.1 --shortage-ratio 15";
/// Columns that name a row or repeat an input, and so depend on no forecast.
const GIVEN_COLUMNS: [&str; 10] =
    ["system", "policy", "product", "store", "period", "periods", "from", "score_from", "to", "demand"];

fn planners_folder() -> Folder {
    with_stored_files("planner", &FILES)
}

fn written(path: &str) -> String {
    stored(&format!("planner/written/{path}"))
}

/// Runs a backtest, and returns the paths of its results.
fn backtest(folder: &Folder, file: &str, stem: &str) -> Vec<String> {
    folder.succeeds(&format!("backtest {file} --from 2025-02-03 --stock stock.csv"));
    ["", "_periods", "_products"].iter().map(|suffix| format!("results/{stem}{suffix}.csv")).collect()
}

/// Makes today's decisions, and returns the paths of the orders and the shipments.
fn replenish(folder: &Folder, file: &str, out: &str) -> Vec<String> {
    folder.succeeds(&format!("replenish {file} --stock stock.csv --out {out}"));
    vec![format!("{out}/orders.csv"), format!("{out}/shipments.csv")]
}

/// Runs everything whose figures depend on the fitted forecast, and returns the paths of what it wrote.
fn run_with_the_forecast(folder: &Folder) -> Vec<String> {
    let mut paths = backtest(folder, "backtest.toml", "backtest");
    paths.extend(backtest(folder, "fitted/replenish.toml", "replenish"));
    paths.extend(replenish(folder, "fitted/replenish.toml", "today"));
    paths
}

#[track_caller]
fn assert_same_header(now: &str, then: &str) {
    assert_extends(now.lines().next().unwrap(), then.lines().next().unwrap());
}

#[track_caller]
fn assert_same_cells(now: &str, then: &str, columns: &[&str]) {
    let (now, then) = (rows(now), rows(then));
    assert_eq!(now.len(), then.len());
    for (now, then) in now.iter().zip(&then) {
        for column in columns.iter().filter(|column| then.0.contains_key(**column)) {
            assert_eq!(now.text(column), then.text(column), "{column}");
        }
    }
}

/// The lines of a TOML file without its comments, which may be reworded.
fn settings(toml: &str) -> BTreeSet<&str> {
    let lines = toml.lines().map(|line| line.split('#').next().unwrap().trim());
    lines.filter(|line| !line.is_empty()).collect()
}

/// What must hold in every later release.
mod always {
    use super::*;

    #[test]
    fn backtests_and_orders_keep_their_columns_and_rows() {
        let folder = planners_folder();
        for path in run_with_the_forecast(&folder) {
            let (now, then) = (folder.read(&path), written(&path));
            assert_same_header(&now, &then);
            assert_same_cells(&now, &then, &GIVEN_COLUMNS);
            if path.starts_with("today/") {
                assert_same_cells(&now, &then, &["on_hand", "due"]);
            }
        }
    }

    #[test]
    fn cover_gives_the_same_backtest_and_orders() {
        let folder = planners_folder();
        let mut paths = backtest(&folder, "cover.toml", "cover");
        paths.extend(replenish(&folder, "cover.toml", "today_cover"));
        for path in paths {
            assert_extends(&folder.read(&path), &written(&path));
        }
    }

    #[test]
    fn the_fitted_experiment_gives_the_same_results_plan_and_split() {
        let folder = planners_folder();
        folder.succeeds("run fitted/experiment.toml --periods 3000");
        assert_extends(&folder.read("results/experiment.csv"), &written("results/experiment.csv"));

        let today = "fitted/experiment.toml --product Tea --stock stock.csv";
        let plan = folder.succeeds(&format!("plan {today} --json --no-tuned")).out;
        assert_keeps_values(&plan, &written("plan.json"), &["notes", "tuned"]);
        assert_extends(&folder.succeeds(&format!("allocate {today} --whole-units")).out, &written("split.csv"));
    }

    #[test]
    fn fit_writes_the_same_columns_and_stores() {
        let folder = planners_folder();
        folder.succeeds(FIT);
        let (now, then) = (folder.read("refitted/retailers.csv"), folder.read("fitted/retailers.csv"));
        assert_same_header(&now, &then);
        assert_same_cells(&now, &then, &["name", "product", "lead_time"]);
    }
}

/// What a better forecast, search or estimate may change. Anything else that fails these is a fault.
mod until_improved {
    use super::*;

    #[test]
    fn the_forecast_gives_the_same_backtests_and_orders() {
        let folder = planners_folder();
        for path in run_with_the_forecast(&folder) {
            // On these sales, tuning leaves the parameters that came later at the values that change nothing.
            let now = folder.read(&path).replace("; store_year=0; variance_growth=0", "");
            assert_extends(&now, &written(&path));
        }
    }

    #[test]
    fn the_search_gives_the_same_plan() {
        let plan = planners_folder().succeeds("plan fitted/experiment.toml --product Tea --stock stock.csv --json").out;
        assert_keeps_values(&plan, &stored("searches/version_2/plan.json"), &["notes"]);
    }

    #[test]
    fn fit_gives_the_same_estimates_and_settings() {
        let folder = planners_folder();
        folder.succeeds(FIT);
        assert_extends(&folder.read("refitted/retailers.csv"), &folder.read("fitted/retailers.csv"));
        for name in ["experiment.toml", "replenish.toml"] {
            let (now, then) = (folder.read(&format!("refitted/{name}")), folder.read(&format!("fitted/{name}")));
            assert_eq!(settings(&now), settings(&then), "{name}");
        }
    }
}
