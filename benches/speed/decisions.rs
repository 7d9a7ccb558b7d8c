//! Planning an order, and the two allocation algorithms.

use std::hint::black_box;

use crossdock::paper::Methods;
use crossdock::{Accounting, System};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Dxsm;

use crate::measure::{best_of, line};
use crate::reference::systems;

/// Where `--record` keeps the figures that `docs/method/replication.md` quotes.
const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/allocation.csv");

fn like_system_5(count: u32) -> System {
    systems::identical(count, 2, 2, 1.0, 0, 20.0).build().unwrap()
}

/// A normally distributed position for each retailer.
fn random_positions(system: &System, mean: f64, sd: f64, random: &mut Pcg64Dxsm) -> Vec<f64> {
    system.retailers().iter().map(|_| mean + sd * random.sample::<f64, _>(StandardNormal)).collect()
}

pub fn plan() {
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    for count in [10, 100, 1000, 10_000] {
        let system = like_system_5(count);
        let times = [0.0, 10.0, 30.0].map(|sd| {
            let positions = random_positions(&system, 66.0, sd, &mut random);
            let mut plan = || {
                let plan = crossdock::plan(&system, Accounting::Paper, black_box(&positions)).unwrap();
                assert!(plan.precise);
            };
            let [seconds] = best_of(3, [&mut plan]);
            seconds
        });
        line(format!("{count} retailers: level, uneven, lopsided"), format!("{:.1?} ms", times.map(|time| 1e3 * time)));
    }
}

/// Each trial splits many different sets of positions, or the processor would learn their branches.
pub fn allocation() {
    let mut random = Pcg64Dxsm::seed_from_u64(2);
    let mut record = String::from("retailers,ample,scarce\n");
    for count in [5, 10, 100, 1000, 10_000] {
        let system = like_system_5(count);
        let cases: Vec<Methods> = (0..50_000 / count)
            .map(|_| Methods::new(&system, &random_positions(&system, 46.0, 14.0, &mut random)).unwrap())
            .collect();
        // A cycle's mean demand, and a twentieth of it.
        let [ample, scarce] = [20.0, 1.0].map(|per_retailer| {
            let quantity = per_retailer * f64::from(count);
            let mut ranking = || {
                for case in &cases {
                    drop(black_box(case.ranking_allocation(quantity)));
                }
            };
            let mut non_ranking = || {
                for case in &cases {
                    drop(black_box(case.non_ranking_allocation(quantity)));
                }
            };
            let [ranking_time, non_ranking_time] = best_of(40, [&mut ranking, &mut non_ranking]);
            ranking_time / non_ranking_time
        });
        line(
            format!("{count} retailers: ranking's time / non-ranking's"),
            format!("{ample:5.2} with ample stock  {scarce:5.2} with scarce"),
        );
        record += &format!("{count},{ample:.2},{scarce:.2}\n");
    }
    if std::env::args().any(|argument| argument == "--record") {
        std::fs::write(RECORD, record).unwrap();
    }
}
