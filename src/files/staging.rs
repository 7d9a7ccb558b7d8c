//! Writing files so that a failure leaves the old ones whole.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::paths::{PathSet, folder_of, followed};
use crate::diagnostics::Problem;

/// A file to be written.
pub struct File {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// A new file beside `path` that holds `bytes`, has the permissions of any file there, and vanishes unless it is kept.
fn stage(path: &Path, bytes: &[u8]) -> Result<TempPath, Problem> {
    let folder = folder_of(path);
    let attempt = || -> io::Result<TempPath> {
        fs::create_dir_all(folder)?;
        // Opened by hand, because a temporary file's usual permissions would hide results from colleagues.
        let mut file: NamedTempFile =
            tempfile::Builder::new().prefix(".crossdock-").make_in(folder, |path| fs::File::create_new(path))?;
        if let Ok(old) = fs::metadata(path) {
            inherit(file.as_file(), &old);
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        Ok(file.into_temp_path())
    };
    attempt().map_err(|error| Problem::unwritable(folder, &error))
}

/// Not every user may give a file away, and not every file system has permissions. Neither is worth losing a result.
fn inherit(new: &fs::File, old: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    }
    let _ = new.set_permissions(old.permissions());
}

/// Whether `path` leads to a device or a pipe, which must be written to and never replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Finds, before any long work, an output that cannot be written or that would replace an input or another output.
pub fn check_destinations(outputs: &[PathBuf], inputs: &[PathBuf]) -> Result<(), Problem> {
    let (inputs, mut seen, mut folders) = (PathSet::of(inputs), PathSet::default(), HashSet::new());
    for output in outputs.iter().filter(|output| !is_stream(output)) {
        let target = followed(output);
        if folders.insert(folder_of(&target).to_owned()) {
            stage(&target, b"room?")?;
        }
        let refuse = |cause: &str, fix: &str| Err(Problem::new(cause, fix).in_file(output));
        match fs::metadata(output) {
            Ok(existing) if existing.is_dir() => {
                return refuse("a folder stands where this file should be written", "move it away");
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(Problem::unwritable(output, &error)),
            _ => {}
        }
        if inputs.contains(output) {
            return refuse("this output would overwrite an input", "write to another folder, or rename one of them");
        } else if !seen.insert(output) {
            return refuse("two outputs would have this name", "rename one of the experiment files, tables or figures");
        }
    }
    Ok(())
}

/// Replaces each file atomically, and none until all have been written. A symbolic link is written through.
pub fn write_all(files: &[File]) -> Result<(), Problem> {
    let (streams, files): (Vec<&File>, Vec<&File>) = files.iter().partition(|file| is_stream(&file.path));
    commit(files.iter().map(|file| (followed(&file.path), &file.bytes[..])).collect(), |staged, path| {
        staged.persist(path)
    })?;
    streams.iter().try_for_each(|file| {
        fs::write(&file.path, &file.bytes).map_err(|error| Problem::unwritable(&file.path, &error))
    })
}

/// As [`write_all`], but never replaces a file or a link.
pub fn write_new(files: &[File]) -> Result<(), Problem> {
    commit(files.iter().map(|file| (file.path.clone(), &file.bytes[..])).collect(), |staged, path| {
        staged.persist_noclobber(path)
    })
}

type Keep = fn(TempPath, &Path) -> Result<(), tempfile::PathPersistError>;

fn commit(files: Vec<(PathBuf, &[u8])>, keep: Keep) -> Result<(), Problem> {
    let staged: Vec<TempPath> = files.iter().map(|(path, bytes)| stage(path, bytes)).collect::<Result<_, _>>()?;
    staged.into_iter().zip(&files).try_for_each(|(staged, (path, _))| {
        keep(staged, path).map_err(|failure| Problem::unwritable(path, &failure.error))
    })
}
