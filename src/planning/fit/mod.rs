//! From a demand history to a retailers file and an experiment.

mod assumptions;
mod correlation;
mod files;
mod findings;
mod outliers;
mod replenish;
mod statistics;

use std::collections::HashSet;

pub use self::assumptions::Assumptions;
pub use self::files::{EXPERIMENT_FILE, RETAILERS_FILE};
pub use self::replenish::{REPLENISH_FILE, replenish_toml};

use self::correlation::Correlation;
use self::statistics::Statistics;
use super::history::{History, Options, Series};
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::source::Source;

/// What `fit` makes of a history.
pub struct Fitted {
    /// The contents of [`RETAILERS_FILE`] and [`EXPERIMENT_FILE`].
    pub retailers: Vec<u8>,
    pub experiment: Vec<u8>,
    /// One sentence on the result.
    pub summary: String,
    /// Whether the retailers file has several products.
    pub has_products: bool,
}

/// A history with the figures of each series.
struct Fit<'a> {
    history: &'a History,
    /// The series that can be modelled, and those that cannot.
    stores: Vec<(&'a Series, Statistics)>,
    left_out: Vec<(&'a Series, Statistics)>,
    correlation: Correlation,
}

/// Reads a history and fits it. It writes nothing.
pub fn fit(source: Source, options: &Options, assumptions: &Assumptions, notes: &mut Notes) -> Result<Fitted, Problem> {
    assumptions.check()?;
    let mut reading = Notes::default();
    let history = History::read(source, options, &mut reading);
    let mut remarks = reading.without_paths();
    notes.append(reading);
    let mut history = history?;
    let reversals = outliers::leave_out_reversals(&mut history);
    let fit = Fit::new(&history);
    for finding in reversals.into_iter().chain(fit.findings()) {
        notes.add(&history.path, &finding);
        remarks.push(finding);
    }
    if fit.stores.is_empty() {
        let cause = "there is too little data: no store has two periods and a mean demand of zero or more";
        return Err(
            Problem::new(cause, "give a longer history, and check which columns were used").in_file(&history.path)
        );
    }
    let products = fit.by_product().count();
    let stores = fit.stores.iter().map(|(series, _)| &series.store).collect::<HashSet<_>>().len();
    let summary = format!(
        "Fitted {}{} over {} of {}, with a correlation of {}.",
        if products > 1 { format!("{} at ", counted(products, "product")) } else { String::new() },
        counted(stores, "store"),
        counted(history.calendar.periods(), "period"),
        history.calendar.step(),
        fit.feasible_correlation()
    );
    Ok(Fitted {
        retailers: fit.retailers_csv(assumptions, options.product.is_none()),
        experiment: fit.experiment_toml(&remarks, assumptions),
        summary,
        has_products: products > 1,
    })
}

impl<'a> Fit<'a> {
    fn new(history: &'a History) -> Self {
        let all = history.series.iter().map(|series| (series, Statistics::of(series)));
        let (stores, left_out) = all.partition(|(_, statistics)| statistics.is_usable());
        let mut fit = Self { history, stores, left_out, correlation: Correlation::default() };
        fit.correlation = Correlation::of(fit.by_product());
        fit
    }

    fn by_product(&self) -> impl Iterator<Item = &[(&'a Series, Statistics)]> {
        self.stores.chunk_by(|(series, _), (next, _)| series.product == next.product)
    }
}
