//! The fitted effects of the covariates, in words that a planner can judge.

use std::path::Path;

use rayon::prelude::*;

use super::Tuning;
use super::knowledge::{DemandModel, Knowledge};
use crate::diagnostics::{Notes, quoted};
use crate::model::Rounded;
use crate::planning::forecast::CovariateKind;

/// The effect of a price is told for one that is this share of the usual.
const TOLD_RATIO: f64 = 0.9;

/// Notes each covariate's effect as it was fitted for `tuning`, and returns those notes.
pub fn note_effects(knowledge: &mut Knowledge, tuning: &Tuning, path: &Path, notes: &mut Notes) -> Vec<String> {
    let effects = describe(knowledge, tuning);
    effects.iter().for_each(|effect| notes.add(path, effect));
    effects
}

/// Each effect over all products, and from the least to the most.
fn describe(knowledge: &mut Knowledge, tuning: &Tuning) -> Vec<String> {
    let Knowledge { chain, model, .. } = *knowledge;
    if model != DemandModel::SeasonsAndCovariates {
        return Vec::new();
    }
    let pooled = knowledge.pooled(tuning.periods.start, model);
    let products = chain.products.par_iter().zip(&knowledge.demands);
    let by_product: Vec<Vec<f64>> = products
        .map(|(product, demand)| model.pattern(&chain.timeline, &pooled, product, demand, 0).coefficients().to_vec())
        .collect();
    let mut effects = Vec::new();
    for (number, name) in chain.covariate_names.iter().enumerate() {
        let name = quoted(name);
        let (change, size) = match chain.products[0].covariates[number].kind {
            CovariateKind::Flag => (name.clone(), 1.0),
            CovariateKind::Ratio => (format!("a {name} that is 10% lower"), libm::log(TOLD_RATIO)),
            CovariateKind::Difference { unit } => (format!("a {name} that is higher by {}", Rounded(unit)), 1.0),
        };
        if pooled.coefficients[number] == 0.0 {
            let before = chain.calendar.label(tuning.periods.start);
            effects.push(format!("{name} has no fitted effect, because it did not vary with sales before {before}"));
            continue;
        }
        let factor = |coefficients: &Vec<f64>| libm::exp(coefficients[number] * size);
        let least = by_product.iter().map(factor).fold(f64::INFINITY, f64::min);
        let most = by_product.iter().map(factor).fold(0.0, f64::max);
        if by_product.len() == 1 {
            effects.push(format!("{change} multiplies sales by {most:.2}"));
        } else {
            let overall = factor(&pooled.coefficients);
            let range = format!("from {least:.2} to {most:.2}, by product");
            effects.push(format!("{change} multiplies sales by {overall:.2} ({range})"));
        }
    }
    if tuning.settings.model != model {
        effects.push(
            "the covariates are not used at present, because the latest sales cost less to meet without them".into(),
        );
    }
    effects
}
