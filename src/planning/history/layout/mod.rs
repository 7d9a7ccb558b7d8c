//! The shape of a history, and which of its columns does which role.

mod across;
mod columns;
mod missing;
mod money;
mod wide;

use self::columns::{ColumnRoles, Role};
use super::options::Options;
use super::periods::PeriodColumns;
use super::sample;
use super::status::StatusColumn;
use super::usual::{BY_WORD, STAND_IN, Title};
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::names;
use crate::files::sheet::Sheet;
use crate::planning::calendar::ParsedLabel;

/// Marks on a row that is probably not a sale.
const NO_SALE: [&str; 9] =
    ["cancelled", "canceled", "void", "voided", "refund", "refunded", "return", "forecast", "budget"];

/// What a file's values are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Sales,
    /// True where the product was on the shelf.
    InStock,
}

pub enum Shape {
    /// A value in each row. With no periods the rows are in order, and with no units each row is one unit.
    Long { periods: Option<PeriodColumns>, units: Option<usize> },
    /// A row for each period, and these columns for the stores. With no periods the rows are in order.
    Wide { periods: Option<PeriodColumns>, stores: Vec<usize> },
    /// A row for each series, or for each of its years, and these columns for the periods.
    Across { year: Option<usize>, periods: Vec<usize> },
}

pub struct HistoryLayout {
    pub shape: Shape,
    pub store: Option<usize>,
    pub product: Option<usize>,
    /// Whether the product column is only a department or the like, which may just describe each store.
    pub product_is_group: bool,
    /// The store and product columns that name only the first row of each block of periods.
    pub named_once: Vec<usize>,
    pub statuses: Vec<(usize, StatusColumn)>,
    /// Each column that is filtered, with the values that pass.
    pub filters: Vec<(usize, Vec<String>)>,
    /// A column of receipts or times of day, which shows that the rows are single sales.
    pub transaction_column: Option<usize>,
    /// The columns that have no role and were not ignored.
    pub unused: Vec<usize>,
}

/// How much a row looks like a history's header. The names of stores and products can hint at a role too,
/// so hints count only in a row with no figures.
pub fn header_score(options: &Options) -> impl Fn(&[&str]) -> usize + use<> {
    let chosen = [&options.store_column, &options.product_column, &options.period_column, &options.units_column];
    let chosen: Vec<String> = chosen.into_iter().flatten().map(|name| names::key(name)).collect();
    move |cells| {
        let cells = &cells[..cells.len().min(100)];
        let has_figures = cells.iter().any(|cell| sample::as_number(cell).is_some());
        let is_title = |cell: &str| {
            let is_usual = || Title::new(cell).is_usual().is_some_and(|in_full| in_full || !has_figures);
            chosen.contains(&names::key(cell)) || (cell.contains(char::is_alphabetic) && is_usual())
        };
        let is_label =
            |cell: &str| !matches!(ParsedLabel::in_any_order(cell), None | Some(ParsedLabel::Number(_, None)));
        let dated = cells.iter().filter(|cell| sample::as_number(cell).is_none() && is_label(cell)).count();
        // A pivot table's header is the row below this.
        if cells.contains(&"Column Labels") {
            return 0;
        }
        let titles: Vec<Title> = cells.iter().filter(|cell| is_title(cell)).map(|cell| Title::new(cell)).collect();
        // A list of stores or products can have more usual titles than the sales beside it.
        let has = |rank: fn(&Title) -> Option<usize>| titles.iter().any(|title| rank(title).is_some());
        let is_history = has(Title::units_rank) && has(Title::period_rank);
        titles.len() + 3 * usize::from(is_history) + 2 * usize::from(dated > 2 && 2 * dated > cells.len())
    }
}

impl HistoryLayout {
    pub fn find(sheet: &Sheet, content: ValueKind, options: &Options, notes: &mut Notes) -> Result<Self, Problem> {
        let mut columns = ColumnRoles::new(sheet, content, options)?;
        let shape = match across::find(&mut columns, notes) {
            Some(shape) => shape,
            None => by_rows(&mut columns, notes)?,
        };
        let is_across = matches!(shape, Shape::Across { .. });
        let statuses = if is_across { Vec::new() } else { columns.take_statuses() };
        let (store, product) = (columns.with(Role::Store), columns.with(Role::Product));
        let is_group = |column: usize| columns.titles[column].product_rank() >= Some(STAND_IN);
        let is_named_once = |&column: &usize| {
            Some(column) < columns.with(Role::Period) && columns.sample.is_named_once_per_block(column)
        };
        let layout = Self {
            named_once: store.into_iter().chain(product).filter(is_named_once).collect(),
            store,
            product,
            product_is_group: options.product_column.is_none() && product.is_some_and(is_group),
            statuses,
            transaction_column: columns.transaction_column().filter(|_| !is_across),
            unused: columns.free().collect(),
            filters: columns.filters.clone(),
            shape,
        };
        if content == ValueKind::Sales {
            columns.note_choices(notes);
            layout.note_unused(&columns, notes);
            layout.warn_of_doubts(&columns, notes);
            money::warn(&columns, &layout.value_columns(), notes);
        }
        Ok(layout)
    }

    fn note_unused(&self, columns: &ColumnRoles, notes: &mut Notes) {
        let (header, path) = (columns.sheet.header(), columns.sheet.path());
        let is_unfiltered = |column: &usize| self.filters.iter().all(|(filtered, _)| filtered != column);
        let unused: Vec<usize> = self.unused.iter().copied().filter(is_unfiltered).collect();
        if !unused.is_empty() {
            let how = if matches!(self.shape, Shape::Wide { .. }) { "taken as stores" } else { "used" };
            notes.add(
                path,
                format_args!("columns that were not {how}: {}", listed(unused.iter().map(|&column| &header[column]))),
            );
        }
        if matches!(&self.shape, Shape::Wide { stores, .. } if stores.len() > 1 && self.product.is_some()) {
            let setting = columns.options.wording.name("units_column");
            notes.warn(
                path,
                format_args!(
                    "each column of numbers was taken as a store; if only one holds the units, name it with {setting}"
                ),
            );
        }
        let is_no_sale = |cell: &&str| NO_SALE.iter().any(|word| cell.eq_ignore_ascii_case(word));
        for column in unused {
            if let Some(cell) = columns.sample.cells(column).find(is_no_sale) {
                let (title, filter) = (title(columns.sheet, column), columns.options.wording.name("where"));
                notes.warn(
                    path,
                    format_args!(
                        "rows whose {title} is {} were counted as sales; {filter} keeps only the rows that you name",
                        quoted(cell)
                    ),
                );
            }
        }
    }

    fn warn_of_doubts(&self, columns: &ColumnRoles, notes: &mut Notes) {
        let sheet = columns.sheet;
        let is_date =
            |column: &usize| matches!(ParsedLabel::in_any_order(&sheet.header()[*column]), Some(ParsedLabel::Day(_)));
        if let Some(column) = columns.with(Role::Period).filter(is_date) {
            let title = title(sheet, column);
            notes.warn(
                sheet.path(),
                format_args!("the row of {title} was taken as the header; if it holds sales, add a header above it"),
            );
        }
        let is_doubtful =
            |&column: &usize| !columns.is_chosen(Role::Store) && columns.titles[column].is_doubtful_store();
        if let Some(column) = self.store.filter(is_doubtful).filter(|_| self.transaction_column.is_some()) {
            let ignore = columns.options.wording.set("ignore_column", &sheet.header()[column]);
            let title = title(sheet, column);
            notes.warn(
                sheet.path(),
                format_args!("{title} was taken to name the stores; if it only describes the buyers, use {ignore}"),
            );
        }
    }

    pub fn value_columns(&self) -> Vec<usize> {
        match &self.shape {
            Shape::Long { units, .. } => Vec::from_iter(*units),
            Shape::Wide { stores: columns, .. } | Shape::Across { periods: columns, .. } => columns.clone(),
        }
    }

    pub fn periods(&self) -> Option<PeriodColumns> {
        match self.shape {
            Shape::Long { periods, .. } | Shape::Wide { periods, .. } => periods,
            Shape::Across { .. } => None,
        }
    }
}

/// A long or a wide history.
fn by_rows(columns: &mut ColumnRoles, notes: &mut Notes) -> Result<Shape, Problem> {
    columns.assign(Role::Units)?;
    columns.assign(Role::Period)?;
    columns.assign(Role::Store)?;
    columns.assign(Role::Product)?;
    let periods = columns.take_periods();
    if columns.has_absent_choice() {
        return Err(missing::problem(columns));
    }
    let are_transactions = columns.transaction_column().is_some();
    let is_usual_store = |column: usize| columns.titles[column].store_rank().is_some_and(|rank| rank < BY_WORD);
    let has_sure_store = columns.is_chosen(Role::Store) || columns.with(Role::Store).is_some_and(is_usual_store);
    if periods.is_some() && !has_sure_store && !are_transactions {
        wide::reconsider_units(columns, notes);
    }
    if columns.content == ValueKind::InStock && has_sure_store && columns.with(Role::Units).is_none() {
        missing::guess_units(columns).into_iter().for_each(|column| columns.roles[column] = Some(Role::Units));
    }
    let keys: Vec<usize> = Role::NAMED.iter().filter_map(|&role| columns.with(role)).collect();
    let could_be_units = |column: usize| {
        let title = &columns.titles[column];
        columns.has_values(column)
            && (!title.describes_transaction() || title.units_rank().is_some())
            && !title.cannot_be_store()
            && !columns.sheet.header()[column].is_empty()
    };
    let lists_units = columns.with(Role::Product).is_some()
        && (are_transactions || !columns.sample.is_unique_key(&keys))
        && !columns.free().any(could_be_units);
    match (periods, columns.with(Role::Units)) {
        (Some(_), units @ Some(_)) => Ok(Shape::Long { periods, units }),
        (None, units @ Some(_)) if missing::guess_period(columns).is_none() => {
            let note = "there is no period column, so each store's rows were taken as one period after another";
            // Any other column may hold the periods, or tell stores or products apart.
            let has_others = columns.free().any(|column| !columns.sheet.header()[column].is_empty());
            notes.add(columns.sheet.path(), format_args!("{}{note}", if has_others { "warning: " } else { "" }));
            Ok(Shape::Long { periods, units })
        }
        (Some(_), None) if lists_units => {
            notes.add(columns.sheet.path(), "there is no column of units, so each row was taken as one unit sold");
            Ok(Shape::Long { periods, units: None })
        }
        (Some(periods), None) if !has_sure_store && !columns.has_orders() => {
            Ok(Shape::Wide { periods: Some(periods), stores: wide::store_columns(columns, periods)? })
        }
        (None, None) => match wide::stores_without_periods(columns) {
            Some(stores) => {
                let note = "warning: there is no period column, so each column was taken as a store, and each row as the next period";
                notes.add(columns.sheet.path(), note);
                Ok(Shape::Wide { periods: None, stores })
            }
            None => Err(missing::problem(columns)),
        },
        _ => Err(missing::problem(columns)),
    }
}

/// A column's title, for messages.
pub fn title(sheet: &Sheet, column: usize) -> String {
    quoted(&sheet.header()[column])
}
