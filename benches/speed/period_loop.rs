//! The period loop and the search, on the stores of `experiments/literature/hdpo_10.csv`.

use std::fs;

use crate::measure::{best_of, line};
use crate::process::Folder;
use crate::simulation::floor;

const STORES: &str = include_str!("../../experiments/literature/hdpo_10.csv");
const WAREHOUSE: &str = "order_lead_time = 3\ncycle_length = 1\nwarehouse_holding_cost = 0.3\nunmet_demand = \"lost\"\n\
                         demand_distribution = \"clipped-normal\"\ndemand_correlation = 0.5";
const PERIODS: u64 = 8_000_000;

/// With `e.toml`, an experiment on `count` stores that repeat the ten.
fn folder(count: usize, policy: &str) -> Folder {
    let (header, stores) = STORES.split_once('\n').unwrap();
    let mut retailers = format!("{header}\n");
    for (number, store) in stores.lines().cycle().take(count).enumerate() {
        retailers += &format!("{number}-{store}\n");
    }
    let folder = Folder::new();
    fs::write(folder.path().join("r.csv"), retailers).unwrap();
    let experiment = format!("[factors]\nretailers_file = \"r.csv\"\npolicy = \"{policy}\"\n{WAREHOUSE}\n");
    fs::write(folder.path().join("e.toml"), experiment).unwrap();
    folder
}

/// A run of one period is all search, so the loop's time is what a long run adds to it.
pub fn against_the_floor() {
    for policy in ["echelon", "tuned"] {
        let folder = folder(10, policy);
        let run = |periods| folder.run(&format!("run e.toml --threads 1 --periods {periods}"));
        let [floor, search, whole] = best_of(2, [&mut || floor(10 * PERIODS), &mut || run(1), &mut || run(PERIODS)]);
        line(format!("{policy}, 10 stores that lose sales"), format!("{:5.2} × floor", (whole - search) / floor));
    }
}

pub fn search() {
    for count in [5, 50, 500] {
        let folder = folder(count, "tuned");
        let [time] = best_of(1, [&mut || folder.run("run e.toml --threads 2 --periods 1")]);
        line(format!("tuned's search for {count} stores, on two threads"), format!("{time:5.1} s"));
    }
}
