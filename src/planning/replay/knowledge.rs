//! What a policy knows of demand: each product's past as the forecast takes it, and what was fitted to that.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::chain::{Chain, Product};
use crate::model::Policy;
use crate::planning::forecast::{
    Forecaster, Method, Observations, Pattern, Pooled, ProductData, Sales, Smoothing, Timeline, estimate_sold_out,
};

/// How a forecast explains sales.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum DemandModel {
    /// One season for all products, on the sales as they were recorded.
    Spreadsheet,
    Seasons,
    SeasonsAndCovariates,
}

#[derive(Clone)]
pub struct Knowledge<'a> {
    pub chain: &'a Chain,
    /// The fullest model that the policy may use.
    pub model: DemandModel,
    /// For each product, its sales with an estimate of the demand in each period that sold out.
    pub demands: Vec<Cow<'a, Sales>>,
    /// By the start of the fitting. Each is worked out when it is first needed.
    pooled: BTreeMap<(usize, DemandModel), Pooled>,
}

impl DemandModel {
    /// The fullest that `policy` may use on `chain`.
    pub fn of(chain: &Chain, policy: Policy) -> Self {
        if policy.traits().uses_moving_average {
            Self::Spreadsheet
        } else if chain.covariate_names.is_empty() {
            Self::Seasons
        } else {
            Self::SeasonsAndCovariates
        }
    }

    fn data<'a>(self, product: &'a Product, demand: &'a Sales) -> ProductData<'a> {
        ProductData { demand, covariates: if self == Self::SeasonsAndCovariates { &product.covariates } else { &[] } }
    }

    /// One product's pattern, from what was `pooled` under this model.
    pub fn pattern(
        self,
        timeline: &Timeline,
        pooled: &Pooled,
        product: &Product,
        demand: &Sales,
        horizon: usize,
    ) -> Pattern {
        match self {
            Self::Spreadsheet => pooled.shared_pattern(),
            _ => pooled.pattern_of(timeline, self.data(product, demand), horizon),
        }
    }
}

impl<'a> Knowledge<'a> {
    /// Of the periods before `end`, on the current pool.
    pub fn before(end: usize, chain: &'a Chain, model: DemandModel) -> Self {
        let sales = |product: &'a Product| match &product.observations {
            Some(observations) if model != DemandModel::Spreadsheet => Cow::Borrowed(observations.sales()),
            _ => Cow::Borrowed(&product.sales),
        };
        let demands = chain.products.iter().map(sales).collect();
        let mut knowledge = Self { chain, model, demands, pooled: BTreeMap::new() };
        if model != DemandModel::Spreadsheet {
            for fitting in chain.timeline.fittings(0..end) {
                knowledge.estimate_sold_out(fitting.start..fitting.end.min(end));
            }
        }
        knowledge
    }

    /// For some `periods` of one fitting, once every earlier period has its estimates.
    fn estimate_sold_out(&mut self, periods: Range<usize>) {
        let Self { chain, model, .. } = *self;
        let sold_out = |product: &'a Product| -> Option<&'a Observations> {
            product.observations.as_ref().filter(|observations| observations.sold_out_in(periods.clone()) > 0)
        };
        if !chain.products.iter().any(|product| sold_out(product).is_some()) {
            return;
        }
        let pooled = self.pooled(periods.start, model);
        self.demands.par_iter_mut().zip(&chain.products).for_each(|(demand, product)| {
            let Some(observations) = sold_out(product) else { return };
            let pattern = model.pattern(&chain.timeline, &pooled, product, demand, 1);
            let mut forecaster = sold_out_forecaster(&chain.timeline, &pattern, product);
            for period in periods.clone() {
                estimate_sold_out(&mut forecaster, observations, period, demand.to_mut());
            }
        });
    }

    /// What all products showed before the fitting that serves `period`.
    pub fn pooled(&mut self, period: usize, model: DemandModel) -> Pooled {
        let chain = self.chain;
        let fitting = chain.timeline.fitting(period);
        let fit = || {
            let known = chain.products.iter().zip(&self.demands).filter(|(it, _)| it.known_at(fitting.start) > 0);
            let products: Vec<ProductData> = known.map(|(product, demand)| model.data(product, demand)).collect();
            let covariates = if model == DemandModel::SeasonsAndCovariates { chain.covariate_names.len() } else { 0 };
            Pooled::fit(&chain.timeline, fitting.clone(), &products, covariates)
        };
        self.pooled.entry((fitting.start, model)).or_insert_with(fit).clone()
    }
}

/// It has the default settings, so that an estimate never depends on tuning, and `replenish` needs no memory.
pub fn sold_out_forecaster<'a>(timeline: &Timeline, pattern: &Pattern, product: &'a Product) -> Forecaster<'a> {
    let method = Method::Smoothed(Smoothing::DEFAULT);
    Forecaster::new(timeline, pattern, &product.own_forecast, product.stores.len(), method, 1)
}
