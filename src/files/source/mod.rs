//! A table's file, however it is packed, as CSV text: plain, gzipped, zipped, or a sheet of a workbook.

mod archive;
mod cells;
mod merged;
mod open_document;
mod opening;
mod workbook;

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

pub use self::opening::Opening;

use self::archive::Zip;
use self::workbook::Metadata;
use super::text::{self, Text};
use crate::diagnostics::{Notes, Problem};

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
/// The start of an `.xls` file, and of any workbook that is locked by a password.
const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";

/// Where a table comes from.
#[derive(Clone, Debug)]
pub enum Source {
    File(PathBuf),
    /// CSV that a test has in memory. Its path is only a name for messages.
    #[cfg(any(test, fuzzing))]
    Text(Text),
}

impl Source {
    pub fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            #[cfg(any(test, fuzzing))]
            Self::Text(text) => &text.path,
        }
    }

    pub fn open(self, opening: Opening, notes: &mut Notes) -> Result<Text, Problem> {
        match self {
            Self::File(path) => {
                let bytes = text::read_bytes(&path, opening.max_mebibytes, &[GZIP, ZIP, OLD_WORKBOOK])?;
                unpack(&path, bytes, opening, notes)
            }
            #[cfg(any(test, fuzzing))]
            Self::Text(text) => Text::decode(&text.path, text.content.into_bytes(), notes),
        }
    }
}

/// The table in a file's bytes.
pub fn unpack(path: &Path, bytes: Vec<u8>, opening: Opening, notes: &mut Notes) -> Result<Text, Problem> {
    let csv = to_csv(path, bytes, opening, notes).map_err(|problem| problem.in_file(path))?;
    Text::decode(path, csv, notes)
}

fn to_csv(path: &Path, mut bytes: Vec<u8>, opening: Opening, notes: &mut Notes) -> Result<Vec<u8>, Problem> {
    if bytes.starts_with(GZIP) {
        bytes = archive::gunzip(&bytes, opening.max_mebibytes)?;
    }
    let mut workbook_metadata = bytes.starts_with(OLD_WORKBOOK).then(Metadata::default);
    if bytes.starts_with(ZIP) {
        let mut zip = Zip::open(&bytes, opening.max_mebibytes)?;
        if zip.is_workbook() {
            workbook_metadata = Some(Metadata::read(&mut zip)?);
        } else {
            bytes = zip.only_file()?;
        }
    }
    if let Some(metadata) = workbook_metadata {
        // The workbook library can panic on a damaged file, which must not end a caller's program.
        let convert = AssertUnwindSafe(|| workbook::to_csv(path, &bytes, &metadata, opening, notes));
        return panic::catch_unwind(convert).unwrap_or_else(|_| Err(archive::damaged()));
    }
    if opening.sheet.is_some() {
        notes.add(path, "is not a workbook, so the choice of a sheet did nothing");
    }
    Ok(bytes)
}
