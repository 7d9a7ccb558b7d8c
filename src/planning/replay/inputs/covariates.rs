//! Each product's covariates, from the history's columns and from the calendar file.
//!
//! The more specific value wins: the history's own cell, then a calendar's row for the product at the store, for the
//! product, for the store, and for all.

use std::collections::HashMap;

use super::calendar_file::{CalendarFile, CalendarValue, KnownNames};
use super::covariate_checks::check;
use super::keys::Reading;
use super::settings::ForecastSettings;
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::names::{self, NameIndex};
use crate::model::Parameter;
use crate::planning::forecast::{Covariate, CovariateKind, Timeline};
use crate::planning::history::{History, Series};
use crate::planning::replay::chain::{Chain, Product};

/// Covariates × series × periods, for each of which a number may be kept.
const MAX_VALUES: u64 = 500_000_000;

/// By product, and then by store.
type SeriesByName<'a> = HashMap<Option<&'a str>, HashMap<&'a str, &'a Series>>;

/// Gives the `chain` of this `history` the covariates that the `settings` name, and checks them.
pub fn add_covariates(
    chain: &mut Chain,
    history: &History,
    settings: &ForecastSettings,
    reading: Reading,
    notes: &mut Notes,
) -> Result<(), Problem> {
    if settings.covariates.is_empty() {
        return Ok(());
    }
    let by_covariate = gather(chain, history, settings, reading, notes);
    for covariates in by_covariate.map_err(|problem| settings.locate(problem))? {
        for (product, covariate) in chain.products.iter_mut().zip(covariates) {
            product.covariates.push(covariate);
        }
    }
    chain.covariate_names.clone_from(&settings.covariates);
    Ok(())
}

/// For each covariate, its values for each product.
fn gather(
    chain: &Chain,
    history: &History,
    settings: &ForecastSettings,
    reading: Reading,
    notes: &mut Notes,
) -> Result<Vec<Vec<Covariate>>, Problem> {
    let products = chain.products[0].name.is_some().then(|| chain.product_index());
    let known = KnownNames { products, stores: NameIndex::new(chain.store_names()) };
    let file = match settings.covariates_file.clone() {
        Some(source) => CalendarFile::read(source, &settings.covariates, &chain.calendar, &known, reading, notes)?,
        None => CalendarFile::default(),
    };
    let mut by_name = SeriesByName::new();
    for series in &history.series {
        by_name.entry(series.product.as_deref()).or_default().insert(&series.store, series);
    }

    let mut size = 0;
    let mut all = Vec::new();
    for (number, name) in settings.covariates.iter().enumerate() {
        let in_history = history.covariates.iter().position(|found| names::key(found) == names::key(name));
        if in_history.is_none() && file.has_column.get(number) != Some(&true) {
            return Err(unknown(name, chain, settings, &file));
        }
        let for_all: Vec<CalendarValue> = file.values(number, None).collect();
        let mut covariates = Vec::new();
        for (index, product) in chain.products.iter().enumerate() {
            let own: Vec<CalendarValue> = file.values(number, Some(index)).collect();
            let listed = for_all.iter().chain(&own);
            let recorded = || in_history.into_iter().flat_map(|column| recorded_values(product, &by_name, column));
            let ends = listed.clone().map(|it| it.period + 1).chain(recorded().map(|(_, period, _)| period + 1));
            let periods = ends.fold(chain.calendar.periods(), usize::max);
            let is_shared = in_history.is_none() && listed.clone().all(|it| it.store.is_none());
            let columns = if is_shared { 1 } else { product.stores.len() };
            size += (periods * columns) as u64;
            let checked = Parameter::Periods.check_size("covariates × series × periods", size, MAX_VALUES);
            checked
                .map_err(|error| Problem::new(error.cause, "use fewer covariates, or set `last` under [history]"))?;

            let mut covariate = Covariate::missing(CovariateKind::Flag, periods, columns);
            fill_from_calendar(&mut covariate, listed, product, &known.stores);
            recorded().for_each(|(store, period, value)| covariate.set(period, store, value));
            covariates.push(covariate);
        }
        let kind = CovariateKind::of(covariates.iter().flat_map(Covariate::known));
        covariates.iter_mut().for_each(|covariate| covariate.kind = kind);
        check(name, &covariates, chain, if in_history.is_some() { &chain.path } else { &file.path }, notes)?;
        all.push(covariates);
    }
    Ok(all)
}

/// Each store, period and value in the history's covariate of this number, as far ahead as a forecast looks.
fn recorded_values<'a>(
    product: &'a Product,
    by_name: &'a SeriesByName<'a>,
    covariate: usize,
) -> impl Iterator<Item = (usize, usize, f64)> {
    let end = product.sales.periods() + Timeline::LONGEST_HORIZON;
    product.stores.iter().enumerate().flat_map(move |(store, name)| {
        let series = by_name.get(&product.name.as_deref()).and_then(|stores| stores.get(name.as_str()));
        let values = series.into_iter().flat_map(move |series| series.covariate(covariate));
        values.take_while(move |&(period, _)| period < end).map(move |(period, value)| (store, period, value))
    })
}

/// A later one of the `listed` values replaces an earlier one.
fn fill_from_calendar<'a>(
    covariate: &mut Covariate,
    listed: impl Iterator<Item = &'a CalendarValue>,
    product: &Product,
    all_stores: &NameIndex,
) {
    let column_of = |(column, name): (usize, &String)| Some((all_stores.find(name)?, column));
    let columns: HashMap<usize, usize> = product.stores.iter().enumerate().filter_map(column_of).collect();
    for &CalendarValue { store, period, value } in listed {
        match store.map(|store| columns.get(&store)) {
            None => covariate.set_all(period, value),
            Some(Some(&column)) => covariate.set(period, column, value),
            Some(None) => {}
        }
    }
}

fn unknown(name: &str, chain: &Chain, settings: &ForecastSettings, file: &CalendarFile) -> Problem {
    let cause = format!("the covariate {} is not a column of {}", quoted(name), chain.path.display());
    if settings.covariates_file.is_none() {
        return Problem::new(cause, "spell it as the header does, or give a `covariates_file` that has it");
    }
    let fix = match names::nearest(name, file.titles.iter().map(String::as_str)) {
        Some(title) => format!("did you mean {}?", quoted(title)),
        None => "spell it as the header does, or add the column to one of the two".into(),
    };
    Problem::new(format!("{cause} or of {}", file.path.display()), fix)
}
