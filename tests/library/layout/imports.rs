//! Which of a crate's files uses a name that another defines.

use std::collections::{BTreeMap, BTreeSet};

use super::tokens::{is_word, tokens};

/// The segments of a path such as `crate::model::System`.
type Segments<'a> = Vec<&'a str>;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Import<'a> {
    pub user: &'a str,
    pub definer: &'a str,
    /// False if the user only re-exports the name, or needs it only in its unit tests.
    pub is_needed: bool,
}

#[derive(Default)]
struct Module<'a> {
    file: &'a str,
    /// What each name that a `use` brings in stands for.
    aliases: BTreeMap<&'a str, Segments<'a>>,
    used: Vec<Segments<'a>>,
    re_exported: Vec<Segments<'a>>,
}

#[derive(Default)]
struct Crate<'a> {
    modules: BTreeMap<Segments<'a>, Module<'a>>,
}

/// Every import between `files`, each of which is a path below `src/` and its code.
pub fn imports<'a>(files: &[(&'a str, &'a str)]) -> BTreeSet<Import<'a>> {
    let mut krate = Crate::default();
    for &(file, code) in files {
        let mut name: Segments = file.trim_end_matches(".rs").split('/').collect();
        name.pop_if(|last| matches!(*last, "mod" | "lib"));
        krate.read_module(name, file, &mut &tokens(code)[..]);
    }
    let mut imports = BTreeSet::new();
    for (name, module) in &krate.modules {
        let is_test = name.contains(&"tests");
        for (paths, is_needed) in [(&module.used, !is_test), (&module.re_exported, false)] {
            for path in paths {
                if let Some(definer) = krate.definer(name, path) {
                    imports.insert(Import { user: module.file, definer, is_needed });
                }
            }
        }
    }
    imports.retain(|import| import.user != import.definer);
    imports
}

impl<'a> Crate<'a> {
    /// Takes tokens up to the end of the file, or to the brace that closes an inline module.
    fn read_module(&mut self, name: Segments<'a>, file: &'a str, tokens: &mut &[&'a str]) {
        let mut module = Module { file, ..Module::default() };
        let mut depth = 0;
        loop {
            match *tokens {
                ["mod", inner, "{", rest @ ..] => {
                    *tokens = rest;
                    self.read_module([&name[..], &[inner]].concat(), file, tokens);
                }
                ["pub", "use", rest @ ..] | ["pub", "(", _, ")", "use", rest @ ..] => {
                    *tokens = rest;
                    module.re_exported.extend(read_use(tokens, Vec::new(), &mut module.aliases));
                }
                ["use", rest @ ..] if rest[0] != "<" => {
                    *tokens = rest;
                    module.used.extend(read_use(tokens, Vec::new(), &mut module.aliases));
                }
                // A method, a field or a declaration may share its name with an import.
                ["fn" | "mod", _, rest @ ..] | [".", ".", rest @ ..] => *tokens = rest,
                [".", member, rest @ ..] if is_word(member) => *tokens = rest,
                [word, ..] if is_word(word) => {
                    let path = read_path(tokens);
                    let is_variable = word.starts_with(char::is_lowercase) && tokens.first() != Some(&"(");
                    if path.len() > 1 || !is_variable {
                        module.used.push(path);
                    }
                }
                [mark, rest @ ..] => {
                    *tokens = rest;
                    match *mark {
                        "{" => depth += 1,
                        "}" if depth == 0 => break,
                        "}" => depth -= 1,
                        _ => {}
                    }
                }
                [] => break,
            }
        }
        self.modules.insert(name, module);
    }

    /// The file that defines what `path` means in the module `within`. A module itself has none: what is taken
    /// from it counts. Another crate's name ends at the file that imports it.
    fn definer(&self, within: &[&'a str], path: &[&'a str]) -> Option<&'a str> {
        let module = &self.modules[within];
        match *path {
            [] => None,
            ["crate", ref rest @ ..] => self.definer(&[], rest),
            ["self", ref rest @ ..] => self.definer(within, rest),
            ["super", ref rest @ ..] => self.definer(&within[..within.len() - 1], rest),
            [first, ref rest @ ..] => {
                let child = [within, &[first]].concat();
                let is_child = self.modules.contains_key(&child);
                match module.aliases.get(first) {
                    // A function may have the name of its module, as in `bounds::bounds`.
                    _ if is_child && !rest.is_empty() => self.definer(&child, rest),
                    Some(full) if is_child || full[0] != first => self.definer(within, &[full, rest].concat()),
                    _ if is_child => None,
                    _ => Some(module.file),
                }
            }
        }
    }
}

/// Takes `a::b::c` from the front of `tokens`.
fn read_path<'a>(tokens: &mut &[&'a str]) -> Segments<'a> {
    let mut path = vec![tokens[0]];
    *tokens = &tokens[1..];
    while let ["::", word, rest @ ..] = *tokens
        && is_word(word)
    {
        path.push(word);
        *tokens = rest;
    }
    path
}

/// Takes a tree such as `a::{b, c::d as e}`, and gives the whole path of each of its leaves.
fn read_use<'a>(
    tokens: &mut &[&'a str],
    mut path: Segments<'a>,
    aliases: &mut BTreeMap<&'a str, Segments<'a>>,
) -> Vec<Segments<'a>> {
    path.extend(read_path(tokens));
    path.pop_if(|last| *last == "self");
    match *tokens {
        ["::", "{", rest @ ..] => {
            *tokens = rest;
            let mut leaves = Vec::new();
            while tokens[0] != "}" {
                leaves.extend(read_use(tokens, path.clone(), aliases));
                *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
            }
            *tokens = &tokens[1..];
            return leaves;
        }
        ["::", "*", rest @ ..] => {
            *tokens = rest;
            path.push("*");
        }
        ["as", alias, rest @ ..] => {
            *tokens = rest;
            aliases.insert(alias, path.clone());
        }
        _ => {
            aliases.insert(path[path.len() - 1], path.clone());
        }
    }
    vec![path]
}
