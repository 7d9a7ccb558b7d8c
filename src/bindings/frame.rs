//! A table by columns, read back from the CSV that the command would write, so that both have the same figures.

use crate::files::names;

/// Columns of users' names, which stay text even when they look like numbers.
const NAMES: [&str; 5] = ["name", "store", "product", "supplier", "retailers_file"];

pub struct Frame(pub Vec<(String, ColumnValues)>);

pub enum ColumnValues {
    Whole(Vec<i128>),
    /// An empty cell is NaN.
    Real(Vec<f64>),
    Text(Vec<Option<String>>),
}

impl Frame {
    pub(super) fn from_csv(bytes: &[u8]) -> Self {
        let records = csv::ReaderBuilder::new().has_headers(false).from_reader(bytes).into_records();
        let records: Vec<_> = records.map(|record| record.expect("we wrote this CSV")).collect();
        let column = |(index, title): (usize, &str)| {
            let cells: Vec<&str> = records[1..].iter().map(|record| &record[index]).collect();
            (names::unguarded(title).into(), ColumnValues::of(&cells, NAMES.contains(&title)))
        };
        Self(records[0].iter().enumerate().map(column).collect())
    }
}

impl ColumnValues {
    fn of(cells: &[&str], are_names: bool) -> Self {
        let has_names = are_names && cells.iter().any(|cell| !cell.is_empty());
        if !has_names {
            if let Ok(numbers) = cells.iter().map(|cell| cell.parse()).collect() {
                return Self::Whole(numbers);
            }
            let real = |cell: &&str| if cell.is_empty() { Ok(f64::NAN) } else { cell.parse() };
            if let Ok(numbers) = cells.iter().map(real).collect() {
                return Self::Real(numbers);
            }
        }
        let text = |cell: &&str| (!cell.is_empty()).then(|| names::unguarded(cell).into());
        Self::Text(cells.iter().map(text).collect())
    }
}
