//! What a reader asks of the file that holds its table.

use crate::files::sheet::HeaderScore;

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
