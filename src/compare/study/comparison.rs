//! Every value of a reference with its verdict.

use std::path::{Path, PathBuf};

use super::criterion::{self, Criterion, Judgement};
use super::matching::Matcher;
use super::values::{ReportedColumn, ReportedValue};
use crate::compare::verdict::Verdict;
use crate::design::Cell;
use crate::diagnostics::{Notes, Problem, counted, listed, quoted};
use crate::experiment::exhibit::{ListedRow, Listing};
use crate::experiment::{Column, Measure};
use crate::files::fields::Wanted;
use crate::model::grouped;

const NOTE: &str = "note";

pub struct StudyComparison {
    pub(super) results: PathBuf,
    pub(super) reference: PathBuf,
    pub(super) cells: Vec<CheckedCell>,
    /// Rows of the results that no row of the reference describes.
    pub(super) unused_rows: usize,
    /// What was passed over or assumed.
    pub(super) remarks: Vec<String>,
}

/// One value of the reference, and ours for it.
pub(super) struct CheckedCell {
    /// In the reference.
    pub(super) line: u64,
    pub(super) levels: String,
    /// Our row's number.
    pub(super) system: String,
    pub(super) column: Column,
    pub(super) reference: ReportedValue,
    pub(super) ours: Option<ReportedValue>,
    pub(super) criterion: Criterion,
    pub(super) judgement: Judgement,
    pub(super) note: String,
}

impl CheckedCell {
    pub fn agrees(&self) -> bool {
        self.judgement.verdict == Verdict::Agrees
    }
}

impl StudyComparison {
    pub fn new(results: &Path, reference: &Path, notes: &mut Notes) -> Result<Self, Problem> {
        let ours = read(results, Wanted { texts: &[], numbers: &[] }, notes)?;
        let theirs =
            read(reference, Wanted { texts: &[criterion::CHECK, NOTE], numbers: &[criterion::TOLERANCE] }, notes)?;
        let mut remarks = Vec::new();
        if !theirs.unknown.is_empty() {
            remarks.push(format!(
                "these columns are none of crossdock's, and were passed over: {}",
                listed(&theirs.unknown)
            ));
        }
        let columns = shared_columns(&ours, &theirs, &mut remarks)?;
        let mut matcher = Matcher::new(&ours, &theirs);
        let mut cells = Vec::new();
        for row in &theirs.rows {
            let given: Vec<(&ReportedColumn, ReportedValue)> = columns
                .iter()
                .filter_map(|(our_values, their_values)| Some((our_values, their_values.of(row)?)))
                .collect();
            if given.is_empty() {
                continue;
            }
            let criterion = Criterion::read(&theirs, row)?;
            let our_row = matcher.find(row)?;
            let levels = matcher.describe(row);
            let has_other_baseline =
                our_row.is_some_and(|our_row| baselines_differ([(&ours, our_row), (&theirs, row)]));
            for (our_values, reference) in given {
                let column = our_values.column;
                let is_cost_difference = matches!(column, Column::Mean(Measure::CostDiff | Measure::CostDiffPct));
                if has_other_baseline && is_cost_difference {
                    notes.add(&theirs.path, "differences from another baseline_policy than ours were passed over");
                    continue;
                }
                let our_value = our_row.and_then(|our_row| our_values.of(our_row));
                let note = match (our_row, our_value) {
                    (None, _) => "no row of the results has these levels".into(),
                    (_, None) => "the results have no value here".into(),
                    _ => row.cell(theirs.index_of(NOTE)).to_string(),
                };
                cells.push(CheckedCell {
                    line: row.line,
                    levels: levels.clone(),
                    system: our_row.map_or(Cell::Empty, |our_row| our_row.cell(ours.index_of("system"))).to_string(),
                    column,
                    reference,
                    ours: our_value,
                    criterion,
                    judgement: our_value.map_or(Judgement::MISSING, |our_value| criterion.apply(our_value, reference)),
                    note,
                });
            }
        }
        if cells.is_empty() {
            return Err(Problem::new("it has no value to compare", "fill in at least one").in_file(reference));
        }
        remarks.extend(matcher.assumption());
        remarks.iter().for_each(|remark| notes.add(reference, remark));
        Ok(Self {
            results: results.into(),
            reference: reference.into(),
            cells,
            unused_rows: matcher.unused_rows(),
            remarks,
        })
    }

    pub(super) fn differing(&self) -> impl Iterator<Item = &CheckedCell> {
        self.cells.iter().filter(|cell| !cell.agrees())
    }

    pub fn agrees(&self) -> bool {
        self.differing().next().is_none()
    }

    /// The verdict in one sentence.
    pub fn headline(&self) -> String {
        let results = self.results.display();
        let reference = self.reference.display();
        let differ = self.differing().count();
        format!(
            "{results} {} {reference}: of {} in {}, {} agree and {} differ.",
            if differ == 0 { "agrees with" } else { "differs from" },
            counted(self.cells.len(), "cell"),
            counted(self.cells.chunk_by(|a, b| a.line == b.line).count(), "row"),
            grouped((self.cells.len() - differ) as u64),
            grouped(differ as u64),
        )
    }
}

fn read(path: &Path, extra: Wanted, notes: &mut Notes) -> Result<Listing, Problem> {
    let listing = Listing::read(path, &|_| true, extra, notes)?;
    if !listing.columns().any(|(column, _)| is_compared(column)) {
        let others =
            if listing.unknown.is_empty() { String::new() } else { format!(" among {}", listed(&listing.unknown)) };
        let fix = "head each column as a results file does, such as `retailers` and `cost`";
        return Err(Problem::new(format!("there is no column of results{others}"), fix).in_file(path));
    }
    if listing.rows.is_empty() {
        return Err(Problem::new("there are no rows under the header", "check that it is not cut short").in_file(path));
    }
    Ok(listing)
}

/// Whether it is a result, rather than a factor, a setting or the error of a result.
fn is_compared(column: Column) -> bool {
    let is_about_the_run = matches!(
        column,
        Column::Interval(_) | Column::StandardError(_) | Column::Seed | Column::Periods | Column::Replications
    );
    column.is_number() && !column.is_in_design() && !is_about_the_run
}

/// Ours and theirs, for each column of results in the reference.
fn shared_columns(
    ours: &Listing,
    theirs: &Listing,
    remarks: &mut Vec<String>,
) -> Result<Vec<(ReportedColumn, ReportedColumn)>, Problem> {
    let mut shared = Vec::new();
    for (column, _) in theirs.columns().filter(|&(column, _)| is_compared(column)) {
        let Some(values) = ReportedColumn::new(theirs, column) else { continue };
        let name = quoted(&values.column.name());
        match ReportedColumn::new(ours, values.column) {
            Some(our_values) => shared.push((our_values, values)),
            // A whole results file from a later release has columns that nobody chose to check.
            None if theirs.is_results_file() => {
                remarks.push(format!("{name} was passed over, because the results lack it"))
            }
            None => {
                let cause = format!("there is no column {name}, which {} has", theirs.path.display());
                return Err(
                    Problem::new(cause, "run the experiment again, or remove the column there").in_file(&ours.path)
                );
            }
        }
    }
    Ok(shared)
}

fn baselines_differ(rows: [(&Listing, &ListedRow); 2]) -> bool {
    let [ours, theirs] =
        rows.map(|(listing, row)| listing.index_of("baseline_policy").map(|index| row.cell(Some(index))));
    ours.zip(theirs).is_some_and(|(ours, theirs)| ours != theirs)
}
