//! Telling a file's rows of data from its totals, headings and remarks, and what each row is about.

use std::collections::HashSet;

use super::blocks::Blocks;
use super::export::Export;
use super::figures::rough_number;
use super::keys::{KeyColumns, label};
use super::role::Table;
use super::row::{Location, StockRow, Units};
use crate::diagnostics::{Examples, Notes, Problem};
use crate::files::sheet::Row;
use crate::files::{cell_errors, names};

/// Sorts the rows in turn, and remembers what it left out.
pub struct RowSorter<'a> {
    export: &'a Export<'a>,
    keys: KeyColumns,
    figures: Vec<usize>,
    blocks: Blocks,
    products_above: HashSet<String>,
    has_totals: bool,
    remarks: Examples,
    nameless: Examples,
}

impl<'a> RowSorter<'a> {
    /// `figures` are the columns of numbers.
    pub fn new(export: &'a Export<'a>, keys: KeyColumns, figures: Vec<usize>) -> Result<Self, Problem> {
        let blocks = match export.settings.table {
            Table::Stock => Blocks::find(export, keys)?,
            Table::OpenOrders => Blocks::default(),
        };
        let (products_above, remarks, nameless) = Default::default();
        Ok(Self { export, keys, figures, blocks, products_above, has_totals: false, remarks, nameless })
    }

    /// The location and the product of a row of data, with no units yet. A spreadsheet error among its figures is
    /// refused, unless the chain does not sell the product.
    pub fn subject(&mut self, row: &Row) -> Result<Option<StockRow>, Problem> {
        self.blocks.enter(row);
        if !self.is_data(row) {
            return Ok(None);
        }
        let product = self.name(row, self.keys.product)?;
        let location = match self.export.settings.table {
            Table::OpenOrders if label(row, self.keys.store).is_empty() => Location::Warehouse,
            _ => self.name(row, self.keys.store)?.map_or(Location::OnlyStore, Location::named),
        };
        let context = self.export.context;
        if let Err(problem) = self.figures.iter().try_for_each(|&column| row.check_for_error(column))
            && product.is_none_or(|name| !context.has_products || context.products.find(name).is_some())
        {
            return Err(problem);
        }
        let product = product.map(String::from);
        Ok(Some(StockRow { location, product, lot: Vec::new(), line: row.line, units: Units::default() }))
    }

    fn name<'r>(&'r self, row: &Row<'r>, column: Option<usize>) -> Result<Option<&'r str>, Problem> {
        match self.blocks.name_in(column) {
            Some(name) if label(row, column).is_empty() => Ok(Some(names::unguarded(name))),
            _ => column.map(|column| row.name(column)).transpose(),
        }
    }

    fn is_data(&mut self, row: &Row) -> bool {
        let Self { export, keys, blocks, .. } = self;
        let [store, product] = [keys.store, keys.product].map(|key| blocks.name_in(key).unwrap_or(label(row, key)));
        let lacks_store = keys.store.is_some() && store.is_empty() && export.settings.table == Table::Stock;
        let lacks_product = keys.product.is_some() && product.is_empty();
        let lacks_name = lacks_store || lacks_product;
        // SAP marks its totals with stars.
        let is_total = |cell: &str| names::is_summary(cell) || (!cell.is_empty() && cell.bytes().all(|it| it == b'*'));
        let has_total_label = || (0..row.width()).any(|column| is_total(label(row, Some(column))));
        let is_figure = |cell: &str| rough_number(cell).is_some() || cell_errors::is_error(cell);
        let has_figures = || self.figures.iter().any(|&column| is_figure(label(row, Some(column))));
        // "Colgate Total" below "Colgate" is a total unless the chain sells a product of that name.
        let is_product_total = names::is_product_total(product, |name| self.products_above.contains(name))
            && export.context.products.find(product).is_none();

        if names::is_summary(store) || is_product_total || (lacks_name && has_total_label()) {
            self.has_totals = true;
        } else if lacks_name && !has_figures() {
            self.remarks.add(|| row.line.to_string());
        } else if lacks_name && blocks.column().is_some() {
            self.has_totals = true;
        } else if lacks_product {
            self.nameless.add(|| row.line.to_string());
        } else {
            if !self.products_above.contains(product) {
                self.products_above.insert(product.into());
            }
            return true;
        }
        false
    }

    pub fn note(&self, notes: &mut Notes) {
        let path = self.export.path();
        if let Some(column) = self.blocks.column() {
            notes.add(path, format_args!("where {} is blank, the name above was used", self.export.quoted(column)));
        }
        if self.has_totals {
            notes.add(path, "rows of totals were left out");
        }
        if let Some(lines) = self.remarks.describe("line") {
            notes.add(path, format_args!("left out as headings or remarks, with no figures: {lines}"));
        }
        if let Some(lines) = self.nameless.describe("line") {
            let advice = "unless they are totals, name it there";
            notes.warn(path, format_args!("figures with no product were left out on {lines}; {advice}"));
        }
    }
}
