//! A sales history in any of its shapes, as series of demand on one calendar.
//!
//! [`layout`] finds the shape and the columns, [`scan`] and [`values`] read the rows, and [`dates`] places them.
//! The other steps settle what the file leaves open, each with a note, in the order of [`History::resolve`].

mod adding;
mod dates;
mod differences;
mod gaps;
mod in_stock;
mod interner;
mod layout;
mod new_year;
mod options;
mod periods;
mod products;
#[cfg(test)]
mod properties;
mod repeats;
mod sample;
mod scan;
mod series;
mod status;
mod summary;
#[cfg(test)]
mod tests;
mod usual;
mod values;
mod wording;

use std::path::PathBuf;

pub use self::options::{Options, Repeats, RowFilter};
pub use self::scan::ONLY_STORE;
pub use self::series::{Series, tally};
pub use self::usual::Title;
pub use self::wording::Wording;

use self::layout::{HistoryLayout, ValueKind};
use self::scan::Scan;
use super::calendar::{Calendar, PeriodLength};
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::sheet::{DecimalSetting, Sheet};
use crate::files::source::{Opening, Source};

const MAX_MEBIBYTES: u64 = 2048;

#[derive(Clone, Debug, PartialEq)]
pub struct History {
    /// The file, or the name of the text, for messages.
    pub path: PathBuf,
    /// It has at least one period.
    pub calendar: Calendar,
    /// At least one. Each product's are together, and products and their stores are in order of first appearance.
    pub series: Vec<Series>,
}

impl History {
    /// The first of the notes says what was understood.
    pub fn read(source: Source, options: &Options, notes: &mut Notes) -> Result<Self, Problem> {
        options.check()?;
        let mut later = Notes::default();
        let read = open(source, options, &mut later).and_then(|mut sheet| {
            let layout = HistoryLayout::find(&sheet, ValueKind::Sales, options, &mut later)?;
            sheet.expect_numbers(layout.value_columns());
            let history = Self::resolve(&sheet, &layout, options, &mut later)?;
            notes.add(sheet.path(), summary::understood(&history, &sheet, &layout));
            Ok(history)
        });
        notes.append(later);
        read
    }

    /// The series of each product. A history with no products has one such slice.
    pub fn by_product(&self) -> impl Iterator<Item = &[Series]> {
        self.series.chunk_by(|series, next| series.product == next.product)
    }

    fn resolve(sheet: &Sheet, layout: &HistoryLayout, options: &Options, notes: &mut Notes) -> Result<Self, Problem> {
        let path = sheet.path();
        let mut scan = Scan::new(sheet, layout)?;
        let mut series = values::gather(&mut scan, ValueKind::Sales, options, notes)?;
        let omits_zeros = !gaps::has_many_zeros(&series);
        let are_transactions = omits_zeros && layout.transaction_column.is_some();
        let placed = dates::place(&mut series, &mut scan, are_transactions, options, notes)?;
        let is_daily = placed.calendar.is_in(PeriodLength::Day);
        let has_many_sales = repeats::merge(&mut series, &mut scan, &placed, options, notes)?;

        let adds_up = matches!(options.period, Some(PeriodLength::Week | PeriodLength::Month));
        let is_sparse =
            is_daily && ((has_many_sales && omits_zeros) || (adds_up && gaps::seems_to_omit_zeros(&series)));
        gaps::open(
            &mut series,
            placed.calendar.periods(),
            options.missing_as_zero.unwrap_or(are_transactions || is_sparse),
        );
        series.sort_by_cached_key(|series| series.product.as_ref().and_then(|product| scan.products.find(product)));
        products::choose(&mut series, &scan, options).map_err(|problem| problem.in_file(path))?;
        if let Some(source) = options.in_stock.clone() {
            in_stock::apply(
                source,
                &mut series,
                in_stock::HistoryLabels { texts: &scan.labels, placed: &placed },
                options,
                notes,
            )?;
        }
        gaps::note(&series, &placed.calendar, path, options, notes);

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
            series.iter_mut().for_each(|series| series.keep(recent.clone()));
            calendar = calendar.part(recent);
        }
        gaps::warn_of_zeros_at_ends(&series, &calendar, path, notes);
        Ok(Self { path: path.into(), calendar, series })
    }
}

fn open(source: Source, options: &Options, notes: &mut Notes) -> Result<Sheet, Problem> {
    let score = &layout::header_score(options);
    let how_to_choose = &format!("use {}", options.wording.name("sheet"));
    let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: options.sheet.as_deref(), score, how_to_choose };
    let decimal = match options.wording {
        Wording::Flags(_) => DecimalSetting::by_flag(options.decimal_mark),
        Wording::Keys => DecimalSetting {
            mark: options.decimal_mark,
            how_to_set: "set the history's decimal_mark = \"point\" or \"comma\"",
        },
    };
    Sheet::with_header_score(source.open(opening, notes)?, score, decimal)
}
