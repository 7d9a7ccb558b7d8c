//! The files that a run writes: the results, and each table and figure that the experiment declares.

use super::{Folders, cautions, table};
use crate::diagnostics::Notes;
use crate::experiment::Results;
use crate::experiment::exhibit::{Figure, Table};
use crate::files::{File, PathSet};

/// A figure's CSV file is left out if its path is `taken` by something else that the run reads or writes.
#[cfg_attr(not(feature = "cli"), allow(unused_variables))]
pub fn render(results: &Results, folders: &Folders, taken: &PathSet, notes: &mut Notes) -> Vec<File> {
    let experiment = results.experiment;
    for caution in cautions::of(results) {
        notes.caution(&experiment.design.path, caution);
    }
    let mut files = vec![File { path: folders.table(&experiment.design.stem()), bytes: table::of_results(results) }];
    for table in &experiment.exhibits.tables {
        files.extend(table_files(table, results, folders, notes));
    }
    #[cfg(feature = "cli")]
    for figure in &experiment.exhibits.figures {
        files.extend(figure_files(figure, results, folders, taken, notes));
    }
    files
}

fn table_files(table: &Table, results: &Results, folders: &Folders, notes: &mut Notes) -> Vec<File> {
    let rows = table::select(&results.rows, &table.filter, &table.sort);
    if rows.is_empty() {
        let note = format!("no system passes the `where` of {}, so it has no rows", table.name);
        notes.add(&results.experiment.design.path, note);
    }
    let grid = table::of_rows(table, &rows);
    let file = |&format| File { path: folders.formatted(&table.name, format), bytes: grid.encode(format) };
    table.formats.iter().map(file).collect()
}

#[cfg(feature = "cli")]
fn figure_files(
    figure: &Figure,
    results: &Results,
    folders: &Folders,
    taken: &PathSet,
    notes: &mut Notes,
) -> Vec<File> {
    let mut note = |note: String| notes.add(&results.experiment.design.path, note);
    let name = &figure.name;
    let chart = super::figure::chart(figure, &results.rows);
    if let Some(omission) = chart.omission() {
        note(format!("in the figure {name}, {omission} A linear scale would show all."));
    } else if chart.has_empty_panel() {
        note(format!("{name} has a panel with nothing to draw; check its `where` and `y`"));
    }
    let [svg, png, csv] = folders.figure(name);
    let mut files = vec![File { path: svg, bytes: chart.svg().into_bytes() }, File { path: png, bytes: chart.png() }];
    if taken.contains(&csv) {
        note(format!(
            "the numbers of {name} are not written, because the run has another use for {}; \
             rename the figure to get them",
            csv.display()
        ));
    } else {
        files.push(File { path: csv, bytes: chart.csv() });
    }
    files
}
