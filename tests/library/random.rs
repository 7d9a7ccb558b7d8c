//! Seeded random systems that reach well outside the paper's design.

use crossdock::{Accounting, Retailer, System, SystemBuilder, UnitCosts, UnmetDemand};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Dxsm;

use crate::stores::{DISTRIBUTIONS, store};

pub struct Random(Pcg64Dxsm);

/// How far a system may depart from the paper's assumptions. Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Variety {
    /// Retailers differ in demand and lead time alone.
    Paper,
    /// Demand may be correlated, and orders may have a fixed cost.
    Correlated,
    /// Retailers have different costs.
    AnyCosts,
    /// Some retailers' demand is deterministic.
    Deterministic,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Dxsm::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.random_range(0..options.len())]
    }

    pub fn standard_normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    pub fn standard_normals(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.standard_normal()).collect()
    }

    pub fn accounting(&mut self) -> Accounting {
        self.one_of(&[Accounting::Paper, Accounting::Full])
    }

    /// Costs with p > h(m − 1). The lower ratios make z negative.
    fn costs(&mut self, cycle_length: u32) -> UnitCosts {
        let holding = self.between(0.5, 2.0);
        let shortage_ratio = f64::from(cycle_length) - 1.0 + self.one_of(&[0.7, 3.0, 10.0, 30.0]);
        UnitCosts::new(holding, holding * shortage_ratio).unwrap()
    }

    /// A system with normal demand, backorders, a stockless warehouse, and one of these `counts` of retailers.
    pub fn system(&mut self, counts: &[usize], variety: Variety) -> System {
        let count = self.one_of(counts);
        let cycle_length = self.one_of(&[1, 2, 2, 3, 4]);
        let common_costs = self.costs(cycle_length);
        let mut retailers = Vec::new();
        for _ in 0..count {
            let mean = self.between(3.0, 30.0);
            let is_deterministic = variety == Variety::Deterministic && self.one_of(&[true, false, false]);
            let sd = if is_deterministic { 0.0 } else { mean * self.between(0.2, 1.5) };
            let costs = if variety >= Variety::AnyCosts { self.costs(cycle_length) } else { common_costs };
            let lead_time = self.one_of(&[0, 0, 1, 2, 5, 9]);
            retailers.push(Retailer::new(mean, sd, lead_time, costs).unwrap());
        }
        let order_lead_time = self.one_of(&[0, 1, 2, 3, 7]);
        let mut builder = System::builder(retailers).cycle_length(cycle_length).order_lead_time(order_lead_time);
        if variety >= Variety::Correlated {
            builder = builder
                .demand_correlation(self.one_of(&[0.0, 0.74, -0.8 / count as f64]))
                .order_cost(self.one_of(&[0.0, 25.0]));
        }
        builder.build().unwrap()
    }

    /// Any mix of lost sales, kept stock, shipping intervals and distributions, for retailers with the same costs.
    pub fn general_system(&mut self) -> SystemBuilder {
        let count = self.one_of(&[1, 2, 3, 5]);
        let cycle_length = self.one_of(&[1, 2, 3, 5]);
        let shortage_cost = self.between(4.5, 30.0);
        let mut retailers = Vec::new();
        for _ in 0..count {
            let mean = self.between(0.5, 12.0);
            let sd = mean.sqrt() * self.between(1.0, 3.0);
            let lead_time = self.one_of(&[0, 1, 2, 6]);
            retailers.push(store(mean, sd, lead_time, shortage_cost));
        }
        let builder = System::builder(retailers)
            .cycle_length(cycle_length)
            .order_lead_time(self.one_of(&[0, 1, 2, 3, 7]))
            .order_cost(self.one_of(&[0.0, 25.0]))
            .demand_correlation(self.one_of(&[0.0, 0.0, 0.6, -0.2]))
            .demand_distribution(self.one_of(&DISTRIBUTIONS))
            .unmet_demand(self.one_of(&[UnmetDemand::Backordered, UnmetDemand::Lost]));
        let interval = self.one_of(&[1, 2, 4, 7, cycle_length]);
        match self.one_of(&[None, None, Some(0.0), Some(0.4), Some(1.5)]) {
            Some(cost) => builder.warehouse_holding_cost(cost).allocation_interval(interval),
            None => builder.allocation_interval(interval.min(cycle_length)),
        }
    }

    /// Positions on either side of what each retailer will need by the end of the next cycle.
    pub fn positions(&mut self, system: &System) -> Vec<f64> {
        let position = |retailer: &Retailer| {
            let periods = f64::from(system.order_lead_time() + retailer.lead_time());
            let spread = (retailer.demand_sd() + 1.0) * (periods + f64::from(system.cycle_length())).sqrt();
            retailer.demand_mean() * periods + spread * self.between(-1.0, 2.0)
        };
        system.retailers().iter().map(position).collect()
    }
}
