//! A backtest's tables: in total, by period and by product.

use super::table;
use crate::design::{Case, Factor};
use crate::model::Rounded;
use crate::planning::replay::{Backtest, Replayed, Study, Tally};
use crate::table::{Content, Grid, SIGNIFICANT_DIGITS};

/// What is added to the file's name for each of the [`tables`].
pub const ENDINGS: [&str; 3] = ["", "_periods", "_products"];

/// A column's name, and its value for a tally that has one.
type Figure = (&'static str, fn(&Tally) -> Option<f64>);

/// Sums over the periods.
const FLOWS: [Figure; 9] = [
    ("fill_rate", Tally::fill_rate),
    ("total_holding_cost", |tally| Some(tally.holding_cost)),
    ("total_shortage_cost", |tally| Some(tally.shortage_cost)),
    ("total_warehouse_cost", |tally| Some(tally.warehouse_cost)),
    ("total_order_cost", |tally| Some(tally.ordering_cost)),
    ("demand", |tally| Some(tally.demand)),
    ("unmet", |tally| Some(tally.unmet)),
    ("ordered", |tally| Some(tally.ordered)),
    ("shipped", |tally| Some(tally.shipped)),
];
/// Averages over the periods.
const STOCKS: [&str; 2] = ["on_hand", "warehouse_stock"];

pub fn tables(backtest: &Backtest) -> [Grid; 3] {
    [totals(backtest), by_period(backtest), by_product(backtest)]
}

fn cell(number: Option<f64>) -> String {
    number.map(|number| format!("{:.SIGNIFICANT_DIGITS$}", Rounded(number + 0.0))).unwrap_or_default()
}

fn names<'a>(costs: &[&'a str]) -> Vec<&'a str> {
    [costs, &FLOWS.map(|(name, _)| name), &STOCKS].concat()
}

/// The cells after the costs, for a `tally` of so many `periods`.
fn figures(tally: &Tally, periods: usize) -> impl Iterator<Item = String> {
    let stocks = [tally.on_hand, tally.warehouse_stock].map(|sum| Some(sum / periods as f64));
    FLOWS.map(|(_, of)| of(tally)).into_iter().chain(stocks).map(cell)
}

fn costs_and_figures(tally: &Tally, periods: usize) -> impl Iterator<Item = String> {
    [tally.cost() / periods as f64, tally.cost()].map(Some).map(cell).into_iter().chain(figures(tally, periods))
}

/// The factors that come before the figures. A later one has its column at the end.
fn leading_factors() -> impl Iterator<Item = Factor> {
    Study::factors().filter(|&factor| factor != Factor::ProductsFile)
}

fn totals(backtest: &Backtest) -> Grid {
    let content = |factor: Factor| if factor.is_number() { Content::Numbers } else { Content::Text };
    let mut keys = vec![("system", Content::Numbers)];
    keys.extend(leading_factors().map(|factor| (factor.name(), content(factor))));
    let mut grid = table(&keys, names(&["cost_per_period", "total_cost"]));
    grid.columns.push(("periods".into(), Content::Numbers));
    grid.columns.extend(
        ["from", "score_from", "to", "policy_parameters", "products_file"].map(|name| (name.into(), Content::Text)),
    );
    grid.columns.extend([("censored".into(), Content::Text), ("sold_out".into(), Content::Numbers)]);
    let Backtest { calendar, from, scored, is_censored, .. } = backtest;
    for system @ Replayed { case, tunings, .. } in &backtest.systems {
        let mut row = vec![case.number.to_string()];
        row.extend(leading_factors().map(|factor| case.cell(factor).to_string()));
        row.extend(costs_and_figures(&system.total(), scored.len()));
        row.push(scored.len().to_string());
        row.extend([*from, scored.start, scored.end - 1].map(|period| calendar.label(period)));
        row.push(tunings.last().map(|tuning| tuning.describe()).unwrap_or_default());
        row.push(case.cell(Factor::ProductsFile).to_string());
        row.extend([is_censored.to_string(), system.sold_out.to_string()]);
        grid.rows.push(row);
    }
    grid
}

fn by_period(backtest: &Backtest) -> Grid {
    let mut grid = table(&[("system", Content::Numbers), ("period", Content::Text)], names(&["cost"]));
    grid.columns.push(("policy_parameters".into(), Content::Text));
    for Replayed { case, by_period, tunings, .. } in &backtest.systems {
        for (period, tally) in backtest.scored.clone().zip(by_period) {
            let mut row = vec![case.number.to_string(), backtest.calendar.label(period), cell(Some(tally.cost()))];
            row.extend(figures(tally, 1));
            row.extend(tunings.iter().find(|tuning| tuning.periods.contains(&period)).map(|tuning| tuning.describe()));
            grid.rows.push(row);
        }
    }
    grid
}

fn by_product(backtest: &Backtest) -> Grid {
    let keys = [("system", Content::Numbers), ("product", Content::Text)];
    let mut grid = table(&keys, names(&["cost_per_period", "total_cost"]));
    for Replayed { case, by_product, .. } in &backtest.systems {
        for (product, tally) in backtest.products.iter().zip(by_product) {
            let keys = [case.number.to_string(), product.unwrap_or_default().into()];
            grid.rows.push(keys.into_iter().chain(costs_and_figures(tally, backtest.scored.len())).collect());
        }
    }
    grid
}

/// A name for each system: its policy, and the levels of the other factors that tell it from the rest.
pub fn labels(backtest: &Backtest) -> Vec<String> {
    let cases = || backtest.systems.iter().map(|system| system.case);
    let varies = |&factor: &Factor| cases().any(|case| case.cell(factor) != backtest.systems[0].case.cell(factor));
    let telling: Vec<Factor> = Study::factors().filter(|&factor| factor != Factor::Policy).filter(varies).collect();
    let label = |case: Case| {
        let levels = telling.iter().map(|&factor| (factor.name(), case.cell(factor).to_string()));
        let levels = levels.filter(|(_, level)| !level.is_empty()).map(|(name, level)| format!(", {name} = {level}"));
        case.cell(Factor::Policy).to_string() + &levels.collect::<String>()
    };
    cases().map(label).collect()
}
