//! Finds our counterpart to each published cell, and the noise that separates the two.

use super::ours::OurRow;
use super::printed::{ComparedCell, OurValue, PrintedCell};
use super::published::{self, FOOTER_COLUMNS, MAX_DECIMALS, Paper, PaperTable, Subject};
use super::row::{TableRow, value_columns};
use crate::compare::verdict::rounding_variance;
use crate::design::{Cell, Factor};
use crate::experiment::{Column, Measure};
use crate::table;

const P_AA: Column = Column::Mean(Measure::PAa);
const FIGURE_DECIMALS: usize = 4;

/// A published row, and ours with the same parameters or the reason that there is none.
struct Pair {
    published: TableRow,
    /// The levels of [`Factor::PUBLISHED`], errata corrected.
    levels: [f64; 6],
    ours: Result<OurRow, String>,
}

pub struct ComparedTable {
    pub number: u64,
    /// Each with a cell for each of [`value_columns`].
    pub rows: Vec<Vec<ComparedCell>>,
    /// What each footer holds, and a cell for each of [`FOOTER_COLUMNS`].
    pub footers: Vec<(Subject, Vec<ComparedCell>)>,
    /// Our rows that the paper does not have.
    pub extra_rows: usize,
    /// The fewest periods behind any of our rows.
    pub periods: Option<f64>,
    pairs: Vec<Pair>,
}

impl ComparedTable {
    pub fn new(paper: &Paper, table: &PaperTable, ours: Vec<OurRow>) -> Self {
        let pairs: Vec<Pair> = table.rows.iter().map(|row| Pair::new(paper, table, row, &ours)).collect();
        let printed = |subject: Subject, column, value: f64, decimals| {
            let corrected = paper.corrected(table.number, subject, column, value);
            PrintedCell {
                exhibit: table.number.to_string(),
                subject: subject.to_string(),
                column,
                value,
                decimals,
                corrected,
            }
        };
        let row = |pair: &Pair| {
            let subject = Subject::System(pair.published.system);
            let cell = |column| {
                let value = pair.published.get(column)?;
                let printed = printed(subject, column, value, table.decimals(column));
                Some(printed.against(pair.ours(table, column)))
            };
            value_columns().into_iter().filter_map(cell).collect()
        };
        let footer = |&(label, values): &published::Footer| {
            let statistic = paper.true_label(table.number, label);
            let cell = |(column, value): (Column, f64)| {
                let decimals = table.decimals(column).max(table::decimals_in(value)).min(MAX_DECIMALS);
                let ours = summarise(statistic, pairs.iter(), table, column, decimals);
                printed(label, column, value, decimals).against(ours)
            };
            (statistic, FOOTER_COLUMNS.into_iter().zip(values).map(cell).collect())
        };
        let matched = || pairs.iter().filter_map(|pair| pair.ours.as_ref().ok());
        Self {
            number: table.number,
            rows: pairs.iter().map(row).collect(),
            footers: table.footers.iter().map(footer).collect(),
            extra_rows: ours.len().saturating_sub(matched().count()),
            periods: matched().map(|row| row.run.periods).reduce(f64::min),
            pairs,
        }
    }

    pub fn has_the_papers_systems(&self) -> bool {
        self.extra_rows == 0 && self.pairs.iter().all(|pair| pair.ours.is_ok())
    }

    pub fn cells(&self) -> impl Iterator<Item = &ComparedCell> {
        self.rows.iter().chain(self.footers.iter().map(|(_, cells)| cells)).flatten()
    }
}

impl Pair {
    /// Matches by parameters. A system's number moves whenever a level is added.
    fn new(paper: &Paper, table: &PaperTable, published: &TableRow, ours: &[OurRow]) -> Self {
        let levels = Factor::PUBLISHED.map(Column::Factor).map(|column| {
            let value = published.get(column).unwrap_or(f64::NAN);
            paper.corrected(table.number, Subject::System(published.system), column, value).unwrap_or(value)
        });
        let same = ours.iter().find(|row| row.run.departures.is_empty() && differing_factors(row, levels).is_empty());
        let ours = same.cloned().ok_or_else(|| why_unmatched(published.system, levels, ours));
        Self { published: published.clone(), levels, ours }
    }

    fn level(&self, factor: Column) -> Option<f64> {
        let index = Factor::PUBLISHED.iter().position(|&known| Column::Factor(known) == factor)?;
        Some(self.levels[index])
    }

    /// Whether the two differ in `factor` and in nothing else but p/h, which the design ties to m.
    fn is_twin_of(&self, other: &Self, factor: Column) -> bool {
        let may_differ = |column| column == factor || column == Column::Factor(Factor::ShortageRatio);
        let is_same = |column| self.level(column) == other.level(column);
        let columns = Factor::PUBLISHED.map(Column::Factor);
        !is_same(factor) && columns.into_iter().all(|column| may_differ(column) || is_same(column))
    }

    fn ours(&self, table: &PaperTable, column: Column) -> Result<OurValue, String> {
        let ours = self.ours.as_ref()?;
        let cell =
            |column| ours.printed.get(column).ok_or_else(|| format!("our table has no {}", Column::name(column)));
        let value = cell(column)?;
        let error = match column {
            Column::Factor(_) => return Ok(OurValue::Parameter(value)),
            Column::Mean(Measure::Cost) => ours.run.cost_se,
            Column::Mean(Measure::GapPct) => {
                ours.run.cost_se.zip(cell(Column::LowerBound).ok()).map(|(error, bound)| 100.0 * error / bound)
            }
            P_AA => ours.run.p_aa_se,
            _ => return Ok(OurValue::ClosedForm(value)),
        };
        let error = error.filter(|error| error.is_finite()).ok_or("our run is too short to measure its error")?;
        // The variance that a run of one period would have, which scales to the length of either run.
        let mut variance = error * error * ours.run.periods;
        if column == P_AA {
            // A run that saw no violation has no sample variance, but a proportion's is at least the binomial one.
            let share = value.midpoint(self.published.get(column).unwrap_or(value));
            variance = variance.max(share * (1.0 - share) * cell(Column::Factor(Factor::CycleLength))?);
        }
        let of_runs = variance / ours.run.periods + variance / table.conditions.periods;
        Ok(OurValue::Simulated(value, of_runs + 2.0 * rounding_variance(table.decimals(column) as f64)))
    }
}

/// The factors in which `row` does not have the paper's `levels`.
fn differing_factors(row: &OurRow, levels: [f64; 6]) -> Vec<Factor> {
    let mut factors = Vec::new();
    for (factor, level) in Factor::PUBLISHED.into_iter().zip(levels) {
        if row.printed.get(Column::Factor(factor)) != Some(level) {
            factors.push(factor);
        }
    }
    factors
}

/// Says how the nearest of our rows differs from the paper's `system`.
fn why_unmatched(system: u64, levels: [f64; 6], ours: &[OurRow]) -> String {
    let with_same_levels = ours.iter().find(|row| differing_factors(row, levels).is_empty());
    let with_same_number = ours.iter().find(|row| row.printed.system == system);
    let Some(row) = with_same_levels.or(with_same_number) else {
        return "parameters changed: none of our rows has this system's".to_owned();
    };
    let mut changes = Vec::new();
    for factor in differing_factors(row, levels) {
        let level = row.printed.get(Column::Factor(factor)).map_or(Cell::Empty, Cell::Number);
        changes.push(format!("{} = {level}", factor.name()));
    }
    changes.extend(row.run.departures.clone());
    format!("parameters changed: our system {} has {}", row.printed.system, changes.join(", "))
}

/// A statistic of our values in `column`, to be held against one printed to this many `decimals`.
fn summarise<'a>(
    statistic: Subject,
    pairs: impl Iterator<Item = &'a Pair>,
    table: &PaperTable,
    column: Column,
    decimals: usize,
) -> Result<OurValue, String> {
    let mut ours = Vec::new();
    let mut published = Vec::new();
    let mut variances = Vec::new();
    for pair in pairs {
        let cell = pair
            .ours(table, column)
            .map_err(|why| format!("it includes system {}, where {why}", pair.published.system))?;
        if let (OurValue::Simulated(value, variance), Some(printed)) = (cell, pair.published.get(column)) {
            ours.push(value);
            published.push(printed);
            variances.push(variance);
        }
    }
    let sign = if statistic == Subject::Minimum { -1.0 } else { 1.0 };
    let extreme = |values: &[f64]| (0..values.len()).max_by(|&a, &b| (sign * values[a]).total_cmp(&(sign * values[b])));
    let (our_extreme, their_extreme) =
        extreme(&ours).zip(extreme(&published)).ok_or("no published system belongs to it")?;
    let count = ours.len() as f64;
    let (value, variance) = match statistic {
        Subject::Average => (ours.iter().sum::<f64>() / count, variances.iter().sum::<f64>() / (count * count)),
        _ => (ours[our_extreme], variances[our_extreme].max(variances[their_extreme])),
    };
    Ok(OurValue::Simulated(value, variance + rounding_variance(decimals as f64)))
}

/// Each value averages the systems of Table 2 that have a twin at the factor's other level.
pub fn figure2a(paper: &Paper, table2: &ComparedTable) -> Vec<ComparedCell> {
    let compare = |value: &published::FigureValue| {
        let has_twin = |pair: &Pair| table2.pairs.iter().any(|other| pair.is_twin_of(other, value.factor));
        let averaged =
            table2.pairs.iter().filter(|pair| pair.level(value.factor) == Some(value.level) && has_twin(pair));
        let p_violated = match summarise(Subject::Average, averaged, &paper.tables[0], P_AA, FIGURE_DECIMALS) {
            Ok(OurValue::Simulated(p_aa, variance)) => Ok(OurValue::Simulated(1.0 - p_aa, variance)),
            other => other,
        };
        let printed = PrintedCell {
            exhibit: "figure2a".into(),
            subject: format!("{}={}", value.factor.name(), Cell::Number(value.level)),
            column: Column::Mean(Measure::PViolated),
            value: value.p_violated,
            decimals: FIGURE_DECIMALS,
            corrected: None,
        };
        printed.against(p_violated)
    };
    paper.figure2a.iter().map(compare).collect()
}
