//! Where an experiment's results, tables and figures go.

use std::path::PathBuf;

use crate::experiment::Experiment;
use crate::files::PathSet;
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

    /// In the order of [`Chart::render`](crate::chart::Chart::render).
    pub fn figure(&self, name: &str) -> [PathBuf; 3] {
        ["svg", "png", "csv"].map(|extension| self.figures.join(format!("{name}.{extension}")))
    }

    /// The paths that a run writes, except for the figures' CSV files, which give way to any other file.
    pub fn destinations(&self, experiment: &Experiment) -> Vec<PathBuf> {
        let mut paths = vec![self.table(&experiment.design.stem())];
        for table in &experiment.exhibits.tables {
            paths.extend(table.formats.iter().map(|&format| self.formatted(&table.name, format)));
        }
        for figure in &experiment.exhibits.figures {
            let [svg, png, _csv] = self.figure(&figure.name);
            paths.extend([svg, png]);
        }
        paths
    }

    /// The figures' CSV files, unless their paths are `taken` by what else the run reads or writes.
    pub fn figure_data(&self, experiment: &Experiment, taken: &PathSet) -> Vec<PathBuf> {
        let paths = experiment.exhibits.figures.iter().map(|figure| self.figure(&figure.name));
        paths.map(|[.., data]| data).filter(|data| !taken.contains(data)).collect()
    }
}
