//! Millions of rows name the same few stores and periods, so each name is kept once.

use std::collections::HashMap;

/// Texts numbered in order of first appearance, each with the line where that was.
#[derive(Default)]
pub struct Register {
    pub texts: Vec<String>,
    pub lines: Vec<u64>,
    numbers: HashMap<String, u32>,
}

impl Register {
    pub fn number(&mut self, text: &str, line: u64) -> u32 {
        if let Some(&number) = self.numbers.get(text) {
            return number;
        }
        self.numbers.insert(text.into(), self.texts.len() as u32);
        self.texts.push(text.into());
        self.lines.push(line);
        self.texts.len() as u32 - 1
    }
}
