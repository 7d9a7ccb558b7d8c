//! The one file that this process adds to.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::folder::sync_folders_of;

/// The longest that a record waits for a sync to start. A sync for each would hold up short runs.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

pub struct Appender {
    path: PathBuf,
    file: File,
    /// Dropping it ends the syncer.
    stop: Sender<()>,
    /// A thread, because the next record may be hours away.
    syncer: JoinHandle<io::Result<()>>,
}

impl Appender {
    /// Makes the file with its first line, so that none is left empty.
    pub fn create(path: PathBuf, line: &str) -> io::Result<Self> {
        let mut file = File::create_new(&path)?;
        if let Err(error) = file.write_all(line.as_bytes()) {
            drop(file);
            let _ = fs::remove_file(&path);
            return Err(error);
        }
        let (stop, stopped) = mpsc::channel();
        let copy = file.try_clone()?;
        let path_of_copy = path.clone();
        let syncer = thread::Builder::new().spawn(move || {
            sync_folders_of(&path_of_copy);
            sync_until(&stopped, SYNC_INTERVAL, || Ok(copy.metadata()?.len()), || copy.sync_data())
        })?;
        Ok(Self { path, file, stop, syncer })
    }

    pub fn append(&mut self, line: &str) -> io::Result<()> {
        self.file.write_all(line.as_bytes())
    }

    /// Syncs what is left, and gives the file its last name. A sync that failed earlier is reported here.
    pub fn close(self, path: &Path) -> io::Result<()> {
        drop(self.stop);
        drop(self.file);
        self.syncer.join().expect("syncing does not panic")?;
        match fs::rename(&self.path, path) {
            // Somebody deleted the journal. The runs are still in memory.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            renamed => renamed,
        }
    }
}

/// Calls `sync` at each interval in which `length` has grown, and at the end.
fn sync_until(
    stopped: &Receiver<()>,
    interval: Duration,
    length: impl Fn() -> io::Result<u64>,
    sync: impl Fn() -> io::Result<()>,
) -> io::Result<()> {
    let mut synced = 0;
    loop {
        let is_last = stopped.recv_timeout(interval) != Err(RecvTimeoutError::Timeout);
        let written = length()?;
        if written > synced {
            sync()?;
            synced = written;
        }
        if is_last {
            return Ok(());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn a_record_is_synced_though_no_other_follows_and_the_last_is_synced_at_the_end() {
        let length = &AtomicU64::new(1);
        let (stop, stopped) = mpsc::channel();
        let (tell, syncs) = mpsc::channel();
        thread::scope(|scope| {
            scope.spawn(move || {
                let sync = || tell.send(length.load(SeqCst)).map_err(io::Error::other);
                sync_until(&stopped, Duration::from_millis(1), || Ok(length.load(SeqCst)), sync).unwrap();
            });
            let first = syncs.recv_timeout(Duration::from_secs(60));
            length.store(2, SeqCst);
            drop(stop);
            assert_eq!(first, Ok(1));
        });
        assert_eq!(syncs.iter().collect::<Vec<_>>(), [2]);
    }
}
