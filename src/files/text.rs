//! From a file's bytes to text with plain line feeds.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostics::{Notes, Problem, shell_word};
use crate::model::grouped;

/// Enough of a file to tell what kind it is.
const PREVIEW: usize = 8192;

/// A decoded file. It has no control character other than tabs and line feeds.
#[derive(Clone, Debug)]
pub struct Text {
    pub path: PathBuf,
    pub content: String,
}

impl Text {
    /// Reads a file of at most `max_mebibytes`.
    pub fn read(path: &Path, max_mebibytes: u64, notes: &mut Notes) -> Result<Self, Problem> {
        Self::decode(path, read_bytes(path, max_mebibytes, &[])?, notes)
    }

    /// Takes UTF-8, UTF-16 or Windows-1252, with any line ends.
    pub fn decode(path: &Path, mut bytes: Vec<u8>, notes: &mut Notes) -> Result<Self, Problem> {
        let damaged = |encoding: &'static Encoding| {
            let cause =
                format!("the file is {} that is damaged, cut short or mixed with another encoding", encoding.name());
            Problem::new(cause, "save it again as UTF-8")
        };
        let mut content = if let Some(encoding) = wide_encoding(&bytes) {
            let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            decoded.ok_or_else(|| damaged(encoding).in_file(path))?.into_owned()
        } else if bytes.iter().any(|&byte| is_binary(byte.into())) {
            // The old end-of-file mark is the one control character that a text file may have.
            if bytes.pop_if(|byte| *byte == 0x1a).is_none() || bytes.iter().any(|&byte| is_binary(byte.into())) {
                return Err(not_text(path, &bytes));
            }
            return Self::decode(path, bytes, notes);
        } else {
            match String::from_utf8(bytes) {
                Ok(content) => content,
                Err(error) if error.as_bytes().utf8_chunks().any(|chunk| is_meant_as_utf8(chunk.valid())) => {
                    let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
                    return Err(damaged(UTF_8).at(path, line));
                }
                Err(error) => {
                    notes.add(
                        path,
                        "is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8",
                    );
                    WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
                }
            }
        };
        if content.bytes().any(|byte| is_binary(byte.into())) {
            return Err(not_text(path, content.as_bytes()));
        }
        // Files that were joined end to end have a byte-order mark at each seam.
        if content.contains('\u{feff}') {
            content = content.replace('\u{feff}', "");
        }
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Self { path: path.into(), content })
    }

    /// The line that holds this byte of the content.
    pub fn line_at(&self, offset: usize) -> u64 {
        line_at(self.content.as_bytes(), offset)
    }
}

/// The bytes of a file that is text, or else begins in one of the `packed` ways.
pub fn read_bytes(path: &Path, max_mebibytes: u64, packed: &[&[u8]]) -> Result<Vec<u8>, Problem> {
    let unreadable = |error| Problem::unreadable(path, &error);
    let limit = max_mebibytes << 20;
    let too_large = || {
        let cause = format!("the file is larger than the limit of {} MiB", grouped(max_mebibytes));
        Problem::new(cause, "check that it is the right file, or split it").in_file(path)
    };
    let mut file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    if size > limit {
        return Err(too_large());
    }
    // A device or a pipe has no size, and may have no end.
    let mut bytes = Vec::new();
    (&mut file).take(PREVIEW as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if !packed.iter().any(|start| bytes.starts_with(start)) && wide_encoding(&bytes).is_none() && bytes.contains(&0) {
        return Err(not_text(path, &bytes));
    }
    bytes.reserve(size as usize);
    file.take(limit + 1 - bytes.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

fn line_at(bytes: &[u8], offset: usize) -> u64 {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count() as u64
}

/// In Windows-1252 an accented letter before a punctuation mark, as in CAFÉ’S, is by chance one rare
/// character of UTF-8. Any other character beyond ASCII, or two together, was written as UTF-8.
fn is_meant_as_utf8(valid: &str) -> bool {
    // …‘’“”–—™, a non-breaking space, «®°´·» and ŠšŽž.
    const MARKS: &[u8] = b"\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xb0\xb4\xb7\xbb\x8a\x9a\x8e\x9e";
    let is_by_chance = |run: &str| match run.as_bytes() {
        [] => true,
        // These begin the Latin letters and the punctuation of real UTF-8.
        [..=0xc5 | 0xe2, ..] => false,
        [_, rest @ ..] => rest.iter().all(|byte| MARKS.contains(byte)),
    };
    !valid.split(|character: char| character.is_ascii()).all(is_by_chance)
}

fn is_binary(character: char) -> bool {
    character < ' ' && !matches!(character, '\t' | '\n' | '\r')
}

/// UTF-16, by its byte-order mark or else by the zero that goes with each ASCII character.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(PREVIEW)].as_chunks::<2>().0;
    let mostly_ascii =
        |zero: usize| 2 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len();
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding != UTF_8).then_some(encoding),
        None if mostly_ascii(1) => Some(UTF_16LE),
        None => mostly_ascii(0).then_some(UTF_16BE),
    }
}

fn not_text(path: &Path, bytes: &[u8]) -> Problem {
    let problem = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        Problem::new("this is a binary workbook or archive, not a text file", "save the sheet as CSV")
    } else if bytes.starts_with(b"PAR1") {
        let script = "import sys, pandas; pandas.read_parquet(sys.argv[1]).to_csv(sys.argv[2], index=False)";
        let csv = if path.extension().is_some_and(|ending| ending == "csv") { "converted.csv" } else { "csv" };
        let [from, to] = [path, &path.with_extension(csv)].map(|path| shell_word(&path.to_string_lossy()));
        let fix = format!("convert it to CSV, for example with: python -c '{script}' {from} {to}");
        Problem::new("this is a Parquet file, which cannot be read directly", fix)
    } else {
        Problem::new(
            "the file holds binary data, not text",
            "check that it is the right file, and save it as UTF-8 text",
        )
    };
    problem.in_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_1252_is_told_from_damaged_utf8() {
        let decode = |bytes: &[u8]| Text::decode(Path::new("f"), bytes.into(), &mut Notes::default());
        for text in ["Köln,CAFÉ’S", "„Fuß“,é", "«\u{a0}Café\u{a0}»", "NESTLÉ®,Zoë", "VÝŠKOV"] {
            let text = format!("{text},ü");
            assert_eq!(decode(&WINDOWS_1252.encode(&text).0).unwrap().content, text);
        }
        for text in ["Köln", "Győr", "Bob’s", "Москва", "店"] {
            assert!(decode(&[text.as_bytes(), b",K\xf6ln"].concat()).is_err(), "{text}");
        }
    }
}
