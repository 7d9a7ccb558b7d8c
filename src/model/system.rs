//! The warehouse and its retailers together.

use super::{
    Accounting, Choice, DemandDistribution, Error, ErrorKind, Parameter, Retailer, UnitCosts, UnmetDemand, limit,
};
use crate::numeric::{positive_part, statistics};

/// A warehouse and the retailers it supplies.
///
/// Every m periods the warehouse orders, and the order arrives T periods later. In the paper's model, which is the
/// default, it is then split at once, and demand that a retailer cannot meet is backordered.
#[derive(Clone, Debug, PartialEq)]
pub struct System {
    pub(crate) retailers: Vec<Retailer>,
    pub(crate) order_lead_time: u32,
    pub(crate) cycle_length: u32,
    pub(crate) order_cost: f64,
    pub(crate) demand_correlation: f64,
    pub(crate) demand_distribution: DemandDistribution,
    pub(crate) unmet_demand: UnmetDemand,
    pub(crate) warehouse_holding_cost: Option<f64>,
    /// None if it is the cycle length.
    pub(crate) allocation_interval: Option<u32>,
    pub(crate) target_fill_rate: Option<f64>,
}

/// A setting outside the paper's model, how a message names it, and how to undo it.
struct Departure {
    parameter: Parameter,
    setting: String,
    fix: String,
}

impl System {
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

    /// What becomes of demand that cannot be met.
    pub fn unmet_demand(&self) -> UnmetDemand {
        self.unmet_demand
    }

    /// h₀, if the warehouse may keep stock.
    pub fn warehouse_holding_cost(&self) -> Option<f64> {
        self.warehouse_holding_cost
    }

    /// The periods between shipments to the retailers.
    pub fn allocation_interval(&self) -> u32 {
        self.allocation_interval.unwrap_or(self.cycle_length)
    }

    /// The periods between orders, or between shipments if that is longer.
    pub(crate) fn longest_interval(&self) -> u32 {
        self.cycle_length.max(self.allocation_interval())
    }

    /// The share of demand to meet from the shelf, if that takes the place of the shortage costs.
    pub fn target_fill_rate(&self) -> Option<f64> {
        self.target_fill_rate
    }

    pub(crate) fn loses_sales(&self) -> bool {
        self.unmet_demand == UnmetDemand::Lost
    }

    pub(crate) fn keeps_stock(&self) -> bool {
        self.warehouse_holding_cost.is_some()
    }

    /// Whether each delivery arrives on a shipping day.
    pub(crate) fn ships_on_delivery(&self) -> bool {
        self.allocation_interval() <= self.cycle_length
    }

    /// The true mean and standard deviation of a retailer's demand, which clipping moves.
    pub(crate) fn demand_moments(&self, retailer: &Retailer) -> (f64, f64) {
        let mean = retailer.demand_mean();
        let sd = retailer.demand_sd();
        if self.demand_distribution != DemandDistribution::ClippedNormal || sd == 0.0 {
            return (mean, sd);
        }
        let (mean, variance) = positive_part::moments(mean, sd);
        (mean, variance.sqrt())
    }

    /// This system with one `shortage` cost at every retailer, in place of its target fill rate.
    pub(crate) fn priced(&self, shortage: f64) -> Self {
        let retailers = self.retailers.iter().map(|retailer| retailer.with_shortage_cost(shortage)).collect();
        Self { retailers, target_fill_rate: None, ..*self }
    }

    /// The mean of one period's demand at all retailers together.
    pub(crate) fn total_mean(&self) -> f64 {
        self.retailers.iter().map(Retailer::demand_mean).sum()
    }

    /// The variance of one period's demand at all retailers together.
    pub(crate) fn total_variance(&self) -> f64 {
        statistics::variance_of_sum(self.retailers.iter().map(Retailer::demand_sd), self.demand_correlation)
    }

    /// (a, b) such that the a εᵢ + b Σ εⱼ have unit variance and correlation ρ, for independent standard ε.
    pub(crate) fn correlation_weights(&self) -> (f64, f64) {
        let count = self.retailers.len() as f64;
        let own = (1.0 - self.demand_correlation).sqrt();
        let sd_of_sum = (1.0 + (count - 1.0) * self.demand_correlation).max(0.0).sqrt();
        (own, (sd_of_sum - own) / count)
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

    /// The economic order quantity, for this `demand` in a period and this `holding` cost of a unit.
    pub(crate) fn economic_order_quantity(&self, demand: f64, holding: f64) -> f64 {
        (2.0 * self.order_cost * demand / holding).sqrt()
    }

    /// Whether the shortage costs are paid. A target fill rate takes their place.
    pub(crate) fn charges_shortages(&self) -> bool {
        self.target_fill_rate.is_none()
    }

    /// The first setting that makes the paper's accounting meaningless, and how a message names it.
    pub(crate) fn needs_full_accounting(&self) -> Option<(Parameter, &'static str)> {
        // No field is left out, so that the compiler asks what a new one rules out. One that keeps the accounting but
        // breaks the paper's formulas belongs in `outside_paper_model`.
        let Self {
            retailers: _,
            order_lead_time: _,
            cycle_length: _,
            order_cost: _,
            demand_correlation: _,
            demand_distribution: _,
            unmet_demand,
            warehouse_holding_cost,
            allocation_interval: _,
            target_fill_rate,
        } = *self;
        if unmet_demand == UnmetDemand::Lost {
            Some((Parameter::UnmetDemand, "unmet_demand = \"lost\""))
        } else if warehouse_holding_cost.is_some() {
            Some((Parameter::WarehouseHoldingCost, "a warehouse_holding_cost"))
        } else if target_fill_rate.is_some() {
            Some((Parameter::TargetFillRate, "a target_fill_rate"))
        } else {
            None
        }
    }

    /// The accounting that is charged unless the user chooses one.
    pub(crate) fn default_accounting(&self) -> Accounting {
        if self.needs_full_accounting().is_some() { Accounting::Full } else { Accounting::Paper }
    }

    /// Whether the paper's formulas are exact for this system.
    pub(crate) fn fits_paper_model(&self) -> bool {
        self.outside_paper_model().is_none()
    }

    /// Refuses a system that `method`, which rests on the paper's model, would only approximate.
    pub(crate) fn require_paper_model(&self, method: &str) -> Result<(), Error> {
        let Some(Departure { parameter, setting, fix }) = self.outside_paper_model() else { return Ok(()) };
        Err(Error::new(ErrorKind::Unsupported, parameter, format!("{method} is not supported with {setting}"), fix))
    }

    /// The first setting that the paper's model does not have.
    fn outside_paper_model(&self) -> Option<Departure> {
        if let Some((parameter, setting)) = self.needs_full_accounting() {
            return Some(Departure { parameter, setting: setting.into(), fix: format!("remove {}", parameter.name()) });
        }
        (self.demand_distribution != DemandDistribution::Normal).then(|| Departure {
            parameter: Parameter::Distribution,
            setting: format!("demand_distribution = \"{}\"", self.demand_distribution.name()),
            fix: "use demand_distribution = \"normal\"".into(),
        })
    }

    /// Feeds `add` the settings beyond the paper's model that are in force, so that they can identify a run.
    pub(crate) fn each_extension(&self, mut add: impl FnMut(Parameter, f64)) {
        // No field is left out, so that the compiler asks where a new one belongs.
        let Self {
            retailers: _,
            order_lead_time: _,
            cycle_length: _,
            order_cost: _,
            demand_correlation: _,
            demand_distribution: _,
            unmet_demand,
            warehouse_holding_cost,
            allocation_interval,
            target_fill_rate,
        } = *self;
        let extensions = [
            (Parameter::UnmetDemand, (unmet_demand == UnmetDemand::Lost).then_some(1.0)),
            (Parameter::WarehouseHoldingCost, warehouse_holding_cost),
            (Parameter::AllocationInterval, allocation_interval.map(f64::from)),
            (Parameter::TargetFillRate, target_fill_rate),
        ];
        for (parameter, value) in extensions {
            if let Some(value) = value {
                add(parameter, value);
            }
        }
    }

    /// Refuses anything but one valid inventory position for each retailer.
    pub(crate) fn check_positions(&self, positions: &[f64]) -> Result<(), Error> {
        if positions.len() != self.retailers.len() {
            let cause = format!("{} positions were given for {} retailers", positions.len(), self.retailers.len());
            return Err(Error::new(ErrorKind::Invalid, Parameter::Position, cause, "give one for each retailer"));
        }
        for &position in positions {
            Parameter::Position.check(position)?;
        }
        Ok(())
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
}
