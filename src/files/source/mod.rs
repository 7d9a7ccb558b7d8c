//! A table's file, however it is packed, as CSV text: plain, gzipped, zipped, or a sheet of a workbook.

mod archive;
mod open_document;
mod workbook;

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use self::archive::Zip;
use super::sheet::HeaderScore;
use super::text::{self, Text};
use crate::diagnostics::{Notes, Problem};

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";

/// Where a table comes from.
#[derive(Clone, Debug)]
pub enum Source {
    File(PathBuf),
    /// CSV that a test has in memory. Its path is only a name for messages.
    #[cfg(any(test, fuzzing))]
    Text(Text),
}

/// How to open a table.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    /// The limit on the file, and on what it unpacks to.
    pub max_mebibytes: u64,
    /// A workbook's sheet. Without one, it is the first with the best header by `score`.
    pub sheet: Option<&'a str>,
    pub score: HeaderScore<'a>,
    /// How the user can have another sheet read.
    pub how_to_choose: &'a str,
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
pub fn unpack(path: &Path, mut bytes: Vec<u8>, opening: Opening, notes: &mut Notes) -> Result<Text, Problem> {
    let in_file = |problem: Problem| problem.in_file(path);
    if bytes.starts_with(GZIP) {
        bytes = archive::gunzip(&bytes, opening.max_mebibytes).map_err(in_file)?;
    }
    let mut is_workbook = bytes.starts_with(OLD_WORKBOOK);
    if bytes.starts_with(ZIP) {
        let zip = Zip::within_limit(&bytes, opening.max_mebibytes).map_err(in_file)?;
        is_workbook = zip.is_workbook();
        if let Some(content) = zip.open_document().map_err(in_file)? {
            open_document::check_size(&String::from_utf8_lossy(&content)).map_err(in_file)?;
        } else if !is_workbook {
            bytes = zip.only_file().map_err(in_file)?;
        }
    }
    if is_workbook {
        // The workbook library can panic on a damaged file, which must not end a caller's program.
        let converted = panic::catch_unwind(AssertUnwindSafe(|| workbook::to_csv(path, &bytes, opening, notes)));
        bytes = converted.unwrap_or_else(|_| Err(archive::damaged())).map_err(in_file)?;
    } else if opening.sheet.is_some() {
        notes.add(path, "is not a workbook, so the choice of a sheet did nothing");
    }
    Text::decode(path, bytes, notes)
}
