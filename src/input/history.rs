//! A demand history: long (store, period, units) or wide (a column for each store).

use std::collections::HashMap;
use std::path::Path;

use super::number::{self, DecimalMark, Reading};
use super::period::{self, Calendar, DateOrder, Unplaced};
use super::sheet::{DecimalSetting, Row, Sheet};
use super::text::Text;
use super::{Notes, Problem, counted, listed, names, quoted};
use crate::model::Parameter;

const MOST_MEBIBYTES: u64 = 2048;
const MOST_UNITS: f64 = 1e12;

/// The usual names of each column, the likeliest first.
const STORE_NAMES: &[&str] = &[
    "store",
    "store_name",
    "store_id",
    "store_number",
    "store_no",
    "store_nbr",
    "store_code",
    "retailer",
    "retailer_id",
    "shop",
    "shop_id",
    "outlet",
    "branch",
    "location",
    "location_id",
    "site",
    "name",
    "customer",
    "unique_id",
];
const PERIOD_NAMES: &[&str] = &[
    "period",
    "date",
    "week_start",
    "week_starting",
    "week_ending",
    "week_end",
    "sales_date",
    "order_date",
    "week",
    "week_number",
    "week_no",
    "wk",
    "day",
    "month",
    "quarter",
    "time",
    "timestamp",
    "ds",
    "t",
];
const UNITS_NAMES: &[&str] = &[
    "units",
    "units_sold",
    "unit_sales",
    "demand",
    "quantity",
    "quantity_sold",
    "qty",
    "sold",
    "sales",
    "weekly_sales",
    "volume",
    "value",
    "y",
];

/// How to read a history where the file does not make it plain.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the history")]
pub struct Layout {
    /// The column that names the store, in a long history
    #[arg(long, value_name = "NAME")]
    pub store_column: Option<String>,
    /// The column that gives the period, as a number or a date
    #[arg(long, value_name = "NAME")]
    pub period_column: Option<String>,
    /// The column that gives the units demanded, in a long history
    #[arg(long, value_name = "NAME")]
    pub units_column: Option<String>,
    /// A column of a wide history that is not a store; may be repeated
    #[arg(long, value_name = "NAME")]
    pub ignore_column: Vec<String>,
    /// Settles numbers like 1,234
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<DecimalMark>,
    /// Settles dates like 03/04/2024
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<DateOrder>,
    /// Count a store-period with no value as zero demand, not as unknown
    #[arg(long)]
    pub missing_as_zero: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub store: u32,
    /// An index into [`Calendar::places`].
    pub label: u32,
    pub units: f64,
}

#[derive(Debug, PartialEq)]
pub struct History {
    /// In order of first appearance.
    pub stores: Vec<String>,
    pub calendar: Calendar,
    pub observations: Vec<Observation>,
}

/// Texts numbered in order of first appearance, each with the line where that was.
#[derive(Default)]
struct Register {
    texts: Vec<String>,
    lines: Vec<u64>,
    numbers: HashMap<String, u32>,
}

impl Register {
    fn number(&mut self, text: &str, line: u64) -> u32 {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.numbers.insert(text.into(), self.texts.len() as u32);
        self.texts.push(text.into());
        self.lines.push(line);
        self.texts.len() as u32 - 1
    }
}

enum Shape {
    Long {
        store: usize,
        units: usize,
    },
    /// The stores' columns.
    Wide(Vec<usize>),
}

impl History {
    pub fn read(path: &Path, layout: &Layout, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(Text::read(path, MOST_MEBIBYTES, notes)?, layout, notes)
    }

    pub fn parse(text: Text, layout: &Layout, notes: &mut Notes) -> Result<Self, Problem> {
        let named = [&layout.store_column, &layout.period_column, &layout.units_column]
            .into_iter()
            .flatten()
            .map(String::as_str);
        let known: Vec<&str> = named.chain([STORE_NAMES, PERIOD_NAMES, UNITS_NAMES].concat()).collect();
        let mut sheet = Sheet::new(text, &known, DecimalSetting::by_flag(layout.decimal_mark))?;
        let (period, shape) = find_columns(&sheet, layout, notes)?;
        let (mut stores, mut labels) = (Register::default(), Register::default());
        match &shape {
            &Shape::Long { units, .. } => sheet.expect_numbers([units]),
            Shape::Wide(columns) => {
                for (index, &column) in columns.iter().enumerate() {
                    let name = names::unguarded(&sheet.header()[column]);
                    if stores.number(name, 0) as usize != index {
                        return Err(sheet.problem_in_header(
                            format!("duplicate name: two columns are named {}", quoted(name)),
                            "give each store one column",
                        ));
                    }
                }
                sheet.expect_numbers(columns.iter().copied());
            }
        }

        let (mut observations, mut totals) = (Vec::new(), 0);
        sheet.each_row(|row| {
            let is_total = |column| row.text(column).is_ok_and(names::is_total);
            if is_total(period) || matches!(shape, Shape::Long { store, .. } if is_total(store)) {
                totals += 1;
                return Ok(());
            }
            let label = labels.number(row.name(period)?, row.line);
            let mut observe = |store, column| {
                units(&row, column)
                    .map(|units| observations.extend(units.map(|units| Observation { store, label, units })))
            };
            match &shape {
                &Shape::Long { store, units } => observe(stores.number(row.name(store)?, row.line), units)?,
                Shape::Wide(columns) => (0..).zip(columns).try_for_each(|(store, &column)| observe(store, column))?,
            }
            Parameter::Retailers
                .check_as("the number of stores", stores.texts.len() as f64)
                .map(drop)
                .map_err(|error| row.locate(error))
        })?;
        if observations.is_empty() {
            return Err(sheet.problem_in_header("there is no demand under the header", "add a row for each period"));
        } else if totals > 0 {
            notes.add(sheet.path(), format_args!("{} of totals left out", counted(totals, "row")));
        }
        sheet.note_assumptions(notes);
        Ok(Self { stores: stores.texts, calendar: calendar(&labels, layout, sheet.path(), notes)?, observations })
    }
}

fn units(row: &Row, column: usize) -> Result<Option<f64>, Problem> {
    match row.optional_number(column)? {
        Some(units) if units.abs() > MOST_UNITS => Err(row.problem(
            format!("a demand of {units:e} is past the limit of {MOST_UNITS:e}"),
            "correct it, or count in larger units",
        )),
        units => Ok(units),
    }
}

/// The period column, and where the demands are.
fn find_columns(sheet: &Sheet, layout: &Layout, notes: &mut Notes) -> Result<(usize, Shape), Problem> {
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

fn calendar(labels: &Register, layout: &Layout, path: &Path, notes: &mut Notes) -> Result<Calendar, Problem> {
    let refuse = |unplaced: Unplaced| {
        let fix =
            "write periods as whole numbers or as dates like 2024-03-31, or check --period-column and --date-order";
        Problem::new(unplaced.cause, fix).at(path, labels.lines[unplaced.label])
    };
    if labels
        .texts
        .iter()
        .any(|label| label[period::without_time(label).len()..].contains(|digit| ('1'..='9').contains(&digit)))
    {
        notes.add(path, "times of day were ignored, so a period is at least a day");
    }
    let read = |order| Calendar::new(&labels.texts, order);
    if let Some(order) = layout.date_order {
        return read(order).map_err(refuse);
    }
    let (day_first, month_first) = match (read(DateOrder::Dmy), read(DateOrder::Mdy)) {
        (Ok(day_first), Ok(month_first)) if day_first != month_first => (day_first, month_first),
        (Ok(only), _) | (_, Ok(only)) => return Ok(only),
        (Err(a), Err(b)) => return Err(refuse(if a.label >= b.label { a } else { b })),
    };
    let fix = "pass --date-order dmy or --date-order mdy";
    let cause = format!("dates like {} are ambiguous: the day or the month could come first", quoted(&labels.texts[0]));
    // Means, deviations and correlation do not depend on when the periods fall, unless gaps count as zeros.
    let distinct = |calendar: &Calendar| calendar.places.iter().collect::<std::collections::HashSet<_>>().len();
    if (layout.missing_as_zero && day_first.length != month_first.length)
        || distinct(&day_first) != distinct(&month_first)
    {
        return Err(Problem::new(cause, fix).at(path, labels.lines[0]));
    }
    let (first, calendar) =
        if day_first.length <= month_first.length { ("day", day_first) } else { ("month", month_first) };
    notes.add(path, format_args!("{cause}. The fitted figures are the same either way; the other notes put the {first} first. To settle it, {fix}"));
    Ok(calendar)
}
