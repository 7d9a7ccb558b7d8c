//! The products and stores that stand for a chain too large to replay whole.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::chain::Product;
use super::supply::Supply;
use super::terms::Terms;
use crate::diagnostics::Problem;
use crate::planning::forecast::Sales;

/// Series × periods in one trial.
pub const TRIAL_SIZE: usize = 120_000;
/// Enough rounds to bring the sample close to that size.
const ROUNDS: usize = 10;

/// One product of a sample.
pub struct Sampled {
    number: usize,
    /// What its costs are multiplied by, to stand for those that were left out.
    pub weight: f64,
    /// Some of its stores, and the product at those, if a trial has no room for all.
    part: Option<(Vec<usize>, Product)>,
}

impl Sampled {
    pub fn supply<'a>(&'a self, supplies: &[Supply<'a>]) -> Result<Supply<'a>, Problem> {
        match &self.part {
            Some((stores, product)) => supplies[self.number].at_stores(stores, product),
            None => Ok(supplies[self.number].clone()),
        }
    }

    pub fn demand<'a>(&'a self, demands: &'a [Cow<Sales>]) -> &'a Sales {
        match &self.part {
            Some((_, product)) => &product.sales,
            None => &demands[self.number],
        }
    }
}

/// About as many series as a trial of these `periods` has room for.
pub fn sample(supplies: &[Supply], demands: &[Cow<Sales>], periods: Range<usize>) -> Vec<Sampled> {
    let room = TRIAL_SIZE / periods.len().max(1);
    let sampled = |(number, weight): (usize, f64)| {
        let supply = &supplies[number];
        let known = supply.product.known_at(periods.end);
        // A fixed cost or a minimum order would weigh more on a part of the demand than it does on the whole.
        let scales = supply.system.order_cost() == 0.0 && supply.terms == Terms::default();
        if !scales || known < 2 * room {
            return Sampled { number, weight, part: None };
        }
        let stores: Vec<usize> = (0..known).step_by(known / room).collect();
        let product = supply.product.at_stores(&stores, &demands[number]);
        Sampled { number, weight: weight * known as f64 / stores.len() as f64, part: Some((stores, product)) }
    };
    sample_products(supplies, demands, &periods, room as f64).into_iter().map(sampled).collect()
}

/// The numbers of products with about `room` series in all, each with the number of products that it stands for.
///
/// A few products make up most of the cost, so each one's chance goes by the cost of holding its `demands`.
fn sample_products(
    supplies: &[Supply],
    demands: &[Cow<Sales>],
    periods: &Range<usize>,
    room: f64,
) -> Vec<(usize, f64)> {
    let stores = |product: usize| supplies[product].product.known_at(periods.end) as f64;
    let known: Vec<usize> = (0..supplies.len()).filter(|&product| stores(product) > 0.0).collect();
    if known.iter().map(|&product| stores(product)).sum::<f64>() <= room {
        return known.into_iter().map(|product| (product, 1.0)).collect();
    }
    let size = |&product: &usize| holding_cost(&supplies[product], &demands[product], periods) / stores(product);
    let sizes: Vec<f64> = known.par_iter().map(size).collect();
    // The size from which a product is certain to be taken. Each round brings the expected sample nearer to the room.
    let mut certain = known.iter().zip(&sizes).map(|(&product, size)| stores(product) * size).sum::<f64>() / room;
    for _ in 0..ROUNDS {
        let expected: f64 =
            known.iter().zip(&sizes).map(|(&product, &size)| stores(product) * chance(size, certain)).sum();
        certain *= expected / room;
    }
    // Systematic sampling: one product is taken each time that the chances add up to one more.
    let mut chances_so_far = 0.0;
    let mut taken = Vec::new();
    for (&product, &size) in known.iter().zip(&sizes) {
        chances_so_far += chance(size, certain);
        if chances_so_far > 0.0 {
            chances_so_far -= 1.0;
            taken.push((product, 1.0 / chance(size, certain)));
        }
    }
    taken
}

fn chance(size: f64, certain: f64) -> f64 {
    if size > 0.0 { (size / certain).min(1.0) } else { 0.0 }
}

/// What it would cost to hold each unit sold in these `periods` for one period.
fn holding_cost(supply: &Supply, demand: &Sales, periods: &Range<usize>) -> f64 {
    let in_period = |period| demand.in_period(period).zip(supply.system.retailers());
    let sales = periods.clone().flat_map(in_period);
    sales.map(|(units, store)| units.unwrap_or(0.0).abs() * store.costs().holding()).sum()
}
