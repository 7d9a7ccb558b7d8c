//! `crossdock compare`.

use std::path::{Path, PathBuf};

use super::console;
use super::ending::Ending;
use crate::compare::{PaperComparison, Published, StudyComparison};
use crate::diagnostics::{Notes, Problem, printable};
use crate::files;
use crate::report::Folders;

pub const PUBLISHED: &str = "experiments/published";
const MAX_DIFFERENCES_PRINTED: usize = 10;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crossdock compare                             The paper's tables, into comparison.csv and REPORT.md
  crossdock compare results/my.csv old/my.csv   Any results against earlier ones
  crossdock compare results/my.csv typed.csv    Or against published values, into my_vs_typed.csv and .md

It writes to the results folder, and exits with 1 if a cell differs.")]
pub struct Args {
    /// A results file [default: the paper's tables in the results folder]
    #[arg(value_name = "RESULTS", requires = "reference")]
    file: Option<PathBuf>,
    /// An earlier results file, or a CSV file of published values under the same column names
    #[arg(value_name = "REFERENCE")]
    reference: Option<PathBuf>,
    #[command(flatten)]
    folders: Folders,
    /// The folder of the paper's published values
    #[arg(long, value_name = "DIR", default_value = PUBLISHED, conflicts_with = "file")]
    published: PathBuf,
}

impl Args {
    pub fn execute(self, notes: &mut Notes) -> Result<Ending, Problem> {
        let Some((results, reference)) = self.file.zip(self.reference) else {
            return compare(Published::read(&self.published, notes)?, &self.folders, notes);
        };
        let comparison = StudyComparison::new(&results, &reference, notes)?;
        let files = comparison.render(&self.folders);
        files::check_destinations(&files.each_ref().map(|file| file.path.clone()), &[results, reference])?;
        files::write_all(&files)?;
        conclude(comparison.headline(), comparison.differences().collect(), &files[1].path, notes)
    }
}

/// Holds the paper's tables in the results folder against the published ones.
pub fn compare(published: Published, folders: &Folders, notes: &mut Notes) -> Result<Ending, Problem> {
    let inputs = published.inputs().to_vec();
    let comparison = PaperComparison::new(published, folders, notes)?;
    let destinations = folders.comparison_destinations();
    files::check_destinations(&destinations, &inputs)?;
    files::write_all(&comparison.render(folders))?;
    if let Some(caution) = comparison.caution_on_figures() {
        notes.caution(&folders.figures, caution);
    }
    conclude(comparison.headline(), comparison.differences().collect(), &destinations[1], notes)
}

fn conclude(headline: String, differences: Vec<String>, report: &Path, notes: &mut Notes) -> Result<Ending, Problem> {
    console::flush_notes(notes);
    let mut lines = vec![headline];
    lines.extend(differences.iter().take(MAX_DIFFERENCES_PRINTED).map(|line| format!("  {line}")));
    lines.push(format!("See {}", report.display()));
    console::print(lines.iter().map(|line| printable(line) + "\n").collect::<String>())?;
    Ok(if differences.is_empty() { Ending::Done } else { Ending::Differs })
}
