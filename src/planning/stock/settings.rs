//! The `[stock]` and `[open_orders]` tables of a settings file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::role::{Role, Table};
use crate::diagnostics::Problem;
use crate::files::document::{self, Item};
use crate::files::number::DecimalMark;
use crate::planning::calendar::DateOrder;
use crate::planning::history::{self, RowFilter, as_filters, as_name};

const SHARED_KEYS: [&str; 6] = ["file", "sheet", "where", "ignore_column", "decimal_mark", "date_order"];
const STOCK_KEYS: [&str; 2] = ["warehouse", "log"];

#[derive(Clone, Debug)]
pub struct StockSettings {
    pub stock: FileSettings,
    pub open_orders: FileSettings,
    /// The names that both files give the warehouse, if the user has said.
    pub warehouse: Vec<String>,
    /// The log of empty shelves, which need not exist yet.
    pub log: Option<PathBuf>,
}

/// Where one of the two files is, and how to read it.
#[derive(Clone, Debug)]
pub struct FileSettings {
    pub table: Table,
    /// Whether the settings file has this table.
    pub has_table: bool,
    pub file: Option<PathBuf>,
    pub sheet: Option<String>,
    /// The titles that were given for a role. With none, the file has no such column.
    pub columns: BTreeMap<Role, Vec<String>>,
    pub ignored_columns: Vec<String>,
    pub filters: Vec<RowFilter>,
    pub decimal_mark: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// The titles that were given for the history's stores and products, which are tried before the usual ones.
    pub history_titles: BTreeMap<Role, String>,
}

impl StockSettings {
    /// For a command whose file has neither table.
    pub fn plain(decimal_mark: Option<DecimalMark>) -> Self {
        Self::like_history(&history::Options { decimal_mark, ..history::Options::default() })
    }

    fn like_history(history: &history::Options) -> Self {
        Self {
            stock: FileSettings::like_history(Table::Stock, history),
            open_orders: FileSettings::like_history(Table::OpenOrders, history),
            warehouse: Vec::new(),
            log: None,
        }
    }

    /// Reads the tables that the file has. Their paths are relative to `folder`, and they borrow what they leave open
    /// from the `history`'s options. Problems name a line, and the caller names the file.
    pub fn from_tables(
        stock: Option<&Item>,
        open_orders: Option<&Item>,
        folder: &Path,
        history: &history::Options,
    ) -> Result<Self, Problem> {
        let mut settings = Self::like_history(history);
        if let Some(table) = stock {
            settings.read_table(Table::Stock, table, folder)?;
        }
        if let Some(table) = open_orders {
            settings.read_table(Table::OpenOrders, table, folder)?;
            if settings.open_orders.file.is_none() {
                return Err(table.missing_key("file"));
            }
        }
        Ok(settings)
    }

    /// Today's files, where the settings name them.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.stock.file.iter().chain(&self.open_orders.file)
    }

    fn read_table(&mut self, table: Table, item: &Item, folder: &Path) -> Result<(), Problem> {
        let (file, own_keys) = match table {
            Table::Stock => (&mut self.stock, &STOCK_KEYS[..]),
            Table::OpenOrders => (&mut self.open_orders, &[][..]),
        };
        file.has_table = true;
        let role_keys = table.roles().iter().map(|role| role.key());
        let keys: Vec<&str> = SHARED_KEYS.into_iter().chain(own_keys.iter().copied()).chain(role_keys).collect();
        let mut seen = Vec::new();
        for entry in item.entries()? {
            let key = keys.iter().find(|key| document::is_named(&entry.key, key));
            let key = *key.ok_or_else(|| entry.unknown_key(&keys))?;
            if seen.contains(&key) {
                return Err(entry.problem(format!("`{key}` is given twice"), "keep one"));
            }
            seen.push(key);
            match key {
                "file" => file.file = Some(path(entry, folder)?),
                "log" => self.log = Some(path(entry, folder)?),
                "warehouse" => self.warehouse = names(entry)?,
                "sheet" => file.sheet = Some(as_name(entry)?),
                "where" => file.filters = as_filters(entry)?,
                "ignore_column" => file.ignored_columns = names(entry)?,
                "decimal_mark" => file.decimal_mark = Some(entry.choice()?),
                "date_order" => file.date_order = Some(entry.choice()?),
                _ => file.name_columns(key, entry)?,
            }
        }
        Ok(())
    }
}

impl FileSettings {
    fn like_history(table: Table, history: &history::Options) -> Self {
        let titles = [(Role::Store, &history.store_column), (Role::Product, &history.product_column)];
        Self {
            table,
            has_table: false,
            file: None,
            sheet: None,
            columns: BTreeMap::new(),
            ignored_columns: Vec::new(),
            filters: Vec::new(),
            decimal_mark: history.decimal_mark,
            date_order: history.date_order,
            history_titles: titles.into_iter().filter_map(|(role, title)| Some((role, title.clone()?))).collect(),
        }
    }

    fn name_columns(&mut self, key: &str, entry: &Item) -> Result<(), Problem> {
        for &role in self.table.roles().iter().filter(|role| role.key() == key) {
            let titles = names(entry)?;
            if titles.len() > 1 && !role.may_have_several_columns() {
                return Err(entry.problem(format!("`{key}` names several columns"), "keep one"));
            }
            self.columns.insert(role, titles);
        }
        Ok(())
    }
}

/// A name or a list of them. An empty name stands for none.
fn names(item: &Item) -> Result<Vec<String>, Problem> {
    let names: Vec<String> = item.members()?.iter().map(as_name).collect::<Result<_, _>>()?;
    Ok(names.iter().map(|name| name.trim().to_owned()).filter(|name| !name.is_empty()).collect())
}

fn path(item: &Item, folder: &Path) -> Result<PathBuf, Problem> {
    match item.text()? {
        "" => Err(item.problem(format!("`{}` is empty", item.key), "name a file, or remove the line")),
        path => Ok(folder.join(path)),
    }
}
