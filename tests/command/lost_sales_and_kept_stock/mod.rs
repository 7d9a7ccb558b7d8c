//! Lost sales, kept stock, whole units and target fill rates through the command: columns, refusals and the journal.

mod columns;
mod journal;
mod refusals;

use crate::folder::{Folder, Row};

const TWO_STORES: &str = "periods = 4000\n[factors]\nN = 2\nT = 1\nm = 2\ncv = 0.5\nshortage_ratio = 9\n";

fn with_factors(factors: &str) -> Folder {
    Folder::with(&[("e.toml", &format!("{TWO_STORES}{factors}\n"))])
}

#[track_caller]
fn results(folder: &Folder) -> Vec<Row> {
    folder.succeeds("run e.toml");
    folder.rows("results/e.csv")
}
