//! Backtests, and today's orders and shipments.

use std::path::PathBuf;
use std::slice;

use super::{Call, Document, Frame, Refusal};
use crate::diagnostics::Problem;
use crate::files;
use crate::files::source::Source;
use crate::files::text::Text;
use crate::planning::replay::{self, Study, Window};
use crate::planning::report::{backtest, replenishment};
use crate::planning::today::{self, Timetable};
use crate::table::Format;

/// What `replenish` is told of today.
pub struct TodayInput {
    /// By default, the file that the settings name.
    pub stock: Option<PathBuf>,
    pub periods_since_order: u32,
    pub periods_since_shipment: Option<u32>,
    /// False if the log is only a copy of a DataFrame.
    pub updates_log: bool,
}

impl Call {
    /// The tables of `crossdock backtest`: in total, by period and by product.
    pub fn backtest(
        &mut self,
        document: Document,
        from: Option<String>,
        score_from: Option<String>,
        stock: Option<PathBuf>,
        is_censored: bool,
    ) -> Result<[Frame; 3], Refusal> {
        let study = self.study(document)?;
        let window = Window { from, score_from, stock: stock.map(Source::File), is_censored };
        let done = self.on_pool(|checkpoint, notes| replay::backtest(&study, window, notes, checkpoint))?;
        Ok(backtest::tables(&done).map(|table| Frame::from_csv(&table.encode(Format::Csv))))
    }

    /// The tables of `crossdock replenish`: the orders and the shipments. It writes no file but the log.
    pub fn replenish(&mut self, document: Document, input: TodayInput) -> Result<[Frame; 2], Refusal> {
        let TodayInput { stock, periods_since_order, periods_since_shipment, updates_log } = input;
        let mut study = self.study(document)?;
        if let Some(log) = study.log_to_update().filter(|_| updates_log) {
            files::check_destinations(slice::from_ref(log), stock.as_slice())?;
        }
        let (study, stock) = (&mut study, stock.map(Source::File));
        let timetable = Timetable { periods_since_order, periods_since_shipment };
        let decided = self.on_pool(|checkpoint, notes| today::replenish(study, stock, timetable, notes, checkpoint))?;
        if updates_log && let Some(log) = decided.log_update(&mut self.notes)? {
            log.write_after(Vec::new())?;
        }
        Ok(replenishment::tables(&decided).map(|table| Frame::from_csv(&table.encode(Format::Csv))))
    }

    fn study(&mut self, document: Document) -> Result<Study, Problem> {
        match document {
            Document::File(path) => Study::read(&path, &mut self.notes),
            Document::Text { name, content } => Study::parse(&Text { path: name.into(), content }, &mut self.notes),
        }
    }
}
