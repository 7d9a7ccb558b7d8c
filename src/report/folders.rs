//! Where an experiment's results, tables and figures go.

use std::path::PathBuf;

use super::{cautions, table};
use crate::chart::Chart;
use crate::diagnostics::Notes;
use crate::experiment::exhibit::Table;
use crate::experiment::{Experiment, Results};
use crate::files::{File, PathSet};
use crate::table::Format;

#[derive(Clone, Debug)]
pub struct Folders {
    pub results: PathBuf,
    pub figures: PathBuf,
}

impl Folders {
    pub fn table(&self, name: &str) -> PathBuf {
        self.formatted(name, Format::Csv)
    }

    pub fn formatted(&self, name: &str, format: Format) -> PathBuf {
        self.results.join(format!("{name}.{}", format.extension()))
    }

    /// In the order of [`Chart::render`].
    pub fn figure(&self, name: &str) -> [PathBuf; 3] {
        ["svg", "png", "csv"].map(|extension| self.figures.join(format!("{name}.{extension}")))
    }

    /// The paths that [`render`](Self::render) will give, but for the figures' CSV files, which give way to others.
    pub fn destinations(&self, experiment: &Experiment) -> Vec<PathBuf> {
        let formats =
            |table: &Table| table.formats.iter().map(|&format| self.formatted(&table.name, format)).collect::<Vec<_>>();
        let tables = experiment.exhibits.tables.iter().flat_map(formats);
        let images =
            experiment.exhibits.figures.iter().flat_map(|figure| self.figure(&figure.name).into_iter().take(2));
        [self.table(&experiment.design.stem())].into_iter().chain(tables).chain(images).collect()
    }

    /// The figures' CSV files, unless their paths are `taken` by what else the run reads or writes.
    pub fn figure_data(&self, experiment: &Experiment, taken: &PathSet) -> Vec<PathBuf> {
        let paths = experiment.exhibits.figures.iter().map(|figure| self.figure(&figure.name));
        paths.map(|[.., data]| data).filter(|data| !taken.contains(data)).collect()
    }

    /// An experiment's results, tables and figures.
    #[cfg_attr(not(feature = "cli"), allow(unused_variables))]
    pub fn render(&self, results: &Results, taken: &PathSet, notes: &mut Notes) -> Vec<File> {
        let experiment = results.experiment;
        cautions::of(results).for_each(|caution| notes.caution(&experiment.design.path, caution));
        let mut note = |note: String| notes.add(&experiment.design.path, note);
        let mut files = vec![File { path: self.table(&experiment.design.stem()), bytes: table::of_results(results) }];
        for declared in &experiment.exhibits.tables {
            let rows = table::select(&results.rows, &declared.filter, &declared.sort);
            if rows.is_empty() {
                note(format!("no system passes the `where` of {}, so it has no rows", declared.name));
            }
            let grid = table::of_rows(declared, &rows);
            let file =
                |&format: &Format| File { path: self.formatted(&declared.name, format), bytes: grid.encode(format) };
            files.extend(declared.formats.iter().map(file));
        }
        #[cfg(feature = "cli")]
        for declared in &experiment.exhibits.figures {
            let (name, chart) = (&declared.name, Chart::of_figure(declared, &results.rows));
            if let Some(omission) = chart.omission() {
                note(format!("in the figure {name}, {omission} A linear scale would show all."));
            } else if chart.has_empty_panel() {
                note(format!("{name} has a panel with nothing to draw; check its `where` and `y`"));
            }
            let ([svg_path, png_path, csv_path], [svg, png, csv]) = (self.figure(name), chart.render());
            files.extend([File { path: svg_path, bytes: svg }, File { path: png_path, bytes: png }]);
            if taken.contains(&csv_path) {
                let path = csv_path.display();
                note(format!(
                    "the numbers of {name} are not written, because the run has another use for {path}; rename the figure to get them"
                ));
            } else {
                files.push(File { path: csv_path, bytes: csv });
            }
        }
        files
    }
}
