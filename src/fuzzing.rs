//! Feeds any bytes to every reader. `fuzz/` drives it with libFuzzer, and the test below with seeded damage.

use std::path::Path;
use std::sync::LazyLock;

use crate::design::retailers::{DemandSource, RetailersFile};
use crate::diagnostics::Notes;
use crate::experiment::{Experiment, Overrides};
use crate::files::document;
use crate::files::sheet::DecimalSetting;
use crate::files::source::{self, Opening, Source};
use crate::files::text::Text;
use crate::model::{Retailer, System, UnitCosts};
use crate::planning::calendar::PeriodLength;
use crate::planning::fit::{self, Assumptions};
use crate::planning::history::{History, Options, Wording};
use crate::planning::replay::chain::{Chain, ListedLines};
use crate::planning::replay::inputs::{
    AppliedLog, Catalogue, ForecastSettings, OwnForecastFile, ProductsFile, Reading, add_covariates,
};
use crate::planning::stock::{
    Assortment, Context, Expected, Holdings, Reader, StockFile, StockSettings, Stocked, Today, log,
};

/// The history that the seeds of the planner's other files belong to.
const SALES: &str =
    "product,store,2026-12-07,2026-12-14\nJam,North,5,6\nJam,South,9,8\nTea,North,10,11\nTea,South,20,19\n";
const STOCK: &str = "product,store,on_hand,in_transit\nTea,warehouse,30,200\nTea,North,15,\n";

static HISTORY: LazyLock<History> = LazyLock::new(|| {
    History::read(source_of(SALES), &Options::default(), &mut Notes::default()).expect("the history is valid")
});

/// Panics only if a reader does, or if `fit` writes what the other readers would not take back.
pub fn read_as_every_kind(bytes: &[u8]) {
    let notes = &mut Notes::default();
    let decimal = DecimalSetting::by_flag(None);
    let decode = |bytes: &[u8]| Text::decode(Path::new("absent/input"), bytes.into(), &mut Notes::default());
    let opening = Opening { max_mebibytes: 1, sheet: None, score: &|cells| cells.len(), how_to_choose: "" };
    let Ok(text) = source::unpack(Path::new("absent/input"), bytes.into(), opening, notes) else { return };
    let _ = RetailersFile::parse(text.clone(), DemandSource::InFile, decimal, notes);
    read_as_stock_and_orders(&text, notes);
    read_as_products(&text, decimal, notes);
    read_as_calendar_and_forecast(&text, decimal, notes);
    read_as_log(&text, notes);
    let _ = Experiment::parse(&text, Overrides::default(), notes).map(|experiment| experiment.design.check_runs());

    // The length chooses the options, so that damage tries each shape under all of them.
    let choice = |options: usize| bytes.len() % options;
    let options = Options {
        missing_as_zero: [None, Some(true)][choice(2)],
        period: [None, None, Some(PeriodLength::Week), Some(PeriodLength::Month), Some(PeriodLength::Day)][choice(5)],
        sum_products: choice(3) == 0,
        last: (choice(7) == 0).then_some(2),
        in_stock: (choice(11) == 0).then(|| Source::Text(text.clone())),
        ..Options::default()
    };
    let Ok(fitted) = fit::fit(Source::Text(text), &options, &Assumptions::default(), notes) else { return };
    let written =
        decode(&fitted.retailers).and_then(|text| RetailersFile::parse(text, DemandSource::InFile, decimal, notes));
    let rows = csv::Reader::from_reader(&fitted.retailers[..]).into_records().count();
    assert_eq!(written.expect("a fitted retailers file is valid").stores.len(), rows);
    decode(&fitted.experiment).and_then(|text| document::parse(&text)).expect("a fitted experiment is valid TOML");
}

fn source_of(content: &str) -> Source {
    Source::Text(Text { path: "absent/other".into(), content: content.into() })
}

fn read_as_stock_and_orders(text: &Text, notes: &mut Notes) {
    let stores = &["North", "South"].map(String::from);
    let retailer = UnitCosts::new(1.0, 9.0).and_then(|costs| Retailer::new(10.0, 3.0, 1, costs));
    let system = retailer.and_then(|retailer| System::builder([retailer; 2]).order_lead_time(2).build());
    let system = &system.expect("the system is valid");
    let names = [Some("Jam"), Some("Tea")];
    let products = &names.map(|product| Stocked { product, stores, system });
    let expected = Expected { products, source: "the history", are_chosen: false, periods_since_order: 0 };

    let today = Today { calendar: &HISTORY.calendar, period: HISTORY.calendar.periods() };
    let (reader, today) = match text.content.len() % 3 {
        0 => (Reader::Fit(Wording::Keys), Some(today)),
        1 => (Reader::Replay, Some(today)),
        _ => (Reader::Plan, None),
    };
    let context = Context::new(reader, today, &names.map(|product| Assortment { product, stores }));
    let input = || Source::Text(text.clone());
    for (stock, open_orders) in [(input(), None), (source_of(STOCK), today.map(|_| input()))] {
        let file = StockFile::read(stock, open_orders, &StockSettings::plain(None), &context, notes);
        for holdings in file.and_then(|file| Holdings::read(&file, expected, notes)).unwrap_or_default() {
            holdings.stock(system);
        }
    }
}

fn read_as_products(text: &Text, decimal: DecimalSetting, notes: &mut Notes) {
    let chain = Chain::new(&HISTORY, &ListedLines::default(), notes).expect("the history is small");
    let reading = Reading { history: &Options::default(), decimal };
    let _ = ProductsFile::read(Source::Text(text.clone()), &chain, reading, notes);
}

fn read_as_calendar_and_forecast(text: &Text, decimal: DecimalSetting, notes: &mut Notes) {
    let input = || Source::Text(text.clone());
    let reading = Reading { history: &Options::default(), decimal };
    let catalogue = Catalogue::new(&HISTORY, &[], reading);
    let own_forecast = OwnForecastFile::read(input(), &HISTORY.calendar, &catalogue, reading, notes).ok();
    let mut lines = ListedLines::default();
    if let Some(file) = &own_forecast {
        file.list_lines(&mut lines);
    }
    let Ok(mut chain) = Chain::new(&HISTORY, &lines, notes) else { return };
    let covariates = vec!["promotion".into(), "price".into()];
    let settings = ForecastSettings { covariates, covariates_file: Some(input()), ..ForecastSettings::default() };
    let _ = add_covariates(&mut chain, &HISTORY, &settings, reading, notes);
    if let Some(file) = own_forecast {
        file.add_to(&mut chain);
    }
}

fn read_as_log(text: &Text, notes: &mut Notes) {
    let Ok(log) = log::parse(text, &HISTORY.calendar, notes) else { return };
    let mut chain = Chain::new(&HISTORY, &ListedLines::default(), notes).expect("the history is small");
    AppliedLog::new(&log, &text.path, &mut chain, false, notes);
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Dxsm;

    use super::*;

    const INSERTS: [&str; 20] = [
        "\"",
        ",",
        ";",
        "\n",
        "\r",
        "\0",
        "[",
        "]",
        "{",
        "=",
        "-",
        "9999999999",
        "1e308",
        "nan",
        "é",
        "'",
        "#",
        ":",
        ".",
        "\u{feff}",
    ];

    #[test]
    fn damaged_files_never_cause_a_panic() {
        let mut random = Pcg64Dxsm::seed_from_u64(1);
        let seeds = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/seeds")).unwrap();
        let mut seeds: Vec<Vec<u8>> = seeds.map(|entry| std::fs::read(entry.unwrap().path()).unwrap()).collect();
        seeds.sort();
        for seed in seeds.iter().cycle().take(12_000) {
            let mut bytes = seed.clone();
            for _ in 0..random.random_range(1..4) {
                let start = random.random_range(0..=bytes.len());
                let end = (start + random.random_range(0..4)).min(bytes.len());
                match random.random_range(0..8) {
                    0 => bytes.truncate(start),
                    1 => drop(bytes.splice(start..end, [random.random()])),
                    _ => drop(bytes.splice(start..end, INSERTS[random.random_range(0..INSERTS.len())].bytes())),
                }
            }
            read_as_every_kind(&bytes);
        }
    }
}
