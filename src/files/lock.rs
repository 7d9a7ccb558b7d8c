//! Taking turns at a file that several runs read, change and write back.

use std::fs::{self, TryLockError};
use std::io;
use std::path::Path;
use std::thread;
use std::time::Duration;

use super::paths::{folder_of, followed};
use crate::diagnostics::Problem;

const PAUSE: Duration = Duration::from_millis(20);
/// A minute in all. A turn lasts only as long as it takes to write a run's files.
const MAX_ATTEMPTS: u32 = 3000;

/// The turn ends when this is dropped, or when the process ends in any way.
pub struct Lock {
    _file: fs::File,
}

impl Lock {
    /// Waits for a turn at `path`. What is locked is an empty, hidden file beside it, because `path` itself is replaced.
    pub fn for_updating(path: &Path) -> Result<Self, Problem> {
        let target = followed(path);
        let folder = folder_of(&target);
        let lock_path = folder.join(format!(".{}.lock", target.file_name().unwrap_or_default().display()));
        let open = || -> io::Result<fs::File> {
            fs::create_dir_all(folder)?;
            // A colleague's lock file may be ours to read but not to write.
            let created = fs::File::options().read(true).append(true).create(true).open(&lock_path);
            created.or_else(|error| fs::File::open(&lock_path).map_err(|_| error))
        };
        let file = open().map_err(|error| Problem::unwritable(folder, &error))?;
        for _ in 0..MAX_ATTEMPTS {
            match file.try_lock() {
                Ok(()) => return Ok(Self { _file: file }),
                Err(TryLockError::WouldBlock) => thread::sleep(PAUSE),
                Err(TryLockError::Error(error)) => {
                    let cause = format!("cannot lock it against other runs: {error}");
                    return Err(Problem::new(cause, "keep it on a disk that allows locks").in_file(path));
                }
            }
        }
        Err(Problem::new("another run has been updating it for a minute", "try again when that has ended")
            .in_file(path))
    }
}
