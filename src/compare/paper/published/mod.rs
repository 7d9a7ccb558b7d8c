//! The paper's values as printed, and our errata.

mod read;

use std::fmt;
use std::path::PathBuf;

use super::row::TableRow;
use crate::design::Factor;
use crate::experiment::{Column, Measure};
use crate::table;

pub const FOOTER_COLUMNS: [Column; 2] = [Column::Mean(Measure::PAa), Column::Mean(Measure::GapPct)];

/// The most decimals that a published value is taken to have.
pub const MAX_DECIMALS: usize = 12;

/// A label, and a value for each of [`FOOTER_COLUMNS`].
pub type Footer = (Subject, [f64; 2]);

pub struct PaperTable {
    pub number: u64,
    pub rows: Vec<TableRow>,
    pub conditions: Conditions,
    pub footers: Vec<Footer>,
}

impl PaperTable {
    /// A spreadsheet drops trailing zeros, so the column's longest value shows its precision.
    pub fn decimals(&self, column: Column) -> usize {
        let values = self.rows.iter().filter_map(|row| row.get(column));
        let at_least = column.decimals().min(2);
        values.map(table::decimals_in).fold(at_least, usize::max).min(MAX_DECIMALS)
    }
}

#[derive(Clone)]
pub struct Conditions {
    /// The stem of the experiment that replicates the table.
    pub experiment: String,
    /// The length of the paper's one run.
    pub periods: f64,
    pub caption: Vec<(Factor, f64)>,
}

/// What a row of a published table is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    System(u64),
    Average,
    Maximum,
    Minimum,
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::System(number) => write!(out, "{number}"),
            Self::Average => out.write_str("average"),
            Self::Maximum => out.write_str("maximum"),
            Self::Minimum => out.write_str("minimum"),
        }
    }
}

pub struct Erratum {
    pub table: u64,
    pub subject: Subject,
    pub correction: Correction,
    pub evidence: String,
}

#[derive(Clone, Copy)]
pub enum Correction {
    Value {
        column: Column,
        printed: f64,
        corrected: f64,
    },
    /// What a mislabelled footer really is.
    Label(Subject),
}

/// One of Figure 2a's values: the mean of 1 − P(AA) at a level of a factor.
pub struct FigureValue {
    pub factor: Column,
    pub level: f64,
    pub p_violated: f64,
}

pub struct Paper {
    pub tables: Vec<PaperTable>,
    pub figure2a: Vec<FigureValue>,
    pub errata: Vec<Erratum>,
    pub files: Vec<PathBuf>,
}

impl Paper {
    /// The corrected value of a cell, as long as it still has the value that the erratum describes.
    pub fn corrected(&self, table: u64, subject: Subject, column: Column, value: f64) -> Option<f64> {
        self.corrections(table, subject).find_map(|correction| match correction {
            Correction::Value { column: known, printed, corrected } if known == column && printed == value => {
                Some(corrected)
            }
            _ => None,
        })
    }

    /// The statistic that a footer holds.
    pub fn true_label(&self, table: u64, printed: Subject) -> Subject {
        let label = |correction| if let Correction::Label(label) = correction { Some(label) } else { None };
        self.corrections(table, printed).find_map(label).unwrap_or(printed)
    }

    fn corrections(&self, table: u64, subject: Subject) -> impl Iterator<Item = Correction> {
        self.errata
            .iter()
            .filter(move |erratum| erratum.table == table && erratum.subject == subject)
            .map(|erratum| erratum.correction)
    }
}
