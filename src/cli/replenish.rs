//! `crossdock replenish`.

use std::path::PathBuf;

use super::console;
use super::options::Threads;
use super::progress::Progress;
use crate::design::file::MAX_MEBIBYTES;
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::source::Source;
use crate::files::text::Text;
use crate::files::{self, File};
use crate::model::{Choice, Rounded};
use crate::planning::replay::Study;
use crate::planning::report::{page, replenishment};
use crate::planning::today::{self, Line, Replenishment, Timetable};
use crate::table::Format;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock replenish chain/replenish.toml --out today
  crossdock replenish chain/replenish.toml --stock stock.csv --out today")]
pub struct Args {
    /// A file that names a history and describes one system, such as the replenish.toml that `fit` writes
    file: PathBuf,
    /// Today's stock: `store`, `product`, `on_hand`, and any of `due_1`, `due_2` and so on [default: `file` under [stock]]
    #[arg(long, value_name = "FILE")]
    stock: Option<PathBuf>,
    /// The folder for orders.csv, shipments.csv and review.html
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The periods since the last order day, if today is not one
    #[arg(long, value_name = "N", default_value_t = 0)]
    periods_since_order: u32,
    /// The periods since the last shipping day, if today is not one and allocation_interval is above cycle_length
    #[arg(long, value_name = "N")]
    periods_since_shipment: Option<u32>,
    #[command(flatten)]
    threads: Threads,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<(), Problem> {
        let settings = Text::read(&self.file, MAX_MEBIBYTES, notes)?;
        let mut study = Study::parse(&settings, notes)?;
        let [orders, shipments] = replenishment::NAMES.map(|name| self.out.join(format!("{name}.csv")));
        let paths = [orders, shipments, self.out.join(page::NAME)];
        let outputs: Vec<PathBuf> = paths.iter().chain(study.log_to_update()).cloned().collect();
        let inputs: Vec<PathBuf> = study.inputs().into_iter().chain(self.stock.clone()).collect();
        files::check_destinations(&outputs, &inputs)?;
        let early_notes = notes.pending().to_vec();
        console::flush_notes(notes);

        let Self { periods_since_order, periods_since_shipment, .. } = self;
        let timetable = Timetable { periods_since_order, periods_since_shipment };
        let (study, stock) = (&mut study, self.stock.map(Source::File));
        let decided = self.threads.install(|| {
            Progress::of_one("decisions", |advance| today::replenish(study, stock, timetable, notes, advance))
        })?;
        let [orders, shipments] = replenishment::tables(&decided).map(|table| table.encode(Format::Csv));
        let log = decided.log_update(notes)?;
        let page = page::render(&decided, &settings, &[&early_notes, notes.pending()].concat());
        let contents = [orders, shipments, page.into_bytes()];
        let files: Vec<File> = paths.into_iter().zip(contents).map(|(path, bytes)| File { path, bytes }).collect();
        match log {
            Some(log) => log.write_after(files)?,
            None => files::write_all(&files)?,
        }
        console::flush_notes(notes);
        outputs.iter().for_each(|path| console::remark(format_args!("wrote {}", path.display())));
        console::print(summary(&decided))
    }
}

fn summary(decided: &Replenishment) -> String {
    let Replenishment { period, policy, tuning, orders, shipments, .. } = decided;
    let total = |lines: &[Line], noun: &str| {
        let units = lines.iter().fold(0.0, |sum, line| sum + line.quantity);
        let count = lines.iter().filter(|line| line.quantity > 0.0).count();
        format!("{:.10} units in {}", Rounded(units), counted(count, noun))
    };
    let (orders, shipments) = (total(orders, "order"), total(shipments, "shipment"));
    let settings = Some(tuning.describe()).filter(|settings| !settings.is_empty());
    let settings =
        settings.map(|settings| format!("Settings from replaying the past: {settings}\n")).unwrap_or_default();
    let flagged = match decided.flagged().count() {
        0 => String::new(),
        count => format!("Look at {} in {} before you order.\n", counted(count, "flagged line"), page::NAME),
    };
    format!("For {period}, under the {} policy: {orders}, and {shipments}.\n{settings}{flagged}", policy.name())
}
