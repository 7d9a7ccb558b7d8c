//! The warehouse and its retailers together.

use super::{Accounting, DemandDistribution, Error, ErrorKind, Parameter, Retailer, Rounded, UnitCosts, limit};

/// A warehouse that holds no stock, and the retailers it supplies.
///
/// Every m periods the warehouse orders. The order arrives T periods later and is split at once.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    retailers: Vec<Retailer>,
    order_lead_time: u32,
    cycle_length: u32,
    order_cost: f64,
    demand_correlation: f64,
    demand_distribution: DemandDistribution,
}

/// A [`System`] that has not been checked yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct SystemBuilder(System);

impl SystemBuilder {
    /// T, the periods from the supplier to the warehouse. The default is 0.
    pub fn order_lead_time(self, order_lead_time: u32) -> Self {
        Self(System { order_lead_time, ..self.0 })
    }

    /// m, the periods between orders. The default is 1.
    pub fn cycle_length(self, cycle_length: u32) -> Self {
        Self(System { cycle_length, ..self.0 })
    }

    /// K, the fixed cost of an order. The default is 0.
    pub fn order_cost(self, order_cost: f64) -> Self {
        Self(System { order_cost, ..self.0 })
    }

    /// ρ, the correlation of demand between every pair of retailers. The default is 0.
    pub fn demand_correlation(self, demand_correlation: f64) -> Self {
        Self(System { demand_correlation, ..self.0 })
    }

    /// The distribution of demand. The default is normal.
    pub fn demand_distribution(self, demand_distribution: DemandDistribution) -> Self {
        Self(System { demand_distribution, ..self.0 })
    }

    /// Checks the system.
    ///
    /// # Errors
    /// If a value is out of range, a retailer has p ≤ h(m − 1), the correlation is below
    /// −1/(N − 1), or gamma demand is correlated or has a zero mean and a positive deviation.
    pub fn build(self) -> Result<System, Error> {
        let mut system = self.0;
        Parameter::Retailers.check(system.retailers.len() as f64)?;
        Parameter::OrderLeadTime.check(system.order_lead_time.into())?;
        Parameter::CycleLength.check(system.cycle_length.into())?;
        system.order_cost = Parameter::OrderCost.check(system.order_cost)?;
        system.demand_correlation = Parameter::Correlation.check(system.demand_correlation)?;
        system.retailers.iter().try_for_each(|retailer| check_shortage_cost(retailer.costs(), system.cycle_length))?;
        system.check_correlation()?;
        system.check_distribution()?;
        Ok(system)
    }
}

/// At p ≤ h(m − 1) the paper's accounting rewards an unbounded backlog, and z does not exist.
pub fn check_shortage_cost(costs: UnitCosts, cycle_length: u32) -> Result<(), Error> {
    let (ratio, least) = (costs.shortage() / costs.holding(), cycle_length - 1);
    // The margin keeps rounding from deciding a tie.
    if ratio > f64::from(least) * (1.0 + 1e-9) {
        return Ok(());
    }
    let cause = format!("the model needs p > h(m−1), but p/h is {} and m − 1 is {least}", Rounded(ratio));
    let fix = format!("raise shortage_ratio (shortage_cost / holding_cost) above {least}, or shorten cycle_length");
    Err(Error::new(ErrorKind::Invalid, Parameter::ShortageRatio, cause, fix))
}

impl System {
    /// Starts a system with these retailers.
    pub fn builder(retailers: impl IntoIterator<Item = Retailer>) -> SystemBuilder {
        SystemBuilder(Self {
            retailers: retailers.into_iter().collect(),
            order_lead_time: 0,
            cycle_length: 1,
            order_cost: 0.0,
            demand_correlation: 0.0,
            demand_distribution: DemandDistribution::Normal,
        })
    }

    /// The N retailers.
    pub fn retailers(&self) -> &[Retailer] {
        &self.retailers
    }

    /// T.
    pub fn order_lead_time(&self) -> u32 {
        self.order_lead_time
    }

    /// m.
    pub fn cycle_length(&self) -> u32 {
        self.cycle_length
    }

    /// K.
    pub fn order_cost(&self) -> f64 {
        self.order_cost
    }

    /// ρ.
    pub fn demand_correlation(&self) -> f64 {
        self.demand_correlation
    }

    /// The distribution of demand.
    pub fn demand_distribution(&self) -> DemandDistribution {
        self.demand_distribution
    }

    /// The mean of one period's demand at all retailers together.
    pub(crate) fn total_mean(&self) -> f64 {
        self.retailers.iter().map(Retailer::demand_mean).sum()
    }

    /// The variance of one period's demand at all retailers together.
    pub(crate) fn total_variance(&self) -> f64 {
        let sds = || self.retailers.iter().map(Retailer::demand_sd);
        let (sum, squares): (f64, f64) = (sds().sum(), sds().map(|sd| sd * sd).sum());
        ((1.0 - self.demand_correlation) * squares + self.demand_correlation * sum * sum).max(0.0)
    }

    /// (a, b) such that the a εᵢ + b Σ εⱼ have unit variance and correlation ρ, for independent standard ε.
    pub(crate) fn correlation_weights(&self) -> (f64, f64) {
        let count = self.retailers.len() as f64;
        let own = (1.0 - self.demand_correlation).sqrt();
        (own, ((1.0 + (count - 1.0) * self.demand_correlation).max(0.0).sqrt() - own) / count)
    }

    /// T + the largest λᵢ.
    pub(crate) fn longest_lead_time(&self) -> u32 {
        self.order_lead_time + self.retailers.iter().map(Retailer::lead_time).max().unwrap_or(0)
    }

    /// Whether the positions at which an order will arrive are known when it is placed.
    pub(crate) fn transit_is_certain(&self) -> bool {
        self.order_lead_time == 0 || self.retailers.iter().all(|retailer| retailer.demand_sd() == 0.0)
    }

    /// The retailers' costs, if they all have the same.
    pub(crate) fn common_costs(&self) -> Option<UnitCosts> {
        let first = self.retailers[0].costs();
        self.retailers.iter().all(|retailer| retailer.costs() == first).then_some(first)
    }

    /// Kη: the fixed cost, if anything is ordered.
    pub(crate) fn fixed_cost_of(&self, order: f64) -> f64 {
        if order > 0.0 { self.order_cost } else { 0.0 }
    }

    /// Refuses demand that `method`, which rests on the normal distribution, would only approximate.
    pub(crate) fn require_normal_demand(&self, method: &str) -> Result<(), Error> {
        if self.demand_distribution == DemandDistribution::Normal {
            return Ok(());
        }
        let cause = format!("{method} is not supported with demand_distribution = \"gamma\"");
        Err(Error::new(ErrorKind::Unsupported, Parameter::Distribution, cause, "use demand_distribution = \"normal\""))
    }

    /// Refuses a system whose costs under `accounting` would take too long to evaluate.
    pub(crate) fn check_cost_terms(&self, accounting: Accounting) -> Result<(), Error> {
        let terms = match accounting {
            Accounting::Paper => 0,
            Accounting::Full => self.retailers.len() as u64 * u64::from(self.cycle_length),
        };
        Parameter::CycleLength.check_size(
            "under the full accounting, retailers × cycle_length",
            terms,
            limit::FULL_COST_TERMS,
        )
    }

    fn check_correlation(&self) -> Result<(), Error> {
        let count = self.retailers.len();
        let least = -1.0 / (count as f64 - 1.0);
        if self.demand_correlation >= least * (1.0 + 1e-11) {
            return Ok(());
        }
        let cause = format!("{count} retailers cannot all have a demand_correlation of {}", self.demand_correlation);
        let fix = format!("use at least −1/(N − 1), which is {}", Rounded(least));
        Err(Error::new(ErrorKind::Invalid, Parameter::Correlation, cause, fix))
    }

    fn check_distribution(&self) -> Result<(), Error> {
        if self.demand_correlation != 0.0 {
            self.require_normal_demand("a demand_correlation other than 0")?;
        }
        if self.retailers.iter().any(|retailer| retailer.demand_mean() == 0.0 && retailer.demand_sd() > 0.0) {
            self.require_normal_demand("a demand_mean of 0 with a positive demand_sd")?;
        }
        Ok(())
    }
}
