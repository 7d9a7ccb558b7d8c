//! `crossdock backtest`.

use std::path::PathBuf;

use super::console;
use super::options::Threads;
use super::progress::Progress;
use crate::diagnostics::{Notes, Problem, counted, printable};
use crate::files::source::Source;
use crate::files::{self, File, PathSet};
use crate::planning::replay::{self, Backtest, Study, Window};
use crate::planning::report::{backtest, chart};
use crate::report::{Authors, Folders};
use crate::table::{Format, fixed};

/// The most systems that the summary lists.
const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock backtest stores/replenish.toml
  crossdock backtest chain.toml --from 2024-01-01 --score-from 2024-02-05
  crossdock backtest chain.toml --censored")]
pub struct Args {
    /// A file that names a history and describes the systems, such as the replenish.toml that `fit` writes
    file: PathBuf,
    /// The period of the first decision [default: the middle of the history]
    #[arg(long, value_name = "PERIOD")]
    from: Option<String>,
    /// The first period that is scored [default: --from, or without it and --stock, once the shelves are filled]
    #[arg(long, value_name = "PERIOD")]
    score_from: Option<String>,
    /// The stock at --from; what it does not list is zero
    #[arg(long, value_name = "FILE")]
    stock: Option<PathBuf>,
    /// Show the policy only what its own shelves sold and which ended empty, as in weekly use
    #[arg(long)]
    censored: bool,
    #[command(flatten)]
    folders: Folders,
    #[command(flatten)]
    threads: Threads,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let study = Study::read(&self.file, notes)?;
        let inputs: Vec<PathBuf> = study.inputs().into_iter().chain(self.stock.clone()).collect();
        let tables = backtest::ENDINGS.map(|ending| self.folders.table(&(study.stem() + ending)));
        let [svg, png, plotted] = self.folders.figure(&study.stem());
        let mut paths = [&tables[..], &[svg, png]].concat();
        // The chart's numbers are in the table of periods too, so they give way to any other file.
        let taken = PathSet::of(&[&paths[..], &inputs].concat());
        if !taken.contains(&plotted) {
            paths.push(plotted);
        }
        files::check_destinations(&paths, &inputs)?;
        console::flush_notes(notes);

        let window = Window {
            from: self.from,
            score_from: self.score_from,
            stock: self.stock.map(Source::File),
            is_censored: self.censored,
        };
        let done = self
            .threads
            .install(|| Progress::of_one("backtests", |advance| replay::backtest(&study, window, notes, advance)))?;
        let contents =
            backtest::tables(&done).map(|table| table.encode(Format::Csv)).into_iter().chain(chart::of(&done).render());
        let files: Vec<File> = paths.into_iter().zip(contents).map(|(path, bytes)| File { path, bytes }).collect();
        let mut authors = Authors::read(&self.folders);
        files::write_all(&files)?;
        authors.claim(&study.path, &files, notes);
        authors.save();
        console::flush_notes(notes);
        files.iter().for_each(|file| console::remark(format_args!("wrote {}", file.path.display())));
        console::print(summary(&done))
    }
}

fn summary(done: &Backtest) -> String {
    let Backtest { calendar, scored, systems, .. } = done;
    let first_cost = systems[0].total().cost();
    let periods = scored.len() as f64;
    let header = ["Policy", "Total cost", "Against the first", "Fill rate", "Average stock"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for (index, (system, label)) in systems.iter().zip(backtest::labels(done)).enumerate().take(MAX_LISTED) {
        let total = system.total();
        let difference = (index > 0 && first_cost > 0.0).then(|| 100.0 * (total.cost() / first_cost - 1.0));
        rows.push(vec![
            printable(&label),
            fixed(total.cost(), 2),
            difference.map(|percent| format!("{percent:+.1}%")).unwrap_or_default(),
            total.fill_rate().map(|share| format!("{:.1}%", 100.0 * share)).unwrap_or_default(),
            fixed((total.on_hand + total.warehouse_stock) / periods, 1),
        ]);
    }
    if systems.len() == 1 {
        for row in &mut rows {
            row.remove(2);
        }
    }
    let more = match systems.len().saturating_sub(MAX_LISTED) {
        0 => String::new(),
        more => format!("The results have {}.\n", counted(more, "more system")),
    };
    let seen = if done.is_censored { "Each policy saw only what its own shelves sold.\n" } else { "" };
    format!(
        "Replayed {} from {}, and scored {} from {} to {}.\n{seen}\n{}{more}",
        counted(done.products.len(), "product"),
        calendar.label(done.from),
        counted(scored.len(), "period"),
        calendar.label(scored.start),
        calendar.label(scored.end - 1),
        console::aligned(&rows),
    )
}
