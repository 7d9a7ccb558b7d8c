//! `where`: the rows that an exhibit shows.

use super::keys::design_column;
use crate::design::Cell;
use crate::diagnostics::Problem;
use crate::experiment::Column;
use crate::files::document::{Item, Value};

/// A row passes if it meets every condition.
#[derive(Clone, Debug, Default)]
pub struct RowFilter(Vec<(Column, Condition)>);

#[derive(Clone, Debug)]
enum Condition {
    /// Both ends count.
    Between(f64, f64),
    /// In rising order.
    Numbers(Vec<f64>),
    Texts(Vec<String>),
}

impl RowFilter {
    /// This filter with the conditions of `table` as well.
    pub fn narrowed(&self, table: Option<&Item>) -> Result<Self, Problem> {
        let mut conditions = self.0.clone();
        let entries = table.map(Item::entries).transpose()?;
        for entry in entries.unwrap_or_default() {
            let column = design_column(entry, &entry.key)?;
            conditions.push((column, Condition::parse(column, entry)?));
        }
        Ok(Self(conditions))
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.0.iter().map(|&(column, _)| column)
    }

    /// The conditions on these columns alone.
    pub fn only(&self, is_kept: impl Fn(Column) -> bool) -> Self {
        Self(self.0.iter().filter(|(column, _)| is_kept(*column)).cloned().collect())
    }

    pub fn passes<'a>(&self, cell: impl Fn(Column) -> Cell<'a>) -> bool {
        self.0.iter().all(|(column, condition)| condition.holds(cell(*column)))
    }
}

impl Condition {
    fn parse(column: Column, entry: &Item) -> Result<Self, Problem> {
        if let Column::Factor(factor) = column
            && !factor.is_number()
        {
            let text = |item: &Item| match factor.read(item)? {
                Some(level) => Ok(Cell::of(&level).to_string()),
                None => item.text().map(String::from),
            };
            return entry.members()?.iter().map(text).collect::<Result<_, _>>().map(Self::Texts);
        }
        if matches!(entry.value, Value::Table(_)) {
            let [min, max] = entry.only(["min", "max"])?;
            let min = min.map_or(Ok(f64::MIN), Item::number)?;
            let max = max.map_or(Ok(f64::MAX), Item::number)?;
            return Ok(Self::Between(min, max));
        }
        let mut numbers: Vec<f64> = entry.members()?.iter().map(Item::number).collect::<Result<_, _>>()?;
        numbers.sort_by(f64::total_cmp);
        Ok(Self::Numbers(numbers))
    }

    fn holds(&self, cell: Cell) -> bool {
        match (self, cell.number()) {
            (&Self::Between(min, max), Some(number)) => (min..=max).contains(&number),
            (Self::Numbers(numbers), Some(number)) => {
                numbers.binary_search_by(|level| level.total_cmp(&number)).is_ok()
            }
            (Self::Texts(texts), _) => texts.iter().any(|text| cell == Cell::Text(text)),
            _ => false,
        }
    }
}
