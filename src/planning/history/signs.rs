//! Negative units: returns, or sales that are written as stock going out.

use std::path::Path;

use super::options::Options;
use super::series::Series;
use crate::diagnostics::{Notes, Problem, counted};

/// Returns seldom come to this share of the units sold. In a ledger of movements, deliveries come to about all.
const MAX_RETURNED_SHARE: f64 = 0.5;

/// Says what became of the negative units, and refuses a history whose signs are the wrong way round.
pub fn check(all_series: &[Series], path: &Path, options: &Options, notes: &mut Notes) -> Result<(), Problem> {
    let values = || all_series.iter().flat_map(|series| &series.entries).map(|entry| entry.units);
    let negatives = values().filter(|&units| units < 0.0).count();
    if negatives == 0 {
        return Ok(());
    }
    let is_mostly_negative = negatives > values().filter(|&units| units > 0.0).count();
    let has_demand = |series: &Series| series.entries.iter().map(|entry| entry.units).sum::<f64>() > 0.0;
    let wording = &options.wording;
    let negate = wording.switch("negate");
    if is_mostly_negative && !all_series.iter().any(has_demand) {
        let problem = if options.negate {
            Problem::new(format!("the sales are positive, and {negate} makes them negative"), "do without it")
        } else {
            let fix = format!("if sales are written as stock going out, {}", wording.retry_with(vec![negate]));
            Problem::new("the units are negative, so there is no demand", fix)
        };
        return Err(problem.in_file(path));
    }
    let sign = if options.negate { "positive value" } else { "negative value" };
    let kept = format!("returns: {} kept, as stock coming back", counted(negatives, sign));
    let returned: f64 = values().map(|units| -units.min(0.0)).sum();
    let sold: f64 = values().map(|units| units.max(0.0)).sum();
    let filter = wording.name("where");
    if options.negate && returned > MAX_RETURNED_SHARE * sold {
        notes.warn(path, format_args!("{kept}; if they are deliveries, keep only the rows of sales with {filter}"));
    } else if !options.negate && is_mostly_negative {
        let advice = format!("if they are the sales, use {negate}, and leave out any deliveries with {filter}");
        notes.warn(path, format_args!("{kept}, though most values are negative; {advice}"));
    } else {
        notes.add(path, kept);
    }
    Ok(())
}
