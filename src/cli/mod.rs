//! The command line. It is public only so that the binary can call it, and is no part of the library's API.

mod allocate;
mod backtest;
mod bundled;
mod compare;
mod console;
mod decision;
mod ending;
mod fit;
mod number;
mod options;
mod plan;
mod progress;
mod replenish;
mod replicate;
mod run;
mod stock_flags;
mod trace;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::ending::Ending;
use crate::diagnostics::{Notes, Problem};

/// How much a warehouse should order, and how to share its stock among retailers.
///
/// A replication and extension of Kumar and Jacobson (1998).
#[derive(Parser)]
#[command(
    name = "crossdock",
    version,
    args_override_self = true,
    after_help = "\
Examples:
  crossdock replicate                     Reproduce the paper's tables and figures
  crossdock fit sales.csv --out stores    Turn a demand history into an experiment
  crossdock plan stores/experiment.toml   Ask what to order now

Exit status: 0 success; 1 a comparison differs; 2 bad usage, bad input, or a file that cannot be read or written."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the paper's 68 systems, write its tables and figures, and compare them with the published values
    Replicate(replicate::Args),
    /// Run experiment files, and write their results, tables and figures
    Run(run::Args),
    /// Hold the paper's tables against the published values, or any results against a reference
    Compare(compare::Args),
    /// Show one system's orders, shipments, stock and shortages, period by period
    Trace(trace::Args),
    /// Say what to order now, given each retailer's inventory position
    Plan(plan::Args),
    /// Split a delivery among the retailers
    Allocate(allocate::Args),
    /// Turn a demand history into a retailers file and an experiment
    Fit(Box<fit::Args>),
    /// Replay a sales history, and see what each policy would have cost
    Backtest(backtest::Args),
    /// Turn a sales history and today's stock into today's orders and shipments
    Replenish(replenish::Args),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  crossdock completions bash > ~/.local/share/bash-completion/completions/crossdock"
    )]
    Completions {
        /// The shell to print it for
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let mut notes = Notes::default();
    let ending = execute(Cli::parse().command, &mut notes);
    console::flush_notes(&mut notes);
    match ending {
        Ok(Ending::Done) => ExitCode::SUCCESS,
        Ok(Ending::Differs) => ExitCode::from(1),
        Err(problem) => {
            console::say(problem);
            ExitCode::from(2)
        }
    }
}

fn execute(command: Command, notes: &mut Notes) -> Result<Ending, Problem> {
    match command {
        Command::Replicate(args) => return args.execute(notes),
        Command::Compare(args) => return args.execute(notes),
        Command::Run(args) => args.execute(notes)?,
        Command::Trace(args) => args.execute(notes)?,
        Command::Plan(args) => args.execute(notes)?,
        Command::Allocate(args) => args.execute(notes)?,
        Command::Fit(args) => args.execute(notes)?,
        Command::Backtest(args) => args.execute(notes)?,
        Command::Replenish(args) => args.execute(notes)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "crossdock", &mut script);
            console::print(script)?;
        }
    }
    Ok(Ending::Done)
}
