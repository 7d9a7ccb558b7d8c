//! The stock file: what each store and the warehouse has of each product, and what is on its way.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::diagnostics::{Notes, Problem, counted, listed, quoted};
use crate::files::names;
use crate::files::sheet::{self, DecimalSetting, Row, Sheet};
use crate::files::source::{Opening, Source};
use crate::model::Parameter;
use crate::planning::history::Title;

const MAX_MEBIBYTES: u64 = 256;
const WAREHOUSE: &str = "warehouse";

/// The likeliest title first.
#[rustfmt::skip]
const ON_HAND: [&str; 9] = [
    "on_hand", "stock_on_hand", "qty_on_hand", "quantity_on_hand", "on_hand_qty", "units_on_hand", "end_inventory", "stock",
    "inventory",
];
const IN_TRANSIT: [&str; 2] = ["in_transit", "on_order"];
/// What may stand before the number of a period, as `names::key` gives it.
const DUE: [&str; 5] = ["due", "duein", "duew", "intransit", "intransitw"];

#[derive(Clone, Debug)]
pub struct StockFile {
    pub path: PathBuf,
    pub rows: Vec<StockRow>,
}

#[derive(Clone, Debug)]
pub struct StockRow {
    pub place: Location,
    pub product: Option<String>,
    pub line: u64,
    /// Less backorders.
    pub on_hand: f64,
    /// Each k whose `due_k` is above zero, with that quantity.
    pub due: Vec<(u32, f64)>,
    /// On its way, with no period given.
    pub in_transit: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Warehouse,
    Store(String),
    /// The file has no column for stores.
    OnlyStore,
}

/// How to read one. The titles are those that the user gave a history's columns, and are tried before the usual ones.
#[derive(Clone)]
pub struct StockOptions {
    pub decimal: DecimalSetting,
    pub store_title: Option<String>,
    pub product_title: Option<String>,
}

struct Columns {
    store: Option<usize>,
    product: Option<usize>,
    on_hand: usize,
    due: Vec<(u32, usize)>,
    in_transit: Vec<usize>,
}

impl StockFile {
    pub fn read(source: Source, reading: &StockOptions, notes: &mut Notes) -> Result<Self, Problem> {
        let score = &sheet::count_of(&[&["store", "product", "due_1"][..], &ON_HAND, &IN_TRANSIT].concat());
        let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: None, score, how_to_choose: "hide this one" };
        let mut sheet = Sheet::with_header_score(source.open(opening, notes)?, score, reading.decimal)?;
        let columns = Columns::find(&sheet, reading, notes)?;
        sheet.expect_numbers(columns.numeric());
        let (mut rows, mut first_lines, mut blanks) = (Vec::new(), HashMap::new(), Vec::new());
        sheet.each_row(|row| {
            let is_total = |column: usize| row.text(column).is_ok_and(names::is_total);
            if columns.store.into_iter().chain(columns.product).any(is_total) {
                notes.add(sheet.path(), "rows of totals were left out");
                return Ok(());
            }
            let stock = columns.read(&row)?;
            if let Some(first) = first_lines.insert((stock.place.clone(), stock.product.clone()), row.line) {
                let fix = "give each store one row for each product, with the product in a column named `product`";
                return Err(row.problem(format!("{} is on line {first} too", stock.name()), fix));
            }
            blanks.extend(row.optional_number(columns.on_hand)?.is_none().then_some(row.line));
            rows.push(stock);
            Ok(())
        })?;
        if let Some(line) = blanks.first() {
            let rows = counted(blanks.len(), "row");
            notes
                .add(sheet.path(), format_args!("a blank stock was taken as zero in {rows}, the first on line {line}"));
        }
        sheet.note_assumptions(notes);
        Ok(Self { path: sheet.path().into(), rows })
    }
}

impl StockRow {
    /// For messages: the place, or the product at the place.
    pub fn name(&self) -> String {
        let place = match &self.place {
            Location::Warehouse => "the warehouse".into(),
            Location::Store(store) => quoted(store),
            Location::OnlyStore => "the store".into(),
        };
        match &self.product {
            Some(product) => format!("{} at {place}", quoted(product)),
            None => place,
        }
    }
}

impl Columns {
    fn find(sheet: &Sheet, reading: &StockOptions, notes: &mut Notes) -> Result<Self, Problem> {
        let first_of = |titles: &[&str]| titles.iter().find_map(|title| sheet.column(title).transpose()).transpose();
        let mut due: Vec<(u32, usize)> = Vec::new();
        for (column, title) in sheet.header().iter().enumerate() {
            let Some(period) = due_period(title) else { continue };
            if period == 0 || due.iter().any(|&(other, _)| other == period) {
                let fix =
                    "number the columns once each from `due_1`, which arrives in the period that is about to begin";
                return Err(sheet.problem_in_header(format!("the column {} is out of place", quoted(title)), fix));
            }
            due.push((period, column));
        }
        let likeliest = |given: &Option<String>, rank: fn(&Title) -> Option<usize>, taken: Option<usize>| {
            let others = sheet.header().iter().enumerate().filter(|&(column, _)| Some(column) != taken);
            let usual = others.filter_map(|(column, title)| Some((rank(&Title::new(title))?, column))).min();
            first_of(given.as_deref().as_slice()).map(|given| given.or(usual.map(|(_, column)| column)))
        };
        let store = likeliest(&reading.store_title, Title::store_rank, None)?;
        let columns = Self {
            store,
            product: likeliest(&reading.product_title, Title::product_rank, store)?,
            on_hand: first_of(&ON_HAND)?.map_or_else(|| sheet.required_column(ON_HAND[0]), Ok)?,
            due,
            in_transit: IN_TRANSIT
                .iter()
                .filter_map(|title| sheet.column(title).transpose())
                .collect::<Result<_, _>>()?,
        };
        let used: Vec<usize> = columns.numeric().chain(columns.store).chain(columns.product).collect();
        let titles = sheet.header().iter().enumerate();
        let unused: Vec<&String> = titles
            .filter(|(column, title)| !title.is_empty() && !used.contains(column))
            .map(|(_, title)| title)
            .collect();
        if let Some(title) = unused.iter().find(|title| names::key(title) == DUE[0]) {
            let fix = "name it `due_1`, `due_2` or so for the period of arrival, or `in_transit` if that is not known";
            return Err(sheet.problem_in_header(format!("the column {} does not say when", quoted(title)), fix));
        } else if !unused.is_empty() {
            notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
        }
        Ok(columns)
    }

    fn numeric(&self) -> impl Iterator<Item = usize> {
        self.due.iter().map(|&(_, column)| column).chain(self.in_transit.iter().copied()).chain([self.on_hand])
    }

    fn read(&self, row: &Row) -> Result<StockRow, Problem> {
        let units = |column: usize, parameter: Parameter, name: &str| {
            parameter.check_as(name, row.optional_number(column)?.unwrap_or(0.0)).map_err(|error| row.locate(error))
        };
        let on_its_way = |column: usize| units(column, Parameter::Quantity, "what is due");
        let mut due = Vec::new();
        for &(period, column) in &self.due {
            due.extend(Some((period, on_its_way(column)?)).filter(|&(_, units)| units > 0.0));
        }
        Ok(StockRow {
            place: match self.store.map(|column| row.name(column)).transpose()? {
                Some(name) if name.eq_ignore_ascii_case(WAREHOUSE) => Location::Warehouse,
                Some(name) => Location::Store(name.into()),
                None => Location::OnlyStore,
            },
            product: self.product.map(|column| row.name(column).map(String::from)).transpose()?,
            line: row.line,
            on_hand: units(self.on_hand, Parameter::Position, ON_HAND[0])?,
            due,
            in_transit: self.in_transit.iter().map(|&column| on_its_way(column)).sum::<Result<f64, _>>()?,
        })
    }
}

/// The k of a title like `due_k`.
fn due_period(title: &str) -> Option<u32> {
    let key = names::key(title);
    let word = key.trim_end_matches(|character: char| character.is_ascii_digit());
    let digits = Some(&key[word.len()..]).filter(|digits| !digits.is_empty() && DUE.contains(&word))?;
    Some(digits.parse().unwrap_or(u32::MAX))
}
