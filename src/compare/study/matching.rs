//! Finds the row of the results that a row of the reference describes.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::values::Values;
use crate::design::{Cell, Factor};
use crate::diagnostics::{Problem, listed};
use crate::experiment::Column;
use crate::experiment::exhibit::{Listed, Listing, Place};
use crate::model::Rounded;

/// Our rows under their levels of some keys, in rising order of base stock.
type Index<'a> = HashMap<Vec<String>, Vec<&'a Listed>>;

pub struct Matcher<'a> {
    ours: &'a Listing,
    theirs: &'a Listing,
    keys: Vec<Key>,
    /// The keys that [`describe`](Self::describe) gives: those that tell the reference's rows apart.
    telling: Vec<usize>,
    their_base_stocks: Option<Values>,
    /// One for each set of keys that some row of the reference fills in.
    indexes: HashMap<Vec<usize>, Index<'a>>,
    used_lines: HashSet<u64>,
    /// The factors whose defaults settled a choice between rows.
    defaulted: BTreeSet<String>,
}

/// A column that rows are matched by, and its place in each file.
struct Key {
    column: Column,
    ours: Option<Place>,
    theirs: Option<Place>,
    default: String,
}

impl Key {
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
    fn level(&self, row: &Listed, place: Option<Place>) -> String {
        if place.is_some() { self.text(row.cell(place)) } else { self.default.clone() }
    }
}

impl<'a> Matcher<'a> {
    pub fn new(ours: &'a Listing, theirs: &'a Listing) -> Self {
        let key = |column: Column, default: String| Key {
            column,
            ours: ours.place(&column.name()),
            theirs: theirs.place(&column.name()),
            default,
        };
        let of_factor = |factor: Factor| {
            key(Column::Factor(factor), factor.default().map(|level| Cell::of(&level).to_string()).unwrap_or_default())
        };
        // The base stock is a result unless the experiment sets it, so it only settles ties.
        let factors = Factor::ALL.into_iter().filter(|&factor| factor != Factor::BaseStock);
        let mut keys: Vec<Key> = factors.map(of_factor).collect();
        // A system's number moves whenever a level is added, so it is the last resort.
        if keys.iter().all(|key| key.theirs.is_none()) {
            keys.push(key(Column::System, String::new()));
        }
        let varies = |key: &Key| theirs.rows.iter().any(|row| row.cell(key.theirs) != theirs.rows[0].cell(key.theirs));
        Self {
            ours,
            theirs,
            telling: (0..keys.len()).filter(|&index| theirs.rows.len() == 1 || varies(&keys[index])).collect(),
            keys,
            their_base_stocks: Values::new(theirs, Column::BaseStock),
            indexes: HashMap::new(),
            used_lines: HashSet::new(),
            defaulted: BTreeSet::new(),
        }
    }

    /// Our row with every level that `row` gives. Among several, it is the one with the base stock that `row`
    /// gives, and with the default of each factor that it leaves out.
    pub fn find(&mut self, row: &Listed) -> Result<Option<&'a Listed>, Problem> {
        let (keys, ours) = (&self.keys, self.ours);
        // In a whole results file an empty level is no omission: it means that there is none.
        let gives_all = ours.is_results_file() && self.theirs.is_results_file();
        let given: Vec<usize> =
            (0..keys.len()).filter(|&key| gives_all || row.cell(keys[key].theirs) != Cell::Empty).collect();
        let levels: Vec<String> = given.iter().map(|&key| keys[key].level(row, keys[key].theirs)).collect();
        let place = ours.place(&Column::BaseStock.name());
        let base_stock = |row: &Listed| row.cell(place).number().unwrap_or(f64::INFINITY);
        let index = self.indexes.entry(given).or_insert_with_key(|given| {
            let (mut index, mut rows) = (Index::new(), Vec::from_iter(&ours.rows));
            rows.sort_by(|a, b| base_stock(a).total_cmp(&base_stock(b)));
            for row in rows {
                index
                    .entry(given.iter().map(|&key| keys[key].level(row, keys[key].ours)).collect())
                    .or_default()
                    .push(row);
            }
            index
        });
        let Some(alike) = index.get(&levels) else { return Ok(None) };
        let wanted_stock = self.their_base_stocks.as_ref().and_then(|values| values.of(row));
        let with_stock = wanted_stock.map(|stock| {
            let [least, most] = [-1.001, 1.001].map(|side| stock.number + side * stock.rounding());
            &alike[alike.partition_point(|row| base_stock(row) < least)
                ..alike.partition_point(|row| base_stock(row) <= most)]
        });
        let mut found = with_stock.filter(|rows| !rows.is_empty()).unwrap_or(alike).to_vec();

        let differ = |rows: &[&Listed], key: &Key| rows.iter().any(|row| row.cell(key.ours) != rows[0].cell(key.ours));
        let open: Vec<&Key> = keys.iter().filter(|key| key.column != Column::System && differ(&found, key)).collect();
        let is_default =
            |row: &Listed, key: &Key| row.cell(key.ours) == Cell::Empty || key.level(row, key.ours) == key.default;
        // A default must not settle a factor that has none, by way of a level that is linked to it.
        let has_default = |key: &&Key| !differ(&found, key) || found.iter().any(|row| is_default(row, key));
        let defaultable = if open.iter().all(has_default) { &open[..] } else { &[] };
        for key in defaultable {
            if differ(&found, key) && found.iter().any(|row| is_default(row, key)) {
                found.retain(|row| is_default(row, key));
                self.defaulted.insert(key.column.name());
            }
        }
        let mut unsettled: Vec<String> =
            open.iter().filter(|key| differ(&found, key)).map(|key| key.column.name()).collect();
        if unsettled.is_empty() && found.iter().any(|other| base_stock(other) != base_stock(found[0])) {
            if wanted_stock.is_some() {
                return Ok(None);
            }
            unsettled.push(Column::BaseStock.name());
        }
        if !unsettled.is_empty() {
            let cause = format!("this row fits {} rows of {}", found.len(), ours.path.display());
            let fix = format!("give it a level of {}", listed(&unsettled));
            return Err(Problem::new(cause, fix).at(&self.theirs.path, row.line));
        }
        self.used_lines.extend(found.iter().map(|row| row.line));
        Ok(found.first().copied())
    }

    /// "retailers = 5, policy = hybrid".
    pub fn describe(&self, row: &Listed) -> String {
        let levels = self.telling.iter().map(|&key| (self.keys[key].column, row.cell(self.keys[key].theirs)));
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
