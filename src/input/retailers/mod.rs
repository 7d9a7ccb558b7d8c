//! The retailers file: one row for each store.

mod columns;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use self::columns::Columns;
use super::sheet::{DecimalSetting, Sheet};
use super::text::Text;
use super::{Notes, Problem, names, quoted};
use crate::model::Parameter;

const MOST_MEBIBYTES: u64 = 64;

#[derive(Debug, PartialEq)]
pub struct Store {
    pub name: String,
    pub line: u64,
    pub demand_mean: f64,
    pub demand_sd: f64,
    pub lead_time: u32,
    pub position: Option<f64>,
    pub holding_cost: Option<f64>,
    pub shortage_cost: Option<f64>,
}

#[derive(Debug)]
pub struct RetailersFile {
    pub path: PathBuf,
    pub stores: Vec<Store>,
}

impl RetailersFile {
    pub fn read(path: &Path, decimal: DecimalSetting, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(Text::read(path, MOST_MEBIBYTES, notes)?, decimal, notes)
    }

    pub fn parse(text: Text, decimal: DecimalSetting, notes: &mut Notes) -> Result<Self, Problem> {
        let mut sheet = Sheet::new(text, &columns::known_names(), decimal)?;
        let mut columns = Columns::find(&sheet, notes)?;
        sheet.expect_numbers(columns.numeric());

        let mut stores: Vec<Store> = Vec::new();
        let mut first_lines = HashMap::new();
        sheet.each_row(|row| {
            if names::is_summary(row.text(columns.name)?) {
                notes.add(sheet.path(), format_args!("line {} is a total, and was left out", row.line));
                return Ok(());
            }
            Parameter::Retailers.check(stores.len() as f64 + 1.0).map_err(|error| row.locate(error))?;
            let store = columns.store(&row)?;
            if let Some(first) = first_lines.insert(store.name.clone(), row.line) {
                let cause = format!("duplicate name: {} is on line {first} too", quoted(&store.name));
                return Err(row.problem(cause, "give each retailer one row and its own name"));
            }
            stores.push(store);
            Ok(())
        })?;
        if stores.is_empty() {
            return Err(sheet.problem_in_header("there are no retailers under the header", "add a row for each"));
        }
        sheet.note_assumptions(notes);
        Ok(Self { path: sheet.path().into(), stores })
    }

    /// Every store's inventory position.
    pub fn positions(&self) -> Result<Vec<f64>, Problem> {
        let fix = "give each retailer a `position`: its stock on hand, less backorders, plus all that is on its way";
        if self.stores.iter().all(|store| store.position.is_none()) {
            return Err(Problem::new(
                "there are no inventory positions: the column `position` is missing or empty",
                fix,
            )
            .in_file(&self.path));
        }
        let missing = |store: &Store| {
            Problem::new(format!("{} has no position", quoted(&store.name)), fix).at(&self.path, store.line)
        };
        self.stores.iter().map(|store| store.position.ok_or_else(|| missing(store))).collect()
    }
}
