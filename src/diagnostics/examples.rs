//! Long lists in messages: the first few items, and a count of the rest.

use super::prose::{counted, quoted};
use crate::model::grouped;

/// How many items of a list a message names.
const MAX_SHOWN: usize = 5;

/// Counts some things, and keeps the names of the first few.
#[derive(Clone, Debug, Default)]
pub struct Examples {
    shown: Vec<String>,
    count: usize,
}

impl Examples {
    /// Counts `items`, and calls `name` only for those that will be shown.
    pub fn of<T>(items: impl IntoIterator<Item = T>, name: impl Fn(T) -> String) -> Self {
        let mut examples = Self::default();
        for item in items {
            examples.add(|| name(item));
        }
        examples
    }

    /// Counts one more, and calls `name` only if it will be shown.
    pub fn add(&mut self, name: impl FnOnce() -> String) {
        self.count += 1;
        if self.shown.len() < MAX_SHOWN {
            self.shown.push(name());
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// "a, b, c, d, e and 2 more".
    pub fn list(&self) -> String {
        let shown = self.shown.join(", ");
        match self.count - self.shown.len() {
            0 => shown,
            more => format!("{shown} and {} more", grouped(more as u64)),
        }
    }

    /// "7 rows (a, b, c, d, e and 2 more)", or `None` if nothing was counted.
    pub fn describe(&self, noun: &str) -> Option<String> {
        (self.count > 0).then(|| format!("{} ({})", counted(self.count, noun), self.list()))
    }
}

/// The first few of some texts, quoted, and how many more there are.
pub fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    Examples::of(texts, |text| quoted(text.as_ref())).list()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn five_are_named_and_the_rest_are_counted() {
        let describe = |count: u32| Examples::of(1..=count, |number| number.to_string()).describe("row");
        assert_eq!(describe(0), None);
        assert_eq!(describe(1).unwrap(), "1 row (1)");
        assert_eq!(describe(5).unwrap(), "5 rows (1, 2, 3, 4, 5)");
        assert_eq!(describe(2000).unwrap(), "2,000 rows (1, 2, 3, 4, 5 and 1,995 more)");
    }
}
