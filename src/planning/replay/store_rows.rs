//! Matching the rows of a retailers file to a chain's products and stores.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use super::chain::Chain;
use crate::design::retailers::{RetailerRow, RetailersFile};
use crate::diagnostics::{Examples, Notes, Problem};
use crate::files::names::NameIndex;
use crate::planning::matching::name;

/// For each product, the row of each of its stores. A file whose stores do not repeat serves every product, unless it
/// names the products of the history.
pub fn rows_of_stores<'a>(
    chain: &Chain,
    file: &'a RetailersFile,
    is_filtered: bool,
    notes: &mut Notes,
) -> Result<Vec<Vec<Cow<'a, RetailerRow>>>, Problem> {
    let Chain { products, path: history, .. } = chain;
    let product_names = chain.product_index();
    let product_of = |store: &RetailerRow| product_names.find(store.product.as_deref()?);
    let mut listed: Vec<Vec<&RetailerRow>> = vec![Vec::new(); products.len()];
    for store in &file.stores {
        if let Some(product) = product_of(store) {
            listed[product].push(store);
        }
    }
    let all: Vec<&RetailerRow> = file.stores.iter().collect();
    let all_names = NameIndex::new(all.iter().map(|store| store.name.as_str()));
    let repeats = all.iter().enumerate().any(|(index, store)| all_names.find(&store.name) != Some(index));
    let is_by_product = repeats || listed.iter().any(|rows| !rows.is_empty());
    let plain = plain_rows(file);
    let plain_names = NameIndex::new(plain.iter().map(|store| store.name.as_str()));
    let (mut missing, mut borrowed) = (Examples::default(), Examples::default());
    // Where a row says nothing but a lead time, as in the file that `fit` writes, a missing one loses nothing else.
    let gives_only_lead_times = file.stores.iter().all(|row| !has_own_settings(row));
    let is_uniform = gives_only_lead_times && all.iter().all(|row| row.lead_time == all[0].lead_time);
    let mut unlisted = Examples::default();
    let mut used = HashSet::new();
    let mut found = Vec::new();
    for (product, own) in products.iter().zip(&listed) {
        let own_names = NameIndex::new(own.iter().map(|store| store.name.as_str()));
        let (rows, names) = if is_by_product { (own, &own_names) } else { (&all, &all_names) };
        let mut stores = Vec::new();
        for (store, &has_history) in product.stores.iter().zip(&product.has_history) {
            let line = || name(product.name.as_deref().filter(|_| is_by_product), store);
            if let Some(index) = names.find(store) {
                used.insert(rows[index].line);
                stores.push(Cow::Borrowed(rows[index]));
            } else if let Some(index) = plain_names.find(store).filter(|_| !has_history || gives_only_lead_times) {
                borrowed.add(line);
                stores.push(Cow::Owned(plain[index].clone()));
            } else if is_uniform {
                unlisted.add(line);
                stores.push(Cow::Owned(RetailerRow { name: store.clone(), ..all[0].clone() }));
            } else {
                missing.add(line);
            }
        }
        found.push(stores);
    }
    if let Some(lines) = borrowed.describe("new line") {
        notes.add(&file.path, format_args!("there is no row for {lines}, so each takes its store's lead time"));
    }
    if let Some(lines) = unlisted.describe("line") {
        let text = format!("there is no row for the store of {lines}, so each takes the lead time of all the others");
        notes.warn(&file.path, text);
    }
    if let Some(missing) = missing.describe("missing row") {
        let cause = format!("it does not list all that {} has: {missing}", history.display());
        let fix = "add a row with the lead time of each, or leave them out of the history with `where`";
        return Err(Problem::new(cause, fix).in_file(&file.path));
    }
    let mut unused = Examples::default();
    for store in file.stores.iter().filter(|store| !used.contains(&store.line) && !is_filtered) {
        unused.add(|| name(store.product.as_deref(), &store.name));
    }
    if let Some(rows) = unused.describe("row") {
        notes.warn(&file.path, format_args!("not in the history, so with no forecast, and left out: {rows}"));
    }
    Ok(found)
}

fn has_own_settings(row: &RetailerRow) -> bool {
    [row.holding_cost, row.shortage_cost, row.pack_size, row.max_position, row.min_position].iter().any(Option::is_some)
}

/// For each store whose rows agree on its lead time, a row that says that alone.
fn plain_rows(file: &RetailersFile) -> Vec<RetailerRow> {
    let mut by_store: BTreeMap<&str, Option<&RetailerRow>> = BTreeMap::new();
    for row in &file.stores {
        let first = by_store.entry(&row.name).or_insert(Some(row));
        *first = first.filter(|first| first.lead_time == row.lead_time);
    }
    let plain = |row: &RetailerRow| RetailerRow {
        holding_cost: None,
        shortage_cost: None,
        pack_size: None,
        max_position: None,
        min_position: None,
        ..row.clone()
    };
    by_store.into_values().flatten().map(plain).collect()
}
