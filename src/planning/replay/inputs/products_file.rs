//! `products_file`: each product's supplier and terms, and the lead time and costs that are its own.

use std::path::Path;
use std::sync::Arc;

use super::keys::Reading;
use crate::design::{Factor, ProductFactors};
use crate::diagnostics::{Examples, Notes, Problem, listed, quoted};
use crate::files::names;
use crate::files::sheet::{Row, Sheet};
use crate::files::source::Source;
use crate::model::Parameter;
use crate::planning::calendar::{Calendar, PeriodLength, TimeUnit};
use crate::planning::columns::{Title, words};
use crate::planning::replay::chain::Chain;
use crate::planning::replay::terms::Terms;

const MAX_MEBIBYTES: u64 = 64;
const FACTORS: [(Factor, Parameter); 4] = [
    (Factor::OrderLeadTime, Parameter::OrderLeadTime),
    (Factor::OrderCost, Parameter::OrderCost),
    (Factor::HoldingCost, Parameter::HoldingCost),
    (Factor::WarehouseHoldingCost, Parameter::WarehouseHoldingCost),
];
const OTHER_COLUMNS: [&str; 5] = ["shortage_cost", "min_order", "order_multiple", "supplier", "discontinued"];

/// For each of a chain's products, its row if it has one.
pub struct ProductsFile(pub Vec<Option<ProductRow>>);

#[derive(Clone)]
pub struct ProductRow {
    pub factors: ProductFactors,
    pub terms: Terms,
    pub supplier: Option<String>,
}

struct Columns {
    path: Arc<Path>,
    product: usize,
    /// In the order of [`FACTORS`].
    factors: Vec<Option<usize>>,
    shortage_cost: Option<usize>,
    min_order: Option<usize>,
    order_multiple: Option<usize>,
    supplier: Option<usize>,
    discontinued: Option<usize>,
}

impl ProductsFile {
    pub fn read(source: Source, chain: &Chain, reading: Reading, notes: &mut Notes) -> Result<Self, Problem> {
        let titles = [&FACTORS.map(|(factor, _)| factor.name())[..], &OTHER_COLUMNS].concat();
        let mut sheet = reading.open(source, &titles, MAX_MEBIBYTES, notes)?;
        let columns = Columns::find(&sheet, &titles, reading, notes)?;
        columns.check_unit_of_time(&sheet, &chain.calendar)?;
        sheet.expect_numbers(columns.numeric());

        let index = chain.product_index();
        let has_names = chain.products[0].name.is_some();
        let mut rows: Vec<Option<ProductRow>> = vec![None; chain.products.len()];
        let mut unknown = Examples::default();
        sheet.each_row(|row| {
            let name = row.name(columns.product)?;
            // The other rows of a long catalogue may hold anything.
            let Some(product) = (if has_names { index.find(name) } else { Some(0) }) else {
                unknown.add(|| quoted(name));
                return Ok(());
            };
            let read = columns.read(&row, name)?;
            let first = rows[product].get_or_insert_with(|| read.clone());
            if !has_names && first.factors.product != name {
                let cause = format!("{} is a second product, and the history is of one", quoted(name));
                Err(row.problem(cause, "keep one product's row, or give the history a column of products"))
            } else if !first.agrees_with(&read) {
                let cause = format!("{} is on line {} too, with other values", quoted(name), first.factors.line);
                Err(row.problem(cause, "give each product one row"))
            } else {
                Ok(())
            }
        })?;

        let lacking = chain.products.iter().zip(&rows).filter(|(_, row)| row.is_none());
        let lacking = Examples::of(lacking, |(product, _)| quoted(product.name.as_deref().unwrap_or_default()));
        if let Some(products) = lacking.describe("product") {
            let text = format!("there is no row for {products}, so the settings under [factors] apply");
            // Names that match on neither side may be one product under two spellings.
            if unknown.count() > 0 { notes.warn(sheet.path(), text) } else { notes.add(sheet.path(), text) }
        }
        if let Some(rows) = unknown.describe("row").filter(|_| !reading.is_filtered()) {
            notes.add(sheet.path(), format_args!("not in the history, so with no forecast, and left out: {rows}"));
        }
        sheet.note_assumptions(notes);
        Ok(Self(rows))
    }
}

impl ProductRow {
    fn agrees_with(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.factors, &other.factors);
        (&ours.levels, ours.shortage_cost) == (&theirs.levels, theirs.shortage_cost)
            && (self.terms, &self.supplier) == (other.terms, &other.supplier)
    }
}

impl Columns {
    fn find(sheet: &Sheet, titles: &[&str], reading: Reading, notes: &mut Notes) -> Result<Self, Problem> {
        let any_of = |list: words::WordList| sheet.first_column(&list.iter().collect::<Vec<_>>());
        let of_factor = |&(factor, _): &(Factor, Parameter)| match factor {
            Factor::OrderLeadTime => any_of(words::ORDER_LEAD_TIME_TITLES),
            _ => sheet.column(factor.name()),
        };
        let mut columns = Self {
            path: sheet.path().into(),
            product: 0,
            factors: FACTORS.iter().map(of_factor).collect::<Result<_, _>>()?,
            shortage_cost: sheet.column("shortage_cost")?,
            min_order: any_of(words::MIN_ORDER_TITLES)?,
            order_multiple: any_of(words::ORDER_MULTIPLE_TITLES)?,
            supplier: any_of(words::SUPPLIER_TITLES)?,
            discontinued: sheet.column("discontinued")?,
        };
        let mut used: Vec<usize> = columns.numeric().chain(columns.supplier).chain(columns.discontinued).collect();
        let is_empty = used.is_empty();
        columns.product = match reading.product_column(sheet, &used, Title::as_product)? {
            Some(column) => column,
            None => sheet.required_column("product")?,
        };
        used.push(columns.product);
        let unused = sheet.unused_titles(&used);
        sheet.check_spelling(&unused, titles)?;
        if is_empty {
            let cause = format!("none of its columns can be used: {}", listed(sheet.header()));
            return Err(sheet.problem_in_header(cause, format!("give it any of {}", titles.join(", "))));
        }
        if let Some(title) = unused.iter().find(|title| names::key(title).contains("leadtime"))
            && columns.lead_time().is_none()
        {
            let fix = "name it `order_lead_time`, and give it in the history's periods; or remove it";
            return Err(sheet.problem_in_header(format!("the column {} would not be used", quoted(title)), fix));
        }
        if !unused.is_empty() {
            notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
        }
        Ok(columns)
    }

    fn lead_time(&self) -> Option<usize> {
        self.factors[0]
    }

    fn numeric(&self) -> impl Iterator<Item = usize> {
        self.factors.iter().copied().chain([self.shortage_cost, self.min_order, self.order_multiple]).flatten()
    }

    /// Refuses `Lead time (days)` beside a history of weeks.
    fn check_unit_of_time(&self, sheet: &Sheet, calendar: &Calendar) -> Result<(), Problem> {
        let Some(title) = self.lead_time().map(|column| &sheet.header()[column]) else { return Ok(()) };
        let unit = title.split_once(['(', '[']).and_then(|(_, unit)| {
            unit.to_lowercase()
                .split(|it: char| !it.is_alphabetic())
                .find_map(|it| TimeUnit::named(it.trim_end_matches('s')))
        });
        let length = match unit {
            Some(TimeUnit::Day) => PeriodLength::Day,
            Some(TimeUnit::Week) => PeriodLength::Week,
            Some(TimeUnit::Month) => PeriodLength::Month,
            _ => return Ok(()),
        };
        if calendar.is_in(length) || calendar.periods_in_year().is_none() {
            return Ok(());
        }
        let cause =
            format!("the column {} is not in the history's periods, which are {} long", quoted(title), calendar.step());
        Err(sheet.problem_in_header(cause, "convert it to whole periods, rounding up, and name it `order_lead_time`"))
    }

    fn read(&self, row: &Row, product: &str) -> Result<ProductRow, Problem> {
        // A row may end before its last, empty cells.
        let present = |column: Option<usize>| column.filter(|&column| row.text(column).is_ok_and(|it| !it.is_empty()));
        let number = |column: Option<usize>, parameter: Parameter, title: &str| {
            let value = present(column).map(|column| row.optional_number(column)).transpose()?.flatten();
            value.map(|value| parameter.check_as(title, value).map_err(|error| row.locate(error))).transpose()
        };
        // Planning systems write zero for "none".
        let quantity = |column, title| number(column, Parameter::Quantity, title).map(|it| it.filter(|&it| it > 0.0));
        let mut levels = Vec::new();
        for ((factor, parameter), &column) in FACTORS.into_iter().zip(&self.factors) {
            levels.extend(number(column, parameter, factor.name())?.map(|level| (factor, level)));
        }
        let is_discontinued = match present(self.discontinued).map(|column| row.text(column)).transpose()? {
            None => false,
            Some(cell) => as_flag(cell).ok_or_else(|| {
                row.problem(
                    format!("{} in the column `discontinued` is neither yes nor no", quoted(cell)),
                    "write yes, or leave it empty",
                )
            })?,
        };
        Ok(ProductRow {
            factors: ProductFactors {
                product: product.into(),
                path: self.path.clone(),
                line: row.line,
                levels,
                shortage_cost: number(self.shortage_cost, Parameter::ShortageCost, "shortage_cost")?,
            },
            terms: Terms {
                min_order: quantity(self.min_order, "min_order")?,
                order_multiple: quantity(self.order_multiple, "order_multiple")?,
                is_discontinued,
            },
            supplier: present(self.supplier).map(|column| row.name(column).map(String::from)).transpose()?,
        })
    }
}

/// A word for yes or no, or a 1 or a 0.
fn as_flag(cell: &str) -> Option<bool> {
    let cell = cell.strip_suffix(".0").unwrap_or(cell);
    let is_true = words::TRUE_CELLS.contains_in_any_case(cell);
    (is_true || words::FALSE_CELLS.contains_in_any_case(cell)).then_some(is_true)
}
