//! Feeds any bytes to every reader. `fuzz/` drives it with libFuzzer, and the test below with seeded damage.

use std::path::Path;

use crate::design::retailers::{DemandSource, RetailersFile};
use crate::diagnostics::Notes;
use crate::experiment::{Experiment, Overrides};
use crate::files::document;
use crate::files::sheet::DecimalSetting;
use crate::files::source::{self, Opening, Source};
use crate::files::text::Text;
use crate::planning::calendar::PeriodLength;
use crate::planning::fit::{self, Assumptions};
use crate::planning::history::Options;
use crate::planning::stock::{Context, Reader, StockFile, StockSettings};

/// Panics only if a reader does, or if `fit` writes what the other readers would not take back.
pub fn read_as_every_kind(bytes: &[u8]) {
    let notes = &mut Notes::default();
    let decimal = DecimalSetting::by_flag(None);
    let decode = |bytes: &[u8]| Text::decode(Path::new("absent/input"), bytes.into(), &mut Notes::default());
    let opening = Opening { max_mebibytes: 1, sheet: None, score: &|cells| cells.len(), how_to_choose: "" };
    let Ok(text) = source::unpack(Path::new("absent/input"), bytes.into(), opening, notes) else { return };
    let _ = RetailersFile::parse(text.clone(), DemandSource::InFile, decimal, notes);
    let context = Context::new(Reader::Plan, None, &[]);
    let _ = StockFile::read(Source::Text(text.clone()), None, &StockSettings::plain(None), &context, notes);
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
