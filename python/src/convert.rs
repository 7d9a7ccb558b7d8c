//! Documents, tables, arrays, notes and refusals, as Python has them.

use std::path::PathBuf;

use crossdock::bindings::{self, ColumnValues, Frame, Refusal, Severity};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pyo3::import_exception!(crossdock._errors, Error);

pub fn raised(refusal: impl Into<Refusal>) -> PyErr {
    let Refusal { file, line, cause, fix } = refusal.into();
    Error::new_err((cause, fix, file.map(PathBuf::into_os_string), line))
}

/// A note's text, and whether it says that a result may be wrong.
pub type Note = (String, bool);

pub fn notes(notes: &[bindings::Note]) -> Vec<Note> {
    let is_caution = |severity| match severity {
        Severity::Info => false,
        Severity::Caution | Severity::Warning => true,
    };
    notes.iter().map(|note| (note.to_string(), is_caution(note.severity))).collect()
}

/// A path, or a name and TOML text.
#[derive(FromPyObject)]
pub enum Document {
    Text(String, String),
    File(PathBuf),
}

impl From<Document> for bindings::Document {
    fn from(document: Document) -> Self {
        match document {
            Document::Text(name, content) => Self::Text { name, content },
            Document::File(path) => Self::File(path),
        }
    }
}

pub type Columns<'py> = Bound<'py, PyDict>;

pub fn columns(py: Python, frame: Frame) -> PyResult<Columns> {
    let columns = PyDict::new(py);
    for (title, values) in frame.0 {
        match values {
            ColumnValues::Whole(numbers) => columns.set_item(title, numbers)?,
            ColumnValues::Real(numbers) => columns.set_item(title, PyArray1::from_vec(py, numbers))?,
            ColumnValues::Text(texts) => columns.set_item(title, texts)?,
        }
    }
    Ok(columns)
}

pub type Vector<'py> = Bound<'py, PyArray1<f64>>;
pub type Matrix<'py> = Bound<'py, PyArray2<f64>>;

/// Hands `numbers` to NumPy without copying them.
pub fn matrix(py: Python, numbers: Vec<f64>, rows: usize) -> PyResult<Matrix> {
    let width = numbers.len() / rows;
    PyArray1::from_vec(py, numbers).reshape([rows, width])
}
