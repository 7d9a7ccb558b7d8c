//! The retailers file: one row for each store, or for each product at each store.

mod columns;
mod reader;
mod row;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use self::row::{DemandSource, RetailerRow};

use self::columns::{MAIN_COLUMNS, RetailerColumns};
use self::reader::RetailerReader;
use crate::diagnostics::{Notes, Problem, quoted};
use crate::files::names;
use crate::files::sheet::{self, DecimalSetting, Sheet};
use crate::files::source::{Opening, Source};
use crate::files::text::Text;
use crate::model::Parameter;

const MAX_MEBIBYTES: u64 = 64;

#[derive(Clone, Debug)]
pub struct RetailersFile {
    pub path: PathBuf,
    pub stores: Vec<RetailerRow>,
    /// Whether stores repeat under several products.
    has_products: bool,
    /// The first `pack_size` or `max_position` that could not be read. It stops only the commands that use them.
    faulty_rule: Option<Problem>,
    missing_demand_sd: Option<Problem>,
}

impl RetailersFile {
    pub fn read(
        path: &Path,
        demand: DemandSource,
        decimal: DecimalSetting,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let score = &sheet::count_of(&MAIN_COLUMNS);
        let opening = Opening { max_mebibytes: MAX_MEBIBYTES, sheet: None, score, how_to_choose: "hide this one" };
        Self::parse(Source::File(path.into()).open(opening, notes)?, demand, decimal, notes)
    }

    pub fn parse(
        text: Text,
        demand: DemandSource,
        decimal: DecimalSetting,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let mut sheet = Sheet::new(text, &MAIN_COLUMNS, decimal)?;
        let columns = RetailerColumns::find(&sheet, demand, notes)?;
        sheet.expect_numbers(columns.numeric());

        let mut reader = RetailerReader::new(&columns);
        let mut stores: Vec<RetailerRow> = Vec::new();
        // By product, the line of each store.
        let mut first_lines: HashMap<Option<String>, HashMap<String, u64>> = HashMap::new();
        sheet.each_row(|row| {
            if names::is_summary(row.text(columns.name)?) {
                notes.add(sheet.path(), format_args!("line {} is a total, and was left out", row.line));
                return Ok(());
            }
            let store = reader.read(&row)?;
            let product = if columns.has_products { store.product.clone() } else { None };
            let lines = first_lines.entry(product).or_default();
            Parameter::Retailers.check(lines.len() as f64 + 1.0).map_err(|error| row.locate(error))?;
            if let Some(first) = lines.insert(store.name.clone(), row.line) {
                let cause = format!("duplicate name: {} is on line {first} too", quoted(&store.name));
                return Err(row.problem(cause, "give each retailer its own name, and one row for each `product`"));
            }
            stores.push(store);
            Ok(())
        })?;
        if stores.is_empty() {
            return Err(sheet.problem_in_header("there are no retailers under the header", "add a row for each"));
        }
        sheet.note_assumptions(notes);
        let faulty_rule = reader.faulty_rule;
        let RetailerColumns { has_products, missing_demand_sd, .. } = columns;
        Ok(Self { path: sheet.path().into(), stores, has_products, faulty_rule, missing_demand_sd })
    }

    /// A file for each product, in order of first appearance. If no store repeats, all of them are
    /// one system whatever their `product` says, and the only file has no product.
    pub fn by_product(self) -> Vec<(Option<String>, Self)> {
        if !self.has_products {
            return vec![(None, self)];
        }
        let empty = Self { stores: Vec::new(), has_products: false, ..self };
        let mut files = Vec::new();
        let mut indices = HashMap::new();
        for store in self.stores {
            let index = *indices.entry(store.product.clone()).or_insert_with(|| {
                files.push((store.product.clone(), empty.clone()));
                files.len() - 1
            });
            let (_, file) = &mut files[index];
            file.stores.push(store);
        }
        files
    }

    /// Refuses a `pack_size` or `max_position` that could not be read.
    pub fn check_shipping_rules(&self) -> Result<(), Problem> {
        self.faulty_rule.clone().map_or(Ok(()), Err)
    }

    /// Refuses a file with no `demand_sd`, which only Poisson demand can do without.
    pub fn check_deviations(&self) -> Result<(), Problem> {
        self.missing_demand_sd.clone().map_or(Ok(()), Err)
    }

    /// Every store's inventory position.
    pub fn positions(&self) -> Result<Vec<f64>, Problem> {
        let fix = "give each retailer a `position`: its stock on hand, less backorders, plus all that is on its way";
        if self.stores.iter().all(|store| store.position.is_none()) {
            let cause = "there are no inventory positions: the column `position` is missing or empty";
            return Err(Problem::new(cause, fix).in_file(&self.path));
        }
        let missing = |store: &RetailerRow| {
            Problem::new(format!("{} has no position", quoted(&store.name)), fix).at(&self.path, store.line)
        };
        self.stores.iter().map(|store| store.position.ok_or_else(|| missing(store))).collect()
    }
}
