//! Our tables read back from the results folder, with what the full results say of each row.

use std::collections::HashMap;
use std::path::PathBuf;

use super::published::{Conditions, PaperTable};
use super::row::TableRow;
use crate::design::{Cell, Factor};
use crate::diagnostics::{Notes, Problem};
use crate::experiment::Column;
use crate::experiment::exhibit::Listing;
use crate::files::fields::{self, Fields, Wanted};
use crate::model::Rounded;
use crate::report::Folders;

#[derive(Clone)]
pub struct OurRow {
    pub printed: TableRow,
    pub run: RunFacts,
}

#[derive(Clone)]
pub struct RunFacts {
    /// Periods measured, over all replications.
    pub periods: f64,
    /// The standard errors of the cost and of P(AA).
    pub cost_se: Option<f64>,
    pub p_aa_se: Option<f64>,
    /// The levels of [`Factor::PUBLISHED`].
    levels: [Option<f64>; 6],
    /// How the factors that the table does not print differ from the paper's.
    pub departures: Vec<String>,
}

/// Our table, and the full results that it was cut from.
pub fn paths(table: &PaperTable, folders: &Folders) -> [PathBuf; 2] {
    [&format!("table{}", table.number), &table.conditions.experiment].map(|name| folders.table(name))
}

pub fn read(table: &PaperTable, folders: &Folders, notes: &mut Notes) -> Result<Vec<OurRow>, Problem> {
    let [table_path, results_path] = paths(table, folders);
    if let Some(absent) = [&table_path, &results_path].into_iter().find(|path| !path.exists()) {
        let fix = "run `crossdock replicate` first, or point --results at its output";
        return Err(Problem::new("the file was not found", fix).in_file(absent));
    }
    // Results from before a factor was added lack its column. The base stock is compared as a result.
    let present = Listing::read(&results_path, &Column::is_in_design, Wanted { texts: &[], numbers: &[] }, notes)?;
    let is_read = |factor: &Factor| Factor::PUBLISHED.contains(factor) || present.index_of(factor.name()).is_some();
    let factors: Vec<Factor> = Factor::ALL.into_iter().filter(is_read).collect();
    let (numeric, named): (Vec<Factor>, Vec<Factor>) = factors.iter().partition(|factor| factor.is_number());
    let numbers: Vec<&str> = numeric
        .iter()
        .map(|factor| factor.name())
        .chain(["system", "periods", "replications", "cost_se", "p_aa_se"])
        .collect();
    let wanted = Wanted { texts: &named.iter().map(|factor| factor.name()).collect::<Vec<_>>(), numbers: &numbers };
    let runs = fields::rows(fields::open(&results_path, notes)?, wanted, |fields| {
        Ok((fields.count("system")?, run_facts(&fields, &factors, &table.conditions)?))
    })?;
    let mut runs: HashMap<u64, RunFacts> = runs.into_iter().collect();

    let with_run = |printed: TableRow| {
        let stale = || {
            let cause = format!("system {} is not in {}", printed.system, results_path.display());
            Problem::new(cause, "run `crossdock replicate` to bring the two into step").in_file(&table_path)
        };
        let mut run = runs.remove(&printed.system).ok_or_else(stale)?;
        // A table that is older than its results may give a number to a system that no longer has it.
        for (factor, level) in Factor::PUBLISHED.into_iter().zip(run.levels) {
            if printed.get(Column::Factor(factor)) != level {
                let level = level.map_or(Cell::Empty, Cell::Number);
                run.departures.push(format!("{} = {level} in the full results", factor.name()));
            }
        }
        Ok(OurRow { printed, run })
    };
    let with_fix = |problem: Problem| {
        problem.with_fix("run `crossdock replicate` again, with the paper's `columns` in this [[table]]")
    };
    TableRow::read_all(&table_path, true, notes).map_err(with_fix)?.into_iter().map(with_run).collect()
}

fn run_facts(fields: &Fields, factors: &[Factor], conditions: &Conditions) -> Result<RunFacts, Problem> {
    let mut departures = Vec::new();
    for &factor in factors.iter().filter(|factor| !Factor::PUBLISHED.contains(factor)) {
        // Whatever the caption leaves out has its default, which is the paper's model.
        let expected = match conditions.caption.iter().find(|(known, _)| *known == factor) {
            Some(&(_, level)) => Rounded(level).to_string(),
            None => factor.default().map(|level| Cell::of(&level).to_string()).unwrap_or_default(),
        };
        let found = match factor.is_number() {
            true => fields.optional_number(factor.name())?.map_or(Cell::Empty, Cell::Number).to_string(),
            false => fields.text(factor.name())?.into(),
        };
        if found != expected {
            departures.push(format!("{} = {found}", factor.name()));
        }
    }
    let mut levels = [None; 6];
    for (level, factor) in levels.iter_mut().zip(Factor::PUBLISHED) {
        *level = fields.optional_number(factor.name())?;
    }
    Ok(RunFacts {
        periods: (fields.count("periods")? as f64 * fields.count("replications")? as f64).max(1.0),
        cost_se: fields.optional_number("cost_se")?,
        p_aa_se: fields.optional_number("p_aa_se")?,
        levels,
        departures,
    })
}
