//! The file of the user's own forecast.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::catalogue::Catalogue;
use super::keys::{KeyColumns, Labels, Reading};
use crate::diagnostics::{Examples, Notes, Problem, counted, listed, quoted};
use crate::files::names;
use crate::files::sheet::{Row, Sheet};
use crate::files::source::Source;
use crate::model::Rounded;
use crate::planning::calendar::Calendar;
use crate::planning::forecast::{OwnForecast, OwnRow};
use crate::planning::matching::name;
use crate::planning::replay::chain::{Chain, LARGEST_DEMAND, ListedLines};

const MAX_MEBIBYTES: u64 = 256;
const MEAN_TITLES: [&str; 3] = ["mean", "forecast", "demand_mean"];
const SD_TITLES: [&str; 2] = ["sd", "demand_sd"];

/// The rows of each product and store, with their lines.
type RowsByLine = BTreeMap<(Option<String>, String), Vec<(OwnRow, u64)>>;

pub struct OwnForecastFile {
    path: PathBuf,
    rows: RowsByLine,
}

/// What a command may have to say of the file, once its rows are in the chain.
pub struct OwnForecastSummary {
    path: PathBuf,
    /// The rows for the history's periods that have no cutoff.
    undated: usize,
}

struct Columns {
    keys: KeyColumns,
    mean: usize,
    sd: Option<usize>,
    cutoff: Option<usize>,
}

impl OwnForecastFile {
    pub fn read(
        source: Source,
        calendar: &Calendar,
        catalogue: &Catalogue,
        reading: Reading,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let mut sheet =
            reading.open(source, &[&MEAN_TITLES[..], &SD_TITLES, &["cutoff"]].concat(), MAX_MEBIBYTES, notes)?;
        let columns = Columns::find(&sheet, catalogue, reading, notes)?;
        sheet.expect_numbers(columns.sd.into_iter().chain([columns.mean]));
        let dated: Vec<usize> = columns.cutoff.into_iter().chain([columns.keys.period]).collect();
        let labels = Labels::place(&sheet, &dated, calendar, notes)?;

        let mut file = Self { path: sheet.path().into(), rows: RowsByLine::new() };
        let (mut left_out, mut too_late) = (Examples::default(), Examples::default());
        let mut only_product = None;
        sheet.each_row(|row| {
            let Some((product, store)) = columns.line(&row, catalogue, reading, &mut only_product)? else {
                left_out.add(|| format!("line {}", row.line));
                return Ok(());
            };
            match columns.forecast(&row, &labels, calendar)? {
                None => {}
                Some(own) if own.cutoff >= Some(own.period.min(calendar.periods()) as i64) => {
                    too_late.add(|| format!("line {}", row.line));
                }
                Some(own) => file.rows.entry((product, store.into())).or_default().push((own, row.line)),
            }
            Ok(())
        })?;
        file.check_repeats(calendar)?;

        if let Some(rows) = left_out.describe("row") {
            notes.add(&file.path, format_args!("left out, as [history] leaves out their products or stores: {rows}"));
        }
        if let Some(rows) = too_late.describe("row") {
            let last = calendar.label(calendar.periods() - 1);
            let rule = format!(
                "`cutoff` is the last period that a forecast saw, so it is before `period`, and {last} at the latest"
            );
            notes.warn(&file.path, format_args!("no decision can use {rows}; {rule}"));
        } else if file.rows.is_empty() {
            notes.warn(&file.path, "it has no row for the history's periods or later ones, so it changed nothing");
        }
        file.note_new_products(catalogue, notes);
        sheet.note_assumptions(notes);
        Ok(file)
    }

    fn check_repeats(&mut self, calendar: &Calendar) -> Result<(), Problem> {
        let key = |(own, _): &(OwnRow, u64)| (own.period, own.cutoff);
        for ((product, store), rows) in &mut self.rows {
            rows.sort_by_key(key);
            if let Some([(own, first), (_, line)]) = rows.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) {
                let (name, period) = (name(product.as_deref(), store), calendar.label(own.period));
                let cause = format!("the row is repeated: the forecast for {name} in {period} is on line {first} too");
                let fix = "keep one, or give each its `cutoff` if they were made at different times";
                return Err(Problem::new(cause, fix).at(&self.path, *line));
            }
        }
        Ok(())
    }

    /// A misspelt name would be ordered as a product of its own.
    fn note_new_products(&self, catalogue: &Catalogue, notes: &mut Notes) {
        let mut new: Vec<&str> = self.rows.keys().filter_map(|(product, _)| product.as_deref()).collect();
        new.dedup();
        new.retain(|product| !catalogue.products.has_history(product));
        let with_hint = |product: &str| match names::nearest(product, catalogue.products.in_history().iter().copied()) {
            Some(close) => format!("{}, unless {} was meant", quoted(product), quoted(close)),
            None => quoted(product),
        };
        if let Some(products) = Examples::of(new, with_hint).describe("product") {
            notes
                .add(&self.path, format_args!("not in the history, and planned as new from this forecast: {products}"));
        }
    }

    /// Each of its lines is known from its earliest cutoff, or from the start if a row has none.
    pub fn list_lines(&self, lines: &mut ListedLines) {
        for ((product, store), rows) in &self.rows {
            let earliest = rows.iter().map(|(own, _)| own.cutoff.unwrap_or(0)).min().unwrap_or(0);
            lines.add(product.as_deref(), store, earliest.max(0) as usize);
        }
    }

    /// Hands the rows to a `chain` that has all of its lines.
    pub fn add_to(mut self, chain: &mut Chain) -> OwnForecastSummary {
        let is_undated = |(own, _): &&(OwnRow, u64)| own.cutoff.is_none() && own.period < chain.calendar.periods();
        let undated = self.rows.values().flatten().filter(is_undated).count();
        for product in &mut chain.products {
            let of_store = |store: &String| {
                let rows = self.rows.remove(&(product.name.clone(), store.clone())).unwrap_or_default();
                rows.into_iter().map(|(own, _)| own).collect()
            };
            product.own_forecast = OwnForecast::new(product.stores.iter().map(of_store).collect());
        }
        OwnForecastSummary { path: self.path, undated }
    }
}

impl OwnForecastSummary {
    /// For a backtest, which cannot tell what a forecast with no cutoff had seen.
    pub fn warn_of_missing_cutoffs(&self, notes: &mut Notes) {
        if self.undated > 0 {
            let rows = counted(self.undated, "row");
            let risk = "if they were made with later sales in view, the backtest looks better than it is";
            let what = format!("there is no `cutoff` in {rows}, so they are taken as known from the start");
            notes.warn(&self.path, format_args!("{what}; {risk}"));
        }
    }
}

impl Columns {
    fn find(sheet: &Sheet, catalogue: &Catalogue, reading: Reading, notes: &mut Notes) -> Result<Self, Problem> {
        let mean = match sheet.first_column(&MEAN_TITLES)? {
            Some(column) => column,
            None => sheet.required_column("mean")?,
        };
        let (sd, cutoff) = (sheet.first_column(&SD_TITLES)?, sheet.column("cutoff")?);
        let values: Vec<usize> = [Some(mean), sd, cutoff].into_iter().flatten().collect();
        sheet.check_spelling(&sheet.unused_titles(&values), &["cutoff"])?;
        let keys = KeyColumns::find(sheet, &values, reading, notes)?;
        for (column, names, title) in
            [(keys.product, &catalogue.products, "product"), (keys.store, &catalogue.stores, "store")]
        {
            if column.is_none() && names.in_history().len() > 1 {
                let cause = format!("there is no column named `{title}` among {}", listed(sheet.header()));
                return Err(
                    sheet.problem_in_header(cause, format!("add it, since the history has more than one {title}"))
                );
            }
        }
        Ok(Self { keys, mean, sd, cutoff })
    }

    /// The row's product and store, unless the history leaves them out. A history with no products is taken to be of
    /// the `only_product` that the file names.
    fn line<'a>(
        &self,
        row: &Row,
        catalogue: &Catalogue<'a>,
        reading: Reading,
        only_product: &mut Option<String>,
    ) -> Result<Option<(Option<String>, &'a str)>, Problem> {
        let Catalogue { products, stores } = catalogue;
        let product = match self.keys.product.map(|column| row.name(column)).transpose()? {
            None => products.all.first().copied(),
            Some(name) if products.all.is_empty() => {
                if only_product.get_or_insert_with(|| name.into()) != name {
                    let cause = format!("{} is a second product, and the history is of one", quoted(name));
                    return Err(row.problem(cause, "keep one product's rows, or give the history a column of products"));
                }
                None
            }
            Some(name) => match products.find(name) {
                None if reading.filters_products() => return Ok(None),
                found => Some(found.unwrap_or(name)),
            },
        };
        let store = match self.keys.store.map(|column| row.name(column)).transpose()? {
            None => stores.all[0],
            Some(name) => match stores.find(name) {
                Some(store) => store,
                None if reading.is_filtered() => return Ok(None),
                None => {
                    let new = "a new store needs a row, with its lead time, in the retailers file";
                    let fix = format!("{new}; otherwise {}", names::suggestion(name, &stores.all));
                    return Err(row.problem(format!("unknown store {}", quoted(name)), fix));
                }
            },
        };
        Ok(Some((product.map(String::from), store)))
    }

    /// The row's forecast, unless it is for a period before the history.
    fn forecast(&self, row: &Row, labels: &Labels, calendar: &Calendar) -> Result<Option<OwnRow>, Problem> {
        let placed = labels.required(row, self.keys.period)?;
        if !placed.is_exact {
            let cause = format!("{} is not one of the history's periods", quoted(row.text(self.keys.period)?));
            let (step, next) = (calendar.step(), calendar.label(calendar.periods()));
            return Err(
                row.problem(cause, format!("forecast whole periods, which are {step} apart; the next is {next}"))
            );
        }
        let checked = |title: &str, units: f64| {
            if units < 0.0 {
                let cause = format!("the {title} is negative: {}", Rounded(units));
                Err(row.problem(cause, "correct it, or write 0 where a model forecasts less"))
            } else if units > LARGEST_DEMAND {
                let cause = format!("the {title} is {}, past the limit of 1e12", Rounded(units));
                Err(row.problem(cause, "correct it, or count in a larger unit"))
            } else {
                Ok(units)
            }
        };
        let mean = checked("mean", row.number(self.mean)?)?;
        let sd = self.sd.map(|column| row.optional_number(column)).transpose()?.flatten();
        let sd = sd.map(|sd| checked("sd", sd)).transpose()?;
        let cutoff = self.cutoff.map(|column| labels.optional(row, column)).transpose()?.flatten();
        let cutoff = cutoff.map(|placed| placed.period);
        Ok(usize::try_from(placed.period).ok().map(|period| OwnRow { period, cutoff, mean, sd }))
    }
}
