//! Backtests, and today's orders and shipments.

use std::path::PathBuf;

use super::{Call, Document, Frame, Refusal};
use crate::diagnostics::Problem;
use crate::files::source::Source;
use crate::files::text::Text;
use crate::planning::replay::{self, Study, Window};
use crate::planning::report::{backtest, replenishment};
use crate::planning::today;
use crate::table::Format;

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

    /// The tables of `crossdock replenish`: the orders and the shipments.
    pub fn replenish(&mut self, document: Document, stock: PathBuf, since_order: u32) -> Result<[Frame; 2], Refusal> {
        let study = self.study(document)?;
        let stock = Source::File(stock);
        let timetable = today::Timetable { periods_since_order: since_order, periods_since_shipment: None };
        let decided =
            self.on_pool(|checkpoint, notes| today::replenish(&study, stock, timetable, notes, checkpoint))?;
        Ok(replenishment::tables(&decided).map(|table| Frame::from_csv(&table.encode(Format::Csv))))
    }

    fn study(&mut self, document: Document) -> Result<Study, Problem> {
        match document {
            Document::File(path) => Study::read(&path, &mut self.notes),
            Document::Text { name, content } => Study::parse(&Text { path: name.into(), content }, &mut self.notes),
        }
    }
}
