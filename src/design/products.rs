//! A retailers file that repeats its stores under several products, as one system for each product.

use std::collections::HashMap;
use std::sync::Arc;

use super::case::{Case, FactorSetting, Picks, check_count};
use super::factor::{Factor, Level};

use super::retailers::RetailersFile;
use crate::diagnostics::{Problem, listed, quoted};
use crate::files::names;

const FILE: usize = Factor::RetailersFile as usize;
const PRODUCT: usize = Factor::Product as usize;

/// One product of a retailers file.
struct Product {
    name: String,
    /// The indexes of the settings that have its name and its stores.
    name_setting: u32,
    file_setting: u32,
}

/// Gives each combination one system for each product of its retailers file, unless the factor `product` names one.
pub fn expand(combinations: Vec<Picks>, settings: &mut Vec<FactorSetting>) -> Result<Vec<Picks>, Problem> {
    let mut split_files: HashMap<u32, Vec<Product>> = HashMap::new();
    let mut systems = Vec::new();
    for picks in combinations {
        let parts = split_files.entry(picks[FILE]).or_insert_with(|| split(picks[FILE], settings));
        let with = |product: &Product| {
            let mut picks = picks;
            picks[PRODUCT] = product.name_setting;
            picks[FILE] = product.file_setting;
            picks
        };
        match &settings[picks[PRODUCT] as usize] {
            FactorSetting { level: Some(Level::Text(wanted)), line } => {
                let products: Vec<&str> = parts.iter().map(|part| part.name.as_str()).collect();
                let index = find(wanted, &products).map_err(|problem| problem.on_line(line.unwrap_or_default()))?;
                systems.push(with(&parts[index]));
            }
            _ if parts.is_empty() => systems.push(picks),
            _ => systems.extend(parts.iter().map(with)),
        }
        check_count(systems.len() as u64)?;
    }
    Ok(systems)
}

/// Adds settings for each product of the file at `index`, if it has products.
fn split(index: u32, settings: &mut Vec<FactorSetting>) -> Vec<Product> {
    let FactorSetting { level: Some(Level::File(path, file)), line } = &settings[index as usize] else {
        return Vec::new();
    };
    let path = path.clone();
    let line = *line;
    let mut parts = Vec::new();
    for (product, file) in RetailersFile::clone(file).by_product() {
        let Some(product) = product else { break };
        let next = settings.len() as u32;
        parts.push(Product { name: product.clone(), name_setting: next, file_setting: next + 1 });
        settings.push(FactorSetting { level: Some(Level::Text(product)), line: None });
        settings.push(FactorSetting { level: Some(Level::File(path.clone(), Arc::new(file))), line });
    }
    parts
}

/// The cases of the product that `--product` names, which must name one if there are several.
pub fn choose<'a>(mut cases: Vec<Case<'a>>, wanted: Option<&str>) -> Result<Vec<Case<'a>>, Problem> {
    let mut products: Vec<&str> = cases.iter().filter_map(|case| case.product()).collect();
    products.sort_unstable();
    products.dedup();
    // Stores that do not repeat are one system, and the name can still choose the rows of a stock file.
    let sells_only = |wanted: &str, case: &Case| {
        case.file().is_some_and(|file| {
            file.stores.iter().all(|store| store.product.as_deref().is_none_or(|product| product == wanted))
        })
    };
    match wanted {
        Some(wanted) if cases.iter().all(|case| sells_only(wanted, case)) => {}
        Some(wanted) => {
            let product = products[find(wanted, &products)?];
            cases.retain(|case| case.product() == Some(product));
        }
        None if products.len() > 1 => {
            let cause = format!("the retailers file has several products: {}", listed(products));
            return Err(Problem::new(cause, "choose one with --product"));
        }
        None => {}
    }
    Ok(cases)
}

fn find(wanted: &str, products: &[&str]) -> Result<usize, Problem> {
    let wanted = names::composed(wanted.trim());
    let exact = products.iter().position(|product| *product == wanted);
    let found = exact.or_else(|| products.iter().position(|product| product.to_lowercase() == wanted.to_lowercase()));
    found.ok_or_else(|| {
        let fix = match products {
            [] => {
                "leave the product out, or use a retailers file that repeats its stores under a `product` column".into()
            }
            _ => names::suggestion(&wanted, products),
        };
        Problem::new(format!("the retailers have no product {}", quoted(&wanted)), fix)
    })
}
