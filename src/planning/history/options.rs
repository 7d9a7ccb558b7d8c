//! How to read a history where the file does not make it plain: `fit`'s flags, or a `[history]` table.

use std::path::Path;
use std::str::FromStr;

use super::covariates;
use super::wording::Wording;
use crate::diagnostics::{Problem, quoted};
use crate::files::document::{Item, Value};
use crate::files::number::DecimalMark;
use crate::files::source::Source;
use crate::model::Choice;
use crate::planning::calendar::{DateOrder, PeriodLength};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub store_column: Option<String>,
    pub product_column: Option<String>,
    pub period_column: Option<String>,
    pub units_column: Option<String>,
    pub ignore_column: Vec<String>,
    pub decimal_mark: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// Unless it is given, `missing_rows::decide` goes by the file.
    pub missing_as_zero: Option<bool>,
    /// Unless it is given, repeated rows are added up, but not if every one is an exact copy.
    pub repeats: Option<Repeats>,
    pub product: Option<String>,
    pub sum_products: bool,
    pub period: Option<PeriodLength>,
    pub last: Option<usize>,
    /// The key `where`. A row must match one value for each column that is named.
    pub filters: Vec<RowFilter>,
    pub in_stock: Option<Source>,
    pub sheet: Option<String>,
    /// What the columns of a wide file are. If it is given, the file is taken to be wide.
    pub wide: Option<WideColumns>,
    /// Whether sales are written as negatives.
    pub negate: bool,
    /// The columns to keep beside the sales. Not a key of `[history]`, since another file may hold them.
    pub covariates: Vec<String>,
    pub purpose: Purpose,
    pub wording: Wording,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Replay,
    /// Setting up: each covariate must be a column, and other columns that look like one are pointed out.
    Fit,
}

/// What to do with several rows for one store and period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeats {
    /// Add them up, as separate sales.
    Sum,
    /// Keep the last, as a correction or a copy.
    Last,
}

impl Choice for Repeats {
    const NAMES: &[&str] = &["sum", "last"];
    const ALL: &[Self] = &[Self::Sum, Self::Last];
}

/// What each column of sales stands for, where a row has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WideColumns {
    Stores,
    Products,
}

impl Choice for WideColumns {
    const NAMES: &[&str] = &["stores", "products"];
    const ALL: &[Self] = &[Self::Stores, Self::Products];
}

impl WideColumns {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Stores => "store",
            Self::Products => "product",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowFilter {
    pub column: String,
    pub value: String,
}

impl FromStr for RowFilter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, value) = text.split_once('=').ok_or("write it as COLUMN=VALUE, like channel=shop")?;
        Ok(Self { column: column.trim().into(), value: value.trim().into() })
    }
}

#[rustfmt::skip]
const KEYS: [&str; 19] = [
    "file", "in_stock", "sheet", "store_column", "product_column", "period_column", "units_column", "ignore_column",
    "decimal_mark", "date_order", "missing_as_zero", "repeats", "product", "sum_products", "period", "last", "where",
    "wide", "negate",
];

impl Options {
    /// Whether the history is cut down to one product, or to some rows.
    pub fn is_filtered(&self) -> bool {
        self.product.is_some() || !self.filters.is_empty()
    }

    /// Reads a `[history]` table, whose paths are relative to `folder`, and gives its `file` too if it has one.
    /// Problems name a line, and the caller names the file.
    pub fn from_table(table: &Item, folder: &Path) -> Result<(Option<Source>, Self), Problem> {
        let entries = table.only(KEYS)?;
        let entry = |key: &str| KEYS.iter().zip(entries).find(|(known, _)| **known == key).and_then(|(_, entry)| entry);
        let name = |key| entry(key).map(as_name).transpose();
        let file = |key| entry(key).map(|item| Ok::<_, Problem>(Source::File(folder.join(item.text()?)))).transpose();
        let names = |item: &Item| item.members()?.iter().map(as_name).collect::<Result<_, Problem>>();
        let options = Self {
            store_column: name("store_column")?,
            product_column: name("product_column")?,
            period_column: name("period_column")?,
            units_column: name("units_column")?,
            ignore_column: entry("ignore_column").map(names).transpose()?.unwrap_or_default(),
            decimal_mark: entry("decimal_mark").map(Item::choice).transpose()?,
            date_order: entry("date_order").map(Item::choice).transpose()?,
            missing_as_zero: entry("missing_as_zero").map(Item::boolean).transpose()?,
            repeats: entry("repeats").map(Item::choice).transpose()?,
            product: name("product")?,
            sum_products: entry("sum_products").map(Item::boolean).transpose()?.unwrap_or(false),
            period: entry("period").map(Item::choice).transpose()?,
            last: entry("last").map(|item| item.count(u32::MAX.into())).transpose()?.map(|last| last as usize),
            filters: entry("where").map(as_filters).transpose()?.unwrap_or_default(),
            in_stock: file("in_stock")?,
            sheet: name("sheet")?,
            wide: entry("wide").map(Item::choice).transpose()?,
            negate: entry("negate").map(Item::boolean).transpose()?.unwrap_or(false),
            covariates: Vec::new(),
            purpose: Purpose::default(),
            wording: Wording::Keys,
        };
        options.check().map_err(|problem| problem.on_line(table.line))?;
        Ok((file("file")?, options))
    }

    pub(super) fn check(&self) -> Result<(), Problem> {
        let name = |key| self.wording.name(key);
        if self.product.is_some() && self.sum_products {
            Err(Problem::new(format!("{} cannot be given with {}", name("product"), name("sum_products")), "keep one"))
        } else if let Some(key) = self.column_that_wide_replaces() {
            Err(Problem::new(format!("{} cannot be given with {}", name(key), name("wide")), "keep one"))
        } else if self.last == Some(0) {
            Err(Problem::new(format!("{} cannot be 0", name("last")), "keep at least one period"))
        } else {
            covariates::check_names(&self.covariates)
        }
    }

    fn column_that_wide_replaces(&self) -> Option<&'static str> {
        match self.wide? {
            _ if self.units_column.is_some() => Some("units_column"),
            WideColumns::Stores => self.store_column.as_ref().map(|_| "store_column"),
            WideColumns::Products => self.product_column.as_ref().map(|_| "product_column"),
        }
    }
}

/// Products, stores and sheets are often known by a number.
pub fn as_name(item: &Item) -> Result<String, Problem> {
    match item.value {
        Value::Integer(number) => Ok(number.to_string()),
        Value::Boolean(truth) => Ok(truth.to_string()),
        _ => item.text().map(String::from),
    }
}

/// `"channel=shop"`, a list of such, or `{ channel = "shop" }`.
pub fn as_filters(item: &Item) -> Result<Vec<RowFilter>, Problem> {
    let mut filters = Vec::new();
    if let Value::Table(entries) = &item.value {
        for entry in entries {
            for value in entry.members()? {
                filters.push(RowFilter { column: entry.key.clone(), value: as_name(value)? });
            }
        }
        return Ok(filters);
    }
    for member in item.members()? {
        let text = member.text()?;
        filters.push(text.parse().map_err(|fix| member.problem(format!("{} has no =", quoted(text)), fix))?);
    }
    Ok(filters)
}
