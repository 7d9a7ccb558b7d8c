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

const TEMPORARY_PREFIX: &str = ".crossdock-";
/// What Windows reports when another program, such as Excel, has the file open.
const SHARING_VIOLATION: i32 = 32;

/// A new file beside `path` that holds `bytes`, has the permissions of any file there, and vanishes unless it is kept.
fn stage(path: &Path, bytes: &[u8]) -> Result<TempPath, Problem> {
    let folder = folder_of(path);
    let attempt = || -> io::Result<TempPath> {
        fs::create_dir_all(folder)?;
        // Opened by hand, because a temporary file's usual permissions would hide results from colleagues.
        let mut file: NamedTempFile =
            tempfile::Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder, |path| fs::File::create_new(path))?;
        if let Ok(old) = fs::metadata(path) {
            copy_ownership(file.as_file(), &old);
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_data()?;
        Ok(file.into_temp_path())
    };
    attempt().map_err(|error| Problem::unwritable(folder, &error))
}

/// Not every user may give a file away, and not every file system has permissions. Neither is worth losing a result.
fn copy_ownership(new: &fs::File, old: &fs::Metadata) {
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
    let inputs = PathSet::of(inputs);
    let mut seen = PathSet::default();
    let mut folders = HashSet::new();
    for output in outputs.iter().filter(|output| !is_stream(output)) {
        let target = followed(output);
        if folders.insert(folder_of(&target).to_owned()) {
            // A trial file shows that the folder can be written to, and is not full.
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
        }
        if !seen.insert(output) {
            return refuse("two outputs would have this name", "rename one of the experiment files, tables or figures");
        }
    }
    Ok(())
}

/// Replaces all the files or none. Each is replaced atomically, and if one cannot be, those before it are put back.
/// A symbolic link is written through.
pub fn write_all(files: &[File]) -> Result<(), Problem> {
    let (streams, files): (Vec<&File>, Vec<&File>) = files.iter().partition(|file| is_stream(&file.path));
    let targets: Vec<Target> = files.iter().map(|file| (followed(&file.path), &file.bytes[..])).collect();
    commit(&targets, &|staged, path| staged.persist(path).map_err(|failure| failure.error))?;
    for stream in streams {
        fs::write(&stream.path, &stream.bytes).map_err(|error| Problem::unwritable(&stream.path, &error))?;
    }
    Ok(())
}

/// As [`write_all`], but never replaces a file or a link.
pub fn write_new(files: &[File]) -> Result<(), Problem> {
    let targets: Vec<Target> = files.iter().map(|file| (file.path.clone(), &file.bytes[..])).collect();
    commit(&targets, &|staged, path| staged.persist_noclobber(path).map_err(|failure| failure.error))
}

/// A path, and what it should hold.
type Target<'a> = (PathBuf, &'a [u8]);

/// Gives a staged file its final name.
type Rename<'a> = &'a dyn Fn(TempPath, &Path) -> io::Result<()>;

fn commit(targets: &[Target], rename: Rename) -> Result<(), Problem> {
    let mut prepared = Vec::new();
    for (index, (path, bytes)) in targets.iter().enumerate() {
        let staged = stage(path, bytes)?;
        // Nothing can fail after the last rename, so it is never undone.
        let is_last = index + 1 == targets.len();
        let backup = if is_last { None } else { back_up(path).map_err(|error| not_replaced(path, &error))? };
        prepared.push((path.as_path(), staged, backup));
    }
    let mut replaced = Vec::new();
    for (path, staged, backup) in prepared {
        if let Err(error) = rename(staged, path) {
            return Err(roll_back(replaced, not_replaced(path, &error)));
        }
        replaced.push((path, backup));
    }
    Ok(())
}

/// A temporary copy of the file at `path`, if there is one. The file itself stays in place for its readers.
fn back_up(path: &Path) -> io::Result<Option<TempPath>> {
    if !path.is_file() {
        return Ok(None);
    }
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX);
    // A hard link costs nothing, but Windows could not remove it again while the file is open.
    if cfg!(unix)
        && let Ok(link) = builder.make_in(folder_of(path), |backup| fs::hard_link(path, backup))
    {
        return Ok(Some(link.into_temp_path()));
    }
    let backup = builder.tempfile_in(folder_of(path))?.into_temp_path();
    fs::copy(path, &backup)?;
    Ok(Some(backup))
}

/// Undoes the replacements, and adds to `problem` any that could not be undone.
fn roll_back(replaced: Vec<(&Path, Option<TempPath>)>, mut problem: Problem) -> Problem {
    for (path, backup) in replaced {
        let Some(backup) = backup else {
            if fs::remove_file(path).is_err() {
                problem.cause += &format!("; {} is new, and could not be removed", path.display());
            }
            continue;
        };
        if let Err(mut failure) = backup.persist(path) {
            failure.path.disable_cleanup(true);
            problem.cause +=
                &format!("; {} was replaced, and the old one is {}", path.display(), failure.path.display());
        }
    }
    problem
}

fn not_replaced(path: &Path, error: &io::Error) -> Problem {
    let is_sharing_violation = cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION);
    let may_be_open = is_sharing_violation || error.kind() == io::ErrorKind::PermissionDenied;
    let problem = Problem::unwritable(path, error);
    if may_be_open {
        problem.with_fix("close it if it is open in Excel or another program, or choose a folder that you can write to")
    } else {
        problem
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each file in `folder` with its content, in order of name.
    fn contents(folder: &Path) -> Vec<String> {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry.unwrap();
            format!("{}: {}", entry.file_name().display(), fs::read_to_string(entry.path()).unwrap())
        };
        let mut files: Vec<String> = fs::read_dir(folder).unwrap().map(describe).collect();
        files.sort();
        files
    }

    #[test]
    fn files_are_replaced_together_or_not_at_all() {
        let names = ["orders.csv", "review.html", "shipments.csv"];
        let folder = tempfile::tempdir().unwrap();
        let targets = names.map(|name| (folder.path().join(name), &b"new"[..]));
        fs::write(&targets[0].0, "old orders").unwrap();
        fs::write(&targets[2].0, "old shipments").unwrap();

        for locked in names {
            let rename = |staged: TempPath, path: &Path| {
                if path.ends_with(locked) {
                    return Err(io::ErrorKind::PermissionDenied.into());
                }
                staged.persist(path).map_err(|failure| failure.error)
            };
            let message = commit(&targets, &rename).unwrap_err().to_string();
            assert!(message.contains(locked) && message.contains("open in Excel"), "{message}");
            assert_eq!(contents(folder.path()), ["orders.csv: old orders", "shipments.csv: old shipments"]);
        }

        write_all(&targets.map(|(path, bytes)| File { path, bytes: bytes.into() })).unwrap();
        assert_eq!(contents(folder.path()), ["orders.csv: new", "review.html: new", "shipments.csv: new"]);
    }

    #[test]
    fn new_files_are_not_left_behind_when_one_exists() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("b"), "mine").unwrap();
        let files = ["a", "b", "c"].map(|name| File { path: folder.path().join(name), bytes: b"new".into() });
        assert!(write_new(&files).is_err());
        assert_eq!(contents(folder.path()), ["b: mine"]);
    }
}
