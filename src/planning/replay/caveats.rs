//! What a backtest's costs take for granted.

use std::ops::Range;

use super::Study;
use super::chain::Product;
use crate::diagnostics::{Examples, Notes, counted, listed};
use crate::planning::matching::name;

/// The lines that had demand in a censored replay's scored periods, and never any stock to meet it.
#[derive(Default)]
pub struct Unstocked {
    lines: Examples,
    demand: f64,
}

impl Unstocked {
    pub fn add(&mut self, product: &Product, store: usize, demand: f64) {
        self.lines.add(|| name(product.name.as_deref(), &product.stores[store]));
        self.demand += demand;
    }

    /// For a `system` whose scored periods had this `total_demand`.
    pub fn note(&self, study: &Study, system: &str, total_demand: f64, notes: &mut Notes) {
        let Some(lines) = self.lines.describe("line") else { return };
        let share = 100.0 * self.demand / total_demand.max(self.demand);
        let what = format!("{system} never stocked {lines}, with {share:.1}% of the demand");
        let why = "a line that has no sales gets no stock, and so cannot sell";
        notes.warn(&study.path, format_args!("{what}; {why}, unless a retailers file gives it a `min_position`"));
    }
}

/// What holds for every system of a backtest that scores these periods.
pub fn note_assumptions(study: &Study, scored: &Range<usize>, is_censored: bool, notes: &mut Notes) {
    let chain = &study.chain;
    if !is_censored {
        study.warn_of_unseen_stockouts(notes);
    } else if !study.loses_sales() {
        let why = "backorders are on record, so an empty shelf hides no demand";
        notes.add(&study.path, format_args!("censoring changes little without unmet_demand = \"lost\": {why}"));
    }
    let observations = chain.products.iter().filter_map(|product| product.observations.as_ref());
    let sold_out: usize = observations.map(|observations| observations.sold_out_in(scored.clone())).sum();
    if sold_out > 0 {
        let what = format!("{} sold out in the scored part of the history", counted(sold_out, "store-period"));
        let how = "each is scored on its recorded sales, or not at all if it was marked as out of stock";
        notes.add(&chain.path, format_args!("{what}, so demand was higher than the backtest's; {how}"));
    }
    if !chain.covariate_names.is_empty() {
        let names = listed(&chain.covariate_names);
        let what = format!("the backtest treats the covariates ({names}) as known before each order that they affect");
        notes.add(&study.path, format_args!("{what}; if they were settled later, it looks better than it is"));
    }
    if let Some(own_forecast) = &study.own_forecast {
        own_forecast.warn_of_missing_cutoffs(notes);
    }
}
