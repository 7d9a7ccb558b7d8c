//! The optima of `experiments/literature/published/two_stores.csv`, computed again.

use std::collections::HashMap;

use crossdock::{DemandDistribution, Retailer, System, UnitCosts, UnmetDemand};

use crate::assert_near;
use crate::reference::two_stores::optimal_cost;

const STORES: &str = include_str!("../../experiments/literature/two_stores.csv");
const OPTIMA: &str = include_str!("../../experiments/literature/published/two_stores.csv");
/// The optima are given to three decimals, and a grid's edges move the fourth a little.
pub const ROUNDING: f64 = 0.0006;
/// The file is from a separate program, whose last decimal for these is not ours, even on a wider grid.
const LESS_EXACT: [&str; 4] = ["B_K20", "B_K20_unlike_p", "L_K20", "L_K20_unlike_p"];

pub struct Benchmark {
    pub name: &'static str,
    pub system: System,
    /// Per period.
    pub optimum: f64,
}

type Row = HashMap<&'static str, &'static str>;

fn rows(csv: &'static str) -> impl Iterator<Item = Row> {
    let header = csv.lines().next().unwrap();
    csv.lines().skip(1).map(|line| header.split(',').zip(line.split(',')).collect())
}

fn number<T: std::str::FromStr<Err: std::fmt::Debug>>(row: &Row, column: &str) -> T {
    row[column].parse().unwrap()
}

pub fn benchmarks() -> impl Iterator<Item = Benchmark> {
    let retailer = |row: Row| {
        let costs = UnitCosts::new(number(&row, "holding_cost"), number(&row, "shortage_cost")).unwrap();
        Retailer::new(number(&row, "demand_mean"), number(&row, "demand_sd"), number(&row, "lead_time"), costs).unwrap()
    };
    rows(OPTIMA).map(move |row| {
        let name = row["product"];
        let mut builder = System::builder(rows(STORES).filter(|store| store["product"] == name).map(retailer))
            .order_lead_time(number(&row, "T"))
            .cycle_length(number(&row, "m"))
            .order_cost(number(&row, "K"))
            .demand_distribution(match row["demand_distribution"] {
                "poisson" => DemandDistribution::Poisson,
                _ => DemandDistribution::NegativeBinomial,
            });
        if row["unmet_demand"] == "lost" {
            builder = builder.unmet_demand(UnmetDemand::Lost);
        }
        if !row["allocation_interval"].is_empty() {
            builder = builder.allocation_interval(number(&row, "allocation_interval"));
        }
        if !row["warehouse_holding_cost"].is_empty() {
            builder = builder.warehouse_holding_cost(number(&row, "warehouse_holding_cost"));
        }
        Benchmark { name, system: builder.build().unwrap(), optimum: number(&row, "cost_per_period") }
    })
}

impl Benchmark {
    fn check(&self) {
        let found = optimal_cost(&self.system);
        println!("{:26} {:7.3} {found:9.5}", self.name, self.optimum);
        assert_near(found, self.optimum, if LESS_EXACT.contains(&self.name) { 0.002 } else { ROUNDING });
    }
}

#[test]
fn value_iteration_gives_some_of_the_optima() {
    for name in ["B_base", "B_unlike_h_stockless", "L_mixcv", "L_K20_stockless", "L_m4_r3"] {
        benchmarks().find(|benchmark| benchmark.name == name).unwrap().check();
    }
}

#[test]
#[ignore = "takes up to a minute; `make optima` runs it"]
fn value_iteration_gives_all_of_the_optima() {
    assert_eq!(benchmarks().count(), 55);
    benchmarks().for_each(|benchmark| benchmark.check());
}
