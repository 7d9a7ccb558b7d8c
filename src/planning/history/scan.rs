//! One pass over a history's rows, which gives each value its series and its label.

use std::collections::{BTreeMap, HashMap};

use super::cell::as_number;
use super::interner::Interner;
use super::layout::{HistoryLayout, Shape, title};
use super::options::{Options, WideColumns};
use super::times::TimesSeen;
use super::{other_rows, periods};
use crate::diagnostics::{Problem, quoted};
use crate::files::sheet::{Row, Sheet};
use crate::files::{names, number};

/// The store of a history that names none.
pub const ONLY_STORE: &str = "store";
/// The product of a row that names none.
const NO_PRODUCT: &str = "(blank)";

/// Where one value is. It has no column if each row is one unit.
#[derive(Clone, Copy)]
pub struct ValueLocation {
    pub series: usize,
    pub label: u32,
    pub column: Option<usize>,
}

/// A second pass gives every store, product, label and series the number that it had in the first.
pub struct Scan<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'a HistoryLayout,
    options: &'a Options,
    pub stores: Interner,
    pub products: Interner,
    pub labels: Interner,
    /// The product and the store of each series.
    pub series: Vec<(u32, u32)>,
    /// The labels of rows that were left out as totals.
    pub totals: Interner,
    /// By column, the texts of the rows that had nothing else.
    pub headings: BTreeMap<usize, Interner>,
    pub times: TimesSeen,
    /// The rows that were read, and the lines of those that had no period.
    pub rows_read: usize,
    pub undated: Vec<u64>,
    /// The first line on which an empty store or product was taken to be the one above.
    pub filled_at: Option<u64>,
    /// The first line that names no product.
    pub no_product_at: Option<u64>,
    /// The position of each pair in `series`.
    numbers: HashMap<(u32, u32), usize>,
    /// The series of the last value. In a sorted file the next value is of this series or the one after.
    latest: usize,
    /// The store and the product of the row above, by `KeyColumn`.
    above: [Option<u32>; 2],
    /// Each series' rows so far, when they stand for periods.
    rows: Vec<u32>,
}

impl<'a> Scan<'a> {
    pub fn new(sheet: &'a Sheet, layout: &'a HistoryLayout, options: &'a Options) -> Result<Self, Problem> {
        let [mut stores, mut products, mut labels] = std::array::from_fn(|_| Interner::default());
        let mut times = TimesSeen::default();
        let header = sheet.header();
        match &layout.shape {
            Shape::Wide { kind, columns, .. } => {
                let named = if *kind == WideColumns::Stores { &mut stores } else { &mut products };
                for (index, &column) in columns.iter().enumerate() {
                    let name = names::unguarded(&header[column]);
                    if named.number(name, 0) as usize != index {
                        let cause = format!("duplicate name: two columns are named {}", quoted(name));
                        return Err(sheet.problem_in_header(cause, format!("give each {} one column", kind.noun())));
                    }
                }
            }
            Shape::Across { year: None, periods } => {
                for &column in periods {
                    labels.add(&times.strip(&header[column]), sheet.header_line());
                }
            }
            &Shape::Long { units: Some(units), .. } if layout.store.or(layout.product).is_none() => {
                let name =
                    Some(names::unguarded(&header[units])).filter(|name| !name.is_empty() && !names::is_summary(name));
                stores.add(name.unwrap_or(ONLY_STORE), 0);
            }
            _ => {}
        }
        if layout.store.is_none() && stores.texts.is_empty() {
            stores.add(ONLY_STORE, 0);
        }
        Ok(Self {
            sheet,
            layout,
            options,
            stores,
            labels,
            products,
            series: Vec::new(),
            totals: Interner::default(),
            headings: BTreeMap::new(),
            times,
            rows_read: 0,
            undated: Vec::new(),
            filled_at: None,
            no_product_at: None,
            numbers: HashMap::new(),
            latest: 0,
            above: [None; 2],
            rows: Vec::new(),
        })
    }

    /// Visits every value, apart from those in rows that are filtered out, totals, headings or without a period.
    pub fn each_value(
        &mut self,
        visit: &mut dyn FnMut(&Row, ValueLocation) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let (sheet, layout) = (self.sheet, self.layout);
        sheet.each_row(|row| {
            if !passes_filters(&row, &layout.filters) || self.is_total(&row) || self.is_heading(&row) {
                return Ok(());
            }
            self.rows_read += 1;
            if layout.periods().is_some_and(|periods| row.text(periods.column).is_ok_and(number::is_missing)) {
                self.undated.push(row.line);
                return Ok(());
            }
            let (product, store) = (self.key(&row, KeyColumn::Product)?, self.key(&row, KeyColumn::Store)?);
            match &layout.shape {
                &Shape::Long { periods, units } => {
                    let series = self.series_of(product, store);
                    let label = match periods {
                        Some(periods) => self.label(&periods.label(&row)?, row.line),
                        None => self.next_in_order(series, row.line),
                    };
                    visit(&row, ValueLocation { series, label, column: units })
                }
                Shape::Wide { periods, kind, columns } => {
                    let series_at = |scan: &mut Self, index| match kind {
                        WideColumns::Stores => scan.series_of(product, index),
                        WideColumns::Products => scan.series_of(index, store),
                    };
                    let label = match periods {
                        Some(periods) => self.label(&periods.label(&row)?, row.line),
                        None => {
                            let first = series_at(self, 0);
                            self.next_in_order(first, row.line)
                        }
                    };
                    (0..).zip(columns).try_for_each(|(index, &column)| {
                        visit(&row, ValueLocation { series: series_at(self, index), label, column: Some(column) })
                    })
                }
                Shape::Across { year, periods } => {
                    let series = self.series_of(product, store);
                    let year = year.map(|year| row.name(year)).transpose()?;
                    (0..).zip(periods).try_for_each(|(index, &column)| {
                        let label = match year {
                            // The rest of this year is still to come.
                            Some(_) if row.text(column).is_ok_and(number::is_missing) => return Ok(()),
                            Some(year) => self.label(&periods::in_year(year, &sheet.header()[column], None), row.line),
                            None => index,
                        };
                        visit(&row, ValueLocation { series, label, column: Some(column) })
                    })
                }
            }
        })
    }

    fn label(&mut self, label: &str, line: u64) -> u32 {
        self.labels.number(&self.times.strip(label), line)
    }

    /// With no period column, a series' rows are numbered from 1.
    fn next_in_order(&mut self, series: usize, line: u64) -> u32 {
        self.rows.resize(self.series.len(), 0);
        self.rows[series] += 1;
        self.labels.number(&self.rows[series].to_string(), line)
    }

    fn series_of(&mut self, product: u32, store: u32) -> usize {
        let near =
            [self.latest, self.latest + 1].into_iter().find(|&near| self.series.get(near) == Some(&(product, store)));
        self.latest = near.unwrap_or_else(|| {
            *self.numbers.entry((product, store)).or_insert_with(|| {
                self.series.push((product, store));
                self.series.len() - 1
            })
        });
        self.latest
    }

    fn key(&mut self, row: &Row, key: KeyColumn) -> Result<u32, Problem> {
        let (column, other, interner) = match key {
            KeyColumn::Store => (self.layout.store, self.layout.product, &mut self.stores),
            KeyColumn::Product => (self.layout.product, self.layout.store, &mut self.products),
        };
        let Some(column) = column else { return Ok(0) };
        // A pivot table, or a merged cell, names the outer of two keys only once.
        let is_outer = (matches!(self.layout.shape, Shape::Across { .. }) && other > Some(column))
            || self.layout.named_once.contains(&column);
        let number = match (row.text(column)?, self.above[key as usize]) {
            ("", Some(above)) if is_outer => {
                self.filled_at.get_or_insert(row.line);
                above
            }
            ("", _) if key == KeyColumn::Product => {
                self.no_product_at.get_or_insert(row.line);
                interner.number(NO_PRODUCT, row.line)
            }
            ("", _) => return Err(no_store(row, column, self.sheet, self.options)),
            _ => interner.number(row.name(column)?, row.line),
        };
        self.above[key as usize] = Some(number);
        Ok(number)
    }

    /// A heading's store or product holds for the rows below. With periods across the top, any row with no figures is one.
    fn is_heading(&mut self, row: &Row) -> bool {
        let is_empty = |column: usize| row.text(column).unwrap_or_default().is_empty();
        let has_no_figures = match &self.layout.shape {
            Shape::Across { periods, .. } => periods.iter().all(|&column| is_empty(column)),
            _ => {
                let Some((column, text)) = other_rows::heading(row, self.layout, self.sheet.header().len()) else {
                    return false;
                };
                self.headings.entry(column).or_default().number(text, row.line);
                true
            }
        };
        for (key, column) in [(KeyColumn::Store, self.layout.store), (KeyColumn::Product, self.layout.product)] {
            if has_no_figures && column.is_some_and(|column| !is_empty(column)) {
                let _ = self.key(row, key);
            }
        }
        has_no_figures && (self.layout.periods().is_some() || self.layout.product.is_some())
    }

    fn is_total(&mut self, row: &Row) -> bool {
        let label = other_rows::total_label(row, self.layout, &self.products);
        label.map(|label| self.totals.number(label, row.line)).is_some()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum KeyColumn {
    Store,
    Product,
}

/// A web shop names no location for the orders that were placed online.
fn no_store(row: &Row, column: usize, sheet: &Sheet, options: &Options) -> Problem {
    let wording = &options.wording;
    let together = match options.store_column {
        Some(_) => format!("use {} in place of {}", wording.name("ignore_column"), wording.name("store_column")),
        None => wording.retry(&[("ignore_column", &sheet.header()[column])]),
    };
    let fix = format!(
        "fill it in, or keep some stores with {}; to take all rows as one store, {together}",
        wording.name("where")
    );
    row.problem(format!("the column {} has no value, so the row names no store", title(sheet, column)), fix)
}

/// Values match in any letter case, and 1 matches 1.0.
pub fn passes_filters(row: &Row, filters: &[(usize, Vec<String>)]) -> bool {
    filters.iter().all(|(column, values)| {
        let cell = row.text(*column).unwrap_or_default();
        let is_same_number =
            |value: &str| cell.contains('.') && as_number(cell).is_some() && as_number(cell) == as_number(value);
        values.iter().any(|value| cell.eq_ignore_ascii_case(value) || is_same_number(value))
    })
}
