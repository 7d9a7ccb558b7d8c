//! `replenish` and `backtest` on made-up chains of 6,000 and 60,000 series.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use crate::measure::{best_of, line};
use crate::process::Folder;

const STORES: u32 = 20;
const WEEKS: u32 = 130;
const STUDY: &str = "[history]\nfile = \"sales.csv\"\n[factors]\norder_lead_time = 3\ncycle_length = 1\nfirst_lead_time = 2\n\
                     shortage_ratio = 9\nwarehouse_holding_cost = 0.3\nunmet_demand = \"lost\"\npolicy = \"tuned\"\n";

pub fn ten_times_the_series() {
    let [small, large] = [6000, 60_000].map(chain);
    for command in ["replenish e.toml --stock stock.csv --out results", "backtest e.toml --from 2023-W14"] {
        let times = best_of(1, [&mut || small.run(command), &mut || large.run(command)]);
        let peaks = [&small, &large].map(|folder| folder.peak_memory(command));
        let figures = format!(
            "{:5.1} × time ({:.1} s to {:.1} s)  {:4.1} × memory ({:.0} MiB)",
            times[1] / times[0],
            times[0],
            times[1],
            peaks[1] / peaks[0],
            peaks[1]
        );
        line(format!("{}: 6,000 to 60,000 series", command.split(' ').next().unwrap_or(command)), figures);
    }
}

fn chain(series: u32) -> Folder {
    let (folder, mut random) = (Folder::new(), Pcg64Dxsm::seed_from_u64(1));
    fs::write(folder.path().join("e.toml"), STUDY).unwrap();
    let [mut sales, mut stock] =
        ["sales.csv", "stock.csv"].map(|name| BufWriter::new(File::create(folder.path().join(name)).unwrap()));
    let weeks: String = (0..WEEKS).map(|week| format!(",{}-W{:02}", 2021 + week / 52, week % 52 + 1)).collect();
    writeln!(sales, "product,store{weeks}").unwrap();
    writeln!(stock, "product,store,on_hand").unwrap();
    for (product, store) in (0..series).map(|index| (index / STORES, index % STORES)) {
        let most = random.random_range(2..100);
        let season = |week: u32| if week % 52 < 44 { 1 } else { 2 };
        let units: String =
            (0..WEEKS).map(|week| format!(",{}", random.random_range(0..most * season(week)))).collect();
        writeln!(sales, "{product},{store}{units}").unwrap();
        writeln!(stock, "{product},{store},{}", random.random_range(0..2 * most)).unwrap();
    }
    folder
}
