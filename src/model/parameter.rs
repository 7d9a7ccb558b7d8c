//! The model's parameters and the values that each may take.

use super::{Error, ErrorKind, Rounded, grouped, limit};

/// Demands and costs other than zero stay in this range, so that no product of them overflows.
const SMALLEST: f64 = 1e-12;
const LARGEST: f64 = 1e12;
/// Stock stays where an `f64` still counts single units.
const LARGEST_STOCK: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Retailers,
    OrderLeadTime,
    CycleLength,
    LeadTime,
    DemandMean,
    DemandSd,
    HoldingCost,
    ShortageCost,
    ShortageRatio,
    OrderCost,
    Correlation,
    Distribution,
    Policy,
    Accounting,
    Periods,
    Replications,
    Position,
    Quantity,
    UnmetDemand,
    WarehouseHoldingCost,
    AllocationInterval,
    TargetFillRate,
    BaseStock,
    ReorderPoint,
    CoverPeriods,
}

enum Allowed {
    Whole(u64, u64),
    Between(f64, f64),
    ZeroOrBetween(f64, f64),
    Named,
}

impl Parameter {
    fn definition(self) -> (&'static str, Allowed) {
        use Allowed::{Between, Named, Whole, ZeroOrBetween};
        match self {
            Self::Retailers => ("retailers", Whole(1, limit::RETAILERS)),
            Self::OrderLeadTime => ("order_lead_time", Whole(0, limit::DURATION)),
            Self::CycleLength => ("cycle_length", Whole(1, limit::DURATION)),
            Self::LeadTime => ("lead_time", Whole(0, limit::DURATION)),
            Self::DemandMean => ("demand_mean", ZeroOrBetween(SMALLEST, LARGEST)),
            Self::DemandSd => ("demand_sd", ZeroOrBetween(SMALLEST, LARGEST)),
            Self::HoldingCost => ("holding_cost", Between(SMALLEST, LARGEST)),
            Self::ShortageCost => ("shortage_cost", Between(SMALLEST, LARGEST)),
            Self::ShortageRatio => ("shortage_ratio", Between(1e-6, 1e9)),
            Self::OrderCost => ("order_cost", Between(0.0, LARGEST)),
            Self::Correlation => ("demand_correlation", Between(-1.0, 1.0)),
            Self::Distribution => ("demand_distribution", Named),
            Self::Policy => ("policy", Named),
            Self::Accounting => ("accounting", Named),
            Self::Periods => ("periods", Whole(1, limit::PERIODS)),
            Self::Replications => ("replications", Whole(1, limit::REPLICATIONS)),
            Self::Position => ("position", Between(-LARGEST_STOCK, LARGEST_STOCK)),
            Self::Quantity => ("quantity", Between(0.0, LARGEST_STOCK)),
            Self::UnmetDemand => ("unmet_demand", Named),
            Self::WarehouseHoldingCost => ("warehouse_holding_cost", ZeroOrBetween(SMALLEST, LARGEST)),
            Self::AllocationInterval => ("allocation_interval", Whole(1, limit::DURATION)),
            Self::TargetFillRate => ("target_fill_rate", Between(0.01, 0.9999)),
            Self::BaseStock => ("base_stock", Between(-LARGEST_STOCK, LARGEST_STOCK)),
            Self::ReorderPoint => ("reorder_point", Between(-LARGEST_STOCK, LARGEST_STOCK)),
            Self::CoverPeriods => ("cover_periods", Between(0.0, 1e6)),
        }
    }

    pub fn name(self) -> &'static str {
        self.definition().0
    }

    /// Passes `value` through if this parameter may take it.
    pub fn check(self, value: f64) -> Result<f64, Error> {
        self.check_as(self.name(), value)
    }

    /// As [`check`](Self::check), for a value that the user knows by another name.
    pub fn check_as(self, name: &str, value: f64) -> Result<f64, Error> {
        let within = |low: f64, high: f64| (low..=high).contains(&value);
        let (kind, fix) = match self.definition().1 {
            Allowed::Whole(low, high) if !(within(low as f64, high as f64) && value.fract() == 0.0) => {
                let kind = if value > high as f64 { ErrorKind::TooLarge } else { ErrorKind::Invalid };
                (kind, format!("use a whole number from {low} to the limit of {}", grouped(high)))
            }
            Allowed::Between(low, high) if !within(low, high) => {
                (ErrorKind::Invalid, format!("use a number from {} to {}", Rounded(low), Rounded(high)))
            }
            Allowed::ZeroOrBetween(low, high) if !(value == 0.0 || within(low, high)) => {
                (ErrorKind::Invalid, format!("use 0, or a positive number from {} to {}", Rounded(low), Rounded(high)))
            }
            // Adding zero turns −0 into 0, so that equal systems have equal bits.
            _ => return Ok(value + 0.0),
        };
        let sign = if value < 0.0 { "the negative value " } else { "" };
        Err(Error::new(kind, self, format!("{name} cannot be {sign}{}", Rounded(value)), fix))
    }

    /// Refuses a job whose `size`, the product that `what` describes, is past `limit`.
    pub fn check_size(self, what: &str, size: u64, limit: u64) -> Result<(), Error> {
        if size <= limit {
            return Ok(());
        }
        let cause = format!("{what} is {}, past the limit of {}", grouped(size), grouped(limit));
        Err(Error::new(ErrorKind::TooLarge, self, cause, "reduce one of them"))
    }
}
