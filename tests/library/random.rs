//! Seeded random systems that reach well outside the paper's design.

use crossdock::{Accounting, Retailer, System, UnitCosts};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

pub struct Dice(pub Pcg64Dxsm);

/// How far a system may stray from the paper's assumptions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Freedom {
    /// Retailers differ in demand and lead time alone.
    Paper,
    /// And demand may be correlated, and orders have a fixed cost.
    Correlated,
    /// And costs differ too.
    AnyCosts,
    /// And some demand is certain.
    Certain,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Dxsm::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.random_range(0..options.len())]
    }

    pub fn accounting(&mut self) -> Accounting {
        self.one_of(&[Accounting::Paper, Accounting::Full])
    }

    pub fn system(&mut self, counts: &[usize], freedom: Freedom) -> System {
        let (count, cycle) = (self.one_of(counts), self.one_of(&[1, 2, 2, 3, 4]));
        // The lower ratios make z negative.
        let costs = |dice: &mut Self| {
            let holding = dice.between(0.5, 2.0);
            UnitCosts::new(holding, holding * (f64::from(cycle) - 1.0 + dice.one_of(&[0.7, 3.0, 10.0, 30.0]))).unwrap()
        };
        let common = costs(self);
        let mut retailer = |_| {
            let mean = self.between(3.0, 30.0);
            let is_certain = freedom == Freedom::Certain && self.one_of(&[true, false, false]);
            let sd = if is_certain { 0.0 } else { mean * self.between(0.2, 1.5) };
            let costs = if freedom >= Freedom::AnyCosts { costs(self) } else { common };
            Retailer::new(mean, sd, self.one_of(&[0, 0, 1, 2, 5, 9]), costs).unwrap()
        };
        let retailers: Vec<Retailer> = (0..count).map(&mut retailer).collect();
        let mut builder = System::builder(retailers).cycle_length(cycle).order_lead_time(self.one_of(&[0, 1, 2, 3, 7]));
        if freedom >= Freedom::Correlated {
            builder = builder
                .demand_correlation(self.one_of(&[0.0, 0.74, -0.8 / count as f64]))
                .order_cost(self.one_of(&[0.0, 25.0]));
        }
        builder.build().unwrap()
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
