//! The part of the file for `replenish` that comes from a stock file and the open orders.

use std::path::Path;

use super::assumptions::Assumptions;
use super::files::DEFAULT_MARK;
use crate::diagnostics::{Notes, Problem};
use crate::model::{Parameter, Rounded};
use crate::planning::history::{History, Options};
use crate::planning::stock::{Setup, StockSettings};

/// Unless it is given, a unit in the warehouse costs this share of one on a shelf.
const DEFAULT_WAREHOUSE_SHARE: f64 = 0.5;

/// What `fit` was told of the stock, which may be nothing.
pub struct StockRequest {
    settings: StockSettings,
    warehouse_holding_cost: Option<f64>,
}

/// What it made of that.
pub struct FittedStock {
    setup: Setup,
    warehouse_holding_cost: Option<f64>,
}

impl StockRequest {
    pub fn new(settings: StockSettings, warehouse_holding_cost: Option<f64>) -> Result<Self, Problem> {
        if let Some(cost) = warehouse_holding_cost {
            Parameter::WarehouseHoldingCost.check_as("--warehouse-holding-cost", cost)?;
        }
        Ok(Self { settings, warehouse_holding_cost })
    }

    /// Reads the files, and notes what it understood. It writes nothing.
    pub fn fit(self, history: &History, options: &Options, notes: &mut Notes) -> Result<FittedStock, Problem> {
        let setup = Setup::find(self.settings, history, options, notes)?;
        Ok(FittedStock { setup, warehouse_holding_cost: self.warehouse_holding_cost })
    }
}

impl FittedStock {
    pub fn has_stock_file(&self) -> bool {
        self.setup.has_stock_file()
    }

    /// The flag that was not given, with the default that stands in for it, if one is needed.
    pub fn default(&self, assumptions: &Assumptions) -> Option<String> {
        self.default_cost(assumptions).map(|cost| format!("--warehouse-holding-cost {}", Rounded(cost)))
    }

    /// The `[stock]` and `[open_orders]` tables for a file in `folder`, each after an empty line.
    pub(super) fn tables(&self, folder: &Path) -> Vec<String> {
        self.setup.tables(folder)
    }

    /// The factor's line, and its comment. Without the factor, all that the warehouse has would be shipped at once.
    pub(super) fn holding_cost_line(&self, assumptions: &Assumptions) -> (String, String) {
        let meaning = "per unit in the warehouse and period";
        let assignment = |cost: f64| format!("warehouse_holding_cost = {}", Rounded(cost));
        match (self.warehouse_holding_cost, self.default_cost(assumptions)) {
            (Some(cost), _) => (assignment(cost), meaning.into()),
            (None, Some(cost)) => (assignment(cost), format!("{DEFAULT_MARK}: {meaning}")),
            (None, None) => ("# warehouse_holding_cost = 0.5".into(), "lets the warehouse keep stock".into()),
        }
    }

    fn default_cost(&self, assumptions: &Assumptions) -> Option<f64> {
        let settings = assumptions.settings();
        let holding_cost = settings.iter().find(|setting| setting.parameter == Parameter::HoldingCost)?.value();
        let is_needed = self.warehouse_holding_cost.is_none() && self.setup.warehouse_has_stock;
        is_needed.then_some(DEFAULT_WAREHOUSE_SHARE * holding_cost)
    }
}
