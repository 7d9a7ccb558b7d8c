//! Room for a whole file. An allocation that fails in the usual way aborts the program, so these can be refused.

use crate::diagnostics::Problem;
use crate::model::grouped;

pub const MEBIBYTE: u64 = 1 << 20;

pub fn exhausted(bytes: u64) -> Problem {
    let cause = format!("there is not enough memory to hold the file's {} MiB", grouped(bytes.div_ceil(MEBIBYTE)));
    Problem::new(cause, "split the file or remove columns that are not needed, or allow the program more memory")
}

/// An empty buffer with room for `size` bytes.
pub fn buffer(size: u64) -> Result<Vec<u8>, Problem> {
    let capacity = usize::try_from(size).map_err(|_| exhausted(size))?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(capacity).map_err(|_| exhausted(size))?;
    Ok(bytes)
}

pub fn append(buffer: &mut Vec<u8>, more: &[u8]) -> Result<(), Problem> {
    buffer.try_reserve(more.len()).map_err(|_| exhausted((buffer.len() + more.len()) as u64))?;
    buffer.extend_from_slice(more);
    Ok(())
}
