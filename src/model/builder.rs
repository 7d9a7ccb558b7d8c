//! Building a system, and what makes one impossible.

use super::{
    Accounting, Choice, DemandDistribution, Error, ErrorKind, Parameter, Retailer, Rounded, System, UnitCosts,
    UnmetDemand,
};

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

    /// What becomes of demand that cannot be met. The default is that it is backordered.
    pub fn unmet_demand(self, unmet_demand: UnmetDemand) -> Self {
        Self(System { unmet_demand, ..self.0 })
    }

    /// Lets the warehouse keep stock, at h₀ for a unit and a period. By default it keeps none.
    pub fn warehouse_holding_cost(self, cost: f64) -> Self {
        Self(System { warehouse_holding_cost: Some(cost), ..self.0 })
    }

    /// The periods between shipments to the retailers, counted from each delivery. The default is m.
    pub fn allocation_interval(self, periods: u32) -> Self {
        Self(System { allocation_interval: Some(periods), ..self.0 })
    }

    /// Asks for the least stock that meets this share of demand from the shelf. Shortages are then not charged.
    pub fn target_fill_rate(self, share: f64) -> Self {
        Self(System { target_fill_rate: Some(share), ..self.0 })
    }

    /// The system as it stands, for asking what its settings rule out before its retailers are known.
    pub(crate) fn unchecked(self) -> System {
        self.0
    }

    /// Checks the system.
    ///
    /// # Errors
    /// If a value is out of range, the correlation is below −1/(N − 1), the distribution cannot have a retailer's
    /// mean and standard deviation, a stockless warehouse ships less often than it orders, or in the paper's model a
    /// retailer has p ≤ h(m − 1).
    pub fn build(self) -> Result<System, Error> {
        let mut system = self.0;

        Parameter::Retailers.check(system.retailers.len() as f64)?;
        Parameter::OrderLeadTime.check(system.order_lead_time.into())?;
        Parameter::CycleLength.check(system.cycle_length.into())?;
        Parameter::AllocationInterval.check(system.allocation_interval().into())?;
        system.allocation_interval = system.allocation_interval.filter(|&interval| interval != system.cycle_length);
        system.order_cost = Parameter::OrderCost.check(system.order_cost)?;
        system.demand_correlation = Parameter::Correlation.check(system.demand_correlation)?;
        system.warehouse_holding_cost =
            Parameter::WarehouseHoldingCost.check_optional(system.warehouse_holding_cost)?;
        system.target_fill_rate = Parameter::TargetFillRate.check_optional(system.target_fill_rate)?;
        for retailer in &mut system.retailers {
            if let Some(sd) = system.demand_distribution.implied_sd(retailer.demand_mean()) {
                *retailer = retailer.with_demand(retailer.demand_mean(), sd);
            }
            check_moments(retailer, system.demand_distribution)?;
        }
        if system.default_accounting() == Accounting::Paper {
            system.check_shortage_costs()?;
        }
        system.check_correlation()?;
        system.check_allocation_interval()?;
        Ok(system)
    }
}

/// At p ≤ h(m − 1) the paper's accounting rewards an unbounded backlog, and z does not exist.
pub fn check_shortage_cost(costs: UnitCosts, cycle_length: u32) -> Result<(), Error> {
    let ratio = costs.shortage() / costs.holding();
    let least = cycle_length - 1;
    // The margin keeps rounding from deciding a tie.
    if ratio > f64::from(least) * (1.0 + 1e-9) {
        return Ok(());
    }
    let cause = format!("the model needs p > h(m−1), but p/h is {} and m − 1 is {least}", Rounded(ratio));
    let fix = format!("raise shortage_ratio (shortage_cost / holding_cost) above {least}, or shorten cycle_length");
    Err(Error::new(ErrorKind::Invalid, Parameter::ShortageRatio, cause, fix))
}

/// Refuses a mean and standard deviation that no member of the `distribution` has.
pub fn check_moments(retailer: &Retailer, distribution: DemandDistribution) -> Result<(), Error> {
    use DemandDistribution::{Gamma, NegativeBinomial};
    let mean = retailer.demand_mean();
    let sd = retailer.demand_sd();
    if matches!(distribution, Gamma | NegativeBinomial) && mean == 0.0 && sd > 0.0 {
        let cause = format!(
            "a demand_mean of 0 with a positive demand_sd is not supported with demand_distribution = \"{}\"",
            distribution.name()
        );
        let fix = "use demand_distribution = \"normal\"";
        return Err(Error::new(ErrorKind::Unsupported, Parameter::Distribution, cause, fix));
    }
    // The margin lets a standard deviation that was typed to a few digits stand for the root of the mean.
    if distribution == NegativeBinomial && sd * sd < 0.999 * mean {
        let variance = Rounded(sd * sd);
        let mean = Rounded(mean);
        let cause =
            format!("negative-binomial demand cannot have a variance of {variance:.6}, below its mean of {mean:.6}");
        let fix = "raise the deviation to at least the root of the mean, or use demand_distribution = \"poisson\"";
        return Err(Error::new(ErrorKind::Invalid, Parameter::DemandSd, cause, fix));
    }
    Ok(())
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
            unmet_demand: UnmetDemand::Backordered,
            warehouse_holding_cost: None,
            allocation_interval: None,
            target_fill_rate: None,
        })
    }

    /// Refuses costs on which no policy could follow the paper's accounting.
    pub(crate) fn check_shortage_costs(&self) -> Result<(), Error> {
        self.retailers.iter().try_for_each(|retailer| check_shortage_cost(retailer.costs(), self.cycle_length))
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

    fn check_allocation_interval(&self) -> Result<(), Error> {
        if self.ships_on_delivery() || self.keeps_stock() {
            return Ok(());
        }
        let cause = "a warehouse that keeps no stock cannot have an allocation_interval longer than cycle_length";
        let fix = "shorten it, or give a warehouse_holding_cost";
        Err(Error::new(ErrorKind::Invalid, Parameter::AllocationInterval, cause, fix))
    }
}
