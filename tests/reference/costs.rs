//! Expected costs summed period by period, and everything else found by bisection.

use crossdock::{Accounting, Retailer, System};

pub fn pdf(x: f64) -> f64 {
    (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt()
}

pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x / 2f64.sqrt())
}

/// The two ends of the narrow bracket in which `is_past` turns true.
pub fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> (f64, f64) {
    for _ in 0..55 {
        let middle = 0.5 * (low + high);
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    (low, high)
}

/// One retailer's expected cost over the cycle that starts `delay` periods after a shipment's own lead time.
#[derive(Clone, Copy)]
pub struct Curve {
    retailer: Retailer,
    delay: u32,
    cycle: u32,
    accounting: Accounting,
}

impl Curve {
    pub fn all(system: &System, accounting: Accounting, delay: u32) -> Vec<Self> {
        system
            .retailers()
            .iter()
            .map(|&retailer| Self { retailer, delay, cycle: system.cycle_length(), accounting })
            .collect()
    }

    /// For each period of the cycle: the mean and deviation of demand so far, and what a backorder costs.
    fn periods(self) -> impl Iterator<Item = (f64, f64, f64)> {
        (1..=self.cycle).map(move |period| {
            let (retailer, elapsed) = (self.retailer, f64::from(self.retailer.lead_time() + self.delay + period));
            let is_charged = self.accounting == Accounting::Full || period == self.cycle;
            let backorder = if is_charged { retailer.costs().shortage() } else { -retailer.costs().holding() };
            (retailer.demand_mean() * elapsed, (retailer.demand_sd() * elapsed.sqrt()).max(1e-100), backorder)
        })
    }

    pub fn cost(self, position: f64) -> f64 {
        let cost = |(mean, sd, backorder): (f64, f64, f64)| {
            let on_hand = (position - mean) * cdf((position - mean) / sd) + sd * pdf((position - mean) / sd);
            self.retailer.costs().holding() * on_hand + backorder * (on_hand - (position - mean))
        };
        self.periods().map(cost).sum()
    }

    fn slope(self, position: f64) -> f64 {
        let slope = |(mean, sd, backorder): (f64, f64, f64)| {
            let short = cdf((mean - position) / sd);
            self.retailer.costs().holding() * (1.0 - short) - backorder * short
        };
        self.periods().map(slope).sum()
    }

    pub fn position_at(self, slope: f64) -> f64 {
        bisect(-1e5, 1e5, |position| self.slope(position) > slope).0
    }
}

pub fn total_cost(curves: &[Curve], positions: &[f64]) -> f64 {
    curves.iter().zip(positions).map(|(curve, &position)| curve.cost(position)).sum()
}

/// The positions that add up to `total` at the least cost, with none below its floor.
pub fn best_positions(curves: &[Curve], floors: &[f64], total: f64) -> Vec<f64> {
    let at = |slope| -> Vec<f64> {
        curves.iter().zip(floors).map(|(curve, &floor)| curve.position_at(slope).max(floor)).collect()
    };
    let sum = |positions: &[f64]| positions.iter().sum::<f64>();
    let (low, high) = bisect(-1e3, 1e3, |slope| sum(&at(slope)) > total);
    // Where cost is straight the positions jump, and any mix of the two sides is as good.
    let (low, high) = (at(low), at(high));
    let mix = if sum(&high) > sum(&low) { (total - sum(&low)) / (sum(&high) - sum(&low)) } else { 0.0 };
    low.iter().zip(&high).map(|(low, high)| low + mix * (high - low)).collect()
}

/// The variance of one period's total demand, pair by pair.
pub fn total_variance(system: &System) -> f64 {
    let sds = || system.retailers().iter().map(Retailer::demand_sd).enumerate();
    sds()
        .flat_map(|(i, a)| sds().map(move |(j, b)| a * b * if i == j { 1.0 } else { system.demand_correlation() }))
        .sum()
}

/// μᵢ(λᵢ + m) and sᵢ for each retailer.
pub fn centres_and_scales(system: &System) -> (Vec<f64>, Vec<f64>) {
    let periods = |retailer: &Retailer| f64::from(retailer.lead_time() + system.cycle_length());
    system
        .retailers()
        .iter()
        .map(|retailer| (retailer.demand_mean() * periods(retailer), retailer.demand_sd() * periods(retailer).sqrt()))
        .unzip()
}

/// σˢ.
pub fn system_sd(system: &System) -> f64 {
    (centres_and_scales(system).1.iter().sum::<f64>().powi(2)
        + f64::from(system.order_lead_time()) * total_variance(system))
    .sqrt()
}
