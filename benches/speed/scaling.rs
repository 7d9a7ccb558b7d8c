//! Time and memory when one size of a job grows tenfold.

use std::fs::File;
use std::io::{BufWriter, Write};

use crate::measure::{best_of, line};
use crate::process::Folder;

pub fn ten_times_the_job() {
    let run = |factors: String, periods: u64| {
        (Folder::with_experiment(&factors), format!("run e.toml --threads 1 --periods {periods}"))
    };
    compare("periods", 2_000_000, |periods| run("retailers = 10\nstop_lead_time = 1".into(), periods));
    for (retailers, periods) in [(10, 1_000_000), (100, 100_000), (1000, 20_000), (10_000, 5000)] {
        compare("retailers", retailers, |retailers| run(format!("retailers = {retailers}"), periods));
    }
    compare("lead time, at 100 retailers", 1000, |lead_time| {
        run(format!("retailers = 100\nfirst_lead_time = {lead_time}"), 200_000)
    });
    compare("systems", 10_000, |systems| {
        run(format!("retailers = 5\norder_cost = {:?}", Vec::from_iter(0..systems)), 200)
    });
    compare("rows of history", 1_000_000, |rows| (history(rows), "fit history.csv --out fitted".into()));
}

fn compare(what: &str, size: u64, job: impl Fn(u64) -> (Folder, String)) {
    let (small, small_arguments) = job(size);
    let (large, large_arguments) = job(10 * size);
    let [small_time, large_time] =
        best_of(5, [&mut || small.run(&small_arguments), &mut || large.run(&large_arguments)]);
    let small_peak = small.peak_memory(&small_arguments);
    let large_peak = large.peak_memory(&large_arguments);
    let time = format!("{:5.1} × time ({large_time:.2} s)", large_time / small_time);
    let memory = format!("{:4.1} × memory ({large_peak:.0} MiB)", large_peak / small_peak);
    line(format!("{what}: {size} to {}", 10 * size), format!("{time}  {memory}"));
}

fn history(rows: u64) -> Folder {
    let folder = Folder::new();
    let mut file = BufWriter::new(File::create(folder.path().join("history.csv")).unwrap());
    writeln!(file, "store,week,units").unwrap();
    for row in 0..rows {
        let store = row / 1000;
        let week = row % 1000;
        let units = 100 + row * 7919 % 61;
        writeln!(file, "store {store},{week},{units}").unwrap();
    }
    folder
}
