//! Finding a CSV file's delimiter, and its header under any title.

use std::cmp::Reverse;

use csv::StringRecord;

use super::records::{END_MARK, reader, start_of, width};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header must be among this many rows, empty ones aside.
pub const MAX_HEADER_ROW: usize = 50;

/// How much a row's cells look like the header that a reader wants.
pub type HeaderScore<'a> = &'a dyn Fn(&[&str]) -> usize;

/// How likely a row is to be the header. The fields are compared in order, and the greatest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderRank {
    is_split: bool,
    score: usize,
    cells: usize,
    earliness: Reverse<usize>,
}

pub struct Header {
    pub delimiter: u8,
    pub titles: Vec<String>,
    pub line: u64,
    /// Where the rows start in the text.
    pub end: usize,
}

impl Header {
    /// Tries each of the first rows under each delimiter.
    pub fn find(content: &str, score: HeaderScore) -> Option<Self> {
        let mut best: Option<(HeaderRank, Self)> = None;
        for delimiter in DELIMITERS {
            let mut reader = reader(content, delimiter);
            let mut record = StringRecord::new();
            let mut rows = 0;
            while rows < MAX_HEADER_ROW && reader.read_record(&mut record).unwrap_or(false) {
                if width(&record) == 0 || record.as_slice().contains(END_MARK) {
                    continue;
                }
                rows += 1;
                let cells: Vec<&str> = record.iter().take(width(&record)).map(str::trim).collect();
                let is_split = cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
                let best_rank = best.as_ref().map(|(rank, _)| *rank);
                // A row that its delimiter does not split cannot win, and scoring takes time.
                if !is_split && best_rank.is_some_and(|rank| rank.is_split) {
                    continue;
                }
                let (start, line) = start_of(&record, content);
                let rank = HeaderRank { is_split, score: score(&cells), cells: cells.len(), earliness: Reverse(start) };
                if best_rank.is_none_or(|best_rank| rank > best_rank) {
                    let titles = cells.into_iter().map(String::from).collect();
                    let end = content.len().min(reader.position().byte() as usize);
                    best = Some((rank, Self { delimiter, titles, line, end }));
                }
            }
        }
        best.map(|(_, header)| header)
    }
}
