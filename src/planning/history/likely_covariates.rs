//! Pointing out the unused columns of a history that look like covariates.

use super::covariates::{MAX_COVARIATES, read_cell};
use super::options::Options;
use super::scan::Scan;
use crate::diagnostics::{Notes, Problem, listed};
use crate::planning::columns::Title;

/// Two products of a value and units that are within this share of each other differ only by rounding.
const PROPORTION_TOLERANCE: f64 = 0.01;

/// An unused column, and what its cells have shown so far.
struct Candidate {
    column: usize,
    /// If its title suggests a covariate it may hold any numbers, and otherwise only a flag.
    is_titled: bool,
    is_suitable: bool,
    /// Whether it ever changes within a series, and so does more than describe a store or a product.
    varies: bool,
    /// Whether it has stayed in proportion to the units within each series, as a line's total does.
    follows_sales: bool,
    /// Each series' first value, and the units beside it.
    firsts: Vec<Option<(f64, f64)>>,
}

impl Candidate {
    fn add(&mut self, series: usize, value: f64, units: f64) {
        self.is_suitable &= self.is_titled || value == 0.0 || value == 1.0;
        self.firsts.resize(self.firsts.len().max(series + 1), None);
        let (first_value, first_units) = *self.firsts[series].get_or_insert((value, units));
        self.varies |= value != first_value;
        let (one, other) = (value * first_units, first_value * units);
        self.follows_sales &= (one - other).abs() <= PROPORTION_TOLERANCE * one.abs();
    }
}

/// It reads every row, so that each column which it names can be used.
pub fn note(scan: &mut Scan, options: &Options, notes: &mut Notes) -> Result<(), Problem> {
    let (sheet, layout) = (scan.sheet, scan.layout);
    let candidate = |&column: &usize| {
        let is_titled = Title::new(&sheet.header()[column]).is_covariate();
        let firsts = Vec::new();
        Candidate { column, is_titled, is_suitable: true, varies: false, follows_sales: true, firsts }
    };
    let room = MAX_COVARIATES.saturating_sub(options.covariates.len());
    let mut candidates: Vec<Candidate> = layout.possible_covariates.iter().take(room).map(candidate).collect();
    if candidates.is_empty() {
        return Ok(());
    }
    scan.each_value(&mut |row, place| {
        let units = place.column.map_or(Some(1.0), |column| row.optional_number(column).ok().flatten());
        let Some(units) = units else { return Ok(()) };
        for candidate in candidates.iter_mut().filter(|candidate| candidate.is_suitable) {
            match read_cell(row, candidate.column, "") {
                Ok(Some(value)) => candidate.add(place.series, value.into(), units),
                Ok(None) => {}
                Err(_) => candidate.is_suitable = false,
            }
        }
        Ok(())
    })?;
    candidates.retain(|candidate| candidate.is_suitable && candidate.varies && !candidate.follows_sales);
    if !candidates.is_empty() {
        let titles: Vec<&str> = candidates.iter().map(|candidate| sheet.header()[candidate.column].as_str()).collect();
        let found = format!("columns that look like covariates, and were not used: {}", listed(&titles));
        let advice = "The forecast can use those that are known in advance; for all of them, add";
        notes.add(sheet.path(), format_args!("{found}. {advice} {}", options.wording.covariates(&titles)));
    }
    Ok(())
}
