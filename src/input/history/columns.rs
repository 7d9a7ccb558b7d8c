//! Which columns of a history hold the stores, the periods and the demand.

use super::layout::Layout;
use super::register::Register;
use crate::input::number::{self, Reading};
use crate::input::sheet::Sheet;
use crate::input::{Notes, Problem, listed, names, quoted};

/// The usual names of each column, the likeliest first.
#[rustfmt::skip]
const STORE_NAMES: &[&str] = &[
    "store", "store_name", "store_id", "store_number", "store_no", "store_nbr", "store_code", "retailer",
    "retailer_id", "shop", "shop_id", "outlet", "branch", "location", "location_id", "site", "name", "customer",
    "unique_id",
];
#[rustfmt::skip]
const PERIOD_NAMES: &[&str] = &[
    "period", "date", "week_start", "week_starting", "week_ending", "week_end", "sales_date", "order_date", "week",
    "week_number", "week_no", "wk", "day", "month", "quarter", "time", "timestamp", "ds", "t",
];
#[rustfmt::skip]
const UNITS_NAMES: &[&str] = &[
    "units", "units_sold", "unit_sales", "demand", "quantity", "quantity_sold", "qty", "sold", "sales",
    "weekly_sales", "volume", "value", "y",
];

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
pub fn find(sheet: &Sheet, layout: &Layout, notes: &mut Notes) -> Result<(usize, Shape), Problem> {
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
    let missing = |what: &str| {
        let cause = format!("there is no {what} column with a usual name among {}", listed(sheet.header()));
        sheet.problem_in_header(cause, format!("name it with --{what}-column"))
    };
    match (store, period, units) {
        (Some(store), Some(period), Some(units)) if store == period || store == units || period == units => Err(sheet
            .problem_in_header(
                "one column is given two jobs",
                "name three columns with --store-column, --period-column and --units-column",
            )),
        (Some(store), Some(period), Some(units)) => Ok((period, Shape::Long { store, units })),
        (Some(_), None, _) => Err(missing("period")),
        (Some(_), _, None) => Err(missing("units")),
        (None, _, Some(_)) if sheet.header().len() > 2 => Err(missing("store")),
        (None, None, _) if !sheet.header()[0].is_empty() => Err(missing("period")),
        // A pivot table leaves the corner above its periods empty.
        (None, period, _) => {
            let period = period.unwrap_or(0);
            Ok((period, Shape::Wide(store_columns(sheet, period, layout, notes)?)))
        }
    }
}

/// In a wide history: every named column that has numbers, and is not a period, a total or ignored.
fn store_columns(sheet: &Sheet, period: usize, layout: &Layout, notes: &mut Notes) -> Result<Vec<usize>, Problem> {
    let header = sheet.header();
    let ignored: Vec<usize> =
        layout.ignore_column.iter().map(|name| sheet.required_column(name)).collect::<Result<_, _>>()?;
    let not_stores: Vec<String> = PERIOD_NAMES
        .iter()
        .filter(|name| name.len() > 2)
        .chain(&["year", "id", "row", "index"])
        .map(|name| names::key(name))
        .collect();
    let could_be_store =
        |title: &str| !title.is_empty() && !names::is_total(title) && !not_stores.contains(&names::key(title));
    let mut columns: Vec<usize> = (0..header.len())
        .filter(|column| *column != period && !ignored.contains(column) && could_be_store(&header[*column]))
        .collect();

    let (mut without_numbers, mut with_text) = (columns.clone(), vec![false; header.len()]);
    let (mut periods, mut rows) = (Register::default(), 0);
    sheet.each_row(|row| {
        rows += 1;
        periods.number(row.text(period)?, row.line);
        without_numbers.retain(|&column| {
            let cell = row.text(column).unwrap_or_default();
            with_text[column] |= !number::is_missing(cell);
            Reading::of(cell) == Reading::NotANumber
        });
        Ok(())
    })?;
    if rows >= 2 * periods.texts.len() && rows > 0 {
        let cause = format!(
            "periods repeat as in a long history, but no store column has a usual name among {}",
            listed(header)
        );
        return Err(sheet.problem_in_header(cause, "name the columns with --store-column and --units-column"));
    }
    columns.retain(|column| !with_text[*column] || without_numbers.binary_search(column).is_err());
    if columns.is_empty() {
        return Err(sheet.problem_in_header(
            format!("no column of {} holds a store's demand", listed(header)),
            "add a column for each store",
        ));
    }
    let mut others =
        (0..header.len()).filter(|column| *column != period && columns.binary_search(column).is_err()).peekable();
    if others.peek().is_some() {
        notes.add(
            sheet.path(),
            format_args!("columns that were not taken as stores: {}", listed(others.map(|column| &header[column]))),
        );
    }
    notes.add(
        sheet.path(),
        format_args!(
            "read as a wide history, with the stores {}",
            listed(columns.iter().map(|&column| &header[column]))
        ),
    );
    Ok(columns)
}
