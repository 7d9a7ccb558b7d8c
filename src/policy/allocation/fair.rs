//! A split that gives every retailer the same cover.

use crate::model::System;

/// The shares of `quantity` that bring the lowest retailers to a position of the same number of periods of mean demand.
/// A retailer that sells nothing gets nothing, unless none sells anything, and then all count alike.
pub fn fair_shares(system: &System, positions: &[f64], quantity: f64) -> Vec<f64> {
    let mut rates: Vec<f64> = system.retailers().iter().map(|retailer| system.demand_moments(retailer).0).collect();
    if rates.iter().all(|&rate| rate == 0.0) {
        rates.fill(1.0);
    }
    let cover = |retailer: usize| positions[retailer] / rates[retailer];
    let mut lowest_first: Vec<usize> = (0..rates.len()).filter(|&retailer| rates[retailer] > 0.0).collect();
    lowest_first.sort_by(|&a, &b| cover(a).total_cmp(&cover(b)));
    let mut stock = quantity;
    let mut rate = 0.0;
    let mut served = 0;
    for &retailer in &lowest_first {
        if served > 0 && cover(retailer) >= stock / rate {
            break;
        }
        stock += positions[retailer];
        rate += rates[retailer];
        served += 1;
    }
    let mut shares = vec![0.0; rates.len()];
    for &retailer in &lowest_first[..served] {
        shares[retailer] = (stock * rates[retailer] / rate - positions[retailer]).max(0.0);
    }
    shares
}
