//! A comparison's cells as a table, and its report.

use super::comparison::{CheckedCell, StudyComparison};
use super::criterion::Criterion;
use crate::compare::verdict::{MAX_DEVIATIONS, rounded, z_in_words};
use crate::diagnostics::counted;
use crate::experiment::Column;
use crate::files::{File, escape};
use crate::report::Folders;
use crate::table::Content::{Numbers, Text};
use crate::table::{Format, Grid};

const MAX_CELLS_LISTED: usize = 200;

impl StudyComparison {
    /// A line for each cell that differs.
    pub fn differences(&self) -> impl Iterator<Item = String> {
        self.differing().map(describe)
    }

    /// Every cell as CSV, and then the report.
    pub fn render(&self, folders: &Folders) -> [File; 2] {
        let [results, reference] =
            [&self.results, &self.reference].map(|path| path.file_stem().unwrap_or_default().display());
        let file =
            |format, bytes| File { path: folders.formatted(&format!("{results}_vs_{reference}"), format), bytes };
        [
            file(Format::Csv, of_cells(self.cells.iter()).encode(Format::Csv)),
            file(Format::Markdown, markdown(self).into_bytes()),
        ]
    }
}

fn of_cells<'a>(cells: impl Iterator<Item = &'a CheckedCell>) -> Grid {
    let columns = [
        ("line", Numbers),
        ("system", Numbers),
        ("levels", Text),
        ("column", Text),
        ("reference", Numbers),
        ("ours", Numbers),
        ("difference_pct", Numbers),
        ("z", Numbers),
        ("check", Text),
        ("verdict", Text),
        ("note", Text),
    ];
    let row = |cell: &CheckedCell| {
        vec![
            cell.line.to_string(),
            cell.system.clone(),
            cell.levels.clone(),
            cell.column.name(),
            cell.reference.text(),
            cell.ours.map(|ours| ours.text()).unwrap_or_default(),
            rounded(cell.judgement.difference_pct, 3),
            rounded(cell.judgement.z, 2),
            cell.criterion.to_string(),
            cell.judgement.verdict.name().into(),
            cell.note.clone(),
        ]
    };
    Grid::new(&columns, cells.map(row).collect())
}

/// A row for each column and criterion.
fn summary(cells: &[CheckedCell]) -> Grid {
    let mut groups: Vec<((Column, Criterion), Vec<&CheckedCell>)> = Vec::new();
    for cell in cells {
        match groups.iter_mut().find(|(kind, _)| *kind == (cell.column, cell.criterion)) {
            Some((_, members)) => members.push(cell),
            None => groups.push(((cell.column, cell.criterion), vec![cell])),
        }
    }
    let largest = |numbers: Vec<f64>| numbers.into_iter().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    let row = |((column, criterion), members): ((Column, Criterion), Vec<&CheckedCell>)| {
        let differences: Vec<f64> = members.iter().filter_map(|cell| cell.judgement.difference_pct).collect();
        let mean = (!differences.is_empty()).then(|| differences.iter().sum::<f64>() / differences.len() as f64);
        vec![
            column.name(),
            criterion.to_string(),
            members.len().to_string(),
            members.iter().filter(|cell| !cell.agrees()).count().to_string(),
            rounded(mean, 3),
            rounded(largest(differences), 3),
            rounded(largest(members.iter().filter_map(|cell| cell.judgement.z).collect()), 2),
        ]
    };
    let columns = [
        ("Column", Text),
        ("Check", Text),
        ("Cells", Numbers),
        ("Differ", Numbers),
        ("Mean difference, %", Numbers),
        ("Largest difference, %", Numbers),
        ("Largest z", Numbers),
    ];
    Grid::new(&columns, groups.into_iter().map(row).collect())
}

fn markdown(comparison: &StudyComparison) -> String {
    let mut blocks = vec![
        "# Comparison\n".to_owned(),
        format!("**{}**\n", escape::markdown(&comparison.headline())),
        format!(
            "A difference is ours less the reference's. Where a row gives a tolerance, a cell must lie within it, rounding\n\
             aside. Otherwise a cell with an interval differs beyond |z| = {MAX_DEVIATIONS}, and any other by more than its rounding.\n"
        ),
    ];
    let mut remarks = comparison.remarks.clone();
    if comparison.unused_rows > 0 {
        remarks
            .push(format!("the results have {} that the reference does not", counted(comparison.unused_rows, "row")));
    }
    if !remarks.is_empty() {
        let item = |remark: &String| format!("- Note: {}.\n", escape::markdown(&remark.replace('`', "")));
        blocks.push(remarks.iter().map(item).collect());
    }
    blocks.extend(["## By column\n".into(), summary(&comparison.cells).markdown()]);
    if !comparison.agrees() {
        blocks.extend([
            "## Cells that differ\n".into(),
            of_cells(comparison.differing().take(MAX_CELLS_LISTED)).markdown(),
        ]);
    }
    let agreeing = || comparison.cells.iter().filter(|cell| cell.agrees());
    if comparison.cells.len() > MAX_CELLS_LISTED {
        blocks.push("The CSV file of the same name has every cell.\n".into());
    } else if agreeing().next().is_some() {
        blocks.extend(["## Cells that agree\n".into(), of_cells(agreeing()).markdown()]);
    }
    blocks.join("\n")
}

/// A cell that differs, in one line.
fn describe(cell: &CheckedCell) -> String {
    let levels = if cell.levels.is_empty() { String::new() } else { format!(" ({})", cell.levels) };
    let ours = match cell.ours {
        Some(ours) => format!("ours {}", ours.text()),
        None => cell.note.clone(),
    };
    let mut details = vec![format!("reference {}", cell.reference.text()), ours];
    details.extend(cell.judgement.difference_pct.map(|percent| format!("{percent:+.3}%")));
    details.extend(cell.judgement.z.map(z_in_words));
    format!("line {}{levels}, {}: {}", cell.line, cell.column.name(), details.join(", "))
}
