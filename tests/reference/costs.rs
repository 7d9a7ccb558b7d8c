//! Expected costs summed period by period, and everything else found by bisection.

pub mod ordering;

use crossdock::{Accounting, Retailer, System};

pub fn pdf(x: f64) -> f64 {
    (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt()
}

pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x / 2f64.sqrt())
}

/// The mean of a smooth function of a normal variable, by the trapezoid rule.
pub fn normal_mean(mean: f64, sd: f64, value: impl Fn(f64) -> f64) -> f64 {
    (-60..=60).map(|step| f64::from(step) / 10.0).map(|x| 0.1 * pdf(x) * value(mean + sd * x)).sum()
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

/// Equation (11).
pub fn base_stock(system: &System) -> f64 {
    let (centres, scales) = centres_and_scales(system);
    let z = (Curve::all(system, Accounting::Paper, 0)[0].position_at(0.0) - centres[0]) / scales[0];
    let in_transit =
        f64::from(system.order_lead_time()) * system.retailers().iter().map(Retailer::demand_mean).sum::<f64>();
    centres.iter().sum::<f64>() + in_transit + z * system_sd(system)
}

/// The lower bound of Federgruen and Zipkin (1984) under the full accounting, and its base stock.
/// The retailers must have the same costs, and T must not be zero.
pub fn full_lower_bound(system: &System) -> (f64, f64) {
    let (curves, (centres, scales)) = (Curve::all(system, Accounting::Full, 0), centres_and_scales(system));
    // The relaxed system's total position and cost, as all follow the first retailer's marginal cost.
    let relaxed = |step: i32| {
        let slope = curves[0].slope(centres[0] + scales[0] * f64::from(step) / 100.0);
        let positions: Vec<f64> = curves.iter().map(|curve| curve.position_at(slope)).collect();
        (positions.iter().sum::<f64>(), total_cost(&curves, &positions))
    };
    let path: Vec<(f64, f64)> = (-350..=450).map(relaxed).collect();
    let transit = f64::from(system.order_lead_time());
    let mean = transit * system.retailers().iter().map(Retailer::demand_mean).sum::<f64>();
    let sd = (transit * total_variance(system)).sqrt();
    let expected_cost = |level: f64| {
        let weight = |three: &[(f64, f64)]| (three[2].0 - three[0].0) * pdf((level - mean - three[1].0) / sd);
        path.windows(3).map(|three| weight(three) * three[1].1).sum::<f64>() / path.windows(3).map(weight).sum::<f64>()
    };
    let is_rising = |level: f64| expected_cost(level + 0.01) > expected_cost(level - 0.01);
    let base_stock = bisect(mean + path[0].0, mean + path[path.len() - 1].0, is_rising).0;
    (system.order_cost() + expected_cost(base_stock), base_stock)
}
