//! Finding the stores and products of one file in another.

use std::collections::HashMap;

use crate::diagnostics::{counted, quoted};
use crate::model::grouped;

/// Finds a name as it is written, or else in another letter case or without a number's leading zeros, which
/// spreadsheets drop.
pub struct Names<'a> {
    exact: HashMap<&'a str, usize>,
    /// None where two names would be confused.
    loose: HashMap<String, Option<usize>>,
}

impl<'a> Names<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
        for (index, name) in names.into_iter().enumerate() {
            exact.insert(name, index);
            loose.entry(loosened(name)).and_modify(|found| *found = None).or_insert(Some(index));
        }
        Self { exact, loose }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied().or_else(|| *self.loose.get(&loosened(name))?)
    }
}

fn loosened(name: &str) -> String {
    let digits = name.strip_suffix(".0").unwrap_or(name);
    match digits.bytes().all(|byte| byte.is_ascii_digit()) {
        true => digits.trim_start_matches('0').into(),
        false => name.to_lowercase(),
    }
}

/// Sorts numbers by size, before other names.
pub fn natural_key(name: &str) -> (u128, &str) {
    (name.parse().unwrap_or(u128::MAX), name)
}

/// For messages: the store, or the product at the store.
pub fn name(product: Option<&str>, store: &str) -> String {
    product.map(|product| format!("{} at ", quoted(product))).unwrap_or_default() + &quoted(store)
}

/// A count of some things, with the first few: "7 rows (`a`, `b`, `c`, `d`, `e` and 2 more)".
#[derive(Default)]
pub struct Examples {
    first: Vec<String>,
    count: usize,
}

impl Examples {
    pub fn add(&mut self, name: impl FnOnce() -> String) {
        self.count += 1;
        if self.first.len() < 5 {
            self.first.push(name());
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn describe(&self, noun: &str) -> Option<String> {
        let more = match self.count - self.first.len() {
            0 => String::new(),
            more => format!(" and {} more", grouped(more as u64)),
        };
        (self.count > 0).then(|| format!("{} ({}{more})", counted(self.count, noun), self.first.join(", ")))
    }
}
