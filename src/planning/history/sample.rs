//! What the first rows of a history show about each column.

use std::collections::HashSet;

use super::status;
use crate::diagnostics::Problem;
use crate::files::names;
use crate::files::number::{self, CURRENCIES, DecimalMark};
use crate::files::sheet::Sheet;
use crate::planning::calendar::{ParsedLabel, without_time};

const MAX_ROWS: usize = 2000;
const MAX_CELLS: usize = 200_000;

pub struct RowSample {
    rows: Vec<Vec<String>>,
}

pub fn as_number(cell: &str) -> Option<f64> {
    number::parse(cell, DecimalMark::Point).or_else(|| number::parse(cell, DecimalMark::Comma))
}

/// Whether a label is a date, a month or a week by its own look, and not just a number.
pub fn is_dated(label: &str) -> bool {
    match ParsedLabel::in_any_order(label) {
        Some(ParsedLabel::Number(packed @ 19_900_101..20_500_101, None)) => {
            (1..=12).contains(&(packed / 100 % 100)) && (1..=31).contains(&(packed % 100))
        }
        Some(ParsedLabel::Number(_, unit)) => unit.is_some() && label.chars().filter(|c| c.is_alphabetic()).count() > 1,
        Some(ParsedLabel::InYear(..)) => as_number(label).is_none(),
        parsed => parsed.is_some(),
    }
}

impl RowSample {
    pub fn of(sheet: &Sheet) -> Result<Self, Problem> {
        let width = sheet.header().len();
        let (mut rows, most) = (Vec::new(), (MAX_CELLS / width).clamp(1, MAX_ROWS));
        sheet.each_row_while(|row| {
            rows.push((0..width).map(|column| row.text(column).unwrap_or_default().to_owned()).collect());
            Ok(rows.len() < most)
        })?;
        Ok(Self { rows })
    }

    /// The column's cells that have a value and are not a total's label.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self.rows.iter().map(move |row| row[column].as_str());
        cells.filter(|cell| !number::is_missing(cell) && !names::is_summary(cell))
    }

    fn share(&self, column: usize, test: &dyn Fn(&str) -> bool) -> f64 {
        let cells = self.cells(column).take(200);
        cells.clone().filter(|cell| test(cell)).count() as f64 / cells.count().max(1) as f64
    }

    pub fn has_numbers(&self, column: usize) -> bool {
        self.share(column, &|cell| as_number(cell).is_some()) > 0.5
    }

    pub fn has_booleans(&self, column: usize) -> bool {
        self.share(column, &|cell| status::as_boolean(cell).is_some()) > 0.5
    }

    pub fn has_periods(&self, column: usize) -> bool {
        self.share(column, &|cell| ParsedLabel::in_any_order(cell).is_some()) > 0.5
    }

    pub fn has_dates(&self, column: usize) -> bool {
        self.share(column, &is_dated) > 0.9
    }

    /// Whether it has times of day that vary by more than a change of the clocks.
    pub fn has_times(&self, column: usize) -> bool {
        let time = |cell: &str| Some(cell[without_time(cell).len()..].chars().take(6).collect::<String>());
        let times = self.cells(column).filter(|cell| cell.contains(':')).filter_map(time);
        times.filter(|time| time.contains(|digit: char| digit.is_ascii_digit())).collect::<HashSet<_>>().len() > 2
    }

    pub fn has_currency(&self, column: usize) -> bool {
        self.cells(column).any(|cell| cell.contains(CURRENCIES))
    }

    /// The sizes of the numbers in some columns, other than zeros, in order.
    pub fn sizes(&self, columns: &[usize]) -> Vec<f64> {
        let numbers = columns.iter().flat_map(|&column| self.cells(column)).filter_map(as_number).take(MAX_ROWS);
        let mut sizes: Vec<f64> = numbers.filter(|&number| number != 0.0).map(f64::abs).collect();
        sizes.sort_by(f64::total_cmp);
        sizes
    }

    /// Whether more than a few of its cells are empty.
    pub fn has_many_blanks(&self, column: usize) -> bool {
        10 * self.rows.iter().filter(|row| row[column].is_empty()).count() > self.rows.len()
    }

    /// Whether a name stands only in the first row of its block, as in a pivot table or a merged cell.
    pub fn is_named_once_per_block(&self, column: usize) -> bool {
        let is_named = |row: &Vec<String>| !row[column].is_empty() && !names::is_summary(&row[column]);
        let adjoin = self.rows.windows(2).any(|pair| pair.iter().all(is_named));
        self.rows.first().is_some_and(is_named) && self.has_many_blanks(column) && !adjoin
    }

    /// Whether its numbers mostly run one way, as periods do and sales do not.
    pub fn runs_in_order(&self, column: usize) -> bool {
        let numbers: Vec<f64> = self.cells(column).filter_map(as_number).collect();
        let rises = numbers.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let falls = numbers.windows(2).filter(|pair| pair[0] > pair[1]).count();
        rises + falls < 8 || 4 * rises.min(falls) <= rises + falls
    }

    /// Whether no two rows agree in all of `columns`.
    pub fn is_unique_key(&self, columns: &[usize]) -> bool {
        let mut seen = HashSet::new();
        self.rows.iter().all(|row| seen.insert(columns.iter().map(|&column| &row[column]).collect::<Vec<_>>()))
    }

    /// Whether `total` is the sum of `parts` in every row.
    pub fn is_sum(&self, total: usize, parts: &[usize]) -> bool {
        let adds_up = |row: &Vec<String>| {
            let value = |column: usize| as_number(&row[column]).unwrap_or(0.0);
            (value(total) - parts.iter().map(|&part| value(part)).sum::<f64>()).abs() <= 1e-3 * value(total).abs()
        };
        parts.len() > 1 && !self.sizes(&[total]).is_empty() && self.rows.iter().all(adds_up)
    }
}
