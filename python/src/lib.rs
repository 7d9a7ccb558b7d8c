//! `crossdock._core`: conversions between Python and `crossdock::bindings`. Its signatures are in `_core.pyi`.

mod calling;
mod convert;
mod environment;
mod functions;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use super::calling::Caller;
    #[pymodule_export]
    use super::environment::{Baseline, Environment, Model, Trial};
    #[pymodule_export]
    use super::functions::{allocate, backtest, bounds, fit, plan, replenish, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
