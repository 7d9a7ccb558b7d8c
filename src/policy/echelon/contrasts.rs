//! A few numbers for each retailer that say how it differs from the others.
//!
//! A setting that is a linear function of them can differ between retailers, and yet has only a few coefficients to
//! search for. Traits that go together give one contrast, so two retailers have one and like retailers have none.

use crate::model::System;
use crate::numeric::linear::dot;
use crate::policy::Forecast;

/// The most contrasts that a system has.
pub const MAX_CONTRASTS: usize = 4;
/// A trait whose standard deviation is below this, beyond what the earlier contrasts explain, is ignored.
const MIN_SPREAD: f64 = 0.02;
/// A contrast has a standard deviation of one if its trait has at least this. Otherwise it has less, in proportion.
const FULL_SPREAD: f64 = 0.4;

/// Each contrast has a value for each retailer, and a mean of zero. They are uncorrelated, and the widest is first.
pub fn contrasts(system: &System, forecast: &Forecast) -> Vec<Vec<f64>> {
    let count = system.retailers().len() as f64;
    let covariance = |one: &[f64], other: &[f64]| dot(one, other) / count;
    let mut remaining = traits(system, forecast);
    for values in &mut remaining {
        let mean = values.iter().sum::<f64>() / count;
        values.iter_mut().for_each(|value| *value -= mean);
    }
    // This is Gram–Schmidt orthogonalisation with pivoting.
    let mut contrasts = Vec::new();
    while contrasts.len() < MAX_CONTRASTS {
        remaining.sort_by(|a, b| covariance(a, a).total_cmp(&covariance(b, b)));
        let Some(widest) = remaining.pop() else { break };
        let variance = covariance(&widest, &widest);
        if variance.sqrt() < MIN_SPREAD {
            break;
        }
        for values in &mut remaining {
            let slope = covariance(values, &widest) / variance;
            values.iter_mut().zip(&widest).for_each(|(value, explained)| *value -= slope * explained);
        }
        let scale = variance.sqrt().max(FULL_SPREAD);
        contrasts.push(widest.iter().map(|value| value / scale).collect());
    }
    contrasts
}

/// What a retailer's settings may depend on. Each is scaled so that a difference of one matters about as much.
fn traits(system: &System, forecast: &Forecast) -> Vec<Vec<f64>> {
    let mut traits = vec![Vec::new(); 6];
    for (index, retailer) in system.retailers().iter().enumerate() {
        let holding = retailer.costs().holding();
        let holds_cheaply = system.warehouse_holding_cost().is_some_and(|upstream| holding <= upstream);
        let size = forecast.means[index] + forecast.sds[index];
        let (variability, log_size) =
            if size > 0.0 { (forecast.sds[index] / size, libm::log(size)) } else { (0.0, 0.0) };
        let values = [
            2.0 * f64::from(holds_cheaply),
            libm::log(holding),
            libm::log(retailer.costs().shortage()),
            4.0 * variability,
            libm::log(f64::from(retailer.lead_time() + 1)),
            0.3 * log_size,
        ];
        traits.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
    }
    traits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Retailer, UnitCosts};

    fn of(stores: &[(f64, u32, f64)]) -> Vec<Vec<f64>> {
        let store = |&(mean, lead_time, shortage): &(f64, u32, f64)| {
            Retailer::new(mean, 2.0, lead_time, UnitCosts::new(1.0, shortage).unwrap()).unwrap()
        };
        let system = System::builder(stores.iter().map(store)).build().unwrap();
        contrasts(&system, &Forecast::of(&system))
    }

    #[test]
    fn there_is_one_contrast_fewer_than_there_are_kinds_of_retailer() {
        let kinds = [(5.0, 1, 9.0), (20.0, 4, 49.0), (5.0, 6, 4.0)];
        assert!(of(&[kinds[0]; 7]).is_empty());
        let two = of(&[kinds[0], kinds[1], kinds[1], kinds[0]]);
        assert_eq!(two.len(), 1);
        assert!(two[0].iter().zip([-1.0, 1.0, 1.0, -1.0]).all(|(value, expected)| (value - expected).abs() < 1e-12));
        let three = of(&kinds);
        assert_eq!(three.len(), 2);
        assert!(three[0].iter().zip(&three[1]).map(|(a, b)| a * b).sum::<f64>().abs() < 1e-12);
    }
}
