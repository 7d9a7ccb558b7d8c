//! One retailer.

use super::{Error, Parameter};

/// What a retailer pays per unit and period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitCosts {
    holding: f64,
    shortage: f64,
}

impl UnitCosts {
    /// Takes the holding cost h and the shortage cost p.
    ///
    /// # Errors
    /// Unless both are from 1e-12 to 1e12, and p/h is from 1e-6 to 1e9.
    pub fn new(holding: f64, shortage: f64) -> Result<Self, Error> {
        let holding = Parameter::HoldingCost.check(holding)?;
        let shortage = Parameter::ShortageCost.check(shortage)?;
        Parameter::ShortageRatio.check(shortage / holding)?;
        Ok(Self { holding, shortage })
    }

    /// h, for a unit on hand.
    pub fn holding(self) -> f64 {
        self.holding
    }

    /// p, for a unit backordered or lost.
    pub fn shortage(self) -> f64 {
        self.shortage
    }
}

/// A store that the warehouse supplies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Retailer {
    pub(crate) demand_mean: f64,
    pub(crate) demand_sd: f64,
    pub(crate) lead_time: u32,
    pub(crate) costs: UnitCosts,
}

impl Retailer {
    /// Takes the mean μᵢ and standard deviation σᵢ of one period's demand, and the periods λᵢ from the
    /// warehouse to the shelf. A standard deviation of zero makes demand certain.
    ///
    /// # Errors
    /// Unless the mean and standard deviation are each zero or from 1e-12 to 1e12, and the lead time is at
    /// most 100,000.
    pub fn new(demand_mean: f64, demand_sd: f64, lead_time: u32, costs: UnitCosts) -> Result<Self, Error> {
        let demand_mean = Parameter::DemandMean.check(demand_mean)?;
        let demand_sd = Parameter::DemandSd.check(demand_sd)?;
        Parameter::LeadTime.check(lead_time.into())?;
        Ok(Self { demand_mean, demand_sd, lead_time, costs })
    }

    /// μᵢ.
    pub fn demand_mean(&self) -> f64 {
        self.demand_mean
    }

    /// σᵢ.
    pub fn demand_sd(&self) -> f64 {
        self.demand_sd
    }

    /// λᵢ.
    pub fn lead_time(&self) -> u32 {
        self.lead_time
    }

    /// hᵢ and pᵢ.
    pub fn costs(&self) -> UnitCosts {
        self.costs
    }

    /// A shortage up to this size is rounding error. Only certain demand ends so close to zero.
    #[inline]
    pub(crate) fn negligible_shortage(&self) -> f64 {
        if self.demand_sd == 0.0 { 1e-6 * self.demand_mean + 1e-9 } else { 0.0 }
    }

    pub(crate) fn with_demand(self, demand_mean: f64, demand_sd: f64) -> Self {
        Self { demand_mean, demand_sd, ..self }
    }

    pub(crate) fn with_shortage_cost(self, shortage: f64) -> Self {
        Self { costs: UnitCosts { shortage, ..self.costs }, ..self }
    }
}
