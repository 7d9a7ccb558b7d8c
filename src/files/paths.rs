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
fn real(path: &Path) -> PathBuf {
    let path = path::absolute(followed(path)).unwrap_or_else(|_| path.into());
    let mut real = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(real.pop()),
            _ => real.push(part),
        }
        real = fs::canonicalize(&real).unwrap_or(real);
    }
    real
}

/// The way from `folder` to the name `target`, which stays true when the two are moved together.
pub fn relative(target: &Path, folder: &Path) -> String {
    let (target, folder) = (real(folder_of(target)).join(target.file_name().unwrap_or_default()), real(folder));
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let steps = folder.components().skip(shared).map(|_| Component::ParentDir).chain(target.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Files, by whatever paths they are reached. Letter case is ignored because some file systems ignore it.
#[derive(Default)]
pub struct PathSet(HashSet<String>);

impl PathSet {
    pub fn of(paths: &[PathBuf]) -> Self {
        Self(paths.iter().map(|path| Self::key(path)).collect())
    }

    fn key(path: &Path) -> String {
        real(path).to_string_lossy().to_lowercase()
    }

    pub fn contains(&self, path: &Path) -> bool {
        self.0.contains(&Self::key(path))
    }

    /// Whether it was new.
    pub fn insert(&mut self, path: &Path) -> bool {
        self.0.insert(Self::key(path))
    }
}
