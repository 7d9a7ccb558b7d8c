//! Which file a path leads to.

use std::collections::HashSet;
use std::fs;
use std::path::{self, Component, Path, PathBuf};

/// Linux gives up at the same depth.
const MAX_LINKS: usize = 40;

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where `path` leads if it is a symbolic link, whether or not a file is there yet.
pub fn followed(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    path
}

/// The absolute path with no link or `..` in it. Its last parts need not exist.
fn canonical(path: &Path) -> PathBuf {
    let path = path::absolute(followed(path)).unwrap_or_else(|_| path.into());
    let mut resolved = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
        }
        // On Windows a drive with no root, as in `C:`, means the current folder on that drive.
        if resolved.has_root() {
            resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
        }
    }
    resolved
}

/// The path from `folder` to `target`, which stays true when the two are moved together. If they are on different
/// Windows drives there is no such path, and this is the absolute one.
pub fn relative(target: &Path, folder: &Path) -> String {
    let target = canonical(folder_of(target)).join(target.file_name().unwrap_or_default());
    between(&canonical(folder), &target)
}

/// As [`relative`], for two canonical paths.
fn between(folder: &Path, target: &Path) -> String {
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return without_verbatim_prefix(&target.to_string_lossy());
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let down = target.components().skip(shared);
    let steps: Vec<_> = up.chain(down).map(|step| step.as_os_str().to_string_lossy()).collect();
    steps.join("/")
}

/// A canonical Windows path, such as `\\?\C:\data`, as a user would write it in a TOML file: `C:/data`.
fn without_verbatim_prefix(path: &str) -> String {
    let path = path.replace('\\', "/");
    match path.strip_prefix("//?/UNC/") {
        Some(share) => format!("//{share}"),
        None => path.strip_prefix("//?/").unwrap_or(&path).to_owned(),
    }
}

/// Files, by whatever paths they are reached. Letter case is ignored because some file systems ignore it.
#[derive(Default)]
pub struct PathSet(HashSet<String>);

impl PathSet {
    pub fn of(paths: &[PathBuf]) -> Self {
        Self(paths.iter().map(|path| Self::key(path)).collect())
    }

    fn key(path: &Path) -> String {
        canonical(path).to_string_lossy().to_lowercase()
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.0.contains(&Self::key(path))
    }

    /// Returns true if the file was not in the set.
    pub fn insert(&mut self, path: &Path) -> bool {
        self.0.insert(Self::key(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_relative_on_one_drive_and_absolute_across_two() {
        let path = |folder: &str, target: &str| between(Path::new(folder), Path::new(target));
        assert_eq!(path("C:/work/out", "C:/data/sales.csv"), "../../data/sales.csv");
        assert_eq!(path("/out", "/data/sales.csv"), "../data/sales.csv");
        assert_eq!(path("D:/data", "C:/data/sales.csv"), "C:/data/sales.csv");
        assert_eq!(path(r"\\?\D:\out", r"\\?\C:\data\sales.csv"), "C:/data/sales.csv");
        assert_eq!(path(r"\\?\D:\out", r"\\?\UNC\office\share\sales.csv"), "//office/share/sales.csv");
    }
}
