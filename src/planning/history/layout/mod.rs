//! The shape of a history, and which of its columns does which role.

mod across;
mod by_rows;
mod columns;
mod covariates;
mod evidence;
mod figures;
mod header;
mod missing;
mod money;
mod role;
mod shape;
mod wide;

pub use self::columns::title;
pub use self::header::header_score;
pub use self::shape::{Shape, ValueKind};

use self::columns::ColumnRoles;
use self::covariates::CovariateColumn;
use self::role::Role;
use super::options::{Options, Purpose, WideColumns};
use super::periods::PeriodColumns;
use super::status::StatusColumn;
use crate::diagnostics::{Notes, Problem, listed, quoted};
use crate::files::sheet::Sheet;
use crate::model::Choice;
use crate::planning::calendar::ParsedLabel;
use crate::planning::columns::{Match, words};

pub struct HistoryLayout {
    pub shape: Shape,
    pub store: Option<usize>,
    pub product: Option<usize>,
    /// Whether the product column is only a department or the like, which may just describe each store.
    pub product_is_group: bool,
    /// The store and product columns that name only the first row of each block of periods.
    pub named_once: Vec<usize>,
    pub statuses: Vec<(usize, StatusColumn)>,
    pub covariates: Vec<CovariateColumn>,
    /// The unused columns that may be worth pointing out as covariates, if the options ask for that.
    pub possible_covariates: Vec<usize>,
    /// Each column that is filtered, with the values that pass.
    pub filters: Vec<(usize, Vec<String>)>,
    /// A column of receipts or times of day, which shows that the rows are single sales.
    pub transaction_column: Option<usize>,
    /// Whether a column may name invoices, which is weaker evidence of the same.
    pub has_documents: bool,
    /// The columns that have no role and were not ignored.
    pub unused: Vec<usize>,
}

impl HistoryLayout {
    pub fn find(sheet: &Sheet, content: ValueKind, options: &Options, notes: &mut Notes) -> Result<Self, Problem> {
        let mut columns = ColumnRoles::new(sheet, content, options)?;
        let mut covariates = covariates::find(&mut columns)?;
        let shape = match across::find(&mut columns, notes) {
            Some(shape) => shape,
            None => by_rows::find(&mut columns, notes)?,
        };
        let is_across = matches!(shape, Shape::Across { .. });
        let statuses = if is_across { Vec::new() } else { columns.take_statuses() };
        for covariate in &covariates {
            columns.roles[covariate.column].get_or_insert(Role::Other);
        }
        covariates.retain(|_| content == ValueKind::Sales);
        let (store, product) = (columns.with(Role::Store), columns.with(Role::Product));
        let is_group = |column: usize| columns.titles[column].as_product().is_some_and(Match::is_substitute);
        let is_named_once = |&column: &usize| {
            Some(column) < columns.with(Role::Period) && columns.sample.is_named_once_per_block(column)
        };
        let is_fitted = options.purpose == Purpose::Fit;
        let layout = Self {
            named_once: store.into_iter().chain(product).filter(is_named_once).collect(),
            store,
            product,
            product_is_group: options.product_column.is_none() && product.is_some_and(is_group),
            statuses,
            covariates,
            possible_covariates: if is_fitted && !is_across { covariates::possible(&columns) } else { Vec::new() },
            transaction_column: columns.transaction_column().filter(|_| !is_across),
            has_documents: !is_across && columns.has_documents(),
            unused: columns.free().collect(),
            filters: columns.filters.clone(),
            shape,
        };
        if content == ValueKind::Sales {
            covariates::check(&layout.covariates, &columns, &layout.value_columns())?;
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
            let how = self.wide().map_or("used".into(), |kind| format!("taken as {}", kind.name()));
            notes.add(
                path,
                format_args!("columns that were not {how}: {}", listed(unused.iter().map(|&column| &header[column]))),
            );
        }
        let wording = &columns.options.wording;
        if self.wide().is_some() && columns.options.wide.is_none() {
            let guess = "each column of numbers was taken as a store";
            if self.product.is_none() {
                notes.add(path, format_args!("{guess}; if they are products, use {}", wording.set("wide", "products")));
            } else if self.value_columns().len() > 1 {
                let setting = wording.name("units_column");
                notes.warn(path, format_args!("{guess}; if only one holds the units, name it with {setting}"));
            }
        }
        let is_no_sale = |cell: &&str| words::NOT_A_SALE_CELLS.contains_in_any_case(cell);
        for column in unused {
            if let Some(cell) = columns.sample.cells(column).find(is_no_sale) {
                let title = title(columns.sheet, column);
                let filter = columns.options.wording.name("where");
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
        let is_doubtful = |&column: &usize| !columns.is_chosen(Role::Store) && columns.titles[column].may_name_buyer();
        if self.transaction_column.is_some()
            && let Some(column) = self.store.filter(is_doubtful)
        {
            let ignore = columns.options.wording.set("ignore_column", &sheet.header()[column]);
            let title = title(sheet, column);
            notes.warn(
                sheet.path(),
                format_args!("{title} was taken to name the stores; if it only describes the buyers, use {ignore}"),
            );
        }
    }

    /// What the columns of values are, if the history is wide.
    pub fn wide(&self) -> Option<WideColumns> {
        if let Shape::Wide { kind, .. } = self.shape { Some(kind) } else { None }
    }

    pub fn has_stores(&self) -> bool {
        self.store.is_some() || self.wide() == Some(WideColumns::Stores)
    }

    pub fn has_products(&self) -> bool {
        self.product.is_some() || self.wide() == Some(WideColumns::Products)
    }

    pub fn value_columns(&self) -> Vec<usize> {
        match &self.shape {
            Shape::Long { units, .. } => Vec::from_iter(*units),
            Shape::Wide { columns, .. } | Shape::Across { periods: columns, .. } => columns.clone(),
        }
    }

    pub fn periods(&self) -> Option<PeriodColumns> {
        match self.shape {
            Shape::Long { periods, .. } | Shape::Wide { periods, .. } => periods,
            Shape::Across { .. } => None,
        }
    }
}
