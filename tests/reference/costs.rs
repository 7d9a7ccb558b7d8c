//! Expected costs summed period by period, and everything else found by bisection.

pub mod ordering;

use crossdock::{Accounting, Retailer, System};

pub fn pdf(x: f64) -> f64 {
    (-0.5 * x * x).exp() / std::f64::consts::TAU.sqrt()
}

pub fn cdf(x: f64) -> f64 {
    0.5 * libm::erfc(-x / 2f64.sqrt())
}

pub fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

/// The expectation of a smooth function of a normal variable, by the trapezoid rule.
pub fn normal_expectation(mean: f64, sd: f64, function: impl Fn(f64) -> f64) -> f64 {
    let scores = (-60..=60).map(|step| f64::from(step) / 10.0);
    scores.map(|x| 0.1 * pdf(x) * function(mean + sd * x)).sum()
}

/// The two ends of the narrow bracket in which `is_past` turns true.
pub fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> (f64, f64) {
    for _ in 0..55 {
        let middle = 0.5 * (low + high);
        if is_past(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    (low, high)
}

/// One retailer's expected cost over a cycle, as a function of its inventory position.
///
/// The cycle starts `delay` periods after a shipment's own lead time.
#[derive(Clone, Copy)]
pub struct CostCurve {
    retailer: Retailer,
    delay: u32,
    cycle_length: u32,
    accounting: Accounting,
}

/// The demand from now to the end of one period of the cycle, and what a backorder costs then.
struct Period {
    mean: f64,
    sd: f64,
    backorder_cost: f64,
}

impl CostCurve {
    pub fn all(system: &System, accounting: Accounting, delay: u32) -> Vec<Self> {
        let cycle_length = system.cycle_length();
        system.retailers().iter().map(|&retailer| Self { retailer, delay, cycle_length, accounting }).collect()
    }

    fn periods(self) -> impl Iterator<Item = Period> {
        let retailer = self.retailer;
        (1..=self.cycle_length).map(move |period| {
            let elapsed = f64::from(retailer.lead_time() + self.delay + period);
            let is_charged = self.accounting == Accounting::Full || period == self.cycle_length;
            Period {
                mean: retailer.demand_mean() * elapsed,
                sd: (retailer.demand_sd() * elapsed.sqrt()).max(1e-100),
                backorder_cost: if is_charged { retailer.costs().shortage() } else { -retailer.costs().holding() },
            }
        })
    }

    pub fn cost(self, position: f64) -> f64 {
        let mut cost = 0.0;
        for Period { mean, sd, backorder_cost } in self.periods() {
            let net_stock = position - mean;
            let on_hand = net_stock * cdf(net_stock / sd) + sd * pdf(net_stock / sd);
            let backorders = on_hand - net_stock;
            cost += self.retailer.costs().holding() * on_hand + backorder_cost * backorders;
        }
        cost
    }

    fn marginal_cost(self, position: f64) -> f64 {
        let mut marginal_cost = 0.0;
        for Period { mean, sd, backorder_cost } in self.periods() {
            let stockout_probability = cdf((mean - position) / sd);
            let holding = self.retailer.costs().holding() * (1.0 - stockout_probability);
            marginal_cost += holding - backorder_cost * stockout_probability;
        }
        marginal_cost
    }

    fn position_at(self, marginal_cost: f64) -> f64 {
        bisect(-1e5, 1e5, |position| self.marginal_cost(position) > marginal_cost).0
    }

    /// The position with the least cost.
    pub fn base_stock(self) -> f64 {
        self.position_at(0.0)
    }
}

pub fn total_cost(curves: &[CostCurve], positions: &[f64]) -> f64 {
    curves.iter().zip(positions).map(|(curve, &position)| curve.cost(position)).sum()
}

/// The positions that add up to `total` at the least cost, with none below its floor.
pub fn best_positions(curves: &[CostCurve], floors: &[f64], total: f64) -> Vec<f64> {
    let positions_at = |marginal_cost| -> Vec<f64> {
        curves.iter().zip(floors).map(|(curve, &floor)| curve.position_at(marginal_cost).max(floor)).collect()
    };
    let (low, high) = bisect(-1e3, 1e3, |marginal_cost| sum(&positions_at(marginal_cost)) > total);

    // Where cost is linear the positions jump, and any mix of the two sides is as good.
    let below = positions_at(low);
    let above = positions_at(high);
    let jump = sum(&above) - sum(&below);
    let mix = if jump > 0.0 { (total - sum(&below)) / jump } else { 0.0 };
    below.iter().zip(&above).map(|(below, above)| below + mix * (above - below)).collect()
}

/// The same when stock may be taken back from a retailer.
pub fn relaxed_positions(curves: &[CostCurve], total: f64) -> Vec<f64> {
    best_positions(curves, &vec![f64::MIN; curves.len()], total)
}

/// The variance of one period's total demand, pair by pair.
fn total_variance(system: &System) -> f64 {
    let mut variance = 0.0;
    for (i, first) in system.retailers().iter().enumerate() {
        for (j, second) in system.retailers().iter().enumerate() {
            let correlation = if i == j { 1.0 } else { system.demand_correlation() };
            variance += first.demand_sd() * second.demand_sd() * correlation;
        }
    }
    variance
}

/// The mean and standard deviation of all retailers' demand during the order lead time T.
pub fn order_lead_time_demand(system: &System) -> (f64, f64) {
    let periods = f64::from(system.order_lead_time());
    let mean_per_period: f64 = system.retailers().iter().map(Retailer::demand_mean).sum();
    (periods * mean_per_period, (periods * total_variance(system)).sqrt())
}

/// Each retailer's demand over its protection interval λᵢ + m: the means μᵢ(λᵢ + m), and the standard deviations sᵢ.
pub fn protection_interval_demand(system: &System) -> (Vec<f64>, Vec<f64>) {
    let moments = |retailer: &Retailer| {
        let periods = f64::from(retailer.lead_time() + system.cycle_length());
        (retailer.demand_mean() * periods, retailer.demand_sd() * periods.sqrt())
    };
    system.retailers().iter().map(moments).unzip()
}

/// σˢ.
pub fn system_sd(system: &System) -> f64 {
    let (_, sds) = protection_interval_demand(system);
    let order_lead_time_variance = f64::from(system.order_lead_time()) * total_variance(system);
    (sum(&sds).powi(2) + order_lead_time_variance).sqrt()
}

/// Equation (11).
pub fn base_stock(system: &System) -> f64 {
    let (means, sds) = protection_interval_demand(system);
    let (order_lead_time_mean, _) = order_lead_time_demand(system);
    let first_curve = CostCurve::all(system, Accounting::Paper, 0)[0];
    let z = (first_curve.base_stock() - means[0]) / sds[0];
    sum(&means) + order_lead_time_mean + z * system_sd(system)
}

/// The lower bound of Federgruen and Zipkin (1984) under the full accounting, and its base stock.
/// The retailers must have the same costs, and T must not be zero.
pub fn full_lower_bound(system: &System) -> (f64, f64) {
    let curves = CostCurve::all(system, Accounting::Full, 0);
    let (means, sds) = protection_interval_demand(system);

    // The relaxed system's total position and cost on a grid, as all follow the first retailer's marginal cost.
    let mut totals = Vec::new();
    let mut costs = Vec::new();
    for step in -350..=450 {
        let marginal_cost = curves[0].marginal_cost(means[0] + sds[0] * f64::from(step) / 100.0);
        let positions: Vec<f64> = curves.iter().map(|curve| curve.position_at(marginal_cost)).collect();
        totals.push(sum(&positions));
        costs.push(total_cost(&curves, &positions));
    }

    let (mean, sd) = order_lead_time_demand(system);
    let last = totals.len() - 1;
    let expected_cost = |level: f64| {
        let weight = |i: usize| (totals[i + 1] - totals[i - 1]) * pdf((level - mean - totals[i]) / sd);
        let weighted_cost: f64 = (1..last).map(|i| weight(i) * costs[i]).sum();
        weighted_cost / (1..last).map(weight).sum::<f64>()
    };
    let is_rising = |level: f64| expected_cost(level + 0.01) > expected_cost(level - 0.01);
    let base_stock = bisect(mean + totals[0], mean + totals[last], is_rising).0;
    (system.order_cost() + expected_cost(base_stock), base_stock)
}
