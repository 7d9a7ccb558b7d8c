//! A file with a `[history]` and a design, read and checked.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::chain::Chain;
use super::inputs::{
    AppliedLog, Catalogue, ForecastSettings, OwnForecastFile, OwnForecastSummary, ProductRow, ProductsFile, Reading,
    add_covariates,
};
use crate::design::file::{self, MAX_MEBIBYTES};
use crate::design::retailers::{DemandSource, RetailersFile};
use crate::design::{Case, Design, Factor};
use crate::diagnostics::{Notes, Problem};
use crate::files::PathSet;
use crate::files::document::{self, Item};
use crate::files::source::Source;
use crate::files::text::Text;
use crate::model::UnmetDemand;
use crate::planning::history::{History, Options};
use crate::planning::stock::{self, Assortment, Context, Holdings, Reader, StockFile, StockSettings, Today};

/// The factors of a simulation that a history takes the place of.
const SIMULATED_ONLY: [Factor; 6] = [
    Factor::Retailers,
    Factor::DemandMean,
    Factor::DemandCv,
    Factor::DemandDistribution,
    Factor::Estimator,
    Factor::Accounting,
];

pub struct Study {
    pub path: PathBuf,
    pub(crate) chain: Chain,
    /// Whether the history was cut down to some of its products.
    pub(crate) chooses_products: bool,
    pub(crate) stock: StockSettings,
    pub(super) own_forecast: Option<OwnForecastSummary>,
    /// By their paths as the settings give them.
    products_files: BTreeMap<String, ProductsFile>,
    log: Option<AppliedLog>,
    /// Whether the history, or its in-stock file, tells which shelves ran empty.
    shows_empty_shelves: bool,
    design: Design,
    tables: Vec<PathBuf>,
}

impl Study {
    pub fn read(path: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        Self::parse(&Text::read(path, MAX_MEBIBYTES, notes)?, notes)
    }

    pub fn parse(text: &Text, notes: &mut Notes) -> Result<Self, Problem> {
        let parsed = document::parse(text).and_then(|root| Self::from_root(&root, &text.path, notes));
        parsed.map_err(|problem| problem.in_file(&text.path))
    }

    fn from_root(root: &Item, path: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        file::check_for_stray_factor(root)?;
        let has_history = root.entries()?.iter().any(|entry| document::is_named(&entry.key, "history"));
        if !has_history {
            let fix = "add one with file = \"sales.csv\", or use the replenish.toml that `crossdock fit` writes";
            return Err(Problem::new("there is no [history] table", fix));
        }
        let [history, forecast, stock, open_orders, factors, decimal_mark, unused @ ..] = root.only([
            "history",
            "forecast",
            "stock",
            "open_orders",
            "factors",
            "decimal_mark",
            "seed",
            "periods",
            "replications",
        ])?;
        for item in unused.into_iter().flatten() {
            notes.add(path, format_args!("{} has no effect, because nothing is simulated at random", item.key));
        }
        let decimal = file::decimal_setting(decimal_mark.map(Item::choice).transpose()?);
        let design = Design::parse(file::required_factors(factors)?, path, DemandSource::FromHistory, decimal, notes)?;
        check_factors(&design, path, notes)?;

        let folder = path.parent().unwrap_or(Path::new(""));
        let (named, mut options) =
            history.map(|table| Options::from_table(table, folder)).transpose()?.unwrap_or_default();
        let source = named.ok_or_else(|| history.unwrap_or(root).missing_key("file"))?;
        options.decimal_mark = options.decimal_mark.or(decimal.mark);
        let stock = StockSettings::from_tables(stock, open_orders, folder, &options)?;
        let forecast =
            forecast.map(|table| ForecastSettings::from_table(table, folder)).transpose()?.unwrap_or_default();
        options.covariates.clone_from(&forecast.covariates);
        let sources = [&source].into_iter().chain(&options.in_stock);
        let mut tables: Vec<PathBuf> = sources.map(|source| source.path().into()).chain(forecast.paths()).collect();
        let decimal = file::decimal_setting(options.decimal_mark);
        let reading = Reading { history: &options, decimal };
        let history = History::read(source, &options, notes)?;
        let shows_empty_shelves = history.shows_empty_shelves;
        let (chain, own_forecast) = read_chain(history, &forecast, &design, reading, notes)?;
        let mut products_files = BTreeMap::new();
        for given in (0..design.len()).filter_map(|index| design.case(index, 1).products_file()) {
            if !products_files.contains_key(given) {
                let file = ProductsFile::read(Source::File(folder.join(given)), &chain, reading, notes)?;
                products_files.insert(given.to_owned(), file);
                tables.push(folder.join(given));
            }
        }
        let chooses_products = reading.is_filtered();
        let mut study = Self {
            path: path.into(),
            chain,
            chooses_products,
            stock,
            own_forecast,
            products_files,
            log: None,
            shows_empty_shelves,
            design,
            tables,
        };
        if study.stock.log.as_ref().is_some_and(|log| PathSet::of(&study.inputs()).contains(log)) {
            let cause = "`log` names one of the other files, which `replenish` would overwrite";
            return Err(Problem::new(cause, "give it a file of its own, such as log = \"empty_shelves.csv\""));
        }
        if let Some(path) = &study.stock.log {
            let log = stock::log::read(path, &study.chain.calendar, notes)?;
            // Where customers wait, the sales of an empty shelf are still its demand.
            if study.loses_sales() {
                study.log = Some(AppliedLog::new(&log, path, &mut study.chain, chooses_products, notes));
            }
        }
        Ok(study)
    }

    pub(super) fn loses_sales(&self) -> bool {
        self.cases().any(|case| case.choice::<UnmetDemand>(Factor::UnmetDemand) == UnmetDemand::Lost)
    }

    /// The log, if there is one and sales are lost.
    pub fn log_to_update(&self) -> Option<&PathBuf> {
        self.stock.log.as_ref().filter(|_| self.loses_sales())
    }

    /// Lets the forecast see which shelves are empty today, as it will from the log once that is written.
    pub(crate) fn record_empty_shelves(&mut self, holdings: &[Holdings]) {
        if let Some(log) = &mut self.log {
            log.replace_latest(&mut self.chain, holdings);
        }
    }

    /// Warns if sales are lost, and nothing tells a period that sold out from one that met its demand.
    pub(crate) fn warn_of_unseen_stockouts(&self, notes: &mut Notes) {
        if self.loses_sales() && !self.shows_empty_shelves && self.log.as_ref().is_none_or(|log| !log.has_records) {
            let risk = "sales are lost, but nothing says which shelves ran empty, so a period that sold out is taken \
                for low demand, and orders can fall from week to week";
            let remedies = "give the history an `on_hand` or `stockout` column, or set `in_stock` under [history], or \
                set `log` under [stock], so that `replenish` keeps the record";
            notes.warn(&self.path, format_args!("{risk}; {remedies}"));
        }
    }

    /// The row that this `case`'s products file has for the chain's product of this number.
    pub(super) fn product_row(&self, case: Case, product: usize) -> Option<&ProductRow> {
        self.products_files.get(case.products_file()?)?.0[product].as_ref()
    }

    pub fn cases(&self) -> impl ExactSizeIterator<Item = Case<'_>> + Clone {
        (0..self.design.len()).map(|index| self.design.case(index, 1))
    }

    /// The factors that describe a replay, in the order of the results' columns.
    pub fn factors() -> impl Iterator<Item = Factor> {
        let applies = |factor: &Factor| !matches!(factor, Factor::StopLeadTime | Factor::Product);
        Factor::ALL.into_iter().filter(|factor| !SIMULATED_ONLY.contains(factor)).filter(applies)
    }

    /// What has no line of its own is put at the `[factors]` heading.
    pub(crate) fn locate(&self, problem: Problem) -> Problem {
        problem.at(&self.path, self.design.line)
    }

    /// The stock at the start of a past `period`, which today's open orders have no bearing on.
    pub(crate) fn read_stock(&self, source: Source, period: usize, notes: &mut Notes) -> Result<StockFile, Problem> {
        StockFile::read(source, None, &self.stock, &self.stock_context(period), notes)
    }

    /// Today's stock with the open orders. It is in the `given` file, or else in the one that the settings name.
    pub(crate) fn read_todays_stock(&self, given: Option<Source>, notes: &mut Notes) -> Result<StockFile, Problem> {
        let source = given.or_else(|| self.stock.stock.file.clone().map(Source::File)).ok_or_else(|| {
            let fix = "pass --stock FILE, or name it with file = \"stock.csv\" under [stock]";
            Problem::new("there is no stock file", fix).in_file(&self.path)
        })?;
        let open_orders = self.stock.open_orders.file.clone().map(Source::File);
        StockFile::read(source, open_orders, &self.stock, &self.stock_context(self.chain.calendar.periods()), notes)
    }

    fn stock_context(&self, period: usize) -> Context<'_> {
        let products = self.chain.products.iter();
        let assortments: Vec<Assortment> =
            products.map(|product| Assortment { product: product.name.as_deref(), stores: &product.stores }).collect();
        Context::new(Reader::Replay, Some(Today { calendar: &self.chain.calendar, period }), &assortments)
    }

    /// The file's name without its extension, which its results are named by.
    pub fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Every file that it names, apart from the log, which is an output too.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let retailers = self.design.retailers_files().map(|file| file.path.clone());
        [self.path.clone()]
            .into_iter()
            .chain(self.tables.clone())
            .chain(retailers)
            .chain(self.stock.files().cloned())
            .collect()
    }
}

/// The history, with the lines that only the other files list, and with all that is known in advance.
fn read_chain(
    history: History,
    forecast: &ForecastSettings,
    design: &Design,
    reading: Reading,
    notes: &mut Notes,
) -> Result<(Chain, Option<OwnForecastSummary>), Problem> {
    let retailers: Vec<&RetailersFile> = design.retailers_files().collect();
    let catalogue = Catalogue::new(&history, &retailers, reading);
    let mut lines = catalogue.lines_with_minimum(&history, &retailers);
    let read_own = |source| OwnForecastFile::read(source, &history.calendar, &catalogue, reading, notes);
    let own_forecast = forecast.own_forecast.clone().map(read_own).transpose()?;
    if let Some(file) = &own_forecast {
        file.list_lines(&mut lines);
    }
    let mut chain = Chain::new(&history, &lines, notes)?;
    add_covariates(&mut chain, &history, forecast, reading, notes)?;
    let summary = own_forecast.map(|file| file.add_to(&mut chain));
    Ok((chain, summary))
}

fn check_factors(design: &Design, path: &Path, notes: &mut Notes) -> Result<(), Problem> {
    let cases = (0..design.len()).map(|index| design.case(index, 1));
    for case in cases.clone() {
        let refuse = |factor: Factor, why: &str, fix: &str| match case.setting(factor).line {
            Some(line) => Err(Problem::new(format!("`{}` cannot be given {why}", factor.name()), fix).on_line(line)),
            None => Ok(()),
        };
        refuse(Factor::Product, "as a factor of a history", "move it under [history]")?;
        if case.number(Factor::StopLeadTime) != Some(0.0) {
            let fix = "give each store's lead time in a retailers_file";
            refuse(Factor::StopLeadTime, "for a history, whose stores are in no order", fix)?;
        }
        if let Some(file) = case.file() {
            refuse(Factor::FirstLeadTime, "with `retailers_file`, which has the lead times", "remove one of the two")?;
            file.check_shipping_rules()?;
        }
        for factor in SIMULATED_ONLY.into_iter().filter(|&factor| case.is_given(factor)) {
            let why = "the history gives the demand, and every cost is charged in full";
            notes.add(path, format_args!("{} has no effect, because {why}", factor.name()));
        }
    }
    file::note_unused_factors(cases, path, notes);
    Ok(())
}
