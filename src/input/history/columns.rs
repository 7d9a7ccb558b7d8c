//! Which columns of a history hold the stores, the periods and the demand.

use super::layout::Layout;
use super::periods::Periods;
use super::usual::{PERIOD_NAMES, STORE_NAMES, UNITS_NAMES};
use super::wide;
use crate::input::period::{Calendar, DateOrder};
use crate::input::sheet::Sheet;
use crate::input::{Notes, Problem, listed, quoted};

pub enum Shape {
    Long {
        store: usize,
        units: usize,
    },
    /// The stores' columns.
    Wide(Vec<usize>),
}

/// The names by which a header can be told from a title.
pub fn known_names(layout: &Layout) -> Vec<&str> {
    let chosen = [&layout.store_column, &layout.period_column, &layout.units_column].into_iter().flatten();
    chosen.map(String::as_str).chain([STORE_NAMES, PERIOD_NAMES, UNITS_NAMES].concat()).collect()
}

/// The period column, and where the demands are.
pub fn find(sheet: &Sheet, layout: &Layout, notes: &mut Notes) -> Result<(Periods, Shape), Problem> {
    let mut find = |chosen: &Option<String>, usual: &[&str], flag: &str| -> Result<Option<usize>, Problem> {
        if let Some(name) = chosen {
            return sheet.required_column(name).map(Some);
        }
        let found: Vec<usize> =
            usual.iter().filter_map(|name| sheet.column(name).transpose()).collect::<Result<_, _>>()?;
        if let [first, second, ..] = found[..] {
            let (first, second) = (quoted(&sheet.header()[first]), quoted(&sheet.header()[second]));
            notes.add(sheet.path(), format_args!("used the column {first}, not {second}; {flag} chooses another"));
        }
        Ok(found.first().copied())
    };
    let store = find(&layout.store_column, STORE_NAMES, "--store-column")?;
    let period = find(&layout.period_column, PERIOD_NAMES, "--period-column")?;
    let units = find(&layout.units_column, UNITS_NAMES, "--units-column")?;
    let header = sheet.header();
    let missing = |what: &str| {
        let cause = format!("there is no {what} column with a usual name among {}", listed(header));
        sheet.problem_in_header(cause, format!("name it with --{what}-column"))
    };
    match (store, period, units) {
        (Some(store), Some(period), Some(units)) if store == period || store == units || period == units => Err(sheet
            .problem_in_header(
                "one column is given two jobs",
                "name three columns with --store-column, --period-column and --units-column",
            )),
        (Some(store), Some(period), Some(units)) => {
            let periods = Periods::new(sheet, period, layout)?;
            let used = [store, period, units, periods.year.map_or(period, |(year, _)| year)];
            let unused: Vec<&String> =
                (0..header.len()).filter(|column| !used.contains(column)).map(|column| &header[column]).collect();
            if !unused.is_empty() {
                notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
            }
            Ok((periods, Shape::Long { store, units }))
        }
        (Some(0), None, None) if header.len() > 2 && Calendar::new(&header[1..3], DateOrder::Dmy).is_ok() => Err(sheet
            .problem_in_header(
                "the periods run across the top",
                "transpose the sheet, so that each store has a column",
            )),
        (Some(_), None, _) => Err(missing("period")),
        (Some(store), _, None) => {
            let fix = format!(
                "name it with --units-column; or if {} is one store among others, rename it",
                quoted(&header[store])
            );
            Err(missing("units").with_fix(fix))
        }
        (None, _, Some(_)) if header.len() > 2 => Err(missing("store")),
        (None, None, _) if !header[0].is_empty() => Err(missing("period")),
        // A pivot table leaves the corner above its periods empty.
        (None, period, _) => {
            let periods = Periods::new(sheet, period.unwrap_or(0), layout)?;
            Ok((periods, Shape::Wide(wide::store_columns(sheet, periods, layout, notes)?)))
        }
    }
}
