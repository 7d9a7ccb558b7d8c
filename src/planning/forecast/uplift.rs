//! How much a product's covariates raise or lower each store's demand in each period.

use std::ops::Range;

use super::indexes::Indexes;
use super::regression::{self, Blocks, Derivatives};
use super::{Covariate, CovariateKind, Sales, Timeline};
use crate::numeric::linear::dot;

/// Covariates multiply demand by no less and no more than these.
const UPLIFT_BOUNDS: (f64, f64) = (0.02, 20.0);
/// A period whose uplift is below this, such as a holiday on which a shop closes, says too little of the season.
const MIN_UPLIFT_FOR_SEASON: f64 = 0.25;
/// A stray value counts for no more than a price that is e times the usual, or than four standard deviations.
const LARGEST_LOG_RATIO: f64 = 1.0;
const LARGEST_DIFFERENCE: f64 = 2.0;

/// A product's covariates and sales before one fitting, ready for regression.
pub struct Regressors<'a> {
    covariates: &'a [Covariate],
    /// For each store, and within that for each covariate.
    centres: Vec<Centre>,
    series: Vec<Blocks>,
    fitting: usize,
}

#[derive(Clone, Copy)]
struct Centre {
    /// The value at which the covariate has no effect. Where none is known, no value has any.
    median: Option<f64>,
    /// What a missing value is taken to be from the fitting on: the median of the latest block.
    latest: Option<f64>,
}

/// The fitted effects of one product's covariates.
#[derive(Clone, Debug)]
pub struct Uplift {
    /// The product's coefficient of each covariate, from which its stores' own depart.
    pub coefficients: Vec<f64>,
    pub(super) indexes: Indexes,
}

impl<'a> Regressors<'a> {
    pub fn new(timeline: &Timeline, sales: &Sales, covariates: &'a [Covariate], fitting: usize) -> Self {
        let past = fitting.saturating_sub(timeline.effect_memory())..fitting;
        let latest = fitting.saturating_sub(timeline.effect_block())..fitting;
        let mut regressors = Self { covariates, centres: Vec::new(), series: Vec::new(), fitting };
        for store in 0..sales.stores() {
            for covariate in covariates {
                let median = |periods: &Range<usize>| match covariate.kind {
                    CovariateKind::Flag => Some(0.0),
                    _ => median(periods.clone().filter_map(|period| covariate.get(period, store)).collect()),
                };
                regressors.centres.push(Centre { median: median(&past), latest: median(&latest) });
            }
            let blocks = regressors.blocks(sales, store, past.clone(), timeline.effect_block());
            regressors.series.push(blocks);
        }
        regressors
    }

    /// Blocks are counted back from the fitting, so that the latest is whole.
    fn blocks(&self, sales: &Sales, store: usize, past: Range<usize>, block_length: usize) -> Blocks {
        let mut blocks = Blocks::default();
        let mut row = vec![0.0; self.covariates.len()];
        for period in past.clone() {
            if let Some(units) = sales.get(period, store) {
                self.fill_row(period, store, &mut row);
                blocks.push(units.max(0.0), &row);
            }
            if (past.end - 1 - period).is_multiple_of(block_length) {
                blocks.end_block(row.len());
            }
        }
        blocks
    }

    fn fill_row(&self, period: usize, store: usize, row: &mut [f64]) {
        let centres = &self.centres[store * self.covariates.len()..];
        for ((regressor, covariate), centre) in row.iter_mut().zip(self.covariates).zip(centres) {
            let assumed = if period >= self.fitting { centre.latest } else { None };
            *regressor = match (covariate.get(period, store).or(assumed), centre.median) {
                (Some(value), Some(median)) if value != median => regressor_of(covariate.kind, value, median),
                _ => 0.0,
            };
        }
    }

    pub fn derivatives(&self, coefficients: &[f64]) -> Derivatives {
        Derivatives::of(&self.series, coefficients)
    }

    /// Fits the product, drawn toward the `pooled` coefficients, and then each store, drawn toward the product's.
    pub fn uplift(&self, pooled: &[f64], periods: Range<usize>) -> Uplift {
        let coefficients = regression::fit(pooled, |at| self.derivatives(at));
        let mut indexes = Indexes::ones(periods.clone(), self.series.len());
        let mut row = vec![0.0; self.covariates.len()];
        for store in 0..self.series.len() {
            let own = regression::fit(&coefficients, |at| Derivatives::of(&self.series[store..=store], at));
            for period in periods.clone() {
                self.fill_row(period, store, &mut row);
                let uplift = libm::exp(dot(&row, &own));
                indexes.row_mut(period)[store] = uplift.clamp(UPLIFT_BOUNDS.0, UPLIFT_BOUNDS.1);
            }
        }
        Uplift { coefficients, indexes }
    }
}

impl Uplift {
    /// What the `sales` of these `periods` would have been with no uplift. Other periods are unknown.
    pub fn baseline(&self, sales: &Sales, periods: Range<usize>) -> Sales {
        let mut baseline = Sales::unknown(periods.end, sales.stores());
        for period in periods {
            for (store, units) in sales.in_period(period).enumerate() {
                let uplift = self.indexes.get(period, store);
                if uplift >= MIN_UPLIFT_FOR_SEASON {
                    baseline.set(period, store, units.map(|units| units / uplift));
                }
            }
        }
        baseline
    }
}

fn regressor_of(kind: CovariateKind, value: f64, median: f64) -> f64 {
    match kind {
        CovariateKind::Flag => value,
        CovariateKind::Ratio => libm::log(value / median).clamp(-LARGEST_LOG_RATIO, LARGEST_LOG_RATIO),
        CovariateKind::Difference { unit } => ((value - median) / unit).clamp(-LARGEST_DIFFERENCE, LARGEST_DIFFERENCE),
    }
}

/// The upper of the middle two, if there are two.
fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
