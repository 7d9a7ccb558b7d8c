//! The demand behind a period that sold out.
//!
//! Its sales are only a lower bound. Taking them for the demand lowers the forecast, which makes more periods sell out,
//! and leaving them out drops the busiest periods, which is worse. So each is replaced by the mean of that period's
//! one-step forecast above its sales: the expectation step of a Tobit model (Tobin, 1958). Stores share their
//! surprises, so the forecast is first raised by as much as all of the product's stores show that demand was high.

use super::{Forecaster, Observation, Observations, Sales};
use crate::numeric::{normal, roots};

/// The sales are taken to be within these standard deviations of the forecast, so that the tail has a usable chance.
const SCORE_BOUNDS: (f64, f64) = (-8.0, 3.0);
/// The shift that the stores share is sought up to this many standard deviations, and to this tolerance.
const LARGEST_SHIFT: f64 = 6.0;
const SHIFT_TOLERANCE: f64 = 1e-3;

/// One store's sales, in standard deviations above its forecast.
#[derive(Clone, Copy)]
enum Score {
    Exactly(f64),
    AtLeast(f64),
}

/// Writes into `demand` an estimate for each store that sold out in `period`. It has the estimates for earlier periods.
pub fn estimate_sold_out(forecaster: &mut Forecaster, observations: &Observations, period: usize, demand: &mut Sales) {
    if observations.sold_out_in(period..period + 1) == 0 {
        return;
    }
    let forecast = forecaster.at(demand, period, demand.stores()).span(0, 1.0);
    let score = |store: usize| {
        let sd = Some(forecast.variance(store).sqrt()).filter(|&sd| sd > 0.0)?;
        match observations.get(period, store) {
            Observation::Demand(units) => Some(Score::Exactly((units - forecast.mean(store)) / sd)),
            Observation::SoldOut(sales) => Some(Score::AtLeast((least_demand(sales) - forecast.mean(store)) / sd)),
            Observation::Unknown => None,
        }
    };
    let shift = shared_shift(&(0..demand.stores()).filter_map(score).collect::<Vec<_>>());
    for store in 0..demand.stores() {
        if let Observation::SoldOut(sales) = observations.get(period, store) {
            let sd = forecast.variance(store).sqrt();
            demand.set(period, store, Some(demand_given_sold_out(sales, forecast.mean(store) + shift * sd, sd)));
        }
    }
}

/// A demand that rounds to the sales also empties the shelf.
fn least_demand(sales: f64) -> f64 {
    sales - 0.5
}

/// The likeliest rise in all stores' demand, in standard deviations, with one more store that met its forecast.
fn shared_shift(scores: &[Score]) -> f64 {
    let limit = SCORE_BOUNDS.1;
    let surplus = |shift: f64| {
        let pull = |&score: &Score| match score {
            Score::Exactly(score) => score.clamp(-limit, limit) - shift,
            Score::AtLeast(score) => hazard((score.min(limit) - shift).max(SCORE_BOUNDS.0)),
        };
        shift - scores.iter().map(pull).sum::<f64>()
    };
    roots::root_between(surplus, 0.0, LARGEST_SHIFT, SHIFT_TOLERANCE)
}

/// The mean of a standard normal, given that it is above `score`.
fn hazard(score: f64) -> f64 {
    normal::pdf(score) / normal::cdf(-score)
}

/// The mean of a normal demand, given that it was at least `sales`.
fn demand_given_sold_out(sales: f64, mean: f64, sd: f64) -> f64 {
    if sd <= 0.0 {
        return sales.max(mean);
    }
    let bound = least_demand(sales);
    let score = ((bound - mean) / sd).clamp(SCORE_BOUNDS.0, SCORE_BOUNDS.1);
    sales.max(mean).max(bound + sd * (hazard(score) - score))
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
    fn stores_that_all_sell_out_share_a_shift_and_one_among_ordinary_others_does_not() {
        assert!((shared_shift(&[Score::Exactly(1.0), Score::Exactly(2.0)]) - 1.0).abs() < 2e-3);
        assert!(shared_shift(&[Score::AtLeast(1.0); 8]) > 2.0);
        assert_eq!(shared_shift(&[Score::AtLeast(1.0), Score::Exactly(-1.0), Score::Exactly(-0.8)]), 0.0);
    }

    #[test]
    fn the_estimate_is_sensible_far_from_the_forecast() {
        assert_eq!(demand_given_sold_out(1.0, 1000.0, 10.0), 1000.0);
        assert!((1000.0..1005.0).contains(&demand_given_sold_out(1000.0, 1.0, 10.0)));
        assert_eq!(demand_given_sold_out(4.0, 0.0, 0.0), 4.0);
    }
}
