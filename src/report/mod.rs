//! Results as files for people: tables, figures, and the comparison with the paper.

pub mod comparison;
mod figure;
mod table;

use std::path::PathBuf;

pub use table::{design_csv, fixed};

use crate::experiment::{Experiment, Results};
use crate::input::{Notes, Problem, counted};
use crate::output::File;
use crate::simulation::Summary;

/// Where outputs go.
#[derive(Clone, Debug, clap::Args)]
pub struct Folders {
    /// The folder for results and tables
    #[arg(long, value_name = "DIR", default_value = "results")]
    pub results: PathBuf,
    /// The folder for figures
    #[arg(long, value_name = "DIR", default_value = "figures")]
    pub figures: PathBuf,
}

impl Folders {
    fn table(&self, name: &str) -> PathBuf {
        self.results.join(format!("{name}.csv"))
    }

    fn figure(&self, name: &str) -> [PathBuf; 2] {
        ["svg", "png"].map(|extension| self.figures.join(format!("{name}.{extension}")))
    }

    /// The paths that [`render`](Self::render) will give.
    pub fn destinations(&self, experiment: &Experiment) -> Vec<PathBuf> {
        let tables = experiment.exhibits.tables.iter().map(|table| self.table(&table.name));
        let figures = experiment.exhibits.figures.iter().flat_map(|figure| self.figure(&figure.name));
        [self.table(&experiment.stem())].into_iter().chain(tables).chain(figures).collect()
    }

    /// An experiment's results, tables and figures.
    pub fn render(&self, results: &Results, notes: &mut Notes) -> Result<Vec<File>, Problem> {
        let experiment = results.experiment;
        let mut note = |note: String| notes.add(&experiment.path, note);
        cautions(results).for_each(&mut note);
        let mut files = vec![File { path: self.table(&experiment.stem()), bytes: table::of_results(results) }];
        for declared in &experiment.exhibits.tables {
            let rows = table::select(&results.rows, &declared.filter, &declared.sort);
            if rows.is_empty() {
                note(format!("no system passes the `where` of {}, so it has no rows", declared.name));
            }
            files.push(File { path: self.table(&declared.name), bytes: table::of_rows(declared, &rows) });
        }
        for declared in &experiment.exhibits.figures {
            let chart = figure::Chart::new(declared, &results.rows);
            if chart.has_empty_panel() {
                note(format!("{} has a panel with nothing to draw; check its `where` and `y`", declared.name));
            }
            let images = chart.svg_and_png().map_err(|problem| problem.in_file(&experiment.path))?;
            files.extend(self.figure(&declared.name).into_iter().zip(images).map(|(path, bytes)| File { path, bytes }));
        }
        Ok(files)
    }
}

/// What a reader should know before trusting the results.
fn cautions(results: &Results) -> impl Iterator<Item = String> {
    let caution = |applies: fn(&Summary) -> bool, what: &str| {
        let mut rows = results.rows.iter().filter(|row| applies(&row.summary));
        let first = rows.next()?.case.number;
        let others =
            Some(rows.count()).filter(|&count| count > 0).map(|count| format!(" and {}", counted(count, "other")));
        Some(format!("system {first}{}: {what}", others.unwrap_or_default()))
    };
    let cautions = [
        caution(
            |summary| summary.settled && summary.cost.half_width.is_none(),
            "the runs are too short to give an interval, so it is left empty; raise periods or replications",
        ),
        caution(
            |summary| !summary.settled,
            "the runs did not settle, so there is no interval and the figures depend on their length. Stock may pile up \
             without end at a retailer whose mean demand is tiny beside its deviation, or whose holding cost is the lowest",
        ),
        caution(
            |summary| {
                summary.bounds.is_some_and(|bounds| {
                    summary.cost.mean - summary.cost.half_width.unwrap_or(f64::INFINITY) > 1.25 * bounds.upper + 1e-6
                })
            },
            "cost is far above upper_bound, which holds only while no retailer is above its own base stock; \
             policy = \"decentralized\" may do better",
        ),
    ];
    cautions.into_iter().flatten()
}
