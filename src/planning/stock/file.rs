//! The stock file: what each store and the warehouse has of each product, and what is on its way.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::columns::{self, StockColumns, StockOptions};
use super::row::StockRow;
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::names;
use crate::files::sheet::{Row, Sheet};
use crate::files::source::{Opening, Source};

const MAX_MEBIBYTES: u64 = 256;
pub const TOTALS_LEFT_OUT: &str = "rows of totals were left out";

#[derive(Clone, Debug)]
pub struct StockFile {
    pub path: PathBuf,
    pub rows: Vec<StockRow>,
    /// Rows like "Colgate Total" below "Colgate". Each is a total unless the chain sells a product of that name.
    pub likely_totals: Vec<StockRow>,
}

impl StockFile {
    pub fn read(source: Source, options: &StockOptions, notes: &mut Notes) -> Result<Self, Problem> {
        let score = &columns::header_score();
        let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: None, score, how_to_choose: "hide this one" };
        let mut sheet = Sheet::with_header_score(source.open(opening, notes)?, score, options.decimal)?;
        let columns = StockColumns::find(&sheet, options, notes)?;
        sheet.expect_numbers(columns.numeric());

        let mut file = Self { path: sheet.path().into(), rows: Vec::new(), likely_totals: Vec::new() };
        let mut products: HashSet<String> = HashSet::new();
        let mut first_lines = HashMap::new();
        let mut blank_lines = Vec::new();
        sheet.each_row(|row| {
            if is_total_of_stores(&row, &columns) {
                notes.add(sheet.path(), TOTALS_LEFT_OUT);
                return Ok(());
            }
            if names::is_product_total(label(&row, columns.product), |name| products.contains(name)) {
                match columns.read(&row) {
                    Ok(stock) => file.likely_totals.push(stock),
                    Err(_) => notes.add(sheet.path(), TOTALS_LEFT_OUT),
                }
                return Ok(());
            }
            let stock = columns.read(&row)?;
            if let Some(first) = first_lines.insert((stock.location.clone(), stock.product.clone()), row.line) {
                let fix = "give each store one row for each product, with the product in a column named `product`";
                return Err(row.problem(format!("{} is on line {first} too", stock.name()), fix));
            }
            if row.optional_number(columns.on_hand)?.is_none() {
                blank_lines.push(row.line);
            }
            products.extend(stock.product.clone());
            file.rows.push(stock);
            Ok(())
        })?;

        if let Some(line) = blank_lines.first() {
            let rows = counted(blank_lines.len(), "row");
            let text = format!("a blank stock was taken as zero in {rows}, the first on line {line}");
            notes.add(sheet.path(), text);
        }
        sheet.note_assumptions(notes);
        Ok(file)
    }
}

fn label<'a>(row: &Row<'a>, column: Option<usize>) -> &'a str {
    column.and_then(|column| row.text(column).ok()).unwrap_or_default()
}

/// True if the store is a total's label, or is left blank beside one.
fn is_total_of_stores(row: &Row, columns: &StockColumns) -> bool {
    match label(row, columns.store) {
        "" => columns.store.is_some() && names::is_summary(label(row, columns.product)),
        store => names::is_summary(store),
    }
}
