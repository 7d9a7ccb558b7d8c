//! From a demand history to a retailers file and an experiment.

mod assumptions;
mod correlation;
mod covariates;
mod estimates;
mod files;
mod findings;
mod replenish;
mod sold_out;
mod spread;
mod statistics;
mod stock;
mod tobit;

use std::collections::HashSet;

pub use self::assumptions::Assumptions;
pub use self::files::{EXPERIMENT_FILE, RETAILERS_FILE};
pub use self::replenish::{REPLENISH_FILE, replenish_toml};
pub use self::stock::StockRequest;

use self::estimates::Fit;
use super::history::{History, Options};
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
    /// As it was read.
    pub history: History,
}

/// Reads a history and fits it. It writes nothing.
pub fn fit(source: Source, options: &Options, assumptions: &Assumptions, notes: &mut Notes) -> Result<Fitted, Problem> {
    assumptions.check()?;
    // The notes on the data are copied into the experiment, as comments.
    let mut data_notes = Notes::default();
    let checked = History::read(source, options, &mut data_notes)
        .and_then(|history| covariates::check(&history, options, &mut data_notes).map(|()| history));
    let mut history = match checked {
        Ok(history) => history,
        Err(problem) => {
            notes.append(data_notes);
            return Err(problem);
        }
    };

    let fit = Fit::new(&mut history);
    fit.note_findings(&mut data_notes);
    let remarks = data_notes.without_paths();
    notes.append(data_notes);

    if fit.stores.is_empty() {
        let cause = "there is too little data: no store has two periods and a mean demand of zero or more";
        return Err(
            Problem::new(cause, "give a longer history, and check which columns were used").in_file(&fit.history.path)
        );
    }
    let products = fit.by_product().count();
    let stores = fit.stores.iter().map(|(series, _)| &series.store).collect::<HashSet<_>>().len();
    let summary = format!(
        "Fitted {}{} over {} of {}, with a correlation of {}.",
        if products > 1 { format!("{} at ", counted(products, "product")) } else { String::new() },
        counted(stores, "store"),
        counted(fit.history.calendar.periods(), "period"),
        fit.history.calendar.step(),
        fit.feasible_correlation()
    );
    Ok(Fitted {
        retailers: fit.retailers_csv(assumptions, options.product.is_none()),
        experiment: fit.experiment_toml(&remarks, assumptions),
        summary,
        has_products: products > 1,
        history,
    })
}
