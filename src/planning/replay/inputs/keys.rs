//! The period, product and store of each row, in a file that goes beside a history.

use std::collections::HashMap;

use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::sheet::{self, DecimalSetting, Row, Sheet};
use crate::files::source::{Opening, Source};
use crate::model::Choice;
use crate::planning::calendar::{Calendar, DateOrder};
use crate::planning::columns::{Match, Title};
use crate::planning::history::{Options, RowFilter};

/// What the history's settings say of how to read the files beside it.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub history: &'a Options,
    pub decimal: DecimalSetting,
}

pub struct KeyColumns {
    pub period: usize,
    pub product: Option<usize>,
    pub store: Option<usize>,
}

/// Where one of a file's labels falls on the history's calendar.
#[derive(Clone, Copy)]
pub struct Placed {
    /// Negative before the history begins.
    pub period: i64,
    /// Whether it is the period's own label, and not some day within it.
    pub is_exact: bool,
    /// Which of the file's distinct labels it is.
    pub label: u32,
}

/// The labels in some columns of periods.
pub struct Labels(HashMap<String, Placed>);

impl Reading<'_> {
    /// Whether the history was cut down, so that rows for other products and stores are to be expected.
    pub fn is_filtered(self) -> bool {
        self.history.is_filtered()
    }

    /// Whether it was cut down to some products, so that any other is not a new one.
    pub fn filters_products(self) -> bool {
        let Options { product, product_column, filters, .. } = self.history;
        let is_of_products = |filter: &RowFilter| {
            Title::new(&filter.column).as_product().is_some() || product_column.as_ref() == Some(&filter.column)
        };
        product.is_some() || filters.iter().any(is_of_products)
    }

    /// Opens a table whose header has the keys and some of these other `titles`.
    pub fn open(
        self,
        source: Source,
        titles: &[&str],
        max_mebibytes: u64,
        notes: &mut Notes,
    ) -> Result<Sheet, Problem> {
        let score = &sheet::count_of(&[&["period", "date", "week", "product", "store"], titles].concat());
        let opening = Opening { max_mebibytes, sheet: None, score, how_to_choose: "hide this one" };
        Sheet::with_header_score(source.open(opening, notes)?, score, self.decimal)
    }

    /// The column of products among those that are not `used`.
    pub fn product_column(self, sheet: &Sheet, used: &[usize], rank: Rank) -> Result<Option<usize>, Problem> {
        likeliest_column(sheet, self.history.product_column.as_deref(), used, rank)
    }
}

/// How well a title suits a role.
type Rank = fn(&Title) -> Option<Match>;

/// The column with the title that was `given` for the history, or else the best that is not `used`.
fn likeliest_column(sheet: &Sheet, given: Option<&str>, used: &[usize], rank: Rank) -> Result<Option<usize>, Problem> {
    let named = given.map(|title| sheet.column(title)).transpose()?.flatten();
    let free = sheet.header().iter().enumerate().filter(|(column, _)| !used.contains(column));
    let ranked = free.filter_map(|(column, title)| Some((rank(&Title::new(title))?, column)));
    Ok(named.or(ranked.min().map(|(_, column)| column)))
}

impl KeyColumns {
    /// Finds them among the columns that do not hold `values`, and notes those that are neither.
    pub fn find(sheet: &Sheet, values: &[usize], reading: Reading, notes: &mut Notes) -> Result<Self, Problem> {
        let mut used = values.to_vec();
        let mut find = |given: &Option<String>, rank: Rank| {
            let column = likeliest_column(sheet, given.as_deref(), &used, rank)?;
            used.extend(column);
            Ok::<_, Problem>(column)
        };
        let period = match find(&reading.history.period_column, Title::as_period)? {
            Some(column) => column,
            None => sheet.required_column("period")?,
        };
        // In a calendar, a `name` or a `description` is that of the event.
        let store = find(&reading.history.store_column, |title| title.as_store().filter(|_| !title.may_name_buyer()))?;
        let product = find(&reading.history.product_column, |title| title.as_product().filter(|it| !it.is_weak()))?;

        let unused = sheet.unused_titles(&used);
        let lacking = [store.is_none().then_some("store"), product.is_none().then_some("product")];
        sheet.check_spelling(&unused, &lacking.into_iter().flatten().collect::<Vec<_>>())?;
        if !unused.is_empty() {
            notes.add(sheet.path(), format_args!("columns that were not used: {}", listed(unused)));
        }
        Ok(Self { period, product, store })
    }
}

impl Labels {
    /// Places the labels of these `columns`. Dates are read in the history's order of day and month, unless only
    /// another order suits them all.
    pub fn place(sheet: &Sheet, columns: &[usize], calendar: &Calendar, notes: &mut Notes) -> Result<Self, Problem> {
        let mut first_lines: HashMap<String, u64> = HashMap::new();
        sheet.each_row(|row| {
            for &column in columns {
                let label = row.text(column)?;
                if !label.is_empty() && !first_lines.contains_key(label) {
                    first_lines.insert(label.into(), row.line);
                }
            }
            Ok(())
        })?;
        let mut labels: Vec<(u64, String)> = first_lines.into_iter().map(|(label, line)| (line, label)).collect();
        labels.sort_unstable();

        let mut calendars = vec![calendar.clone()];
        calendars.extend(DateOrder::ALL.iter().map(|&order| calendar.reading_dates_as(order)));
        calendars.retain(|calendar| labels.iter().all(|(_, label)| calendar.period_holding(label).is_some()));
        let exact = |calendar: &Calendar| labels.iter().filter(|(_, it)| calendar.find_exactly(it).is_some()).count();
        let most_exact = calendars.iter().map(exact).max();
        calendars.retain(|calendar| Some(exact(calendar)) == most_exact);
        let chosen = calendars.first().unwrap_or(calendar);

        let mut placed = HashMap::new();
        let mut is_order_told = false;
        for (number, (line, label)) in (0..).zip(labels) {
            let Some(period) = chosen.period_holding(&label) else {
                let cause = format!("{} is not a period like the history's", quoted(&label));
                let fix = format!("write each period as the history does, like {}", calendar.label(0));
                return Err(Problem::new(cause, fix).at(sheet.path(), line));
            };
            if !is_order_told && period >= 0 && calendars.iter().any(|it| it.period_holding(&label) != Some(period)) {
                let reading = format!("{} was read as {}", quoted(&label), calendar.label(period as usize));
                notes.caution(sheet.path(), format_args!("{reading}; if that is wrong, write dates like 2024-03-31"));
                is_order_told = true;
            }
            let is_exact = chosen.find_exactly(&label).is_some();
            placed.insert(label, Placed { period, is_exact, label: number });
        }
        Ok(Self(placed))
    }

    /// The period in a cell, unless that is empty.
    pub fn optional(&self, row: &Row, column: usize) -> Result<Option<Placed>, Problem> {
        Ok(self.0.get(row.text(column)?).copied())
    }

    pub fn required(&self, row: &Row, column: usize) -> Result<Placed, Problem> {
        self.optional(row, column)?.ok_or_else(|| row.problem("the row has no period", "fill it in, or remove the row"))
    }
}
