//! The products that stand for a chain too large to replay whole.

use std::ops::Range;

use rayon::prelude::*;

use super::supply::Supply;

/// Series × periods in one trial.
pub const TRIAL_SIZE: usize = 120_000;
/// Enough rounds to bring the sample close to that size.
const ROUNDS: usize = 10;

/// As many products as a trial of these `periods` has room for, each with the number of products that it stands for.
///
/// A few products make up most of the cost, so each one's chance goes by the cost of holding its sales.
pub fn sample<'a>(known: &[&'a Supply<'a>], periods: Range<usize>) -> (Vec<&'a Supply<'a>>, Vec<f64>) {
    let stores = |supply: &Supply| supply.product.known_at(periods.end) as f64;
    let room = (TRIAL_SIZE / periods.len().max(1)) as f64;
    if known.iter().map(|supply| stores(supply)).sum::<f64>() <= room {
        return (known.to_vec(), vec![1.0; known.len()]);
    }
    let sizes: Vec<f64> = known.par_iter().map(|supply| holding_cost(supply, &periods) / stores(supply)).collect();
    // The size from which a product is certain to be taken. Each round brings the expected sample nearer to the room.
    let mut certain = known.iter().zip(&sizes).map(|(supply, size)| stores(supply) * size).sum::<f64>() / room;
    for _ in 0..ROUNDS {
        let expected: f64 =
            known.iter().zip(&sizes).map(|(supply, &size)| stores(supply) * chance(size, certain)).sum();
        certain *= expected / room;
    }
    // Systematic sampling: one product is taken each time that the chances add up to one more.
    let mut chances_so_far = 0.0;
    let mut taken = Vec::new();
    let mut weights = Vec::new();
    for (&supply, &size) in known.iter().zip(&sizes) {
        chances_so_far += chance(size, certain);
        if chances_so_far > 0.0 {
            chances_so_far -= 1.0;
            taken.push(supply);
            weights.push(1.0 / chance(size, certain));
        }
    }
    (taken, weights)
}

fn chance(size: f64, certain: f64) -> f64 {
    if size > 0.0 { (size / certain).min(1.0) } else { 0.0 }
}

/// What it would cost to hold each unit sold in these `periods` for one period.
fn holding_cost(supply: &Supply, periods: &Range<usize>) -> f64 {
    let in_period = |period| supply.product.sales.in_period(period).zip(supply.system.retailers());
    let sales = periods.clone().flat_map(in_period);
    sales.map(|(units, store)| units.unwrap_or(0.0).abs() * store.costs().holding()).sum()
}
