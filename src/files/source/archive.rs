//! Gzip and zip files. Each is measured before it is unpacked, so that a small file cannot fill the memory.

use std::io::{self, Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};

use crate::diagnostics::{Problem, listed};
use crate::model::grouped;

/// Deflate never packs tighter than this.
const GREATEST_RATIO: u64 = 1032;

pub fn too_large(max_mebibytes: u64) -> Problem {
    let cause = format!("the file unpacks to more than the limit of {} MiB", grouped(max_mebibytes));
    Problem::new(cause, "check that it is the right file and is whole, or split it")
}

pub fn damaged() -> Problem {
    let cause = "the workbook or archive is damaged, cut short, locked by a password or packed in an unusual way";
    Problem::new(cause, "fetch it or save it again, or save the table as CSV")
}

/// The bytes that `reader` gives, counted no further than one past `most`.
fn measure(reader: &mut dyn Read, most: u64) -> Result<u64, Problem> {
    io::copy(&mut reader.take(most + 1), &mut io::sink()).map_err(|_| damaged())
}

fn read_all(reader: &mut dyn Read, size: u64) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::with_capacity(size as usize);
    reader.read_to_end(&mut bytes).map_err(|_| damaged())?;
    Ok(bytes)
}

/// The little-endian number of `length` bytes at `start`.
fn number(bytes: &[u8], start: usize, length: usize) -> Result<usize, Problem> {
    let digits = bytes.get(start..).and_then(|rest| rest.get(..length)).ok_or_else(damaged)?;
    Ok(digits.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

pub fn gunzip(bytes: &[u8], max_mebibytes: u64) -> Result<Vec<u8>, Problem> {
    let limit = max_mebibytes << 20;
    // The last four bytes state the size. A file that is cut short has any number there.
    let stated = number(bytes, bytes.len().saturating_sub(4), 4)? as u64;
    let is_stated_too_large = stated > limit && stated <= GREATEST_RATIO * bytes.len() as u64;
    let size = if is_stated_too_large { stated } else { measure(&mut MultiGzDecoder::new(bytes), limit)? };
    if size > limit {
        return Err(too_large(max_mebibytes));
    }
    read_all(&mut MultiGzDecoder::new(bytes), size)
}

/// A zip file's members, from its central directory (PKWARE's APPNOTE, section 4.3).
pub struct Zip<'a>(Vec<Member<'a>>);

struct Member<'a> {
    name: String,
    is_deflated: bool,
    checksum: u32,
    /// From the member's first byte to the end of the archive.
    data: &'a [u8],
    size: u64,
}

impl Member<'_> {
    fn reader(&self) -> Box<dyn Read + '_> {
        if self.is_deflated { Box::new(DeflateDecoder::new(self.data)) } else { Box::new(self.data.take(self.size)) }
    }
}

impl<'a> Zip<'a> {
    pub fn within_limit(bytes: &'a [u8], max_mebibytes: u64) -> Result<Self, Problem> {
        let (mut members, mut room) = (members(bytes)?, max_mebibytes << 20);
        // A size of all ones stands for one that is stated elsewhere.
        if members.iter().map(|member| member.size).filter(|&size| size != u64::from(u32::MAX)).sum::<u64>() > room {
            return Err(too_large(max_mebibytes));
        }
        for member in &mut members {
            let size = measure(&mut member.reader(), room)?;
            member.size = size;
            room = room.checked_sub(size).ok_or_else(|| too_large(max_mebibytes))?;
        }
        Ok(Self(members))
    }

    pub fn is_workbook(&self) -> bool {
        self.0.iter().any(|member| member.name.starts_with("xl/") || member.name == "content.xml")
    }

    /// The sheets of an OpenDocument workbook.
    pub fn open_document(&self) -> Result<Option<Vec<u8>>, Problem> {
        let content = self.0.iter().find(|member| member.name == "content.xml");
        content.map(|content| read_all(&mut content.reader(), content.size)).transpose()
    }

    pub fn only_file(&self) -> Result<Vec<u8>, Problem> {
        let is_file = |member: &&Member| !member.name.ends_with('/') && !member.name.starts_with("__MACOSX/");
        let files: Vec<&Member> = self.0.iter().filter(is_file).collect();
        let [file] = files[..] else {
            let cause =
                format!("the archive holds {} files: {}", files.len(), listed(files.iter().map(|file| &file.name)));
            return Err(Problem::new(cause, "unzip it, and name the one to read"));
        };
        let (bytes, mut checksum) = (read_all(&mut file.reader(), file.size)?, flate2::Crc::new());
        checksum.update(&bytes);
        if checksum.sum() == file.checksum { Ok(bytes) } else { Err(damaged()) }
    }
}

fn members(bytes: &[u8]) -> Result<Vec<Member<'_>>, Problem> {
    let last = |mark: &[u8]| bytes.windows(4).rposition(|window| window == mark).ok_or_else(damaged);
    let mut entry = number(bytes, last(b"PK\x05\x06")? + 16, 4)?;
    if entry == u32::MAX as usize {
        entry = number(bytes, last(b"PK\x06\x06")? + 48, 4)?;
    }
    let mut members = Vec::new();
    while bytes.get(entry..).is_some_and(|rest| rest.starts_with(b"PK\x01\x02")) {
        let field = |offset, length| number(bytes, entry + offset, length);
        let (method, name_length, header) = (field(10, 2)?, field(28, 2)?, field(42, 4)?);
        let start = header + 30 + number(bytes, header + 26, 2)? + number(bytes, header + 28, 2)?;
        let name = bytes.get(entry + 46..entry + 46 + name_length).ok_or_else(damaged)?;
        members.push(Member {
            name: String::from_utf8_lossy(name).replace('\\', "/"),
            is_deflated: method != 0,
            checksum: field(16, 4)? as u32,
            data: bytes.get(start..).ok_or_else(damaged)?,
            size: field(24, 4)? as u64,
        });
        entry += 46 + name_length + field(30, 2)? + field(32, 2)?;
    }
    if members.is_empty() { Err(damaged()) } else { Ok(members) }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::GzEncoder;

    use super::*;

    #[test]
    fn the_limit_holds_whatever_size_the_file_states() {
        let gzip = |size: usize| {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
            encoder.write_all(&vec![b'0'; size]).unwrap();
            encoder.finish().unwrap()
        };
        let quarter = gzip(1 << 18);
        assert_eq!(gunzip(&quarter.repeat(4), 1).map(|bytes| bytes.len()), Ok(1 << 20));
        assert_eq!(gunzip(&[quarter.repeat(4), gzip(1)].concat(), 1), Err(too_large(1)));
    }
}
