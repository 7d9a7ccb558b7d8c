//! The demand that `fit` takes for each period, where the shelf may have cut sales short.

use super::spread::{MIN_PERIODS, spread_with_zeros};
use super::tobit::Normal;
use crate::planning::forecast::Observation;
use crate::planning::history::Series;

/// What became of one series' sold-out periods.
#[derive(Clone, Copy, Default)]
pub struct SoldOut {
    pub periods: usize,
    /// The sum of their demands' variances about their estimates.
    pub variance: f64,
}

/// Gives the series the demands that it shows. A period that sold out gets the mean, above its sales, of the normal
/// distribution that best explains the whole series. With too few other periods to fit one, it keeps its sales.
pub fn estimate_demands(series: &mut Series) -> SoldOut {
    let sold_out = |(_, observation)| if let Observation::SoldOut(sales) = observation { Some(sales) } else { None };
    let exact = |(_, observation)| if let Observation::Demand(units) = observation { Some(units) } else { None };
    let bounds: Vec<f64> = series.observations().filter_map(sold_out).map(lower_bound).collect();
    let mut normal = None;
    if !bounds.is_empty() {
        let (count, spread) = spread_with_zeros(series.observations().filter_map(exact), series.unrecorded_zeros());
        normal = (count >= MIN_PERIODS).then(|| Normal::fit(count, spread, &bounds));
    }
    let mut variance = 0.0;
    series.replace_demands(|observation| match (observation, normal) {
        (Observation::SoldOut(sales), Some(normal)) => {
            let (estimate, own_variance) = normal.above(lower_bound(sales));
            variance += own_variance;
            Some(estimate.max(sales))
        }
        (Observation::SoldOut(units) | Observation::Demand(units), _) => Some(units),
        (Observation::Unknown, _) => None,
    });
    SoldOut { periods: bounds.len(), variance }
}

/// In whole units, a demand that rounds to the sales also empties the shelf.
fn lower_bound(sales: f64) -> f64 {
    if sales.fract() == 0.0 { sales - 0.5 } else { sales }
}
