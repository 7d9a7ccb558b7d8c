//! `make bench`. Each figure is the best of several trials, and each ratio's two sides take turns,
//! so that a busy machine slows both. Name sections to run only those: `cargo bench -- floor plan`.

mod decisions;
mod measure;
mod period_loop;
mod process;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/reference/mod.rs"]
mod reference;
mod replay;
mod scaling;
mod simulation;

use std::process::ExitCode;

const SECTIONS: [(&str, fn()); 10] = [
    ("floor", simulation::against_the_floor),
    ("loop", period_loop::against_the_floor),
    ("search", period_loop::search),
    ("threads", simulation::threads),
    ("policies", simulation::policies),
    ("replicate", simulation::replicate),
    ("scaling", scaling::ten_times_the_job),
    ("replay", replay::ten_times_the_series),
    ("plan", decisions::plan),
    ("allocation", decisions::allocation),
];

fn main() -> ExitCode {
    if let Some(status) = process::run_command_and_record_peak() {
        return status;
    }
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n{name}");
            section();
        }
    }
    ExitCode::SUCCESS
}
