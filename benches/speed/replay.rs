//! `replenish` and `backtest` on made-up chains of 6,000 and 60,000 series, and on one product at 20,000 stores.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use crate::measure::{best_of, line};
use crate::process::Folder;

const STORES: u32 = 20;
const REPLENISH: &str = "replenish e.toml --stock stock.csv --out results";
const WEEKS: u32 = 130;
const STUDY: &str = "[history]\nfile = \"sales.csv\"\n[factors]\norder_lead_time = 3\ncycle_length = 1\nfirst_lead_time = 2\n\
                     shortage_ratio = 9\nwarehouse_holding_cost = 0.3\nunmet_demand = \"lost\"\npolicy = \"tuned\"\n";

pub fn ten_times_the_series() {
    let [small, large] = [6000, 60_000].map(|series| chain(series, STORES));
    for command in [REPLENISH, "backtest e.toml --from 2023-W14"] {
        let [small_time, large_time] = best_of(1, [&mut || small.run(command), &mut || large.run(command)]);
        let small_peak = small.peak_memory(command);
        let large_peak = large.peak_memory(command);
        let time = format!("{:5.1} × time ({small_time:.1} s to {large_time:.1} s)", large_time / small_time);
        let memory = format!("{:4.1} × memory ({large_peak:.0} MiB)", large_peak / small_peak);
        let (name, _) = command.split_once(' ').unwrap();
        line(format!("{name}: 6,000 to 60,000 series"), format!("{time}  {memory}"));
    }
    let one_product = chain(20_000, 20_000);
    let [time] = best_of(1, [&mut || one_product.run(REPLENISH)]);
    line(
        "replenish: one product at 20,000 stores",
        format!("{time:5.1} s ({:.0} MiB)", one_product.peak_memory(REPLENISH)),
    );
}

fn chain(series: u32, stores: u32) -> Folder {
    let folder = Folder::new();
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    fs::write(folder.path().join("e.toml"), STUDY).unwrap();
    let create = |name| BufWriter::new(File::create(folder.path().join(name)).unwrap());
    let mut sales = create("sales.csv");
    let mut stock = create("stock.csv");
    let weeks: String = (0..WEEKS).map(|week| format!(",{}-W{:02}", 2021 + week / 52, week % 52 + 1)).collect();
    writeln!(sales, "product,store{weeks}").unwrap();
    writeln!(stock, "product,store,on_hand").unwrap();
    for index in 0..series {
        let product = index / stores;
        let store = index % stores;
        let max_units = random.random_range(2..100);
        let seasonal_factor = |week: u32| if week % 52 < 44 { 1 } else { 2 };
        let units: String =
            (0..WEEKS).map(|week| format!(",{}", random.random_range(0..max_units * seasonal_factor(week)))).collect();
        writeln!(sales, "{product},{store}{units}").unwrap();
        writeln!(stock, "{product},{store},{}", random.random_range(0..2 * max_units)).unwrap();
    }
    folder
}
