//! Finds the row of the results that a row of the reference describes.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::values::{ReportedColumn, ReportedValue};
use crate::design::{Cell, Factor};
use crate::diagnostics::{Problem, listed};
use crate::experiment::Column;
use crate::experiment::exhibit::{ColumnIndex, ListedRow, Listing};
use crate::model::Rounded;

/// Widens a rounding error a little, to cover binary arithmetic on decimal numbers.
const ROUNDING_SLACK: f64 = 1.001;

/// Our rows under their levels of some keys, in rising order of base stock.
type RowsByLevels<'a> = HashMap<Vec<String>, Vec<&'a ListedRow>>;

pub struct Matcher<'a> {
    ours: &'a Listing,
    theirs: &'a Listing,
    keys: Vec<MatchKey>,
    /// The keys that [`describe`](Self::describe) gives: those that tell the reference's rows apart.
    distinguishing: Vec<usize>,
    their_base_stocks: Option<ReportedColumn>,
    /// One for each set of keys that some row of the reference fills in.
    indexes: HashMap<Vec<usize>, RowsByLevels<'a>>,
    used_lines: HashSet<u64>,
    /// The factors whose defaults decided a choice between rows.
    defaulted: BTreeSet<String>,
}

/// A column that rows are matched by, and its index in each file.
struct MatchKey {
    column: Column,
    ours: Option<ColumnIndex>,
    theirs: Option<ColumnIndex>,
    default: String,
}

impl MatchKey {
    fn text(&self, level: Cell) -> String {
        match level {
            Cell::Number(number) => format!("{:.10}", Rounded(number)),
            Cell::Text(path) if self.column == Column::Factor(Factor::RetailersFile) => {
                path.replace('\\', "/").trim_start_matches("./").into()
            }
            other => other.to_string().to_lowercase(),
        }
    }

    /// Results from before a factor was added have its default.
    fn level(&self, row: &ListedRow, index: Option<ColumnIndex>) -> String {
        if index.is_some() { self.text(row.cell(index)) } else { self.default.clone() }
    }

    fn varies_in(&self, our_rows: &[&ListedRow]) -> bool {
        our_rows.iter().any(|row| row.cell(self.ours) != our_rows[0].cell(self.ours))
    }

    fn is_default_in(&self, our_row: &ListedRow) -> bool {
        our_row.cell(self.ours) == Cell::Empty || self.level(our_row, self.ours) == self.default
    }
}

impl<'a> Matcher<'a> {
    pub fn new(ours: &'a Listing, theirs: &'a Listing) -> Self {
        let key = |column: Column, default: String| MatchKey {
            column,
            ours: ours.index_of(&column.name()),
            theirs: theirs.index_of(&column.name()),
            default,
        };
        let of_factor = |factor: Factor| {
            key(Column::Factor(factor), factor.default().map(|level| Cell::of(&level).to_string()).unwrap_or_default())
        };
        // The base stock is a result unless the experiment sets it, so it only breaks ties.
        let factors = Factor::ALL.into_iter().filter(|&factor| factor != Factor::BaseStock);
        let mut keys: Vec<MatchKey> = factors.map(of_factor).collect();
        // A system's number moves whenever a level is added, so it is the last resort.
        if keys.iter().all(|key| key.theirs.is_none()) {
            keys.push(key(Column::System, String::new()));
        }
        let varies =
            |key: &MatchKey| theirs.rows.iter().any(|row| row.cell(key.theirs) != theirs.rows[0].cell(key.theirs));
        Self {
            ours,
            theirs,
            distinguishing: (0..keys.len()).filter(|&index| theirs.rows.len() == 1 || varies(&keys[index])).collect(),
            keys,
            their_base_stocks: ReportedColumn::new(theirs, Column::BaseStock),
            indexes: HashMap::new(),
            used_lines: HashSet::new(),
            defaulted: BTreeSet::new(),
        }
    }

    /// Our row with every level that `row` gives. Among several, it is the one with the base stock that `row`
    /// gives, and with the default of each factor that it leaves out.
    pub fn find(&mut self, row: &ListedRow) -> Result<Option<&'a ListedRow>, Problem> {
        let wanted_stock = self.their_base_stocks.as_ref().and_then(|values| values.of(row));
        let mut found = self.candidates(row, wanted_stock);
        if found.is_empty() {
            return Ok(None);
        }
        let mut ambiguous = self.narrow_by_defaults(&mut found);
        let base_stock = base_stock_in(self.ours);
        if ambiguous.is_empty() && found.iter().any(|other| base_stock(other) != base_stock(found[0])) {
            if wanted_stock.is_some() {
                return Ok(None);
            }
            ambiguous.push(Column::BaseStock.name());
        }
        if !ambiguous.is_empty() {
            let cause = format!("this row fits {} rows of {}", found.len(), self.ours.path.display());
            let fix = format!("give it a level of {}", listed(&ambiguous));
            return Err(Problem::new(cause, fix).at(&self.theirs.path, row.line));
        }
        self.used_lines.extend(found.iter().map(|row| row.line));
        Ok(found.first().copied())
    }

    /// Our rows with every level that `row` gives. If some of them have the wanted base stock, only those.
    fn candidates(&mut self, row: &ListedRow, wanted_stock: Option<ReportedValue>) -> Vec<&'a ListedRow> {
        let keys = &self.keys;
        // In a whole results file an empty level is no omission: it means that there is none.
        let gives_all = self.ours.is_results_file() && self.theirs.is_results_file();
        let given: Vec<usize> =
            (0..keys.len()).filter(|&key| gives_all || row.cell(keys[key].theirs) != Cell::Empty).collect();
        let levels: Vec<String> = given.iter().map(|&key| keys[key].level(row, keys[key].theirs)).collect();
        let index = self.indexes.entry(given).or_insert_with_key(|given| group_by_levels(self.ours, keys, given));
        let Some(alike) = index.get(&levels) else { return Vec::new() };
        if let Some(stock) = wanted_stock {
            let base_stock = base_stock_in(self.ours);
            let tolerance = ROUNDING_SLACK * stock.rounding();
            let start = alike.partition_point(|row| base_stock(row) < stock.number - tolerance);
            let end = alike.partition_point(|row| base_stock(row) <= stock.number + tolerance);
            if start < end {
                return alike[start..end].to_vec();
            }
        }
        alike.clone()
    }

    /// Keeps the `rows` with the default of each factor in which they differ. Gives the factors that still vary.
    fn narrow_by_defaults(&mut self, rows: &mut Vec<&ListedRow>) -> Vec<String> {
        let varying: Vec<&MatchKey> =
            self.keys.iter().filter(|key| key.column != Column::System && key.varies_in(rows)).collect();
        let some_have_default = |key: &MatchKey, rows: &[&ListedRow]| rows.iter().any(|row| key.is_default_in(row));
        // A default must not decide a factor that has none, by way of a level that is linked to it.
        if varying.iter().all(|key| some_have_default(key, rows)) {
            for key in &varying {
                if key.varies_in(rows) && some_have_default(key, rows) {
                    rows.retain(|row| key.is_default_in(row));
                    self.defaulted.insert(key.column.name());
                }
            }
        }
        varying.iter().filter(|key| key.varies_in(rows)).map(|key| key.column.name()).collect()
    }

    /// "retailers = 5, policy = hybrid".
    pub fn describe(&self, row: &ListedRow) -> String {
        let levels = self.distinguishing.iter().map(|&key| (self.keys[key].column, row.cell(self.keys[key].theirs)));
        let levels = levels.filter(|(_, level)| *level != Cell::Empty);
        levels.map(|(column, level)| format!("{} = {level}", column.name())).collect::<Vec<_>>().join(", ")
    }

    pub fn assumption(&self) -> Option<String> {
        (!self.defaulted.is_empty()).then(|| {
            format!("where a row leaves out {}, ours with the default level was taken", listed(&self.defaulted))
        })
    }

    pub fn unused_rows(&self) -> usize {
        self.ours.rows.len() - self.used_lines.len()
    }
}

/// Reads the base stock from a row of `listing`. A row with none sorts last.
fn base_stock_in(listing: &Listing) -> impl Fn(&ListedRow) -> f64 + use<> {
    let column = listing.index_of(&Column::BaseStock.name());
    move |row| row.cell(column).number().unwrap_or(f64::INFINITY)
}

fn group_by_levels<'a>(ours: &'a Listing, keys: &[MatchKey], given: &[usize]) -> RowsByLevels<'a> {
    let base_stock = base_stock_in(ours);
    let mut rows: Vec<&ListedRow> = ours.rows.iter().collect();
    rows.sort_by(|a, b| base_stock(a).total_cmp(&base_stock(b)));
    let mut groups = RowsByLevels::new();
    for row in rows {
        let levels = given.iter().map(|&key| keys[key].level(row, keys[key].ours)).collect();
        groups.entry(levels).or_default().push(row);
    }
    groups
}
