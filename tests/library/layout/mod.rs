//! The layout of `src/`: imports point one way.

mod imports;
mod tokens;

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
