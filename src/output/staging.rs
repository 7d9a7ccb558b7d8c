//! Writing files so that a failure leaves the old ones whole.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, path};

use tempfile::{NamedTempFile, TempPath};

use crate::input::Problem;

/// A file to be written.
pub struct File {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new file beside `path` that holds `bytes`, and that vanishes unless it is kept.
fn stage(path: &Path, bytes: &[u8]) -> Result<TempPath, Problem> {
    let folder = folder_of(path);
    let attempt = || -> io::Result<TempPath> {
        fs::create_dir_all(folder)?;
        // Opened by hand, because a temporary file's usual permissions would hide results from colleagues.
        let mut file: NamedTempFile =
            tempfile::Builder::new().prefix(".crossdock-").make_in(folder, |path| fs::File::create_new(path))?;
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        Ok(file.into_temp_path())
    };
    attempt().map_err(|error| Problem::unwritable(folder, &error))
}

/// Finds, before any long work, an output that cannot be written or that would replace an input or another output.
pub fn check_destinations(outputs: &[PathBuf], inputs: &[PathBuf]) -> Result<(), Problem> {
    // Letter case is ignored because some file systems ignore it.
    let identity = |path: &Path| {
        let in_real_folder =
            || Ok::<_, io::Error>(fs::canonicalize(folder_of(path))?.join(path.file_name().unwrap_or_default()));
        let real = fs::canonicalize(path).or_else(|_| in_real_folder()).or_else(|_| path::absolute(path));
        real.unwrap_or_else(|_| path.into()).to_string_lossy().to_lowercase()
    };
    let inputs: HashSet<String> = inputs.iter().map(|path| identity(path)).collect();
    let (mut seen, mut folders) = (HashSet::new(), HashSet::new());
    for output in outputs {
        if folders.insert(folder_of(output)) {
            stage(output, b"room?")?;
        }
        let refuse = |cause: &str, fix: &str| Err(Problem::new(cause, fix).in_file(output));
        match fs::symlink_metadata(output) {
            Ok(existing) if existing.is_dir() => {
                return refuse("a folder stands where this file should be written", "move it away");
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(Problem::unwritable(output, &error)),
            _ => {}
        }
        if inputs.contains(&identity(output)) {
            return refuse("this output would overwrite an input", "write to another folder, or rename one of them");
        } else if !seen.insert(identity(output)) {
            return refuse("two outputs would have this name", "rename one of the experiment files, tables or figures");
        }
    }
    Ok(())
}

/// Replaces each file atomically, and none until all have been written.
pub fn write_all(files: &[File]) -> Result<(), Problem> {
    commit(files, |staged, path| staged.persist(path))
}

/// As [`write_all`], but never replaces a file.
pub fn write_new(files: &[File]) -> Result<(), Problem> {
    commit(files, |staged, path| staged.persist_noclobber(path))
}

fn commit(files: &[File], keep: fn(TempPath, &Path) -> Result<(), tempfile::PathPersistError>) -> Result<(), Problem> {
    let staged: Vec<TempPath> = files.iter().map(|file| stage(&file.path, &file.bytes)).collect::<Result<_, _>>()?;
    staged.into_iter().zip(files).try_for_each(|(staged, file)| {
        keep(staged, &file.path).map_err(|failure| Problem::unwritable(&file.path, &failure.error))
    })
}
