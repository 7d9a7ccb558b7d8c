//! The periods that a backtest replays and scores.

use std::ops::Range;

use super::Study;
use crate::diagnostics::{Notes, Problem, counted};
use crate::files::source::Source;

/// Where a backtest starts.
#[derive(Default)]
pub struct Window {
    /// The label of the period of the first decision. The default is the middle of the history.
    pub from: Option<String>,
    /// The first period that is scored. The default is `from`, or if neither that nor the stock is given, the period
    /// by which the first order has reached every shelf.
    pub score_from: Option<String>,
    /// The stock at `from`. The default is none.
    pub stock: Option<Source>,
    /// Whether the policy sees only what its own shelves sold, and which of them ended empty.
    pub is_censored: bool,
}

impl Window {
    /// The periods to replay and those to score, where an order takes `pipeline` periods to reach the last shelf.
    pub(super) fn periods(
        &self,
        study: &Study,
        pipeline: usize,
        notes: &mut Notes,
    ) -> Result<(Range<usize>, Range<usize>), Problem> {
        let (calendar, path) = (&study.chain.calendar, &study.chain.path);
        let end = calendar.periods();
        let last = end - 1;
        let find = |label: &Option<String>, what: &str| {
            let period = label.as_deref().map(|label| calendar.find(label)).transpose();
            let period = period.map_err(|problem| problem.in_file(path))?;
            let Some(late) = period.filter(|&period| period >= end) else { return Ok(period) };
            let cause = format!("the period to {what} from, {}, is after the history ends", calendar.label(late));
            let fix = format!("name a period from {} to {}", calendar.label(0), calendar.label(last));
            Err(Problem::new(cause, fix).in_file(path))
        };
        let from = find(&self.from, "start")?;
        let score_from = find(&self.score_from, "score")?;
        let warm_up = if from.is_some() || self.stock.is_some() { 0 } else { pipeline };
        let latest_start = score_from.map_or(end, |period| period.saturating_sub(warm_up));
        let from = from.unwrap_or(latest_start.min(end / 2));
        let score_from = score_from.unwrap_or(from + warm_up).min(last);
        if score_from < from {
            let (first, scored) = (calendar.label(from), calendar.label(score_from));
            let cause = format!("the scoring would start in {scored}, before the first decision in {first}");
            return Err(Problem::new(cause, "score from that period or a later one").in_file(&study.path));
        }
        if self.stock.is_none() && score_from < from + pipeline {
            let periods = counted((from + pipeline).min(end) - score_from, "scored period");
            let advice = format!("give the opening stock, or score from {}", calendar.label(from + pipeline));
            let what = format!("the replay starts with no stock, so some shelves are still empty in {periods}");
            notes.add(&study.path, format_args!("{what}; {advice}"));
        }
        Ok((from..end, score_from..end))
    }
}
