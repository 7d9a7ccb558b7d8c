//! The system that a case describes.

use super::retailers::{RetailerRow, RetailersFile};
use super::{Case, Factor};
use crate::diagnostics::{Problem, quoted};
use crate::model::{
    Accounting, Error, Parameter, Retailer, System, SystemBuilder, UnitCosts, check_moments, check_shortage_cost,
};
use crate::policy::allocation::shipping::ShippingRule;

/// Stands in for the shortage ratio that a target fill rate makes needless. It is never charged.
const UNUSED_SHORTAGE_RATIO: f64 = 9.0;

impl Case<'_> {
    pub fn system(self) -> Result<System, Problem> {
        self.number_of(Factor::CycleLength)?;
        let retailers = match self.file() {
            Some(file) => self.retailers_from(file)?,
            None => self.identical_retailers()?,
        };
        self.builder(retailers)?.build().map_err(|error| self.blame(error))
    }

    /// This case's warehouse, with these retailers.
    pub(crate) fn builder(self, retailers: Vec<Retailer>) -> Result<SystemBuilder, Problem> {
        let builder = System::builder(retailers)
            .order_lead_time(self.number_of(Factor::OrderLeadTime)? as u32)
            .cycle_length(self.number_of(Factor::CycleLength)? as u32)
            .order_cost(self.number_of(Factor::OrderCost)?)
            .demand_correlation(self.number_of(Factor::DemandCorrelation)?);
        Ok(self.with_extensions(builder))
    }

    pub fn shipping_rule(store: &RetailerRow) -> ShippingRule {
        ShippingRule { pack_size: store.pack_size, max_position: store.max_position }
    }

    /// A store's holding and shortage costs, with the product's or the experiment's in place of those that it does not give.
    pub fn costs(self, holding: Option<f64>, shortage: Option<f64>) -> Result<(f64, f64), Problem> {
        let holding = match holding {
            Some(cost) => cost,
            None => self.number_of(Factor::HoldingCost)?,
        };
        let shortage = match (shortage.or(self.product_shortage_cost()), self.number(Factor::ShortageRatio)) {
            (Some(cost), _) => cost,
            (None, None) if !self.extensions().charges_shortages() => UNUSED_SHORTAGE_RATIO * holding,
            (None, _) => self.number_of(Factor::ShortageRatio)? * holding,
        };
        Ok((holding, shortage))
    }

    /// The paper's retailers: alike but for λᵢ = λ + (i − 1) b.
    fn identical_retailers(self) -> Result<Vec<Retailer>, Problem> {
        let count = self.number_of(Factor::Retailers)?;
        let cv = if self.implies_sd() { 0.0 } else { self.number_of(Factor::DemandCv)? };
        let mean = self.number_of(Factor::DemandMean)?;
        let first = self.number_of(Factor::FirstLeadTime)?;
        let stop = self.number_of(Factor::StopLeadTime)?;
        let (holding, shortage) = self.costs(None, None)?;
        let build = || {
            Parameter::LeadTime.check_as("the last retailer's lead time", first + (count - 1.0) * stop)?;
            let costs = UnitCosts::new(holding, shortage)?;
            (0..count as u32)
                .map(|index| Retailer::new(mean, cv * mean, first as u32 + index * stop as u32, costs))
                .collect::<Result<_, _>>()
        };
        build().map_err(|error| self.blame(error))
    }

    fn retailers_from(self, file: &RetailersFile) -> Result<Vec<Retailer>, Problem> {
        for factor in Factor::REPLACED_BY_FILE {
            if let Some(line) = self.setting(factor).line {
                let cause =
                    format!("`{}` cannot be given with `retailers_file`, which describes the retailers", factor.name());
                return Err(Problem::new(cause, "remove one of the two").on_line(line));
            }
        }
        if !self.implies_sd() {
            file.check_deviations()?;
        }
        file.stores.iter().map(|store| self.retailer(file, store)).collect()
    }

    pub(crate) fn retailer(self, file: &RetailersFile, store: &RetailerRow) -> Result<Retailer, Problem> {
        let in_file = |error: Error| {
            Problem::new(format!("for {}, {}", quoted(&store.name), error.cause), error.fix).at(&file.path, store.line)
        };
        let (holding, shortage) = self.costs(store.holding_cost, store.shortage_cost)?;
        let of_costs = |error: Error| if store.shortage_cost.is_some() { in_file(error) } else { self.blame(error) };
        let costs = UnitCosts::new(holding, shortage).map_err(of_costs)?;
        if self.extensions().default_accounting() == Accounting::Paper {
            check_shortage_cost(costs, self.number_of(Factor::CycleLength)? as u32).map_err(of_costs)?;
        }
        let retailer = Retailer::new(store.demand_mean, store.demand_sd, store.lead_time, costs).map_err(in_file)?;
        check_moments(&retailer, self.choice(Factor::DemandDistribution)).map_err(in_file)?;
        Ok(retailer)
    }
}
