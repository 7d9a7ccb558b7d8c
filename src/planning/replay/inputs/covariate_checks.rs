//! Whether a covariate can do its job: it must vary, be known where it is needed, and not be the sales themselves.

use std::ops::Range;
use std::path::Path;

use crate::diagnostics::{Examples, Notes, Problem, counted, quoted};
use crate::planning::columns::Title;
use crate::planning::forecast::{Covariate, CovariateKind, Timeline};
use crate::planning::matching;
use crate::planning::replay::chain::{Chain, Product};

/// If dividing sales by a covariate leaves less than this share of their variance, in logarithms, it is a multiple of
/// them but for rounding.
const MULTIPLE_OF_SALES: f64 = 0.001;
/// With less than this share left it follows them closely, as revenue does where prices change.
const CLOSE_TO_SALES: f64 = 0.35;
/// A multiple of sales is zero where they are, apart from this share of periods with returns and the like.
const MAX_MISMATCHES: f64 = 0.05;
/// Fewer pairs may be in proportion by chance.
const MIN_PAIRS: usize = 8;

/// Checks one covariate, given its values for each product, and the file that has most to say of it.
pub fn check(name: &str, values: &[Covariate], chain: &Chain, path: &Path, notes: &mut Notes) -> Result<(), Problem> {
    let title = Title::new(name);
    let name = quoted(name);
    let series = || chain.products.iter().zip(values).flat_map(|(product, covariate)| each_series(product, covariate));
    let is_flag = values[0].kind == CovariateKind::Flag;
    if values.iter().all(|covariate| covariate.known().next().is_none()) {
        let what = "has no value for any of the history's products, stores and periods, so it has no effect";
        notes.warn(path, format_args!("the covariate {name} {what}"));
        return Ok(());
    }

    let unexplained = if is_flag { None } else { unexplained_share(series()) };
    let leak = "is not known in advance, and would make a backtest look better than it is";
    match unexplained {
        Some(share) if share < MULTIPLE_OF_SALES || (share < CLOSE_TO_SALES && title.as_units().is_some()) => {
            let cause = format!("the covariate {name} is the sales themselves, or a multiple of them, so it {leak}");
            return Err(Problem::new(cause, "take it out of the covariates; in place of revenue, give the price"));
        }
        Some(share) if share < CLOSE_TO_SALES => {
            let what = format!("is nearly in proportion to the sales; if it is worked out from them, it {leak}");
            notes.warn(path, format_args!("the covariate {name} {what}"));
        }
        _ => {}
    }

    if !series().any(|series| series.varies()) {
        let what = "is constant at each store throughout the history, so no effect can be fitted for it";
        notes.warn(path, format_args!("the covariate {name} {what}"));
    }
    let gaps = || series().flat_map(|series| series.gaps().map(move |period| (series, period)));
    if let Some((first, period)) = gaps().next() {
        let first = format!("{} in {}", first.name(), chain.calendar.label(period));
        let places = counted(gaps().count(), "store-period");
        let what = format!("the covariate {name} is missing in {places} with sales, such as {first}");
        if is_flag {
            notes.add(path, format_args!("{what}, and is taken as 0 there"));
        } else {
            notes.warn(path, format_args!("{what}, and is taken as the series' median there"));
        }
    }
    Ok(())
}

/// Warns of each covariate that has no value in some of the periods that today's decisions must cover. Those are the
/// next `horizons` periods, one number for each product.
pub fn warn_of_missing_future(chain: &Chain, horizons: &[usize], path: &Path, notes: &mut Notes) {
    let today = chain.calendar.periods();
    for (number, name) in chain.covariate_names.iter().enumerate() {
        let is_flag = chain.products[0].covariates[number].kind == CovariateKind::Flag;
        // A calendar need list a flag only where it is set, so it speaks for every period up to its last.
        let ends = chain.products.iter().map(|product| product.covariates[number].end());
        let first_in_doubt = if is_flag { ends.fold(today, usize::max) } else { today };
        let mut lacking = Examples::default();
        let mut span: Option<Range<usize>> = None;
        for (product, &horizon) in chain.products.iter().zip(horizons) {
            let covered = first_in_doubt..today + horizon.min(Timeline::LONGEST_HORIZON);
            for series in each_series(product, &product.covariates[number]) {
                let mut missing = covered.clone().filter(|&period| series.value(period).is_none());
                let Some(first) = missing.next() else { continue };
                let end = missing.next_back().unwrap_or(first) + 1;
                span = Some(span.map_or(first..end, |span| span.start.min(first)..span.end.max(end)));
                lacking.add(|| series.name());
            }
        }
        let Some(span) = span else { continue };
        let (first, last) = (chain.calendar.label(span.start), chain.calendar.label(span.end - 1));
        let when = if span.len() == 1 { format!("in {first}") } else { format!("from {first} to {last}") };
        let whose = match lacking.describe("line") {
            Some(lines) if lacking.count() < chain.series() => format!(" for {lines}"),
            _ => String::new(),
        };
        let assumed = if is_flag { "0" } else { "each series' recent median" };
        let what =
            format!("the covariate {} has no value {when}{whose}, which today's decisions must cover", quoted(name));
        notes.warn(path, format_args!("{what}, and is taken as {assumed}; give its values in `covariates_file`"));
    }
}

/// One covariate at one product and store.
#[derive(Clone, Copy)]
struct CovariateSeries<'a> {
    product: &'a Product,
    covariate: &'a Covariate,
    store: usize,
}

fn each_series<'a>(product: &'a Product, covariate: &'a Covariate) -> impl Iterator<Item = CovariateSeries<'a>> {
    (0..product.stores.len()).map(move |store| CovariateSeries { product, covariate, store })
}

impl CovariateSeries<'_> {
    fn name(self) -> String {
        matching::name(self.product.name.as_deref(), &self.product.stores[self.store])
    }

    fn value(self, period: usize) -> Option<f64> {
        self.covariate.get(period, self.store)
    }

    /// The periods whose sales are known, with those.
    fn sales(self) -> impl Iterator<Item = (usize, f64)> {
        let sales = self.product.observations.as_ref().map_or(&self.product.sales, |it| it.sales());
        (0..sales.periods()).filter_map(move |period| Some((period, sales.get(period, self.store)?)))
    }

    fn varies(self) -> bool {
        let assumed = (self.covariate.kind == CovariateKind::Flag).then_some(0.0);
        let mut values = self.sales().filter_map(|(period, _)| self.value(period).or(assumed));
        values.next().is_some_and(|first| values.any(|value| value != first))
    }

    /// The periods that had sales but no value. A list of transactions has no row, and so no value, for the others.
    fn gaps(self) -> impl Iterator<Item = usize> {
        let lacks_value = move |&(period, units): &(usize, f64)| units > 0.0 && self.value(period).is_none();
        self.sales().filter(lacks_value).map(|(period, _)| period)
    }
}

/// The variance of log(sales / covariate) as a share of that of log(sales), each within its series. There is none if
/// the two are not zero together, or if there is too little to go by.
fn unexplained_share<'a>(all: impl Iterator<Item = CovariateSeries<'a>>) -> Option<f64> {
    let squares = |values: &[f64]| {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>()
    };
    let (mut left, mut whole) = (0.0, 0.0);
    let (mut pairs, mut mismatches) = (0, 0);
    for series in all {
        let (mut sales, mut ratios) = (Vec::new(), Vec::new());
        for (period, units) in series.sales() {
            let Some(value) = series.value(period) else { continue };
            if units > 0.0 && value != 0.0 {
                sales.push(libm::log(units));
                ratios.push(libm::log(units / value.abs()));
            } else if (units == 0.0) != (value == 0.0) {
                mismatches += 1;
            }
        }
        pairs += sales.len();
        whole += squares(&sales);
        left += squares(&ratios);
    }
    let is_telling =
        pairs >= MIN_PAIRS && whole > f64::EPSILON && f64::from(mismatches) <= MAX_MISMATCHES * pairs as f64;
    is_telling.then(|| left / whole)
}
