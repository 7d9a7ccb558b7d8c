//! The demand behind a period that sold out.
//!
//! Its sales are only a lower bound. Taking them for the demand lowers the forecast, which makes more periods sell out,
//! and leaving them out drops the busiest periods, which is worse. So each is replaced by the mean of that period's
//! one-step forecast above its sales: the expectation step of a Tobit model (Tobin, 1958).

use super::{Forecaster, Observation, Observations, Sales};
use crate::numeric::normal;

/// The sales are taken to be within these standard deviations of the forecast, so that the tail has a usable chance.
const SCORE_BOUNDS: (f64, f64) = (-8.0, 3.0);

/// Writes into `demand` an estimate for each store that sold out in `period`. It has the estimates for earlier periods.
pub fn estimate_sold_out(forecaster: &mut Forecaster, observations: &Observations, period: usize, demand: &mut Sales) {
    if observations.sold_out_in(period..period + 1) == 0 {
        return;
    }
    let forecast = forecaster.at(demand, period, demand.stores()).span(0, 1.0);
    for store in 0..demand.stores() {
        if let Observation::SoldOut(sales) = observations.get(period, store) {
            let estimate = demand_given_sold_out(sales, forecast.mean(store), forecast.variance(store).sqrt());
            demand.set(period, store, Some(estimate));
        }
    }
}

/// The mean of a normal demand, given that it was at least `sales`.
fn demand_given_sold_out(sales: f64, mean: f64, sd: f64) -> f64 {
    if sd <= 0.0 {
        return sales.max(mean);
    }
    // A demand that rounds to the sales also empties the shelf.
    let bound = sales - 0.5;
    let score = ((bound - mean) / sd).clamp(SCORE_BOUNDS.0, SCORE_BOUNDS.1);
    let hazard = normal::pdf(score) / normal::cdf(-score);
    sales.max(mean).max(bound + sd * (hazard - score))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_is_the_mean_of_the_normal_above_the_sales() {
        for sales in [60.0, 100.5, 130.0] {
            let grid = (0..200_000).map(|step| sales - 0.5 + (f64::from(step) + 0.5) * 0.001);
            let density = |units: f64| libm::exp(-0.5 * ((units - 100.0) / 20.0) * ((units - 100.0) / 20.0));
            let expected =
                grid.clone().map(|units| units * density(units)).sum::<f64>() / grid.map(density).sum::<f64>();
            assert!((demand_given_sold_out(sales, 100.0, 20.0) - expected).abs() < 1e-4, "{sales}");
        }
    }

    #[test]
    fn the_estimate_is_sensible_far_from_the_forecast() {
        assert_eq!(demand_given_sold_out(1.0, 1000.0, 10.0), 1000.0);
        assert!((1000.0..1005.0).contains(&demand_given_sold_out(1000.0, 1.0, 10.0)));
        assert_eq!(demand_given_sold_out(4.0, 0.0, 0.0), 4.0);
    }
}
