//! How each product's stores are supplied under one case: their lead times, costs, packs and caps.

use std::borrow::Cow;

use super::Study;
use super::chain::Product;
use super::inputs::{ProductRow, warn_of_missing_future};
use super::store_rows::rows_of_stores;
use super::terms::Terms;
use crate::design::retailers::RetailerRow;
use crate::design::{Case, Factor};
use crate::diagnostics::{Examples, Notes, Problem};
use crate::model::{
    Accounting, DemandDistribution, Error, ErrorKind, Parameter, Policy, Retailer, System, SystemBuilder, UnitCosts,
};
use crate::planning::matching::name;
use crate::planning::stock::{Expected, Holdings, StockFile, Stocked};
use crate::policy::allocation::shipping::ShippingRule;
use crate::simulation::Simulation;

/// The longest time from order to shelf, which is also the longest that a replay waits for its first delivery.
const LONGEST_PIPELINE: u64 = 1000;

#[derive(Clone)]
pub struct Supply<'a> {
    /// With the product's own factors, if it has any.
    pub case: Case<'a>,
    pub product: &'a Product,
    /// With all of the product's stores, and no demand.
    pub system: System,
    pub shipping: Vec<ShippingRule>,
    /// The least position that each store is kept at. It is empty if no store has one.
    pub min_positions: Vec<f64>,
    pub terms: Terms,
    pub supplier: Option<&'a str>,
}

impl<'a> Supply<'a> {
    /// One for each product of the `study`.
    pub fn all(study: &'a Study, case: Case<'a>, notes: &mut Notes) -> Result<Vec<Self>, Problem> {
        let rows =
            case.file().map(|file| rows_of_stores(&study.chain, file, study.chooses_products, notes)).transpose()?;
        let supply = |(number, product): (usize, &'a Product)| {
            let stores = rows.as_ref().map(|rows| rows[number].as_slice());
            Self::new(case, product, study.product_row(case, number), stores)
        };
        let supplies: Result<Vec<Self>, Problem> = study.chain.products.iter().enumerate().map(supply).collect();
        supplies.map_err(|problem| study.locate(problem))
    }

    fn new(
        case: Case<'a>,
        product: &'a Product,
        own: Option<&'a ProductRow>,
        rows: Option<&[Cow<RetailerRow>]>,
    ) -> Result<Self, Problem> {
        let case = case.with(own.map(|own| &own.factors));
        let mut min_positions: Vec<f64> =
            rows.into_iter().flatten().map(|row| row.min_position.unwrap_or(0.0)).collect();
        if min_positions.iter().all(|&least| least == 0.0) {
            min_positions.clear();
        }
        let (retailers, shipping) = match (case.file(), rows) {
            (Some(file), Some(rows)) => (
                rows.iter().map(|store| case.retailer(file, store)).collect::<Result<_, _>>()?,
                rows.iter().map(|store| Case::shipping_rule(store)).collect(),
            ),
            _ => {
                let lead_time = case.number_of(Factor::FirstLeadTime)?;
                let (holding, shortage) = case.costs(None, None)?;
                let retailer = UnitCosts::new(holding, shortage)
                    .and_then(|costs| Retailer::new(0.0, 0.0, lead_time as u32, costs))
                    .map_err(|error| case.blame(error))?;
                (vec![retailer; product.stores.len()], vec![ShippingRule::default(); product.stores.len()])
            }
        };
        let system = normal_system(case, case.builder(retailers)?)?;
        check(case, &system).map_err(|error| case.blame(error))?;
        let terms = own.map(|own| own.terms).unwrap_or_default();
        let supplier = own.and_then(|own| own.supplier.as_deref());
        Ok(Self { case, product, system, shipping, min_positions, terms, supplier })
    }

    /// The supply of some of its `stores`, given the `product` at those alone.
    pub fn at_stores(&self, stores: &[usize], product: &'a Product) -> Result<Self, Problem> {
        let retailers = stores.iter().map(|&store| self.system.retailers()[store]).collect();
        Ok(Self {
            product,
            system: normal_system(self.case, self.case.builder(retailers)?)?,
            shipping: stores.iter().map(|&store| self.shipping[store]).collect(),
            min_positions: stores.iter().filter_map(|&store| self.min_positions.get(store).copied()).collect(),
            ..*self
        })
    }

    /// The system of the stores that are known at `period`. It has the first even if none is.
    pub fn system_at(&self, period: usize) -> Result<System, Problem> {
        let retailers = &self.system.retailers()[..self.product.known_at(period).max(1)];
        normal_system(self.case, self.case.builder(retailers.to_vec())?)
    }

    /// Warns if a covariate has no value in the periods from today until the order after this one reaches the shelves.
    pub fn warn_of_missing_covariates(study: &Study, supplies: &[Self], notes: &mut Notes) {
        let horizon = |Self { system, .. }: &Self| (system.longest_lead_time() + system.longest_interval()) as usize;
        let horizons: Vec<usize> = supplies.iter().map(horizon).collect();
        warn_of_missing_future(&study.chain, &horizons, &study.path, notes);
    }

    /// Warns of the lines with no history whose own forecast ends before the periods that today's order must cover.
    pub fn warn_of_short_own_forecasts(study: &Study, supplies: &[Self], notes: &mut Notes) {
        let today = study.chain.calendar.periods();
        let mut lines = Examples::default();
        let mut needed_until = today;
        for Self { product, system, .. } in supplies {
            for (store, retailer) in system.retailers().iter().enumerate() {
                let last =
                    today + (system.order_lead_time() + retailer.lead_time() + system.longest_interval()) as usize - 1;
                let own = &product.own_forecast;
                if !product.has_history[store] && own.looks_ahead(store, today) && !own.looks_ahead(store, last) {
                    lines.add(|| name(product.name.as_deref(), &product.stores[store]));
                    needed_until = needed_until.max(last);
                }
            }
        }
        if let Some(lines) = lines.describe("new line") {
            let what = format!("your forecast ends too soon for {lines}, whose later demand is taken as 0");
            let until = study.chain.calendar.label(needed_until);
            notes.warn(&study.path, format_args!("{what}; today's order must cover the periods up to {until}"));
        }
    }

    /// Each product's stock in `file`.
    pub fn holdings(
        study: &Study,
        supplies: &[Self],
        file: &StockFile,
        periods_since_order: u32,
        notes: &mut Notes,
    ) -> Result<Vec<Holdings>, Problem> {
        let products: Vec<Stocked> = supplies
            .iter()
            .map(|Self { product, system, .. }| Stocked {
                product: product.name.as_deref(),
                stores: &product.stores,
                system,
            })
            .collect();
        let are_chosen = study.chooses_products;
        Holdings::read(
            file,
            Expected { products: &products, source: "the history", are_chosen, periods_since_order },
            notes,
        )
    }
}

/// No other distribution is asked to fit a forecast's mean and deviation.
pub fn normal_system(case: Case, builder: SystemBuilder) -> Result<System, Problem> {
    builder.demand_distribution(DemandDistribution::Normal).build().map_err(|error| case.blame(error))
}

/// Refuses a policy that a stock file does not tell enough, or that no warehouse could follow.
fn check(case: Case, system: &System) -> Result<(), Error> {
    let what = "order_lead_time + the longest lead time";
    Parameter::OrderLeadTime.check_size(what, system.longest_lead_time().into(), LONGEST_PIPELINE)?;
    let cause = match case.choice::<Policy>(Factor::Policy) {
        policy if policy.takes_stock_back() => {
            "policy = \"relaxed\" is a bound that takes stock back from the stores, which nobody can follow"
        }
        policy if policy.earmarks_orders() && system.order_lead_time() > 0 => {
            "policy = \"decentralized\" must know which store each order on its way is for, and a stock file does not say"
        }
        _ => return case.simulation(Simulation::new()).accounting(Accounting::Full).check_policy(system),
    };
    Err(Error::new(ErrorKind::Unsupported, Parameter::Policy, cause, "use \"tuned\", \"cover\" or another policy"))
}
