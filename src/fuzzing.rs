//! Feeds any bytes to every reader. `fuzz/` drives it with libFuzzer, and the test below with seeded damage.

use std::path::Path;

use crate::experiment::{Experiment, Overrides};
use crate::fit::{Assumptions, Fit};
use crate::input::history::{History, Layout};
use crate::input::retailers::{Demand, RetailersFile};
use crate::input::sheet::DecimalSetting;
use crate::input::text::Text;
use crate::input::{Notes, document};

/// Panics only if a reader does, or if `fit` writes what the other readers would not take back.
pub fn read_as_every_kind(bytes: &[u8]) {
    let (notes, decimal) = (&mut Notes::default(), DecimalSetting::by_flag(None));
    let decode = |bytes: &[u8]| Text::decode(Path::new("absent/input"), bytes.into(), &mut Notes::default());
    let Ok(text) = decode(bytes) else { return };
    let _ = RetailersFile::parse(text.clone(), Demand::InFile, decimal, notes);
    let _ = Experiment::parse(&text, Overrides::default(), notes).map(|experiment| experiment.check_runs());

    let layout = Layout { missing_as_zero: bytes.len().is_multiple_of(2), ..Layout::default() };
    let Ok(history) = History::parse(text, &layout, notes) else { return };
    let fit = Fit::new(history, None, layout.missing_as_zero);
    if !fit.stores.is_empty() {
        let written = decode(&fit.retailers_csv(&Assumptions::default()))
            .and_then(|text| RetailersFile::parse(text, Demand::InFile, decimal, notes));
        let names = written.expect("a fitted retailers file is valid").stores.into_iter().map(|store| store.name);
        assert_eq!(Vec::from_iter(names), Vec::from_iter(fit.stores.iter().map(|store| store.name.clone())));
        let written = decode(&fit.experiment_toml("history.csv", &Assumptions::default()));
        written.and_then(|text| document::parse(&text)).expect("a fitted experiment is valid TOML");
    }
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
        for seed in seeds.iter().cycle().take(30_000) {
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
