//! One product through the periods of a backtest.

use std::borrow::Cow;
use std::ops::Range;

use super::Tally;
use super::caveats::Unstocked;
use super::knowledge::{DemandModel, sold_out_forecaster};
use super::run::{Run, horizon};
use super::settings::Settings;
use super::supply::Supply;
use crate::diagnostics::Problem;
use crate::planning::forecast::{Observation, Observations, Pooled, Sales, Timeline, estimate_sold_out};
use crate::planning::stock::Holdings;

pub struct ProductReplay<'a> {
    supply: &'a Supply<'a>,
    timeline: &'a Timeline,
    run: Run<'a>,
    /// In a censored backtest, what the shelves sold and which ended empty.
    seen: Option<Observations>,
}

/// What serves all products from one fitting to the next.
pub struct Fitted<'a> {
    /// Those of its periods that are replayed.
    pub periods: Range<usize>,
    pub settings: &'a Settings,
    /// Under the model of the settings.
    pub pooled: Pooled,
    /// The fullest model, which estimates the demand in sold-out periods, and what was pooled under it.
    pub fullest: (DemandModel, Pooled),
}

impl<'a> ProductReplay<'a> {
    pub fn new(
        supply: &'a Supply<'a>,
        timeline: &'a Timeline,
        opening: &'a Holdings,
        start: usize,
        is_censored: bool,
    ) -> Result<Self, Problem> {
        let run = Run::new(supply, timeline, opening, start)?;
        if !is_censored {
            return Ok(Self { supply, timeline, run, seen: None });
        }
        let nothing = Sales::unknown(supply.product.sales.periods(), supply.product.stores.len());
        Ok(Self { supply, timeline, run: run.heeding_delisting(), seen: Some(Observations::of(nothing)) })
    }

    /// A tally for each period of one fitting. A censored replay writes what it learns into the `known` demand.
    pub fn replay(&mut self, fitted: &Fitted, known: &mut Cow<Sales>) -> Result<Vec<Tally>, Problem> {
        let Self { supply, timeline, run, seen } = self;
        let product = supply.product;
        let pattern = fitted.settings.model.pattern(timeline, &fitted.pooled, product, known, horizon(supply));
        let mut forecaster = run.forecaster(&pattern, fitted.settings);
        let mut tallies = Vec::new();
        let Some(seen) = seen else {
            for period in fitted.periods.clone() {
                let result = run.step(period, &mut forecaster, fitted.settings, known, &product.sales)?;
                tallies.push(Tally::of(&result, &supply.system));
            }
            return Ok(tallies);
        };
        let (model, pooled) = &fitted.fullest;
        let pattern =
            if *model == fitted.settings.model { pattern } else { model.pattern(timeline, pooled, product, known, 1) };
        let mut estimator = sold_out_forecaster(timeline, &pattern, product);
        let known = known.to_mut();
        for period in fitted.periods.clone() {
            run.prepare(period, &mut forecaster, fitted.settings, known)?;
            let mut shelves = run.shelves();
            for (store, demand) in product.sales.in_period(period).enumerate() {
                let shelf = shelves.next().unwrap_or(0.0);
                let observation = observe(demand, shelf, supply.system.loses_sales());
                seen.set(period, store, observation);
                // A spreadsheet knows only the sales.
                let sales = if supply.system.loses_sales() { demand.map(|units| units.min(shelf)) } else { demand };
                known.set(
                    period,
                    store,
                    if *model == DemandModel::Spreadsheet { sales } else { seen.sales().get(period, store) },
                );
            }
            drop(shelves);
            if *model != DemandModel::Spreadsheet {
                estimate_sold_out(&mut estimator, seen, period, known);
            }
            tallies.push(Tally::of(&run.sell(period, &product.sales), &supply.system));
        }
        Ok(tallies)
    }

    /// How many store-periods among `periods` sold out, as far as the policy saw.
    pub fn sold_out_in(&self, periods: Range<usize>) -> usize {
        let observations = self.seen.as_ref().or(self.supply.product.observations.as_ref());
        observations.map_or(0, |observations| observations.sold_out_in(periods))
    }

    /// Adds the stores that a censored replay left with no sales in all of `periods`, although they had demand.
    pub fn list_unstocked(&self, periods: &Range<usize>, unstocked: &mut Unstocked) {
        let Some(seen) = &self.seen else { return };
        let product = self.supply.product;
        for store in 0..product.stores.len() {
            let total = |sales: &Sales| -> f64 {
                periods.clone().map(|period| sales.get(period, store).unwrap_or(0.0).max(0.0)).sum()
            };
            let demand = total(&product.sales);
            if demand > 0.0 && total(seen.sales()) == 0.0 {
                unstocked.add(product, store, demand);
            }
        }
    }
}

/// What a store records of a `demand` that meets this `shelf`. Backorders are on record, so they hide nothing.
fn observe(demand: Option<f64>, shelf: f64, loses_sales: bool) -> Observation {
    match demand {
        None => Observation::Unknown,
        Some(units) if loses_sales && units >= shelf => Observation::of_empty_shelf(shelf),
        Some(units) => Observation::Demand(units),
    }
}
