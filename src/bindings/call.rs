//! One call from Python: its input, its threads, its notes, and how it stops.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostics::{Note, Notes, Problem};
use crate::experiment::{Experiment, Overrides};
use crate::files::text::Text;
use crate::model::Error;

/// An experiment, or another TOML document.
pub enum Document {
    File(PathBuf),
    /// Its name stands for a path in the current folder.
    Text {
        name: String,
        content: String,
    },
}

/// Why a call was refused.
pub struct Refusal {
    pub file: Option<PathBuf>,
    pub line: Option<u64>,
    pub cause: String,
    pub fix: String,
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        let (file, line, cause, fix) = problem.into_parts();
        Self { file, line, cause, fix }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Problem::from(error).into()
    }
}

pub struct Call {
    pub(super) notes: Notes,
    /// Zero is one for each core.
    threads: usize,
    is_abandoned: Arc<AtomicBool>,
}

/// For long work to call regularly, on any thread.
pub(super) type Checkpoint<'a> = &'a (dyn Fn(f64) + Sync);

impl Call {
    /// Once it `is_abandoned`, the call unwinds at its next report of progress, with no message.
    pub fn new(threads: usize, is_abandoned: Arc<AtomicBool>) -> Self {
        Self { notes: Notes::default(), threads, is_abandoned }
    }

    pub fn take_notes(&mut self) -> Vec<Note> {
        self.notes.take_new()
    }

    pub(super) fn experiment(&mut self, document: Document) -> Result<Experiment, Problem> {
        match document {
            Document::File(path) => Experiment::read(&path, Overrides::default(), &mut self.notes),
            Document::Text { name, content } => {
                Experiment::parse(&Text { path: name.into(), content }, Overrides::default(), &mut self.notes)
            }
        }
    }

    /// The pool ends with the call, so that a process which forks later inherits none.
    pub(super) fn on_pool<T: Send>(
        &mut self,
        work: impl FnOnce(Checkpoint, &mut Notes) -> Result<T, Problem> + Send,
    ) -> Result<T, Problem> {
        let checkpoint = |_: f64| {
            if self.is_abandoned.load(Ordering::Relaxed) {
                std::panic::resume_unwind(Box::new(()));
            }
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool =
            pool.map_err(|error| Problem::new(format!("cannot start the threads: {error}"), "lower `threads`"))?;
        let done = pool.install(|| work(&checkpoint, &mut self.notes));
        checkpoint(0.0);
        done
    }
}
