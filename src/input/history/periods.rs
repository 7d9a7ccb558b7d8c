//! Where a history's rows give their period.

use std::borrow::Cow;

use super::layout::Layout;
use crate::input::sheet::{Row, Sheet};
use crate::input::{Problem, names};

#[derive(Clone, Copy)]
pub struct Periods {
    pub column: usize,
    /// A column of years, and the letter that marks the period's number within its year.
    pub year: Option<(usize, char)>,
}

impl Periods {
    pub fn new(sheet: &Sheet, column: usize, layout: &Layout) -> Result<Self, Problem> {
        let title = names::key(&sheet.header()[column]);
        let units = [("week", 'W'), ("wk", 'W'), ("month", 'M'), ("quarter", 'Q')];
        let unit = units.into_iter().find(|(word, _)| title.contains(word)).map(|(_, letter)| letter);
        let is_ignored = layout.ignore_column.iter().any(|name| names::key(name) == "year");
        Ok(Self { column, year: sheet.column("year")?.filter(|_| !is_ignored).zip(unit) })
    }

    /// The row's period, with its year if that has a column of its own.
    pub fn label<'a>(self, row: &Row<'a>) -> Result<Cow<'a, str>, Problem> {
        let label = row.text(self.column)?;
        // Three digits make a date or a running number, and neither needs the year.
        let Some((year, unit)) = self.year.filter(|_| label.bytes().filter(u8::is_ascii_digit).count() < 3) else {
            return Ok(label.into());
        };
        let unit = label.starts_with(|first: char| first.is_ascii_digit()).then_some(unit);
        Ok(format!("{} {}{label}", row.text(year)?, String::from_iter(unit)).into())
    }
}
