//! What the first rows of a history show about each column.

use std::collections::{HashMap, HashSet};

use super::cell::{as_boolean, as_number, is_dated};
use crate::diagnostics::Problem;
use crate::files::names;
use crate::files::number::{self, CURRENCIES};
use crate::files::sheet::Sheet;
use crate::planning::calendar::{ParsedLabel, time_of};

/// The sample is the first rows, within both of these limits, so that choosing columns is quick for any file.
const MAX_ROWS: usize = 2000;
const MAX_CELLS: usize = 200_000;
/// A column's type is judged by this many of its cells.
const MAX_CELLS_TESTED: usize = 200;
/// A column has a type if more than this share of its cells do. The others then get a message of their own.
const MAJORITY: f64 = 0.5;
/// A column whose title does not suggest periods is taken for dates only if more than this share are dates.
const NEARLY_ALL: f64 = 0.9;
/// Midnight is written in two ways over a year in which the clocks change.
const MAX_TIMES_WITHOUT_MEANING: usize = 2;
/// Enough of a time to hold its hour and minute.
const TIME_CHARACTERS: usize = " 08:30".len();
/// A key column with blanks in more than one row of this many comes after one that is filled in.
const ROWS_PER_BLANK: usize = 10;
/// With fewer rises and falls than this, sales cannot be told from numbered periods.
const MIN_CHANGES: usize = 8;
/// Periods start again for each store, so one change in this many may go the other way.
const CHANGES_PER_RESTART: usize = 4;
/// A total may differ from the sum of its parts by this share, since each is rounded.
const SUM_TOLERANCE: f64 = 1e-3;

pub struct RowSample {
    rows: Vec<Vec<String>>,
}

impl RowSample {
    pub fn of(sheet: &Sheet) -> Result<Self, Problem> {
        let width = sheet.header().len();
        let max_rows = (MAX_CELLS / width).clamp(1, MAX_ROWS);
        let mut rows = Vec::new();
        sheet.each_row_while(|row| {
            rows.push((0..width).map(|column| row.text(column).unwrap_or_default().to_owned()).collect());
            Ok(rows.len() < max_rows)
        })?;
        Ok(Self { rows })
    }

    /// The column's cells that have a value and are not a total's label.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.rows.iter().map(move |row| row[column].as_str());
        cells.filter(|cell| !number::is_missing(cell) && !names::is_summary(cell))
    }

    fn share(&self, column: usize, test: &dyn Fn(&str) -> bool) -> f64 {
        let cells = self.cells(column).take(MAX_CELLS_TESTED);
        cells.clone().filter(|cell| test(cell)).count() as f64 / cells.count().max(1) as f64
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.share(column, &|cell| as_number(cell).is_some()) > MAJORITY
    }

    pub fn has_booleans(&self, column: usize) -> bool {
        self.share(column, &|cell| as_boolean(cell).is_some()) > MAJORITY
    }

    /// Whether it has cells, and all are words for yes or no, 0 or 1.
    pub fn has_flags(&self, column: usize) -> bool {
        let is_flag =
            |cell: &str| as_number(cell).map_or(as_boolean(cell).is_some(), |value| value == 0.0 || value == 1.0);
        self.share(column, &is_flag) == 1.0
    }

    pub fn has_periods(&self, column: usize) -> bool {
        self.share(column, &|cell| ParsedLabel::in_any_order(cell).is_some()) > MAJORITY
    }

    pub fn has_dates(&self, column: usize) -> bool {
        self.share(column, &is_dated) > NEARLY_ALL
    }

    /// Whether it has times of day that vary by more than a change of the clocks.
    pub fn has_times(&self, column: usize) -> bool {
        let time = |cell: &str| time_of(cell).chars().take(TIME_CHARACTERS).collect::<String>();
        let times = self.cells(column).map(time);
        let distinct: HashSet<String> =
            times.filter(|time| time.contains(|digit: char| digit.is_ascii_digit())).collect();
        distinct.len() > MAX_TIMES_WITHOUT_MEANING
    }

    pub fn has_currency(&self, column: usize) -> bool {
        self.cells(column).any(|cell| cell.contains(CURRENCIES))
    }

    /// The absolute values of the numbers in some columns, other than zeros, in ascending order.
    pub fn sizes(&self, columns: &[usize]) -> Vec<f64> {
        let numbers = columns.iter().flat_map(|&column| self.cells(column)).filter_map(as_number).take(MAX_ROWS);
        let mut sizes: Vec<f64> = numbers.filter(|&number| number != 0.0).map(f64::abs).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    /// Whether more than a few of its cells are empty.
    pub fn has_many_blanks(&self, column: usize) -> bool {
        ROWS_PER_BLANK * self.rows.iter().filter(|row| row[column].is_empty()).count() > self.rows.len()
    }

    /// Whether a name stands only in the first row of its block, as in a pivot table or a merged cell.
    pub fn is_named_once_per_block(&self, column: usize) -> bool {
        let is_name = |cell: &str| !cell.is_empty() && !names::is_summary(cell) && !names::closes_group(cell);
        let is_named = |row: &Vec<String>| is_name(&row[column]);
        let adjoin = self.rows.windows(2).any(|pair| pair.iter().all(is_named));
        self.rows.first().is_some_and(is_named) && self.has_many_blanks(column) && !adjoin
    }

    /// Whether its numbers mostly run one way, as periods do and sales do not.
    pub fn runs_in_order(&self, column: usize) -> bool {
        let numbers: Vec<f64> = self.cells(column).filter_map(as_number).collect();
        let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let falls = numbers.windows(2).filter(|pair| pair[0] > pair[1]).count();
        rises + falls < MIN_CHANGES || CHANGES_PER_RESTART * rises.min(falls) <= rises + falls
    }

    /// Whether no two rows agree in all of `columns`.
    pub fn is_unique_key(&self, columns: &[usize]) -> bool {
        let mut seen = HashSet::new();
        self.rows.iter().all(|row| seen.insert(columns.iter().map(|&column| &row[column]).collect::<Vec<_>>()))
    }

    /// Whether the rows that agree in `column` also agree in `other`, wherever that has a value.
    pub fn determines(&self, column: usize, other: usize) -> bool {
        let mut first = HashMap::new();
        let mut rows = self.rows.iter().filter(|row| !row[other].is_empty());
        rows.all(|row| *first.entry(&row[column]).or_insert(&row[other]) == &row[other])
    }

    /// Whether `total` is the sum of `parts` in every row.
    pub fn is_sum(&self, total: usize, parts: &[usize]) -> bool {
        let adds_up = |row: &Vec<String>| {
            let value = |column: usize| as_number(&row[column]).unwrap_or(0.0);
            let sum: f64 = parts.iter().map(|&part| value(part)).sum();
            (value(total) - sum).abs() <= SUM_TOLERANCE * value(total).abs()
        };
        parts.len() > 1 && !self.sizes(&[total]).is_empty() && self.rows.iter().all(adds_up)
    }
}
