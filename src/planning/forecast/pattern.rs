//! What is fitted at each fitting: seasons and the effects of covariates, for all products and then for each.

use std::ops::Range;

use rayon::prelude::*;

use super::indexes::Indexes;
use super::regression::{self, Derivatives};
use super::season::{Season, SeasonalSales};
use super::uplift::{Regressors, Uplift};
use super::{Covariate, Sales, Smoothing, Timeline};

/// Products are summed in groups of this many, so that no sum depends on the number of threads.
const GROUP: usize = 8;

/// One product's demand so far, and the covariates that are to explain it, which may be none.
#[derive(Clone, Copy)]
pub struct ProductData<'a> {
    pub demand: &'a Sales,
    pub covariates: &'a [Covariate],
}

/// What all products show together, before one fitting.
#[derive(Clone, Debug)]
pub struct Pooled {
    fitting: Range<usize>,
    /// One for each covariate.
    pub coefficients: Vec<f64>,
    seasons: SeasonalSales,
}

/// All that moves one product's demand around its levels, from one fitting to the next.
#[derive(Clone, Debug)]
pub struct Pattern {
    season: Season,
    uplift: Option<Uplift>,
}

impl Pooled {
    /// On the current pool of threads. Every one of the `products` has so many `covariates`.
    pub fn fit(timeline: &Timeline, fitting: Range<usize>, products: &[ProductData], covariates: usize) -> Self {
        let none = SeasonalSales::none(timeline, fitting.clone());
        let mut pooled = Self { fitting, coefficients: vec![0.0; covariates], seasons: none.clone() };
        if covariates > 0 {
            pooled.coefficients =
                regression::fit(&pooled.coefficients, |at| pooled.derivatives(timeline, products, at));
        }
        let of_group = |products: &[ProductData]| {
            let mut seasons = none.clone();
            for &product in products {
                let uplift = pooled.uplift(timeline, product, 0);
                let baseline = uplift.map(|uplift| uplift.baseline(product.demand, pooled.past(timeline)));
                seasons.add_sales(timeline, baseline.as_ref().unwrap_or(product.demand));
            }
            seasons
        };
        for group in products.par_chunks(GROUP).map(of_group).collect::<Vec<_>>() {
            pooled.seasons.add(&group);
        }
        pooled
    }

    /// Each product's regressors are made afresh, since keeping all of them would take several times the history's memory.
    fn derivatives(&self, timeline: &Timeline, products: &[ProductData], coefficients: &[f64]) -> Derivatives {
        let of_product = |&product: &ProductData| self.regressors(timeline, product).derivatives(coefficients);
        let mut sum = Derivatives::zero(coefficients.len());
        for derivatives in products.par_iter().map(of_product).collect::<Vec<_>>() {
            sum.add(&derivatives);
        }
        sum
    }

    fn regressors<'a>(&self, timeline: &Timeline, product: ProductData<'a>) -> Regressors<'a> {
        Regressors::new(timeline, product.demand, product.covariates, self.fitting.start)
    }

    /// The periods that a season or a level may be taken from.
    fn past(&self, timeline: &Timeline) -> Range<usize> {
        let memories = timeline.cycles.iter().map(|cycle| cycle.memory * cycle.length);
        self.fitting.start.saturating_sub(memories.fold(timeline.memory(), usize::max))..self.fitting.start
    }

    /// For the past, and so many periods `ahead` from the fitting.
    fn uplift(&self, timeline: &Timeline, product: ProductData, ahead: usize) -> Option<Uplift> {
        let periods = self.past(timeline).start..self.fitting.start + ahead;
        (!self.coefficients.is_empty()).then(|| self.regressors(timeline, product).uplift(&self.coefficients, periods))
    }

    /// For forecasts that look up to `horizon` periods ahead.
    pub fn pattern_of(&self, timeline: &Timeline, product: ProductData, horizon: usize) -> Pattern {
        let mut uplift = self.uplift(timeline, product, self.fitting.len() + horizon);
        let baseline = uplift.as_ref().map(|uplift| uplift.baseline(product.demand, self.past(timeline)));
        let season = self.seasons.season_of(timeline, baseline.as_ref().unwrap_or(product.demand));
        if let Some(uplift) = &mut uplift {
            uplift.indexes.drop_before(self.fitting.start.saturating_sub(timeline.memory()));
        }
        Pattern { season, uplift }
    }

    /// A spreadsheet's pattern: one season for all products.
    pub fn shared_pattern(&self) -> Pattern {
        Pattern { season: self.seasons.shared_season(), uplift: None }
    }
}

impl Pattern {
    /// The periods of its fitting.
    pub fn periods(&self) -> Range<usize> {
        self.season.periods()
    }

    /// The product's coefficient of each covariate.
    pub fn coefficients(&self) -> &[f64] {
        self.uplift.as_ref().map_or(&[], |uplift| &uplift.coefficients)
    }

    pub(super) fn indexes(
        &self,
        timeline: &Timeline,
        periods: Range<usize>,
        stores: usize,
        smoothing: &Smoothing,
    ) -> Indexes {
        let seasonal = self.season.indexes(timeline, periods, stores, smoothing);
        match &self.uplift {
            Some(uplift) => seasonal.times(&uplift.indexes),
            None => seasonal,
        }
    }
}
