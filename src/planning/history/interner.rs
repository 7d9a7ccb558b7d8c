//! Millions of rows name the same few stores and periods, so each name is kept once.

use std::collections::HashMap;

/// Texts numbered in order of first appearance, each with the line where that was.
#[derive(Default)]
pub struct Interner {
    pub texts: Vec<String>,
    pub lines: Vec<u64>,
    numbers: HashMap<String, u32>,
    latest: usize,
}

impl Interner {
    /// The number of `text`, which is added if it is new.
    pub fn number(&mut self, text: &str, line: u64) -> u32 {
        // In a sorted file a row has the text of the row before, or the next one, and so needs no hashing.
        let near = [self.latest, self.latest + 1]
            .into_iter()
            .find(|&near| self.texts.get(near).is_some_and(|known| known == text));
        let number = match near {
            Some(near) => near as u32,
            None => self.find(text).unwrap_or_else(|| self.add(text, line)),
        };
        self.latest = number as usize;
        number
    }

    pub fn find(&self, text: &str) -> Option<u32> {
        self.numbers.get(text).copied()
    }

    /// Gives `text` a new number, even if it has one.
    pub fn add(&mut self, text: &str, line: u64) -> u32 {
        self.numbers.insert(text.into(), self.texts.len() as u32);
        self.texts.push(text.into());
        self.lines.push(line);
        self.texts.len() as u32 - 1
    }
}
