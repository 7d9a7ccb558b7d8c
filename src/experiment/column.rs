//! The columns of the results.

use crate::design::{Case, Cell, Factor};
use crate::files::document;
use crate::simulation::{Estimate, Summary};

/// A simulated figure, which has a confidence interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Cost,
    PAa,
    GapPct,
    OnHand,
    Backorders,
    ReadyRate,
    CostDiff,
    CostDiffPct,
    /// 1 − P(AA), which the paper's figures chart.
    PViolated,
    CostPerPeriod,
    FillRate,
    LostSales,
    WarehouseStock,
}

struct Definition {
    name: &'static str,
    axis_label: &'static str,
    /// A table's usual decimals.
    decimals: usize,
}

impl Measure {
    fn definition(self) -> Definition {
        let (name, axis_label, decimals) = match self {
            Self::Cost => ("cost", "Cost per cycle", 2),
            Self::PAa => ("p_aa", "Allocation assumption held, P(AA)", 4),
            Self::GapPct => ("gap_pct", "Cost above the lower bound, %Δ", 3),
            Self::OnHand => ("on_hand", "Stock on hand", 2),
            Self::Backorders => ("backorders", "Backorders", 2),
            Self::ReadyRate => ("ready_rate", "Share of periods with no backorder", 4),
            Self::CostDiff => ("cost_diff", "Cost less the first policy's", 3),
            Self::CostDiffPct => ("cost_diff_pct", "Cost above the first policy's, %", 3),
            Self::PViolated => ("p_violated", "Assumption violated, 1 − P(AA)", 4),
            Self::CostPerPeriod => ("cost_per_period", "Cost per period", 2),
            Self::FillRate => ("fill_rate", "Fill rate", 4),
            Self::LostSales => ("lost_sales", "Lost sales in a period", 3),
            Self::WarehouseStock => ("warehouse_stock", "Stock at the warehouse", 2),
        };
        Definition { name, axis_label, decimals }
    }

    /// Its estimate in one policy's summary, which has no difference between policies.
    pub fn in_summary(self, summary: &Summary) -> Option<Estimate> {
        match self {
            Self::Cost => Some(summary.cost),
            Self::PAa => summary.p_aa,
            Self::PViolated => summary.p_aa.map(|held| Estimate { mean: 1.0 - held.mean, ..held }),
            Self::GapPct => summary.gap_pct,
            Self::OnHand => Some(summary.on_hand),
            Self::Backorders => summary.lost_sales.is_none().then_some(summary.backorders),
            Self::CostPerPeriod => Some(summary.cost_per_period),
            Self::FillRate => summary.fill_rate,
            Self::LostSales => summary.lost_sales,
            Self::WarehouseStock => summary.warehouse_stock,
            Self::ReadyRate => Some(summary.ready_rate),
            Self::CostDiff | Self::CostDiffPct => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    System,
    Factor(Factor),
    /// The level in force, whether the factor of the same name gives it or the policy finds it.
    BaseStock,
    LowerBound,
    UpperBound,
    Mean(Measure),
    /// The half-width of the 95% confidence interval.
    Interval(Measure),
    StandardError(Measure),
    /// The policy that the cost difference is measured from.
    Baseline,
    Seed,
    Periods,
    Replications,
    /// The parameters that a search found.
    PolicyParameters,
}

impl Column {
    /// The columns that say which system a row is.
    pub fn of_design() -> Vec<Self> {
        [Self::System].into_iter().chain(Factor::SIMULATED.iter().copied().map(Self::Factor)).collect()
    }

    /// The header of an experiment's results. New columns go at the end.
    pub fn of_results() -> Vec<Self> {
        use Measure as M;
        let estimates =
            |measures: Vec<M>| measures.into_iter().flat_map(|measure| [Self::Mean(measure), Self::Interval(measure)]);
        let (leading, later) = Factor::SIMULATED.split_at(Factor::LEADING);
        let mut columns = vec![Self::System];
        columns.extend(leading.iter().copied().map(Self::Factor));
        columns.extend([Self::BaseStock, Self::LowerBound, Self::UpperBound]);
        columns.extend(estimates(vec![M::Cost, M::PAa, M::GapPct, M::OnHand, M::Backorders, M::ReadyRate]));
        columns.extend(estimates(vec![M::CostDiff, M::CostDiffPct]));
        columns.extend([Self::Baseline, Self::StandardError(M::Cost), Self::StandardError(M::PAa)]);
        columns.extend([Self::Seed, Self::Periods, Self::Replications]);
        columns.extend(estimates(vec![M::CostPerPeriod, M::FillRate, M::LostSales, M::WarehouseStock]));
        let is_elsewhere = |factor: &Factor| matches!(factor, Factor::BaseStock | Factor::Product);
        columns.extend(later.iter().copied().filter(|factor| !is_elsewhere(factor)).map(Self::Factor));
        columns.extend([Self::PolicyParameters, Self::Factor(Factor::Product)]);
        columns
    }

    /// The header of the paper's tables.
    pub fn of_paper() -> Vec<Self> {
        let mut columns = vec![Self::System];
        columns.extend(Factor::PUBLISHED.map(Self::Factor));
        columns.extend([Self::BaseStock, Self::LowerBound]);
        columns.extend([Measure::Cost, Measure::PAa, Measure::GapPct].map(Self::Mean));
        columns
    }

    /// All that a table or a figure may show.
    pub fn all() -> Vec<Self> {
        [Self::of_results(), vec![Self::Mean(Measure::PViolated), Self::Interval(Measure::PViolated)]].concat()
    }

    pub fn named(name: &str) -> Option<Self> {
        match Factor::named(name) {
            Some(factor) if factor != Factor::BaseStock => Some(Self::Factor(factor)),
            _ => Self::all().into_iter().find(|column| document::is_named(name, &column.name())),
        }
    }

    pub fn name(self) -> String {
        let name = match self {
            Self::System => "system",
            Self::Factor(factor) => factor.name(),
            Self::BaseStock => "base_stock",
            Self::LowerBound => "lower_bound",
            Self::UpperBound => "upper_bound",
            Self::Mean(measure) => measure.definition().name,
            Self::Interval(measure) => return format!("{}_ci", measure.definition().name),
            Self::StandardError(measure) => return format!("{}_se", measure.definition().name),
            Self::Baseline => "baseline_policy",
            Self::Seed => "seed",
            Self::Periods => "periods",
            Self::Replications => "replications",
            Self::PolicyParameters => "policy_parameters",
        };
        name.into()
    }

    /// For an axis or a legend.
    pub fn label(self) -> String {
        match self {
            Self::System => "System".into(),
            Self::Factor(factor) => factor.label().into(),
            Self::BaseStock => "Base stock".into(),
            Self::LowerBound => "Lower bound".into(),
            Self::UpperBound => "Upper bound".into(),
            Self::Mean(measure) => measure.definition().axis_label.into(),
            _ => self.name(),
        }
    }

    /// The decimals in a table, unless it says otherwise. A factor takes more if its levels need them.
    pub fn decimals(self) -> usize {
        match self {
            Self::Factor(Factor::DemandCv) => 1,
            Self::BaseStock | Self::LowerBound | Self::UpperBound => 2,
            Self::Mean(measure) | Self::Interval(measure) | Self::StandardError(measure) => {
                measure.definition().decimals
            }
            _ => 0,
        }
    }

    /// Its cell for a case that has not run, which is empty unless the design gives it.
    pub fn design_cell(self, case: Case<'_>) -> Cell<'_> {
        match self {
            Self::System => Cell::Count(case.number),
            Self::Factor(factor) => case.cell(factor),
            Self::BaseStock => case.cell(Factor::BaseStock),
            _ => Cell::Empty,
        }
    }

    pub fn is_number(self) -> bool {
        match self {
            Self::Factor(factor) => factor.is_number(),
            other => !matches!(other, Self::Baseline | Self::PolicyParameters),
        }
    }

    /// Whether the design alone gives this column, before any run.
    pub fn is_in_design(self) -> bool {
        matches!(self, Self::System | Self::Factor(_))
    }
}
