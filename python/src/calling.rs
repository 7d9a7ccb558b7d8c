//! Long work on a thread of its own, while the caller's waits without the GIL and watches for Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use crossdock::bindings::{Call, Refusal};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::convert::{self, Note, raised};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The threads that a call may use, and the notes that it left.
#[pyclass(module = "crossdock._core")]
pub struct Caller {
    threads: usize,
    #[pyo3(get)]
    notes: Vec<Note>,
}

#[pymethods]
impl Caller {
    #[new]
    fn new(threads: usize) -> Self {
        Self { threads, notes: Vec::new() }
    }
}

impl Caller {
    /// On Ctrl-C this returns at once, and the abandoned work stops at its next report of progress.
    pub fn call<T: Send + 'static>(
        &mut self,
        py: Python,
        work: impl FnOnce(&mut Call) -> Result<T, Refusal> + Send + 'static,
    ) -> PyResult<T> {
        let is_abandoned = Arc::new(AtomicBool::new(false));
        let mut call = Call::new(self.threads, is_abandoned.clone());
        // The sender is dropped as the work ends, even by a panic, and that ends the wait.
        let (sender, mut receiver) = std::sync::mpsc::channel::<()>();
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let _sender = sender;
            (work(&mut call), call.take_notes())
        })?;
        loop {
            let waiting = &mut receiver;
            let waited = py.detach(move || waiting.recv_timeout(BETWEEN_SIGNAL_CHECKS));
            if waited != Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
                break;
            }
            py.check_signals().inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))?;
        }
        let (result, notes) = worker.join().map_err(|_| {
            PyRuntimeError::new_err("crossdock met a fault of its own, which it has printed; please report it")
        })?;
        self.notes.extend(convert::notes(&notes));
        result.map_err(raised)
    }
}
