//! The classes behind the environments and `evaluate`.

use std::sync::{Arc, Mutex, PoisonError};

use crossdock::bindings::{self, Step};
use numpy::{PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::calling::Caller;
use crate::convert::{self, Columns, Document, Matrix, Note, Vector, columns, matrix, raised};

#[pyclass(frozen, module = "crossdock._core")]
pub struct Model(Arc<bindings::Model>);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, caller: &mut Caller, experiment: Document) -> PyResult<Self> {
        Ok(Self(Arc::new(caller.call(py, |call| call.model(experiment.into()))?)))
    }

    fn order_lead_time(&self) -> u32 {
        self.0.system().order_lead_time()
    }

    fn retailers<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        columns(py, self.0.retailers())
    }

    fn environment(&self, py: Python, caller: &mut Caller, copies: u64) -> PyResult<Environment> {
        let model = self.0.clone();
        caller.call(py, move |_| model.environment(copies)).map(Environment)
    }

    fn baseline(&self, py: Python, caller: &mut Caller, policy: Option<String>) -> PyResult<Baseline> {
        let model = self.0.clone();
        Ok(Baseline(Mutex::new(caller.call(py, move |call| call.baseline(&model, policy.as_deref()))?)))
    }

    fn trial(&self, py: Python, caller: &mut Caller) -> PyResult<Trial> {
        let model = self.0.clone();
        caller.call(py, move |call| call.trial(&model)).map(Trial)
    }

    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Self {
        Self(self.0.clone())
    }
}

#[pyclass(module = "crossdock._core")]
pub struct Environment(bindings::Environment);

#[pymethods]
impl Environment {
    fn observation_range<'py>(&self, py: Python<'py>) -> [Vector<'py>; 2] {
        self.0.observation_range().map(|bounds| PyArray1::from_vec(py, bounds))
    }

    fn ample_action<'py>(&self, py: Python<'py>) -> Vector<'py> {
        PyArray1::from_vec(py, self.0.ample_action())
    }

    fn reset<'py>(&mut self, py: Python<'py>, seed: Option<u64>) -> PyResult<Matrix<'py>> {
        let observations = py.detach(|| {
            self.0.reset(seed);
            self.0.observations()
        });
        matrix(py, observations, self.0.copies())
    }

    fn step<'py>(
        &mut self,
        py: Python<'py>,
        actions: PyReadonlyArray2<f64>,
    ) -> PyResult<(Matrix<'py>, Vector<'py>, Matrix<'py>, Vector<'py>)> {
        let actions = actions.as_slice()?;
        let copies = self.0.copies();
        let Step { observations, rewards, demands, unmet } = py.detach(|| self.0.step(actions)).map_err(raised)?;
        let [rewards, unmet] = [rewards, unmet].map(|numbers| PyArray1::from_vec(py, numbers));
        Ok((matrix(py, observations, copies)?, rewards, matrix(py, demands, copies)?, unmet))
    }

    fn __deepcopy__(&self, _memo: &Bound<PyAny>) -> Self {
        Self(self.0.clone())
    }
}

/// Python may share it between threads, which a rule alone does not allow.
#[pyclass(frozen, module = "crossdock._core")]
pub struct Baseline(Mutex<bindings::Baseline>);

#[pymethods]
impl Baseline {
    fn actions<'py>(&self, py: Python<'py>, environment: &Environment) -> PyResult<Matrix<'py>> {
        let actions =
            py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).actions(&environment.0).to_vec());
        matrix(py, actions, environment.0.copies())
    }
}

#[pyclass(module = "crossdock._core")]
pub struct Trial(bindings::Trial);

#[pymethods]
impl Trial {
    fn observations<'py>(&self, py: Python<'py>) -> PyResult<Option<Matrix<'py>>> {
        self.0.observations().map(|observations| matrix(py, observations, self.0.replications())).transpose()
    }

    fn step(&mut self, py: Python, actions: PyReadonlyArray2<f64>) -> PyResult<()> {
        let actions = actions.as_slice()?;
        py.detach(|| self.0.step(actions)).map_err(raised)
    }

    fn results<'py>(&self, py: Python<'py>) -> PyResult<Option<(Columns<'py>, Vec<Note>)>> {
        let Some((frame, notes)) = self.0.results() else { return Ok(None) };
        Ok(Some((columns(py, frame)?, convert::notes(&notes))))
    }
}
