//! Splitting CSV text into records.

use std::io::Read;

use csv::StringRecord;

/// A last record that we add to detect an unclosed quote, which swallows it. Decoded text never contains it.
pub const END_MARK: &str = "\u{4}";

pub fn reader(content: &str, delimiter: u8) -> csv::Reader<impl Read> {
    let bytes = content.as_bytes().chain(&b"\n"[..]).chain(END_MARK.as_bytes());
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(bytes)
}

/// The number of cells up to the last one with anything in it.
pub fn width(record: &StringRecord) -> usize {
    (0..record.len()).rfind(|&index| !record[index].trim().is_empty()).map_or(0, |last| last + 1)
}

/// The byte offset and the line at which `record` starts. The parser's own position is before any empty lines it skipped.
pub fn start_of(record: &StringRecord, content: &str) -> (usize, u64) {
    let (offset, line) = record.position().map_or((0, 1), |position| (position.byte() as usize, position.line()));
    let empty_lines = content.as_bytes().iter().skip(offset).take_while(|&&byte| byte == b'\n').count();
    (offset + empty_lines, line + empty_lines as u64)
}
