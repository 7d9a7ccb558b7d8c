//! The copy of `experiments/` that the binary carries, so that it works in an empty folder.

use std::path::Path;

use crate::diagnostics::Problem;
use crate::files::{self, File};

pub const FOLDER: &str = "experiments";

macro_rules! bundle {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../experiments/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = &bundle![
    "sensitivity.toml",
    "shortage_ratio.toml",
    "extreme_variance.toml",
    "precise_gaps.toml",
    "policies.toml",
    "accounting.toml",
    "correlation.toml",
    "gamma.toml",
    "kept_stock.toml",
    "literature/README.md",
    "literature/clark_scarf.toml",
    "literature/hdpo.toml",
    "literature/hdpo_10.csv",
    "literature/hdpo_3.csv",
    "literature/hdpo_5.csv",
    "literature/hdpo_large.csv",
    "literature/hdpo_large.toml",
    "literature/hdpo_transshipment.csv",
    "literature/hdpo_transshipment.toml",
    "literature/published/clark_scarf.csv",
    "literature/published/hdpo.csv",
    "literature/published/hdpo_large.csv",
    "literature/published/hdpo_transshipment.csv",
    "literature/published/temizoz.csv",
    "literature/published/two_stores.csv",
    "literature/published/zheng_federgruen.csv",
    "literature/published/zipkin_base_stock.csv",
    "literature/published/zipkin_optimal.csv",
    "literature/temizoz.toml",
    "literature/two_stores.csv",
    "literature/two_stores.toml",
    "literature/zheng_federgruen.toml",
    "literature/zipkin.toml",
    "published/README.md",
    "published/conditions.csv",
    "published/errata.csv",
    "published/figure2a.csv",
    "published/footers.csv",
    "published/table2.csv",
    "published/table3.csv",
    "published/table4.csv",
    "published/table5.csv",
    "published/table6.csv",
];

pub fn write() -> Result<(), Problem> {
    let file = |(name, text): &(&str, &str)| File { path: Path::new(FOLDER).join(name), bytes: text.as_bytes().into() };
    files::write_new(&FILES.iter().map(file).collect::<Vec<_>>()).inspect_err(|_| {
        // An empty folder left by a failure would stop the next attempt from writing it.
        for folder in ["literature/published", "literature", "published", ""] {
            let _ = std::fs::remove_dir(Path::new(FOLDER).join(folder));
        }
    })
}
