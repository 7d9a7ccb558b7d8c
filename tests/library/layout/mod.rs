//! The layout of `src/`: imports point one way, and no files import each other in a circle.

mod imports;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use self::imports::{Import, imports};

const ENGINE: &[&str] = &["numeric", "model", "policy", "simulation"];
const SHARED: &[&str] = &["diagnostics", "files", "table", "chart", "pool", "design"];
const RESEARCHER: &[&str] = &["experiment", "report", "compare", "environment"];
const PLANNER: &[&str] = &["planning"];
const ENTRY_POINTS: &[&str] = &["cli", "bindings", "fuzzing", "lib", "main"];

/// A top-level module may import those before it here, except that the planner's may not import the researcher's.
const LAYERS: [&[&str]; 5] = [ENGINE, SHARED, RESEARCHER, PLANNER, ENTRY_POINTS];

/// A path below `src/`, and the code in it.
type SourceFile<'a> = (&'a str, &'a str);

fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

fn direction_faults(files: &[SourceFile]) -> Vec<String> {
    let order = LAYERS.concat();
    let rank = |file| order.iter().position(|module| *module == top_module(file));
    let unplaced = files.iter().filter(|(file, _)| rank(file).is_none());
    let mut faults: Vec<String> = unplaced.map(|(file, _)| format!("{file} is in no layer")).collect();
    for Import { user, definer, .. } in imports(files) {
        let crosses_wings = PLANNER.contains(&top_module(user)) && RESEARCHER.contains(&top_module(definer));
        if rank(definer) > rank(user) || crosses_wings {
            faults.push(format!("{user} imports {definer}"));
        }
    }
    faults.dedup();
    faults
}

/// Applies `check` to the project's own source.
fn in_src(check: fn(&[SourceFile]) -> Vec<String>) -> Vec<String> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = Vec::new();
    let mut unread = vec![src.clone()];
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&src).unwrap().to_str().unwrap().replace('\\', "/");
            files.push((name, fs::read_to_string(&path).unwrap()));
        }
    }
    let files: Vec<SourceFile> = files.iter().map(|(name, code)| (name.as_str(), code.as_str())).collect();
    check(&files)
}

#[test]
fn imports_point_one_way() {
    let faults = in_src(direction_faults);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_against_the_direction_is_found_however_it_is_written() {
    let faults = |file, code| {
        direction_faults(&[
            ("lib.rs", "pub use report::Page;"),
            ("report/mod.rs", "mod page; pub use self::page::Page;"),
            ("report/page.rs", "pub struct Page;"),
            (file, code),
        ])
    };
    for code in [
        "use crate::report::Page;",
        "use crate::{report::{self, Page as Sheet}};",
        "use super::Page;",
        "pub use crate::Page;",
        "fn f<'a>(_: &'a str) { g('\"', crate::report::Page::new(), '\"') }",
        "use crate::report; fn f() -> report::Page {}",
        "mod tests { use super::super::Page; }",
    ] {
        assert_eq!(faults("model.rs", code), ["model.rs imports report/page.rs"], "{code}");
        assert_eq!(faults("planning.rs", code), ["planning.rs imports report/page.rs"], "{code}");
        assert!(faults("cli.rs", code).is_empty(), "{code}");
    }
    assert!(faults("model.rs", "// crate::Page\nconst A: &str = r#\"\" crate::Page\"#;").is_empty());
    assert_eq!(faults("extras.rs", ""), ["extras.rs is in no layer"]);
}

/// Each group of files that import each other, directly or through others.
fn circles(files: &[SourceFile]) -> Vec<String> {
    let mut needs: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for import in imports(files).into_iter().filter(|import| import.is_needed) {
        needs.entry(import.user).or_default().push(import.definer);
    }
    let reached_from = |start| {
        let mut reached = BTreeSet::new();
        let mut unvisited = vec![start];
        while let Some(file) = unvisited.pop() {
            for &next in needs.get(file).into_iter().flatten() {
                if reached.insert(next) {
                    unvisited.push(next);
                }
            }
        }
        reached
    };
    let reach: BTreeMap<&str, BTreeSet<&str>> = files.iter().map(|&(file, _)| (file, reached_from(file))).collect();
    let mut circles = BTreeSet::new();
    for (file, reached) in &reach {
        let circle: Vec<&str> = reached.iter().copied().filter(|other| reach[other].contains(file)).collect();
        if !circle.is_empty() {
            circles.insert(circle.join(" "));
        }
    }
    circles.into_iter().collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = in_src(circles);
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn a_circle_is_found_through_re_exports_and_inline_paths() {
    let found = |parent, last| {
        circles(&[
            ("lib.rs", ""),
            ("m/mod.rs", &format!("pub use a::A; pub use b::B; pub use c::c; pub struct M; {parent}")),
            ("m/a.rs", "use super::B;"),
            ("m/b.rs", "fn f() { crate::m::c() }"),
            ("m/c.rs", last),
        ])
    };
    assert_eq!(found("", "use super::A;"), ["m/a.rs m/b.rs m/c.rs"]);
    assert_eq!(found("fn f() { c::g() }", "use super::M;"), ["m/c.rs m/mod.rs"]);
    assert_eq!(found("fn f(_: B) {}", "use super::M;"), ["m/b.rs m/c.rs m/mod.rs"]);
    assert!(found("", "use super::M;").is_empty());
    assert!(found("", "mod tests { use crate::m::A; }").is_empty());
}
