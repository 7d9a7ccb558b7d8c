//! Checking the covariates that `fit` was given, as `backtest` and `replenish` will.

use crate::design::file::decimal_setting;
use crate::diagnostics::{Notes, Problem};
use crate::planning::history::{History, Options};
use crate::planning::replay::chain::{Chain, ListedLines};
use crate::planning::replay::inputs::{ForecastSettings, Reading, add_covariates};

pub fn check(history: &History, options: &Options, notes: &mut Notes) -> Result<(), Problem> {
    if options.covariates.is_empty() {
        return Ok(());
    }
    let mut chain = Chain::new(history, &ListedLines::default(), &mut Notes::default())?;
    let settings = ForecastSettings { covariates: options.covariates.clone(), ..ForecastSettings::default() };
    let reading = Reading { history: options, decimal: decimal_setting(options.decimal_mark) };
    add_covariates(&mut chain, history, &settings, reading, notes).map_err(|problem| problem.in_file(&history.path))
}
