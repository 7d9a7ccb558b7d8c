//! The functions that stand for commands.

use std::path::PathBuf;

use crossdock::bindings;
use pyo3::prelude::*;

use crate::calling::Caller;
use crate::convert::{Columns, Document, columns};

#[pyfunction]
pub fn run<'py>(
    py: Python<'py>,
    caller: &mut Caller,
    experiment: Document,
    results: Option<PathBuf>,
) -> PyResult<Columns<'py>> {
    columns(py, caller.call(py, |call| call.run(experiment.into(), results))?)
}

#[pyfunction]
pub fn bounds<'py>(py: Python<'py>, caller: &mut Caller, experiment: Document) -> PyResult<Columns<'py>> {
    columns(py, caller.call(py, |call| call.bounds(experiment.into()))?)
}

#[pyfunction]
pub fn fit<'py>(
    py: Python<'py>,
    caller: &mut Caller,
    request: (String, String),
) -> PyResult<(Columns<'py>, [String; 2])> {
    let (retailers, documents) = caller.call(py, |call| call.fit(request.0, request.1))?;
    Ok((columns(py, retailers)?, documents))
}

#[pyfunction]
pub fn backtest<'py>(
    py: Python<'py>,
    caller: &mut Caller,
    experiment: Document,
    start: Option<String>,
    score_from: Option<String>,
    stock: Option<PathBuf>,
    censored: bool,
) -> PyResult<Vec<Columns<'py>>> {
    let tables = caller.call(py, move |call| call.backtest(experiment.into(), start, score_from, stock, censored))?;
    tables.into_iter().map(|table| columns(py, table)).collect()
}

#[pyfunction]
pub fn replenish<'py>(
    py: Python<'py>,
    caller: &mut Caller,
    experiment: Document,
    stock: Option<PathBuf>,
    periods_since_order: u32,
    periods_since_shipment: Option<u32>,
    updates_log: bool,
) -> PyResult<Vec<Columns<'py>>> {
    let today = bindings::TodayInput { stock, periods_since_order, periods_since_shipment, updates_log };
    let tables = caller.call(py, move |call| call.replenish(experiment.into(), today))?;
    tables.into_iter().map(|table| columns(py, table)).collect()
}

/// The experiment, the product and the stock file.
#[derive(FromPyObject)]
pub struct SituationInput(Document, Option<String>, Option<PathBuf>);

impl From<SituationInput> for bindings::SituationInput {
    fn from(SituationInput(document, product, stock): SituationInput) -> Self {
        Self { document: document.into(), product, stock }
    }
}

#[pyfunction]
pub fn plan<'py>(py: Python<'py>, caller: &mut Caller, today: SituationInput, tuned: bool) -> PyResult<Columns<'py>> {
    columns(py, caller.call(py, move |call| call.plan(today.into(), tuned))?)
}

#[pyfunction]
pub fn allocate<'py>(
    py: Python<'py>,
    caller: &mut Caller,
    today: SituationInput,
    quantity: Option<f64>,
    whole_units: bool,
    fair: bool,
) -> PyResult<Columns<'py>> {
    columns(py, caller.call(py, move |call| call.allocate(today.into(), quantity, whole_units, fair))?)
}
