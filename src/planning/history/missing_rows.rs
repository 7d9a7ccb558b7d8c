//! Whether a period with no row sold nothing, or is unknown. [`decide`] is the only place that settles it.

use super::layout::HistoryLayout;
use super::options::Options;
use super::series::{SalesEntry, Series};
use crate::planning::calendar::PeriodLength;

/// A list of transactions has the odd zero, for a free or cancelled line. With more than one in this many values,
/// the file writes its zeros down.
const VALUES_PER_STRAY_ZERO: usize = 20;
/// Demand that is mostly this small would be zero now and then.
const SMALL_DEMAND: f64 = 20.0;
/// A file with rows for fewer of its periods than this is too sparse for the gaps to be lost records.
const SPARSE_BELOW_PERCENT: usize = 70;

/// What a missing row means, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MissingRows {
    Zero(ZeroBecause),
    Unknown(UnknownBecause),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ZeroBecause {
    UserSaidSo,
    /// Receipt numbers or times of day show that each row is one sale.
    TransactionColumn,
    /// Many rows repeat a store and a day, so each is one sale.
    RepeatedRows,
    /// Invoices are listed by day, in a file that seems to leave out its zeros.
    Invoices,
    /// Days are to be added up, from a file that seems to leave out its zeros.
    ZerosOmitted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownBecause {
    UserSaidSo,
    /// The file writes down the periods with no sale, so a missing one is something else.
    ZerosWritten,
    NoEvidence,
}

impl MissingRows {
    pub fn are_zeros(self) -> bool {
        matches!(self, Self::Zero(_))
    }
}

/// What the file shows about its missing rows.
#[derive(Clone, Copy)]
pub struct Clues {
    writes_zeros: bool,
    has_transaction_column: bool,
    has_documents: bool,
    /// Present once the rows are on a calendar, if its periods are days.
    daily: Option<DailyClues>,
}

#[derive(Clone, Copy)]
struct DailyClues {
    has_many_repeats: bool,
    seems_to_omit_zeros: bool,
}

impl Clues {
    /// From the rows as they were read, before their dates are known.
    pub fn of_rows(all_series: &[Series], layout: &HistoryLayout) -> Self {
        let zeros = demands(all_series).filter(|&units| units == 0.0).count();
        let writes_zeros = VALUES_PER_STRAY_ZERO * zeros > demands(all_series).count();
        let has_transaction_column = layout.transaction_column.is_some();
        Self { writes_zeros, has_transaction_column, has_documents: layout.has_documents, daily: None }
    }

    /// With what the rows show once those of each day have been merged.
    pub fn with_days(self, all_series: &[Series], has_many_repeats: bool) -> Self {
        let daily = DailyClues { has_many_repeats, seems_to_omit_zeros: seems_to_omit_zeros(all_series) };
        Self { daily: Some(daily), ..self }
    }

    /// True if the columns show a list of transactions, whose dates are single days however far apart they are.
    pub fn are_transactions(self) -> bool {
        self.has_transaction_column && !self.writes_zeros
    }
}

/// The first rule that applies decides.
pub fn decide(clues: Clues, options: &Options) -> MissingRows {
    let adds_days_up = matches!(options.period, Some(PeriodLength::Week | PeriodLength::Month));
    match (options.missing_as_zero, clues.daily) {
        (Some(true), _) => MissingRows::Zero(ZeroBecause::UserSaidSo),
        (Some(false), _) => MissingRows::Unknown(UnknownBecause::UserSaidSo),
        _ if clues.are_transactions() => MissingRows::Zero(ZeroBecause::TransactionColumn),
        (_, Some(days)) if days.has_many_repeats && !clues.writes_zeros => MissingRows::Zero(ZeroBecause::RepeatedRows),
        (_, Some(days)) if days.seems_to_omit_zeros && clues.has_documents => MissingRows::Zero(ZeroBecause::Invoices),
        (_, Some(days)) if days.seems_to_omit_zeros && adds_days_up => MissingRows::Zero(ZeroBecause::ZerosOmitted),
        _ if clues.writes_zeros => MissingRows::Unknown(UnknownBecause::ZerosWritten),
        _ => MissingRows::Unknown(UnknownBecause::NoEvidence),
    }
}

/// True if the file has gaps and no zeros, though its sales are small or its rows are sparse.
pub fn seems_to_omit_zeros(all_series: &[Series]) -> bool {
    let span = |series: &Series| Some((series.entries.last()?.period - series.entries.first()?.period) as usize + 1);
    let periods: usize = all_series.iter().filter_map(span).sum();
    let rows: usize = all_series.iter().map(|series| series.entries.len()).sum();
    if rows >= periods || demands(all_series).any(|units| units == 0.0) {
        return false;
    }
    let are_mostly_small = demands(all_series).filter(|&units| units <= SMALL_DEMAND).count() > rows / 2;
    are_mostly_small || 100 * rows < SPARSE_BELOW_PERCENT * periods
}

fn demands(all_series: &[Series]) -> impl Iterator<Item = f64> {
    all_series.iter().flat_map(|series| &series.entries).filter_map(SalesEntry::demand)
}

#[cfg(test)]
mod tests {
    use super::MissingRows::{Unknown, Zero};
    use super::*;

    #[test]
    fn each_reason_is_given_where_it_applies() {
        let plain = Clues { writes_zeros: false, has_transaction_column: false, has_documents: false, daily: None };
        let receipts = Clues { has_transaction_column: true, ..plain };
        let repeats = Clues { daily: Some(DailyClues { has_many_repeats: true, seems_to_omit_zeros: false }), ..plain };
        let sparse = Clues { daily: Some(DailyClues { has_many_repeats: false, seems_to_omit_zeros: true }), ..plain };
        let weekly = Some(PeriodLength::Week);
        for (clues, missing_as_zero, period, expected) in [
            (plain, None, None, Unknown(UnknownBecause::NoEvidence)),
            (plain, Some(true), None, Zero(ZeroBecause::UserSaidSo)),
            (receipts, None, None, Zero(ZeroBecause::TransactionColumn)),
            (receipts, Some(false), None, Unknown(UnknownBecause::UserSaidSo)),
            (Clues { writes_zeros: true, ..receipts }, None, None, Unknown(UnknownBecause::ZerosWritten)),
            (Clues { has_documents: true, ..sparse }, None, None, Zero(ZeroBecause::Invoices)),
            (Clues { has_documents: true, ..plain }, None, None, Unknown(UnknownBecause::NoEvidence)),
            (repeats, None, None, Zero(ZeroBecause::RepeatedRows)),
            (Clues { writes_zeros: true, ..repeats }, None, None, Unknown(UnknownBecause::ZerosWritten)),
            (sparse, None, None, Unknown(UnknownBecause::NoEvidence)),
            (sparse, None, weekly, Zero(ZeroBecause::ZerosOmitted)),
        ] {
            assert_eq!(decide(clues, &Options { missing_as_zero, period, ..Options::default() }), expected);
        }
    }
}
