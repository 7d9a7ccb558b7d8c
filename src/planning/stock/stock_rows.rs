//! The rows of a stock file: what each store and the warehouse has of each product, and what is on its way.

use std::collections::HashMap;

use super::columns::{self, StockColumns};
use super::context::Context;
use super::dates::Dates;
use super::export::Export;
use super::figures::quantity;
use super::keys::label;
use super::listing::Listing;
use super::row::{Location, StockRow};
use super::settings::StockSettings;
use super::wide::LocationColumn;
use super::{repeats, unused};
use crate::diagnostics::{Examples, Notes, Problem, counted, quoted};
use crate::files::sheet::Row;
use crate::files::source::Source;
use crate::model::{Parameter, Rounded};

pub fn read(
    source: Source,
    settings: &StockSettings,
    context: &Context,
    notes: &mut Notes,
) -> Result<Listing, Problem> {
    let mut export = Export::open(source, &settings.stock, context, columns::header_weight, notes)?;
    let columns = StockColumns::find(&mut export, &settings.warehouse, notes)?;
    unused::check(&export, &columns, notes)?;
    export.sheet.expect_numbers(columns.numeric());

    let mut reader = RowReader {
        columns: &columns,
        expiry_dates: Dates::of_column(&export, columns.expiry)?,
        expired_by_date: HashMap::new(),
        blank_lines: Vec::new(),
        expired: Examples::default(),
        unclear_dates: Examples::default(),
    };
    let mut listing = Listing::read(&export, columns.keys, columns.numeric(), notes, |row, subject, rows| {
        reader.read(row, subject, rows)
    })?;
    repeats::check(&export, &columns, &listing.rows)?;
    reader.note(&export, notes);
    listing.record_choices(&export, columns.by_role());
    listing.understood.ignored_columns.extend(export.names(&columns.totals));
    listing.understood.date_order = reader.expiry_dates.order;
    Ok(listing)
}

/// Reads rows, and remembers what it assumed.
struct RowReader<'a> {
    columns: &'a StockColumns,
    expiry_dates: Dates<'a>,
    /// Many rows share a date, and reading one is slow.
    expired_by_date: HashMap<String, Option<bool>>,
    blank_lines: Vec<u64>,
    expired: Examples,
    unclear_dates: Examples,
}

impl RowReader<'_> {
    /// Adds to `rows` the one that this `row` stands for, or in a wide file one for each location.
    fn read(&mut self, row: &Row, mut subject: StockRow, rows: &mut Vec<StockRow>) -> Result<(), Problem> {
        let columns = self.columns;
        subject.lot = columns.lots.iter().chain(&columns.expiry).map(|&it| label(row, Some(it)).into()).collect();
        let mut with_arrivals = subject.clone();
        with_arrivals.units.in_transit = total(row, &columns.in_transit, "what is due")?;
        for due in &columns.due {
            match (due.periods, total(row, &[due.column], "what is due")?) {
                (Some(periods), units) if units > 0.0 => with_arrivals.units.due.push((periods, units)),
                (_, units) => with_arrivals.units.in_transit += units,
            }
        }
        if let Some(column) = columns.on_hand {
            rows.push(self.with_stock(row, column, with_arrivals)?);
            return Ok(());
        }

        // In a wide file, what is on its way is the warehouse's.
        let mut with_arrivals = Some(with_arrivals);
        for LocationColumn { column, location, is_store } in &columns.locations {
            let stock = if *is_store { None } else { with_arrivals.take() }.unwrap_or_else(|| subject.clone());
            rows.push(self.with_stock(row, *column, StockRow { location: location.clone(), ..stock })?);
        }
        let with_arrivals = with_arrivals.filter(|stock| stock.units.on_its_way() > 0.0);
        rows.extend(with_arrivals.map(|stock| StockRow { location: Location::Warehouse, ..stock }));
        Ok(())
    }

    fn with_stock(&mut self, row: &Row, column: usize, mut stock: StockRow) -> Result<StockRow, Problem> {
        let on_hand = quantity(row, column, Parameter::Position, "on_hand")?;
        if on_hand.is_none() && self.blank_lines.last() != Some(&row.line) {
            self.blank_lines.push(row.line);
        }
        let on_hand = on_hand.unwrap_or(0.0);
        let reserved = total(row, &self.columns.reserved, "what is reserved")?;
        // The reserved units of an expired lot go with it, and are not taken from the other lots too.
        if on_hand > 0.0 && self.has_expired(row) {
            self.expired.add(|| format!("{} of {}", Rounded(on_hand), stock.name()));
        } else {
            stock.units.on_hand = on_hand - reserved;
        }
        Ok(stock)
    }

    fn has_expired(&mut self, row: &Row) -> bool {
        let date = label(row, self.columns.expiry);
        let has_expired =
            self.expired_by_date.entry(date.into()).or_insert_with(|| self.expiry_dates.has_expired(date));
        has_expired.unwrap_or_else(|| {
            self.unclear_dates.add(|| format!("{} on line {}", quoted(date), row.line));
            false
        })
    }

    fn note(&self, export: &Export, notes: &mut Notes) {
        let path = export.path();
        if let Some(line) = self.blank_lines.first() {
            let rows = counted(self.blank_lines.len(), "row");
            notes.add(path, format_args!("a blank stock was taken as zero in {rows}, the first on line {line}"));
        }
        if let Some(rows) = self.expired.describe("row") {
            notes.warn(path, format_args!("stock that has expired was not counted: {rows}"));
        }
        if let Some(rows) = self.unclear_dates.describe("row") {
            let advice = match export.context.today {
                Some(today) => format!(
                    "today is {}, so write the dates like that, or set `date_order` under [stock] in the settings",
                    today.calendar.label(today.period)
                ),
                None => "this command knows no dates, so remove any rows that have expired".into(),
            };
            notes.warn(
                path,
                format_args!("it is not clear whether stock has expired, so it was counted in {rows}; {advice}"),
            );
        }
    }
}

/// The sum of the `columns`, which messages call `name`.
fn total(row: &Row, columns: &[usize], name: &str) -> Result<f64, Problem> {
    columns
        .iter()
        .try_fold(0.0, |sum, &column| Ok(sum + quantity(row, column, Parameter::Quantity, name)?.unwrap_or(0.0)))
}
