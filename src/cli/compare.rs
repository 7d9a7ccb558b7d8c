//! `crossdock compare`.

use std::path::PathBuf;

use super::{Outcome, console};
use crate::input::{Notes, Problem, printable};
use crate::output;
use crate::report::Folders;
use crate::report::comparison::{Comparison, Published};

pub const PUBLISHED: &str = "experiments/published";
const MOST_DIFFERENCES_PRINTED: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  crossdock compare --results results\n\nIt writes comparison.csv and REPORT.md there, and exits with 1 if a cell differs."
)]
pub struct Args {
    #[command(flatten)]
    folders: Folders,
    /// The folder of published values
    #[arg(long, value_name = "DIR", default_value = PUBLISHED)]
    published: PathBuf,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<Outcome, Problem> {
        compare(Published::read(&self.published, notes)?, &self.folders, notes)
    }
}

pub fn compare(published: Published, folders: &Folders, notes: &mut Notes) -> Result<Outcome, Problem> {
    let inputs = published.inputs().to_vec();
    let comparison = Comparison::new(published, folders, notes)?;
    let destinations = folders.comparison_destinations();
    output::check_destinations(&destinations, &inputs)?;
    output::write_all(&comparison.render(folders))?;
    comparison.caution_on_figures().iter().for_each(|caution| notes.add(&folders.figures, caution));
    console::flush_notes(notes);
    let differences = comparison.differences().take(MOST_DIFFERENCES_PRINTED).map(|line| format!("  {line}"));
    let lines =
        [comparison.headline()].into_iter().chain(differences).chain([format!("See {}", destinations[1].display())]);
    console::print(lines.map(|line| printable(&line) + "\n").collect::<String>())?;
    Ok(if comparison.agrees() { Outcome::Done } else { Outcome::Differs })
}
