//! Finding a CSV file's delimiter, and its header under any title.

use std::cmp::Reverse;

use csv::StringRecord;

use super::records::{END_MARK, reader, start_of, width};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header must be among this many rows, empty ones aside.
pub const HEADER_SEARCH: usize = 50;

/// How much a row's cells look like the header that a reader wants.
pub type HeaderScore<'a> = &'a dyn Fn(&[&str]) -> usize;

/// Whether the row is split, its score, its cells, and how early it starts.
type Rank = (bool, usize, usize, Reverse<usize>);

pub struct Header {
    pub delimiter: u8,
    pub titles: Vec<String>,
    pub line: u64,
    /// Where the rows start in the text.
    pub end: usize,
}

impl Header {
    pub fn find(content: &str, score: HeaderScore) -> Option<Self> {
        let mut best: Option<(Rank, Self)> = None;
        for delimiter in DELIMITERS {
            let mut reader = reader(content, delimiter);
            let (mut record, mut rows) = (StringRecord::new(), 0);
            while rows < HEADER_SEARCH && reader.read_record(&mut record).unwrap_or(false) {
                if width(&record) == 0 || record.as_slice().contains(END_MARK) {
                    continue;
                }
                rows += 1;
                let cells: Vec<&str> = record.iter().take(width(&record)).map(str::trim).collect();
                let is_split = cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
                // A row that its delimiter does not split cannot win, and scoring takes time.
                if !is_split && matches!(best, Some(((true, ..), _))) {
                    continue;
                }
                let (start, line) = start_of(&record, content);
                let rank = (is_split, score(&cells), cells.len(), Reverse(start));
                if best.as_ref().is_none_or(|(best, _)| rank > *best) {
                    let titles = cells.into_iter().map(String::from).collect();
                    let end = content.len().min(reader.position().byte() as usize);
                    best = Some((rank, Self { delimiter, titles, line, end }));
                }
            }
        }
        best.map(|(_, header)| header)
    }
}
