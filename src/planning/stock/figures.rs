//! Quantities as stock systems write them, and what a column's figures show about its meaning.

use super::export::Export;
use crate::diagnostics::Problem;
use crate::files::names;
use crate::files::number::{self, ParsedNumber};
use crate::files::sheet::Row;
use crate::model::Parameter;
use crate::planning::columns::words;

/// The cell's number without any unit after it, as in `15 Nos`. `not stocked` is zero.
fn bare(cell: &str) -> &str {
    if !cell.ends_with(|last: char| last.is_alphabetic() || last == '.') {
        return cell;
    }
    match cell.rsplit_once(' ') {
        Some((number, unit)) if words::UNIT_CELLS.contains_in_any_case(unit.trim_end_matches('.')) => number.trim_end(),
        _ if words::NO_STOCK_CELLS.contains(&names::key(cell)) => "0",
        _ => cell,
    }
}

/// The quantity in a cell, unless it is empty. `name` is what a message calls it.
pub fn quantity(row: &Row, column: usize, range: Parameter, name: &str) -> Result<Option<f64>, Problem> {
    let value = row.number_in(column, bare(row.text(column)?))?;
    value.map(|value| range.check_as(name, value).map_err(|error| row.locate(error))).transpose()
}

/// The cell as a number under either decimal mark, which is enough to compare columns.
pub fn rough_number(cell: &str) -> Option<f64> {
    match ParsedNumber::of(bare(cell)) {
        ParsedNumber::NotANumber => None,
        ParsedNumber::Plain(value) | ParsedNumber::Only(_, value) | ParsedNumber::Ambiguous { point: value, .. } => {
            Some(value)
        }
    }
}

/// All that one column holds.
pub struct Figures {
    pub column: usize,
    /// For each row that has a number other than zero, its line and that number.
    values: Vec<(u64, f64)>,
    numbers: usize,
    texts: usize,
}

impl Figures {
    /// Those of the `columns` that hold no more text than numbers.
    pub fn of(export: &Export, columns: &[usize]) -> Result<Vec<Self>, Problem> {
        let mut all: Vec<Self> =
            columns.iter().map(|&column| Self { column, values: Vec::new(), numbers: 0, texts: 0 }).collect();
        if !all.is_empty() {
            export.each_row(|row| {
                for figures in all.iter_mut().take_while(|figures| figures.column < row.width()) {
                    figures.add(row.line, row.text(figures.column)?);
                }
                Ok(())
            })?;
        }
        all.retain(|figures| figures.texts <= figures.numbers);
        Ok(all)
    }

    fn add(&mut self, line: u64, cell: &str) {
        match rough_number(cell) {
            Some(value) => {
                self.numbers += 1;
                self.values.extend((value != 0.0).then_some((line, value)));
            }
            // A spreadsheet's error is reported when its cell is read, so it must not rule its column out.
            None if number::is_missing(cell) || cell.starts_with('#') => {}
            None => self.texts += 1,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.numbers == 0
    }

    pub fn is_zero(&self) -> bool {
        self.values.is_empty()
    }

    /// True if it has nothing but 0 and 1.
    pub fn may_be_flags(&self) -> bool {
        self.values.iter().all(|&(_, value)| value == 1.0)
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.values == other.values
    }

    pub fn ever_exceeds(&self, other: &Self) -> bool {
        self.values.iter().any(|&(line, value)| value > other.on_line(line).max(0.0))
    }

    /// True if it is the total of the `parts` in every row.
    pub fn is_sum_of(&self, parts: &[&Self]) -> bool {
        let mut lines = parts.iter().chain([&self]).flat_map(|figures| &figures.values).map(|&(line, _)| line);
        !self.is_zero() && lines.all(|line| self.on_line(line) == parts.iter().map(|it| it.on_line(line)).sum::<f64>())
    }

    fn on_line(&self, line: u64) -> f64 {
        self.values.binary_search_by_key(&line, |&(line, _)| line).map_or(0.0, |index| self.values[index].1)
    }
}

/// The column whose `rank` is least, passing over blank ones if any is filled. If several with different figures share
/// that rank, they are the error.
pub fn likeliest<'a, Rank: Ord>(
    candidates: &[&'a Figures],
    rank: impl Fn(usize) -> Rank,
) -> Result<Option<&'a Figures>, Vec<usize>> {
    let rank = |figures: &Figures| (figures.is_blank(), rank(figures.column));
    let Some(&best) = candidates.iter().min_by_key(|figures| rank(figures)) else { return Ok(None) };
    let tied: Vec<&Figures> = candidates.iter().copied().filter(|figures| rank(figures) == rank(best)).collect();
    if tied.iter().all(|figures| figures.equals(best)) {
        Ok(Some(best))
    } else {
        Err(tied.iter().map(|figures| figures.column).collect())
    }
}
