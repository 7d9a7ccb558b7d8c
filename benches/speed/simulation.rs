//! The simulator against the cost of its random numbers, and against itself.

use std::hint::black_box;

use crossdock::{Accounting, Estimator, Policy, Simulation, bounds};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_pcg::Pcg64Dxsm;

use crate::measure::{best_of, line};
use crate::process::Folder;
use crate::reference::simulator::Plain;
use crate::reference::systems;

const ROUTE_OF_TEN: &str = "retailers = 10\nstop_lead_time = 1";
const RETAILER_PERIODS: u64 = 80_000_000;

/// The floor under any simulator's time: drawing one normal for each retailer-period.
pub fn floor(retailer_periods: u64) {
    let mut random = Pcg64Dxsm::seed_from_u64(black_box(1));
    // Only here is the generator a reference, so this copy of the sampler has one caller and is inlined. A call for
    // each number would raise the floor by a third.
    let normal = |_| -> f64 { StandardNormal.sample(&mut &mut random) };
    black_box((0..retailer_periods).map(normal).sum::<f64>());
}

pub fn against_the_floor() {
    let folder = Folder::with_experiment(ROUTE_OF_TEN);
    let system = systems::paper(40);
    let plain = Plain::hybrid(&system, bounds(&system, Accounting::Paper).unwrap().base_stock);
    let mut run_plain = || {
        let mut random = Pcg64Dxsm::seed_from_u64(black_box(1));
        let demand = |_| 10.0 + 10.0 * random.sample::<f64, _>(StandardNormal);
        black_box(plain.run(0, RETAILER_PERIODS / 10, demand));
    };
    let times = best_of(
        5,
        [
            &mut || floor(RETAILER_PERIODS),
            &mut || folder.run("run e.toml --threads 1 --periods 1000000 --replications 8"),
            &mut || folder.run("run e.toml --threads 1 --periods 8000000"),
            &mut || folder.run("run e.toml --threads 1 --periods 1000000 --replications 8 --no-vectors"),
            &mut run_plain,
        ],
    );
    let names = [
        "the floor: one normal for each retailer-period",
        "crossdock run, 8 replications",
        "crossdock run, 1 replication",
        "crossdock run --no-vectors",
        "the plain simulator",
    ];
    for (name, time) in names.into_iter().zip(times) {
        let ratio = time / times[0];
        let millions = RETAILER_PERIODS as f64 / time / 1e6;
        line(name, format!("{ratio:5.2} × floor  {time:6.3} s  {millions:4.0} million retailer-periods/s"));
    }
}

pub fn threads() {
    for (name, factors, size) in [
        ("16 equal runs", ROUTE_OF_TEN, "--periods 2000000 --replications 16"),
        (
            "2 to 1,000 retailers, the largest last",
            "retailers = [2, 5, 10, 20, 50, 100, 200, 400, 700, 1000]",
            "--periods 200000",
        ),
    ] {
        let folder = Folder::with_experiment(factors);
        let run = |threads| folder.run(&format!("run e.toml --threads {threads} {size}"));
        let [one, two] = best_of(5, [&mut || run(1), &mut || run(2)]);
        line(name, format!("{:5.2} × as fast on two threads  ({one:.3} s, {two:.3} s)", one / two));
    }
}

pub fn policies() {
    let system = systems::paper(40);
    let run = |simulation: Simulation| drop(black_box(simulation.run(&system)));
    let hybrid = Simulation::new().periods(1_000_000);
    let [hybrid_time, full_hybrid_time, conditional_time, optimal_time, optimal_full_time] = best_of(
        5,
        [
            &mut || run(hybrid),
            &mut || run(hybrid.policy(Policy::FullHybrid).accounting(Accounting::Full)),
            &mut || run(hybrid.estimator(Estimator::Conditional)),
            &mut || run(hybrid.policy(Policy::Optimal).periods(20_000)),
            &mut || run(hybrid.policy(Policy::Optimal).periods(20_000).accounting(Accounting::Full)),
        ],
    );
    line("full-hybrid, on system 40", format!("{:5.2} × the hybrid's time", full_hybrid_time / hybrid_time));
    line("the conditional estimator", format!("{:5.2} × the sampled one's time", conditional_time / hybrid_time));
    line("optimal, with 10 retailers", format!("{:5.0} cycles/s", 10_000.0 / optimal_time));
    line("optimal, under the full accounting", format!("{:5.0} cycles/s", 10_000.0 / optimal_full_time));
}

pub fn replicate() {
    let folder = Folder::new();
    let [time] = best_of(3, [&mut || folder.run("replicate --threads 2")]);
    let peak = folder.peak_memory("replicate --threads 2");
    line("crossdock replicate, on two threads", format!("{time:5.2} s  {peak:.0} MiB"));
}
