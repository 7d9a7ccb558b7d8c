//! The model's parameters and the values that each may take.

use super::limit;

/// Demands and costs other than zero stay in this range, so that no product of them overflows.
const MIN_VALUE: f64 = 1e-12;
const MAX_VALUE: f64 = 1e12;
/// Stock stays where an `f64` still counts single units.
const MAX_STOCK: f64 = 1e15;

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

/// The values that a parameter may take. Each range includes its ends.
pub(super) enum Allowed {
    Whole(u64, u64),
    Between(f64, f64),
    ZeroOrBetween(f64, f64),
    Named,
}

impl Parameter {
    pub(super) fn definition(self) -> (&'static str, Allowed) {
        use Allowed::{Between, Named, Whole, ZeroOrBetween};
        match self {
            Self::Retailers => ("retailers", Whole(1, limit::RETAILERS)),
            Self::OrderLeadTime => ("order_lead_time", Whole(0, limit::DURATION)),
            Self::CycleLength => ("cycle_length", Whole(1, limit::DURATION)),
            Self::LeadTime => ("lead_time", Whole(0, limit::DURATION)),
            Self::DemandMean => ("demand_mean", ZeroOrBetween(MIN_VALUE, MAX_VALUE)),
            Self::DemandSd => ("demand_sd", ZeroOrBetween(MIN_VALUE, MAX_VALUE)),
            Self::HoldingCost => ("holding_cost", Between(MIN_VALUE, MAX_VALUE)),
            Self::ShortageCost => ("shortage_cost", Between(MIN_VALUE, MAX_VALUE)),
            Self::ShortageRatio => ("shortage_ratio", Between(1e-6, 1e9)),
            Self::OrderCost => ("order_cost", Between(0.0, MAX_VALUE)),
            Self::Correlation => ("demand_correlation", Between(-1.0, 1.0)),
            Self::Distribution => ("demand_distribution", Named),
            Self::Policy => ("policy", Named),
            Self::Accounting => ("accounting", Named),
            Self::Periods => ("periods", Whole(1, limit::PERIODS)),
            Self::Replications => ("replications", Whole(1, limit::REPLICATIONS)),
            Self::Position => ("position", Between(-MAX_STOCK, MAX_STOCK)),
            Self::Quantity => ("quantity", Between(0.0, MAX_STOCK)),
            Self::UnmetDemand => ("unmet_demand", Named),
            Self::WarehouseHoldingCost => ("warehouse_holding_cost", ZeroOrBetween(MIN_VALUE, MAX_VALUE)),
            Self::AllocationInterval => ("allocation_interval", Whole(1, limit::DURATION)),
            Self::TargetFillRate => ("target_fill_rate", Between(0.01, 0.9999)),
            Self::BaseStock => ("base_stock", Between(-MAX_STOCK, MAX_STOCK)),
            Self::ReorderPoint => ("reorder_point", Between(-MAX_STOCK, MAX_STOCK)),
            Self::CoverPeriods => ("cover_periods", Between(0.0, 1e6)),
        }
    }

    pub fn name(self) -> &'static str {
        self.definition().0
    }
}
