//! The columns of a stock file, and a row's figures from them.

use super::row::{Location, StockRow};
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::names;
use crate::files::sheet::{self, DecimalSetting, Row, Sheet};
use crate::model::Parameter;
use crate::planning::columns::Title;

const WAREHOUSE: &str = "warehouse";

/// The likeliest title first.
#[rustfmt::skip]
const ON_HAND: [&str; 9] = [
    "on_hand", "stock_on_hand", "qty_on_hand", "quantity_on_hand", "on_hand_qty", "units_on_hand", "end_inventory", "stock",
    "inventory",
];
const IN_TRANSIT: [&str; 2] = ["in_transit", "on_order"];
/// What may stand before the number of a period, as `names::key` gives it.
const DUE_PREFIXES: [&str; 5] = ["due", "duein", "duew", "intransit", "intransitw"];

/// How to read a stock file. The titles are those that the user gave for a history's columns, and are tried before the
/// usual ones.
#[derive(Clone)]
pub struct StockOptions {
    pub decimal: DecimalSetting,
    pub store_title: Option<String>,
    pub product_title: Option<String>,
}

pub struct StockColumns {
    pub store: Option<usize>,
    pub product: Option<usize>,
    pub on_hand: usize,
    /// Each k for which there is a `due_k`, with that column.
    due: Vec<(u32, usize)>,
    in_transit: Vec<usize>,
}

/// How much a row looks like a stock file's header.
pub fn header_score() -> impl Fn(&[&str]) -> usize {
    sheet::count_of(&[&["store", "product", "due_1"][..], &ON_HAND, &IN_TRANSIT].concat())
}

impl StockColumns {
    pub fn find(sheet: &Sheet, options: &StockOptions, notes: &mut Notes) -> Result<Self, Problem> {
        let due = due_columns(sheet)?;
        let store = likeliest_column(sheet, options.store_title.as_deref(), Title::as_store, None)?;
        let product = likeliest_column(sheet, options.product_title.as_deref(), Title::as_product, store)?;
        let on_hand = match sheet.first_column(&ON_HAND)? {
            Some(column) => column,
            None => sheet.required_column("on_hand")?,
        };
        let mut in_transit = Vec::new();
        for title in IN_TRANSIT {
            in_transit.extend(sheet.column(title)?);
        }
        let columns = Self { store, product, on_hand, due, in_transit };
        columns.check_unused(sheet, notes)?;
        Ok(columns)
    }

    /// Refuses a column that was probably meant to be read, and notes the others that will not be.
    fn check_unused(&self, sheet: &Sheet, notes: &mut Notes) -> Result<(), Problem> {
        let used: Vec<usize> = self.numeric().chain(self.store).chain(self.product).collect();
        let unused = sheet.unused_titles(&used);
        if let Some(title) = unused.iter().find(|title| names::key(title) == "due") {
            let fix = "name it `due_1`, `due_2` or so for the period of arrival, or `in_transit` if that is not known";
            return Err(sheet.problem_in_header(format!("the column {} does not say when", quoted(title)), fix));
        }

        let mut known = [&["on_hand"][..], &IN_TRANSIT].concat();
        known.extend(self.store.is_none().then_some("store"));
        known.extend(self.product.is_none().then_some("product"));
        sheet.check_spelling(&unused, &known)?;
        for title in &unused {
            let Some((_, period)) = split_period(title) else { continue };
            if !self.due.iter().any(|&(other, _)| other == period) {
                sheet.check_spelling(&[title], &[&format!("due_{period}"), &format!("in_transit_{period}")])?;
            }
        }

        if !unused.is_empty() {
            notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
        }
        Ok(())
    }

    pub fn numeric(&self) -> impl Iterator<Item = usize> {
        let due = self.due.iter().map(|&(_, column)| column);
        due.chain(self.in_transit.iter().copied()).chain([self.on_hand])
    }

    pub fn read(&self, row: &Row) -> Result<StockRow, Problem> {
        let units = |column: usize, parameter: Parameter, name: &str| {
            let value = row.optional_number(column)?.unwrap_or(0.0);
            parameter.check_as(name, value).map_err(|error| row.locate(error))
        };
        let units_due = |column: usize| units(column, Parameter::Quantity, "what is due");
        let mut due = Vec::new();
        for &(period, column) in &self.due {
            let units = units_due(column)?;
            if units > 0.0 {
                due.push((period, units));
            }
        }
        let location = match self.store.map(|column| row.name(column)).transpose()? {
            Some(name) if name.eq_ignore_ascii_case(WAREHOUSE) => Location::Warehouse,
            Some(name) => Location::Store(name.into()),
            None => Location::OnlyStore,
        };
        let product = self.product.map(|column| row.name(column)).transpose()?;
        Ok(StockRow {
            location,
            product: product.map(String::from),
            line: row.line,
            on_hand: units(self.on_hand, Parameter::Position, "on_hand")?,
            due,
            in_transit: self.in_transit.iter().map(|&column| units_due(column)).sum::<Result<f64, _>>()?,
        })
    }
}

/// The column with the title that the user gave, or else the one with the lowest `rank` that is not `taken`.
fn likeliest_column<Rank: Ord>(
    sheet: &Sheet,
    given_title: Option<&str>,
    rank: fn(&Title) -> Option<Rank>,
    taken: Option<usize>,
) -> Result<Option<usize>, Problem> {
    if let Some(title) = given_title
        && let Some(column) = sheet.column(title)?
    {
        return Ok(Some(column));
    }
    let candidates = sheet.header().iter().enumerate().filter(|&(column, _)| Some(column) != taken);
    let ranked = candidates.filter_map(|(column, title)| Some((rank(&Title::new(title))?, column)));
    Ok(ranked.min().map(|(_, column)| column))
}

fn due_columns(sheet: &Sheet) -> Result<Vec<(u32, usize)>, Problem> {
    let mut due: Vec<(u32, usize)> = Vec::new();
    for (column, title) in sheet.header().iter().enumerate() {
        let Some((prefix, period)) = split_period(title) else { continue };
        if !DUE_PREFIXES.contains(&prefix.as_str()) {
            continue;
        }
        if period == 0 || due.iter().any(|&(other, _)| other == period) {
            let fix = "number the columns once each from `due_1`, which arrives in the period that is about to begin";
            return Err(sheet.problem_in_header(format!("the column {} is out of place", quoted(title)), fix));
        }
        due.push((period, column));
    }
    Ok(due)
}

/// The letters and the number of a title like `due_2`.
fn split_period(title: &str) -> Option<(String, u32)> {
    let key = names::key(title);
    let prefix = key.trim_end_matches(|character: char| character.is_ascii_digit());
    let digits = &key[prefix.len()..];
    (!digits.is_empty()).then(|| (prefix.to_owned(), digits.parse().unwrap_or(u32::MAX)))
}
