//! The products and stores that a history and its retailers files know, each under one spelling.

use std::collections::{BTreeMap, BTreeSet};

use super::keys::Reading;
use crate::design::retailers::RetailersFile;
use crate::files::names::NameIndex;
use crate::planning::history::History;
use crate::planning::replay::chain::ListedLines;

pub struct Catalogue<'a> {
    /// Empty if the history has no products.
    pub products: Names<'a>,
    pub stores: Names<'a>,
}

pub struct Names<'a> {
    /// The history's come first.
    pub all: Vec<&'a str>,
    in_history: usize,
    index: NameIndex<'a>,
}

impl<'a> Names<'a> {
    fn new(in_history: impl Iterator<Item = &'a str>, others: impl Iterator<Item = &'a str>) -> Self {
        let mut all = Vec::from_iter(BTreeSet::from_iter(in_history));
        let (in_history, index) = (all.len(), NameIndex::new(all.iter().copied()));
        all.extend(others.filter(|name| in_history > 0 && index.find(name).is_none()).collect::<BTreeSet<_>>());
        Self { index: NameIndex::new(all.iter().copied()), all, in_history }
    }

    pub fn find(&self, name: &str) -> Option<&'a str> {
        self.index.find(name).map(|position| self.all[position])
    }

    pub fn in_history(&self) -> &[&'a str] {
        &self.all[..self.in_history]
    }

    pub fn has_history(&self, name: &str) -> bool {
        self.index.find(name).is_some_and(|position| position < self.in_history)
    }
}

impl<'a> Catalogue<'a> {
    /// It leaves out the files' other products and stores if the history may have left them out on purpose.
    pub fn new(history: &'a History, files: &[&'a RetailersFile], reading: Reading) -> Self {
        let rows = || files.iter().flat_map(|file| &file.stores);
        let products = rows().filter_map(|row| row.product.as_deref()).filter(|_| !reading.filters_products());
        let stores = rows().map(|row| row.name.as_str()).filter(|_| !reading.is_filtered());
        Self {
            products: Names::new(history.series.iter().filter_map(|series| series.product.as_deref()), products),
            stores: Names::new(history.series.iter().map(|series| series.store.as_str()), stores),
        }
    }

    /// The lines that a `min_position` keeps in stock whether or not they have sold. A row with no product is for those
    /// that its store has sold, or for every product if the store is new.
    pub fn lines_with_minimum(&self, history: &History, files: &[&RetailersFile]) -> ListedLines {
        let mut launches: BTreeMap<Option<&str>, usize> = BTreeMap::new();
        for series in &history.series {
            let launch = launches.entry(series.product.as_deref()).or_insert(usize::MAX);
            *launch = series.periods().start.min(*launch);
        }
        let mut lines = ListedLines::default();
        for row in files.iter().flat_map(|file| &file.stores).filter(|row| row.min_position.is_some()) {
            let Some(store) = self.stores.find(&row.name) else { continue };
            match row.product.as_deref() {
                _ if self.products.all.is_empty() => lines.add(None, store, 0),
                Some(product) => self.products.find(product).into_iter().for_each(|it| lines.add(Some(it), store, 0)),
                None if self.stores.has_history(store) => {}
                None => launches.iter().for_each(|(&product, &launch)| lines.add(product, store, launch)),
            }
        }
        lines
    }
}
