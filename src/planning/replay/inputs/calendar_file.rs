//! `covariates_file`: a calendar of covariates, each row for all products and stores or for some.

use std::path::PathBuf;

use super::keys::{KeyColumns, Labels, Reading};
use crate::diagnostics::{Examples, Notes, Problem, quoted};
use crate::files::names::NameIndex;
use crate::files::sheet::Row;
use crate::files::source::Source;
use crate::planning::calendar::Calendar;
use crate::planning::forecast::Timeline;
use crate::planning::history::read_covariate;

const MAX_MEBIBYTES: u64 = 256;

/// The products and stores that rows may name.
pub struct KnownNames<'a> {
    /// Absent if the history has no products.
    pub products: Option<NameIndex<'a>>,
    pub stores: NameIndex<'a>,
}

#[derive(Default)]
pub struct CalendarFile {
    pub path: PathBuf,
    pub titles: Vec<String>,
    /// For each covariate, whether it is a column here.
    pub has_column: Vec<bool>,
    /// In order, so that the rows for all products come first, and among each product's those for all stores.
    rows: Vec<CalendarRow>,
    /// A value for each covariate in each row, with NaN for an empty cell.
    values: Vec<f32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CalendarRow {
    product: Option<u32>,
    store: Option<u32>,
    period: u32,
    label: u32,
    line: u64,
    first_value: usize,
}

/// A covariate's value in one period, at one of the known stores or at all.
pub struct CalendarValue {
    pub store: Option<usize>,
    pub period: usize,
    pub value: f64,
}

impl CalendarFile {
    pub fn read(
        source: Source,
        covariates: &[String],
        calendar: &Calendar,
        known: &KnownNames,
        reading: Reading,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let covariates: Vec<&str> = covariates.iter().map(String::as_str).collect();
        let mut sheet = reading.open(source, &covariates, MAX_MEBIBYTES, notes)?;
        let columns: Vec<Option<usize>> = covariates.iter().map(|name| sheet.column(name)).collect::<Result<_, _>>()?;
        let numeric: Vec<usize> = columns.iter().flatten().copied().collect();
        let keys = KeyColumns::find(&sheet, &numeric, reading, notes)?;
        sheet.expect_numbers(numeric);
        let labels = Labels::place(&sheet, &[keys.period], calendar, notes)?;

        let has_column = columns.iter().map(Option::is_some).collect();
        let mut file = Self { path: sheet.path().into(), titles: sheet.header().into(), has_column, ..Self::default() };
        let wanted = 0..(calendar.periods() + Timeline::LONGEST_HORIZON) as i64;
        let (mut unknown, mut within) = (Examples::default(), None);
        sheet.each_row(|row| {
            let placed = labels.required(&row, keys.period)?;
            let product = match &known.products {
                Some(products) => find(&row, keys.product, products, &mut unknown)?,
                None => Scope::All,
            };
            let store = find(&row, keys.store, &known.stores, &mut unknown)?;
            if product == Scope::Unknown || store == Scope::Unknown || !wanted.contains(&placed.period) {
                return Ok(());
            }
            let period = placed.period as u32;
            if !placed.is_exact && within.is_none() {
                within = Some((quoted(row.text(keys.period)?), calendar.label(period as usize)));
            }
            let (product, store, first_value) = (product.number(), store.number(), file.values.len());
            file.rows.push(CalendarRow { product, store, period, label: placed.label, line: row.line, first_value });
            for (column, name) in columns.iter().zip(&covariates) {
                let value = column.map(|column| read_covariate(&row, column, name)).transpose()?.flatten();
                file.values.push(value.unwrap_or(f32::NAN));
            }
            Ok(())
        })?;
        file.rows.sort_unstable();
        file.check_repeats(&covariates)?;

        if let Some(rows) = unknown.describe("name").filter(|_| !reading.is_filtered()) {
            notes.warn(&file.path, format_args!("rows were left out for {rows} that the history does not have"));
        }
        if let Some((label, period)) = within {
            let rule = "each counts toward the period that begins on or before it, where the values are averaged";
            notes.add(&file.path, format_args!("some dates fall within periods, as {label} does in {period}; {rule}"));
        }
        sheet.note_assumptions(notes);
        Ok(file)
    }

    /// Refuses two rows that give one covariate different values for the same label, product and store.
    fn check_repeats(&self, covariates: &[&str]) -> Result<(), Problem> {
        let key = |row: &CalendarRow| (row.product, row.store, row.label);
        for repeats in self.rows.chunk_by(|a, b| key(a) == key(b)).filter(|rows| rows.len() > 1) {
            for (number, name) in covariates.iter().enumerate() {
                let mut values = repeats.iter().filter_map(|row| Some((row.line, self.value(row, number)?)));
                let Some((first_line, first)) = values.next() else { continue };
                if let Some((line, _)) = values.find(|&(_, value)| value != first) {
                    let cause = format!("line {first_line} gives {} another value for the same period", quoted(name));
                    let fix =
                        "keep one of the two, or tell them apart by a `product` or a `store` that the history has";
                    return Err(Problem::new(cause, fix).at(&self.path, line));
                }
            }
        }
        Ok(())
    }

    fn value(&self, row: &CalendarRow, covariate: usize) -> Option<f64> {
        Some(f64::from(self.values[row.first_value + covariate])).filter(|value| !value.is_nan())
    }

    /// The values of a `covariate` in the rows that name this `product`, or in those that name none. Those for all
    /// stores come first.
    pub fn values(&self, covariate: usize, product: Option<usize>) -> impl Iterator<Item = CalendarValue> {
        let product = product.map(|product| product as u32);
        let rows = &self.rows[self.rows.partition_point(|row| row.product < product)..];
        let rows = &rows[..rows.partition_point(|row| row.product == product)];
        rows.chunk_by(|a, b| (a.store, a.period) == (b.store, b.period)).filter_map(move |rows| {
            let values = rows.iter().filter_map(|row| self.value(row, covariate));
            let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
            let (store, period) = (rows[0].store.map(|store| store as usize), rows[0].period as usize);
            (count > 0.0).then(|| CalendarValue { store, period, value: sum / count })
        })
    }
}

/// The products, or the stores, that a row is for.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    All,
    One(u32),
    Unknown,
}

impl Scope {
    fn number(self) -> Option<u32> {
        if let Self::One(number) = self { Some(number) } else { None }
    }
}

fn find(row: &Row, column: Option<usize>, known: &NameIndex, unknown: &mut Examples) -> Result<Scope, Problem> {
    let Some(column) = column else { return Ok(Scope::All) };
    if row.text(column)?.is_empty() {
        return Ok(Scope::All);
    }
    let name = row.name(column)?;
    let found = known.find(name);
    if found.is_none() {
        unknown.add(|| format!("{} on line {}", quoted(name), row.line));
    }
    Ok(found.map_or(Scope::Unknown, |number| Scope::One(number as u32)))
}
