//! The log of empty shelves: the record of sold-out periods that `replenish` keeps from each period's stock file.
//!
//! It has a row for each shelf that ended a period empty. A period with none has one row with no product or store.

use std::collections::BTreeSet;
use std::path::Path;

use super::holdings::Holdings;
use crate::diagnostics::{Examples, Notes, Problem, quoted};
use crate::files::names::{self, NameIndex};
use crate::files::sheet::{DecimalSetting, Sheet};
use crate::files::text::Text;
use crate::files::{self, File, Lock, escape};
use crate::planning::calendar::{Calendar, DateOrder};
use crate::planning::columns::Title;
use crate::planning::matching::{name, natural_key};

const MAX_MEBIBYTES: u64 = 256;
const TITLES: [&str; 3] = ["period", "product", "store"];

/// What the log says about the periods of a history.
#[derive(Debug, Default)]
pub struct Log {
    /// The periods that it has a record of, with or without an empty shelf.
    pub periods: BTreeSet<usize>,
    /// They may name products and stores that the history does not have.
    pub empty_shelves: Vec<EmptyShelf>,
}

#[derive(Debug, PartialEq)]
pub struct EmptyShelf {
    pub period: usize,
    /// `None` if the history names no products.
    pub product: Option<String>,
    pub store: String,
}

/// One product's stores, and what they have today.
pub struct Shelves<'a> {
    pub product: Option<&'a str>,
    pub stores: &'a [String],
    pub holdings: &'a Holdings,
}

/// The log's new content. Until it is written or dropped, no other run can update the log.
pub struct Update {
    file: File,
    _lock: Lock,
}

impl Update {
    /// Replaces some `others` and then the log, all or none.
    pub fn write_after(self, mut others: Vec<File>) -> Result<(), Problem> {
        others.push(self.file);
        files::write_all(&others)
    }
}

/// The rows that fall within the `calendar`. A log that does not exist yet is empty.
pub fn read(path: &Path, calendar: &Calendar, notes: &mut Notes) -> Result<Log, Problem> {
    place(&StoredLog::read(path, notes)?, path, calendar, notes)
}

/// As [`read`], for a log that is in memory.
#[cfg(any(test, fuzzing))]
pub fn parse(text: &Text, calendar: &Calendar, notes: &mut Notes) -> Result<Log, Problem> {
    place(&StoredLog::parse(text.clone())?, &text.path, calendar, notes)
}

fn place(stored: &StoredLog, path: &Path, calendar: &Calendar, notes: &mut Notes) -> Result<Log, Problem> {
    let mut log = Log::default();
    let mut unplaced = Examples::default();
    for (row, period) in stored.rows.iter().zip(stored.periods(path, calendar)?) {
        let Some(period) = period else {
            unplaced.add(|| quoted(stored.label(row)));
            continue;
        };
        let Some(period) = usize::try_from(period).ok().filter(|&period| period < calendar.periods()) else { continue };
        log.periods.insert(period);
        if let Some((product, store)) = stored.shelf(row) {
            log.empty_shelves.push(EmptyShelf { period, product: product.map(String::from), store: store.into() });
        }
    }
    if let Some(rows) = unplaced.describe("row") {
        notes.warn(path, format_args!("not among the history's periods, so kept but not used: {rows}"));
    }
    Ok(log)
}

/// The log with the empty ones among these `shelves` as their record for the `calendar`'s last period. The rows of
/// every other period, product and store stay as they are.
pub fn updated(path: &Path, calendar: &Calendar, shelves: &[Shelves], notes: &mut Notes) -> Result<Update, Problem> {
    let lock = Lock::for_updating(path)?;
    let stored = StoredLog::read(path, notes)?;
    let last = calendar.periods().saturating_sub(1);
    let label = calendar.label(last);
    let index = ShelfIndex::new(shelves);

    let mut kept = Vec::new();
    let mut were_empty = BTreeSet::new();
    let (mut was_recorded, mut has_other_shelves) = (false, false);
    let mut empty = empty_shelves(shelves);
    for (row, period) in stored.rows.iter().zip(stored.periods(path, calendar)?) {
        if period != Some(last as i64) {
            kept.push(row.clone());
            continue;
        }
        match stored.shelf(row).map(|(product, store)| index.find(product, store)) {
            Some(Some(shelf)) => {
                was_recorded = true;
                // A row that still holds stays, with any remark beside it.
                if were_empty.insert(shelf) && empty.contains(&shelf) {
                    kept.push(row.clone());
                }
            }
            Some(None) => {
                has_other_shelves = true;
                kept.push(row.clone());
            }
            None => was_recorded = true,
        }
    }

    let names = |&(product, store): &(usize, usize)| (shelves[product].product, &shelves[product].stores[store]);
    let changed =
        Examples::of(were_empty.symmetric_difference(&empty).map(names), |(product, store)| name(product, store));
    if was_recorded && let Some(changed) = changed.describe("line") {
        let text = format!(
            "its record for {label} was replaced, and today's stock differs from it in {changed}; \
             if a new period has begun, add its sales to the history, and correct the log"
        );
        notes.warn(path, text);
    }

    if empty.is_empty() && !has_other_shelves {
        kept.push(stored.new_row([&label, "", ""]));
    }
    empty.retain(|shelf| !were_empty.contains(shelf));
    let mut added: Vec<_> = empty.iter().map(names).collect();
    added.sort_by_key(|&(product, store)| (product.map(natural_key), natural_key(store)));
    for (product, store) in added {
        kept.push(stored.new_row([&label, &escape::cell(product.unwrap_or_default()), &escape::cell(store)]));
    }
    let bytes = escape::csv([stored.header].into_iter().chain(kept));
    Ok(Update { file: File { path: path.into(), bytes }, _lock: lock })
}

/// Each as the positions of its product and its store.
fn empty_shelves(shelves: &[Shelves]) -> BTreeSet<(usize, usize)> {
    let mut empty = BTreeSet::new();
    for (product, Shelves { holdings, .. }) in shelves.iter().enumerate() {
        let stores = holdings.stores.iter().enumerate().filter(|(_, holding)| holding.is_empty);
        empty.extend(stores.map(|(store, _)| (product, store)));
    }
    empty
}

struct ShelfIndex<'a> {
    products: NameIndex<'a>,
    stores: Vec<NameIndex<'a>>,
}

impl<'a> ShelfIndex<'a> {
    fn new(shelves: &[Shelves<'a>]) -> Self {
        Self {
            products: NameIndex::new(shelves.iter().map(|shelves| shelves.product.unwrap_or_default())),
            stores: shelves.iter().map(|shelves| NameIndex::new(shelves.stores.iter().map(String::as_str))).collect(),
        }
    }

    fn find(&self, product: Option<&str>, store: &str) -> Option<(usize, usize)> {
        let product = self.products.find(product.unwrap_or_default())?;
        Some((product, self.stores[product].find(store)?))
    }
}

/// Every cell of the file, so that it can be written again with nothing lost.
struct StoredLog {
    header: Vec<String>,
    /// Those of [`TITLES`].
    columns: [usize; 3],
    rows: Vec<Vec<String>>,
}

impl StoredLog {
    fn read(path: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        let empty = Self { header: TITLES.map(String::from).into(), columns: [0, 1, 2], rows: Vec::new() };
        if !path.try_exists().map_err(|error| Problem::unreadable(path, &error))? {
            return Ok(empty);
        }
        let text = Text::read(path, MAX_MEBIBYTES, notes)?;
        if text.content.trim().is_empty() { Ok(empty) } else { Self::parse(text) }
    }

    fn parse(text: Text) -> Result<Self, Problem> {
        let first_line = text.line_at(text.content.len() - text.content.trim_start().len());
        let sheet = Sheet::new(text, &TITLES, DecimalSetting::by_flag(None))?;
        let not_a_log = |why: String| {
            let fix = "give it the header period,product,store on its first line, or name another file in `log`";
            sheet.problem_in_header(format!("this is not a log of empty shelves: {why}"), fix)
        };
        let mut columns = [0; 3];
        for (column, title) in columns.iter_mut().zip(TITLES) {
            *column = sheet.column(title)?.ok_or_else(|| not_a_log(format!("it has no column named `{title}`")))?;
        }
        if let Some(title) = sheet.header().iter().find(|title| Title::new(title).as_units().is_some()) {
            return Err(not_a_log(format!("its column {} holds sales", quoted(title))));
        }
        if sheet.header_line() != first_line {
            return Err(not_a_log("it has lines above its header".into()));
        }

        let [period, product, store] = columns;
        let mut rows = Vec::new();
        sheet.each_row(|row| {
            row.name(period)?;
            if !row.text(product)?.is_empty() {
                row.name(store)?;
            }
            rows.push((0..sheet.header().len()).map(|column| row.text(column).unwrap_or_default().into()).collect());
            Ok(())
        })?;
        Ok(Self { header: sheet.header().into(), columns, rows })
    }

    fn label<'a>(&self, row: &'a [String]) -> &'a str {
        &row[self.columns[0]]
    }

    /// The row's product and store, unless it only marks a period.
    fn shelf<'a>(&self, row: &'a [String]) -> Option<(Option<&'a str>, &'a str)> {
        let name = |column: usize| Some(names::unguarded(&row[column])).filter(|name| !name.is_empty());
        Some((name(self.columns[1]), name(self.columns[2])?))
    }

    /// Each row's period. A spreadsheet may have saved the dates with the day or the month first, and the right order
    /// is the one that puts more of them on the calendar.
    fn periods(&self, path: &Path, calendar: &Calendar) -> Result<Vec<Option<i64>>, Problem> {
        let in_order = |order: DateOrder| -> Vec<Option<i64>> {
            let calendar = calendar.reading_dates_as(order);
            let mut periods = Vec::new();
            for rows in self.rows.chunk_by(|first, second| self.label(first) == self.label(second)) {
                periods.resize(periods.len() + rows.len(), calendar.find_exactly(self.label(&rows[0])));
            }
            periods
        };
        let [day_first, month_first] = [DateOrder::Dmy, DateOrder::Mdy].map(in_order);
        let placed = |periods: &[Option<i64>]| {
            let past = periods.iter().flatten().filter(|&&period| period < calendar.periods() as i64);
            (periods.iter().flatten().count(), past.count())
        };
        let differing = day_first.iter().zip(&month_first).position(|(first, second)| first != second);
        match differing {
            Some(row) if placed(&day_first) == placed(&month_first) => {
                let cause = format!("{} could have the day or the month first", quoted(self.label(&self.rows[row])));
                Err(Problem::new(cause, "write the log's dates like 2024-03-31").in_file(path))
            }
            _ if placed(&month_first) > placed(&day_first) => Ok(month_first),
            _ => Ok(day_first),
        }
    }

    fn new_row(&self, cells: [&str; 3]) -> Vec<String> {
        let mut row = vec![String::new(); self.header.len()];
        for (column, cell) in self.columns.into_iter().zip(cells) {
            row[column] = cell.into();
        }
        row
    }
}
