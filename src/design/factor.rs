//! What an experiment may vary, and the values that each factor takes.

use std::sync::Arc;

use super::retailers::RetailersFile;
use crate::diagnostics::Problem;
use crate::files::document::{self, Item, Value};
use crate::model::{Accounting, Choice, DemandDistribution, Estimator, Parameter, Policy, UnmetDemand};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Retailers,
    OrderLeadTime,
    CycleLength,
    DemandCv,
    ShortageRatio,
    StopLeadTime,
    FirstLeadTime,
    DemandMean,
    HoldingCost,
    OrderCost,
    Policy,
    Accounting,
    Estimator,
    DemandCorrelation,
    DemandDistribution,
    RetailersFile,
    BaseStock,
    ReorderPoint,
    UnmetDemand,
    WarehouseHoldingCost,
    AllocationInterval,
    CoverPeriods,
    TargetFillRate,
    Product,
    ProductsFile,
}

/// One value of a factor.
#[derive(Clone, Debug)]
pub enum Level {
    Number(f64),
    /// The name of one of a [`Choice`]'s options.
    Named(&'static str),
    Text(String),
    /// The path as the experiment gives it, and what the file holds for one product.
    File(String, Arc<RetailersFile>),
}

enum FactorKind {
    /// What limits it, and its default.
    Number(Parameter, Option<f64>),
    /// Its default, and how to read it.
    Named(&'static str, fn(&Item) -> Result<&'static str, Problem>),
    Text,
    File,
}

fn named<C: Choice>() -> FactorKind {
    FactorKind::Named(C::NAMES[0], |item| item.choice::<C>().map(C::name))
}

struct Definition {
    name: &'static str,
    /// The paper's symbol, and other ways to type it.
    aliases: &'static [&'static str],
    label: &'static str,
    kind: FactorKind,
}

impl Factor {
    /// In the order of the results' columns.
    pub const ALL: [Self; 25] = [
        Self::Retailers,
        Self::OrderLeadTime,
        Self::CycleLength,
        Self::DemandCv,
        Self::ShortageRatio,
        Self::StopLeadTime,
        Self::FirstLeadTime,
        Self::DemandMean,
        Self::HoldingCost,
        Self::OrderCost,
        Self::Policy,
        Self::Accounting,
        Self::Estimator,
        Self::DemandCorrelation,
        Self::DemandDistribution,
        Self::RetailersFile,
        Self::BaseStock,
        Self::ReorderPoint,
        Self::UnmetDemand,
        Self::WarehouseHoldingCost,
        Self::AllocationInterval,
        Self::CoverPeriods,
        Self::TargetFillRate,
        Self::Product,
        Self::ProductsFile,
    ];

    /// Those that a simulation takes. A products file needs a history.
    pub const SIMULATED: &[Self] = Self::ALL.split_at(Self::ProductsFile as usize).0;

    /// The factors that come before the estimates in the results. Columns are only ever added at the end.
    pub const LEADING: usize = 16;

    /// The factors that describe identical retailers, which a retailers file replaces.
    pub const REPLACED_BY_FILE: [Self; 5] =
        [Self::Retailers, Self::DemandCv, Self::DemandMean, Self::FirstLeadTime, Self::StopLeadTime];

    /// The factors that the paper's tables print, in their order.
    pub const PUBLISHED: [Self; 6] = [
        Self::Retailers,
        Self::OrderLeadTime,
        Self::CycleLength,
        Self::DemandCv,
        Self::StopLeadTime,
        Self::ShortageRatio,
    ];

    #[rustfmt::skip]
    fn definition(self) -> Definition {
        use FactorKind::Number;
        use Parameter as P;
        let (name, aliases, label, kind): (_, &[_], _, _) = match self {
            Self::Retailers => ("retailers", &["N"], "Retailers, N", Number(P::Retailers, None)),
            Self::OrderLeadTime => ("order_lead_time", &["T"], "Order lead time, T", Number(P::OrderLeadTime, None)),
            Self::CycleLength => ("cycle_length", &["m"], "Cycle length, m", Number(P::CycleLength, None)),
            // The last alias has the micro sign, which is the μ that most keyboards type.
            Self::DemandCv => ("demand_cv", &["σ/μ", "cv", "σ/\u{b5}"], "Demand variability, σ/μ", Number(P::DemandSd, None)),
            Self::ShortageRatio => ("shortage_ratio", &["p/h"], "Shortage ratio, p/h", Number(P::ShortageRatio, None)),
            Self::StopLeadTime => ("stop_lead_time", &["b"], "Time between stops, b", Number(P::LeadTime, Some(0.0))),
            Self::FirstLeadTime => ("first_lead_time", &["λ", "lambda"], "First lead time, λ", Number(P::LeadTime, Some(2.0))),
            Self::DemandMean => ("demand_mean", &["μ", "mu"], "Mean demand, μ", Number(P::DemandMean, Some(10.0))),
            Self::HoldingCost => ("holding_cost", &["h"], "Holding cost, h", Number(P::HoldingCost, Some(1.0))),
            Self::OrderCost => ("order_cost", &["K"], "Order cost, K", Number(P::OrderCost, Some(0.0))),
            Self::Policy => ("policy", &[], "Policy", named::<Policy>()),
            Self::Accounting => ("accounting", &[], "Accounting", named::<Accounting>()),
            Self::Estimator => ("estimator", &[], "Estimator", named::<Estimator>()),
            Self::DemandCorrelation => ("demand_correlation", &["ρ", "rho"], "Demand correlation, ρ", Number(P::Correlation, Some(0.0))),
            Self::DemandDistribution => ("demand_distribution", &[], "Demand distribution", named::<DemandDistribution>()),
            Self::RetailersFile => ("retailers_file", &[], "Retailers file", FactorKind::File),
            Self::BaseStock => ("base_stock", &[], "Base stock", Number(P::BaseStock, None)),
            Self::ReorderPoint => ("reorder_point", &[], "Reorder point", Number(P::ReorderPoint, None)),
            Self::UnmetDemand => ("unmet_demand", &[], "Unmet demand", named::<UnmetDemand>()),
            Self::WarehouseHoldingCost => ("warehouse_holding_cost", &[], "Warehouse holding cost", Number(P::WarehouseHoldingCost, None)),
            Self::AllocationInterval => ("allocation_interval", &[], "Periods between shipments", Number(P::AllocationInterval, None)),
            Self::CoverPeriods => ("cover_periods", &[], "Periods of cover", Number(P::CoverPeriods, None)),
            Self::TargetFillRate => ("target_fill_rate", &[], "Target fill rate", Number(P::TargetFillRate, None)),
            Self::Product => ("product", &[], "Product", FactorKind::Text),
            Self::ProductsFile => ("products_file", &[], "Products file", FactorKind::Text),
        };
        Definition { name, aliases, label, kind }
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// For an axis.
    pub fn label(self) -> &'static str {
        self.definition().label
    }

    pub fn symbol(self) -> Option<&'static str> {
        self.definition().aliases.first().copied()
    }

    /// Every name and alias.
    pub fn spellings() -> Vec<&'static str> {
        let aliases = Self::ALL.iter().flat_map(|factor| factor.definition().aliases).copied();
        Self::ALL.map(Self::name).into_iter().chain(aliases).collect()
    }

    /// Letter case matters in a symbol, as it does in the paper.
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|factor| document::is_named(key, factor.name()) || factor.definition().aliases.contains(&key))
    }

    pub fn is_number(self) -> bool {
        matches!(self.definition().kind, FactorKind::Number(..))
    }

    pub fn default(self) -> Option<Level> {
        match self.definition().kind {
            FactorKind::Number(_, default) => default.map(Level::Number),
            FactorKind::Named(default, _) => Some(Level::Named(default)),
            FactorKind::Text | FactorKind::File => None,
        }
    }

    /// The level that `item` gives, unless it is a path, which the caller must follow.
    pub fn read(self, item: &Item) -> Result<Option<Level>, Problem> {
        match self.definition().kind {
            FactorKind::Number(parameter, _) => item.checked(parameter).map(Level::Number).map(Some),
            FactorKind::Named(_, read) => read(item).map(Level::Named).map(Some),
            // Products are often known by a number.
            FactorKind::Text => match item.value {
                Value::Integer(number) => Ok(Some(Level::Text(number.to_string()))),
                _ => Ok(Some(Level::Text(item.text()?.into()))),
            },
            FactorKind::File => Ok(None),
        }
    }

    /// The factor to change when the model objects to `parameter`.
    pub fn behind(parameter: Parameter) -> Option<Self> {
        match parameter {
            Parameter::LeadTime => Some(Self::StopLeadTime),
            Parameter::DemandSd => Some(Self::DemandCv),
            Parameter::ShortageCost => Some(Self::ShortageRatio),
            other => Self::named(other.name()),
        }
    }
}
