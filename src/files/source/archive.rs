//! Gzip and zip files. Each is measured before it is unpacked, so that a small file cannot fill the memory.

use std::io::{self, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use crate::diagnostics::{Problem, listed};
use crate::files::memory::{self, MEBIBYTE};
use crate::model::grouped;

/// Deflate never packs tighter than this.
const MAX_COMPRESSION_RATIO: u64 = 1032;

pub fn too_large(max_mebibytes: u64) -> Problem {
    let cause = format!("the file unpacks to more than the limit of {} MiB", grouped(max_mebibytes));
    Problem::new(cause, "check that it is the right file and is whole, or split it")
}

pub fn damaged() -> Problem {
    let cause = "the workbook or archive is damaged, cut short, locked by a password or packed in an unusual way";
    Problem::new(cause, "fetch it or save it again, or save the table as CSV")
}

/// Counts the bytes that `reader` gives, no further than one past `limit`. A decoder that reaches its end checks its CRC.
fn measure(reader: &mut dyn Read, limit: u64) -> Result<u64, Problem> {
    io::copy(&mut reader.take(limit + 1), &mut io::sink()).map_err(|_| damaged())
}

fn read_all(reader: &mut dyn Read, size: u64) -> Result<Vec<u8>, Problem> {
    let mut bytes = memory::buffer(size)?;
    reader.read_to_end(&mut bytes).map_err(|_| damaged())?;
    Ok(bytes)
}

pub fn gunzip(bytes: &[u8], max_mebibytes: u64) -> Result<Vec<u8>, Problem> {
    let limit = max_mebibytes * MEBIBYTE;
    // The last four bytes state the size. A file that is cut short has any number there.
    let stated_size = u64::from(u32::from_le_bytes(*bytes.last_chunk().ok_or_else(damaged)?));
    let is_plausible = stated_size <= MAX_COMPRESSION_RATIO * bytes.len() as u64;
    if is_plausible && stated_size > limit {
        return Err(too_large(max_mebibytes));
    }
    let size = measure(&mut MultiGzDecoder::new(bytes), limit)?;
    if size > limit {
        return Err(too_large(max_mebibytes));
    }
    read_all(&mut MultiGzDecoder::new(bytes), size)
}

/// A zip file whose members are all intact, and together within a limit on size.
pub struct Zip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// In the archive's order.
    members: Vec<Member>,
}

struct Member {
    name: String,
    /// As measured, whatever the archive states.
    size: u64,
}

impl<'a> Zip<'a> {
    pub fn open(bytes: &'a [u8], max_mebibytes: u64) -> Result<Self, Problem> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
        let mut room = max_mebibytes * MEBIBYTE;
        if archive.decompressed_size().is_some_and(|stated_size| stated_size > u128::from(room)) {
            return Err(too_large(max_mebibytes));
        }
        let names: Vec<String> =
            archive.file_names_raw().map(|name| String::from_utf8_lossy(name).replace('\\', "/")).collect();
        let mut members = Vec::new();
        for (index, name) in names.into_iter().enumerate() {
            let size = measure(&mut archive.by_index(index).map_err(|_| damaged())?, room)?;
            room = room.checked_sub(size).ok_or_else(|| too_large(max_mebibytes))?;
            members.push(Member { name, size });
        }
        if members.is_empty() { Err(damaged()) } else { Ok(Self { archive, members }) }
    }

    pub fn is_workbook(&self) -> bool {
        self.members.iter().any(|member| member.name.starts_with("xl/") || member.name == "content.xml")
    }

    /// The contents of the member with this name, if there is one.
    pub fn file(&mut self, name: &str) -> Result<Option<Vec<u8>>, Problem> {
        match self.members.iter().position(|member| member.name == name) {
            Some(index) => self.read(index).map(Some),
            None => Ok(None),
        }
    }

    pub fn only_file(&mut self) -> Result<Vec<u8>, Problem> {
        let name = |index: usize| self.members[index].name.as_str();
        let is_file = |&index: &usize| !name(index).ends_with('/') && !name(index).starts_with("__MACOSX/");
        let files: Vec<usize> = (0..self.members.len()).filter(is_file).collect();
        let [only] = files[..] else {
            let names = listed(files.iter().map(|&index| name(index)));
            let cause = format!("the archive holds {} files: {names}", files.len());
            return Err(Problem::new(cause, "unzip it, and name the one to read"));
        };
        self.read(only)
    }

    fn read(&mut self, index: usize) -> Result<Vec<u8>, Problem> {
        let mut reader = self.archive.by_index(index).map_err(|_| damaged())?;
        read_all(&mut reader, self.members[index].size)
    }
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
