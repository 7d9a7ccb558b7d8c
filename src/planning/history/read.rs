//! The steps from a file to a cleaned history, in order.

use super::cleaned::History;
use super::in_stock::HistoryLabels;
use super::layout::{HistoryLayout, ValueKind};
use super::missing_rows::{self, Clues};
use super::opening::open;
use super::options::Options;
use super::scan::Scan;
use super::series::Availability;
use super::{
    adding, dates, days_out, gaps, in_stock, likely_covariates, outliers, products, repeats, signs, summary, values,
};
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::sheet::Sheet;
use crate::files::source::Source;
use crate::planning::calendar::PeriodLength;

impl History {
    /// The first of the notes says what was understood.
    pub fn read(source: Source, options: &Options, notes: &mut Notes) -> Result<Self, Problem> {
        options.check()?;
        let mut details = Notes::default();
        let history = open(source, options, &mut details).and_then(|mut sheet| {
            let layout = HistoryLayout::find(&sheet, ValueKind::Sales, options, &mut details)?;
            sheet.expect_numbers(layout.value_columns());
            let history = read_and_clean(&sheet, &layout, options, &mut details)?;
            notes.add(sheet.path(), summary::understood(&history, &sheet, &layout));
            Ok(history)
        });
        notes.append(details);
        history
    }
}

fn read_and_clean(
    sheet: &Sheet,
    layout: &HistoryLayout,
    options: &Options,
    notes: &mut Notes,
) -> Result<History, Problem> {
    let path = sheet.path();

    // One value for each series and period.
    let mut scan = Scan::new(sheet, layout, options)?;
    let mut series = values::gather(&mut scan, ValueKind::Sales, options, notes)?;
    signs::check(&series, path, options, notes)?;
    let mut clues = Clues::of_rows(&series, layout);
    let placed = dates::place(&mut series, &mut scan, clues, options, notes)?;
    let has_many_repeats = repeats::merge(&mut series, &mut scan, &placed, options, notes)?;
    likely_covariates::note(&mut scan, options, notes)?;

    // The periods with no value, or with nothing on the shelf.
    if placed.calendar.is_in(PeriodLength::Day) {
        clues = clues.with_days(&series, has_many_repeats);
    }
    let missing_rows = missing_rows::decide(clues, options);
    gaps::set_periods(&mut series, placed.calendar.periods(), missing_rows);
    series.sort_by_cached_key(|series| series.product.as_ref().and_then(|product| scan.products.find(product)));
    products::choose(&mut series, &scan, options).map_err(|problem| problem.in_file(path))?;
    if let Some(source) = options.in_stock.clone() {
        let labels = HistoryLabels { texts: &scan.labels, placed: &placed };
        in_stock::apply(source, &mut series, labels, options, notes)?;
    }
    let scaled: usize = series.iter_mut().map(|series| days_out::scale_up(series, &placed.calendar)).sum();
    if scaled > 0 {
        notes.add(
            path,
            format_args!("days out of stock: the sales of {} were scaled up", counted(scaled, "store-period")),
        );
    }
    let shows_empty_shelves = options.in_stock.is_some()
        || layout.statuses.iter().any(|(_, status)| status.is_of_shelf())
        || series.iter().flat_map(|series| &series.entries).any(|entry| entry.state == Availability::OutOfStock);
    gaps::note(&series, missing_rows, &placed.calendar, path, options, notes);

    // Adding up and cutting down, as the user asked.
    let mut calendar = match options.period {
        Some(period) => adding::days(&mut series, placed.calendar, period, path, options, notes)?,
        None => placed.calendar,
    };
    if options.sum_products && series[0].product.is_some() {
        notes.add(path, format_args!("added up {}", counted(scan.products.texts.len(), "product")));
        series = products::add_up(series);
    }
    if let Some(last) = options.last {
        let recent = calendar.periods().saturating_sub(last)..calendar.periods();
        for series in &mut series {
            series.keep(recent.clone());
        }
        calendar = calendar.part(recent);
    }

    gaps::warn_of_zeros_at_ends(&series, &calendar, path, notes);
    let covariates = layout.covariates.iter().map(|covariate| covariate.name.clone()).collect();
    let mut history = History { path: path.into(), calendar, series, covariates, shows_empty_shelves };
    outliers::leave_out_reversals(&mut history, notes);
    Ok(history)
}
