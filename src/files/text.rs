//! From a file's bytes to text with plain line feeds.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::memory::{self, MEBIBYTE};
use crate::diagnostics::{Notes, Problem, shell_word};
use crate::model::grouped;

/// Enough of a file to tell what kind it is.
const PREVIEW_BYTES: usize = 8192;
/// DOS ended a file with this. It is the one other control character that a text file may have.
const END_OF_FILE_MARK: u8 = 0x1a;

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
        let in_file = |problem: Problem| problem.in_file(path);
        let utf16 = utf16_encoding(&bytes);
        if let Some(encoding) = utf16 {
            bytes = to_utf8(&bytes, encoding).map_err(in_file)?;
        } else if bytes.last() == Some(&END_OF_FILE_MARK) {
            bytes.pop();
        }
        if bytes.iter().any(|&byte| is_binary(byte)) {
            return Err(not_text(path, &bytes));
        }
        if let Err(error) = str::from_utf8(&bytes) {
            if bytes.utf8_chunks().any(|chunk| is_meant_as_utf8(chunk.valid())) {
                return Err(damaged(UTF_8).at(path, line_at(&bytes, error.valid_up_to())));
            }
            notes.add(path, "is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8");
            bytes = to_utf8(&bytes, WINDOWS_1252).map_err(in_file)?;
        }
        let mut content = String::from_utf8(bytes).map_err(|_| damaged(UTF_8).in_file(path))?;
        // Files that were joined end to end have a byte-order mark at each seam.
        if content.contains('\u{feff}') {
            content.retain(|character| character != '\u{feff}');
        }
        if content.contains('\r') {
            content = with_line_feeds(content);
        }
        Ok(Self { path: path.into(), content })
    }

    /// The line that holds this byte of the content.
    pub fn line_at(&self, offset: usize) -> u64 {
        line_at(self.content.as_bytes(), offset)
    }
}

/// The bytes of a file that is text, or that begins with one of the `signatures` of a binary format.
pub fn read_bytes(path: &Path, max_mebibytes: u64, signatures: &[&[u8]]) -> Result<Vec<u8>, Problem> {
    let unreadable = |error| Problem::unreadable(path, &error);
    let limit = max_mebibytes * MEBIBYTE;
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
    let mut bytes = memory::buffer(size).map_err(|problem| problem.in_file(path))?;
    (&mut file).take(PREVIEW_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let has_signature = signatures.iter().any(|signature| bytes.starts_with(signature));
    if !has_signature && utf16_encoding(&bytes).is_none() && bytes.contains(&0) {
        return Err(not_text(path, &bytes));
    }
    file.take(limit + 1 - bytes.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

fn damaged(encoding: &'static Encoding) -> Problem {
    let cause = format!("the file is {} that is damaged, cut short or mixed with another encoding", encoding.name());
    Problem::new(cause, "save it again as UTF-8")
}

/// Decodes a piece at a time, so that a lack of memory is an error and not an abort.
fn to_utf8(mut bytes: &[u8], encoding: &'static Encoding) -> Result<Vec<u8>, Problem> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut utf8 = Vec::new();
    let mut piece = [0; 8192];
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut piece, true);
        memory::append(&mut utf8, &piece[..written])?;
        match result {
            DecoderResult::InputEmpty => return Ok(utf8),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return Err(damaged(encoding)),
        }
    }
}

/// Turns CR LF and a lone CR into LF. It works in place, because a second copy of a large file may not fit in memory.
fn with_line_feeds(content: String) -> String {
    let mut bytes = content.into_bytes();
    let mut follows_return = false;
    bytes.retain_mut(|byte| {
        let is_second_of_pair = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        if follows_return {
            *byte = b'\n';
        }
        !is_second_of_pair
    });
    String::from_utf8(bytes).expect("only ASCII characters were changed")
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

fn is_binary(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t' | b'\n' | b'\r')
}

/// Recognises UTF-16 by its byte-order mark, or else by the zero byte that goes with each ASCII character.
fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(PREVIEW_BYTES)].as_chunks::<2>();
    let is_mostly_ascii = |high_byte: usize| {
        let ascii_pairs = pairs.iter().filter(|pair| pair[high_byte] == 0 && pair[1 - high_byte] != 0);
        ascii_pairs.count() > pairs.len() / 2
    };
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding != UTF_8).then_some(encoding),
        None if is_mostly_ascii(1) => Some(UTF_16LE),
        None if is_mostly_ascii(0) => Some(UTF_16BE),
        None => None,
    }
}

fn not_text(path: &Path, bytes: &[u8]) -> Problem {
    let problem = if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        Problem::new("this is a binary workbook or archive, not a text file", "save the sheet as CSV")
    } else if bytes.starts_with(b"PAR1") {
        let script = "import sys, pandas; pandas.read_parquet(sys.argv[1]).to_csv(sys.argv[2], index=False)";
        let is_named_csv = path.extension().is_some_and(|extension| extension == "csv");
        let extension = if is_named_csv { "converted.csv" } else { "csv" };
        let from = shell_word(&path.to_string_lossy());
        let to = shell_word(&path.with_extension(extension).to_string_lossy());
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
    fn long_files_decode_alike_in_every_encoding_and_with_any_line_ends() {
        let saved = "Köln,1\r\n\r\nZoë,2\rA,3\n".repeat(2000);
        let utf16: Vec<u8> = format!("\u{feff}{saved}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [saved.clone().into_bytes(), WINDOWS_1252.encode(&saved).0.into_owned(), utf16] {
            let text = Text::decode(Path::new("f"), bytes, &mut Notes::default()).unwrap();
            assert!(text.content == "Köln,1\n\nZoë,2\nA,3\n".repeat(2000));
        }
    }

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
