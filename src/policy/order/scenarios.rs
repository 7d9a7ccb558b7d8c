//! A fixed sample of the demand that may occur while an order is on its way to the warehouse.

use crate::model::{Retailer, System};
use crate::numeric::lanes::{self, Lanes};
use crate::numeric::normal;
use crate::numeric::quasi_random::Points;

/// Each scenario has one row of demands for each interval between deliveries.
pub struct Scenarios {
    pub count: usize,
    rows: Vec<Lanes>,
}

impl Scenarios {
    /// `intervals` are the lengths of those intervals, in periods.
    pub fn new(system: &System, intervals: &[u32], points: Points) -> Self {
        let retailers = system.retailers();
        let (own, common) = system.correlation_weights();
        let mirror = mirror_for_total(system);
        let width = lanes::vectors_for(retailers.len());
        let mut rows = vec![Lanes::default(); points.count * intervals.len() * width];
        let mut point = vec![0.0; intervals.len() * retailers.len()];
        for (index, scenario) in rows.chunks_mut(intervals.len() * width).enumerate() {
            points.write(index, &mut point);
            for ((shocks, row), &periods) in
                point.chunks_mut(retailers.len()).zip(scenario.chunks_mut(width)).zip(intervals)
            {
                for shock in shocks.iter_mut() {
                    *shock = normal::quantile(*shock);
                }
                reflect(shocks, &mirror);
                let shared = common * shocks.iter().sum::<f64>();
                let periods = f64::from(periods);
                let root = periods.sqrt();
                for ((demand, retailer), shock) in row.as_flattened_mut().iter_mut().zip(retailers).zip(&*shocks) {
                    *demand = periods * retailer.demand_mean() + root * retailer.demand_sd() * (own * shock + shared);
                }
            }
        }
        Self { count: points.count, rows }
    }

    /// Each scenario's rows, end to end.
    pub fn iter(&self) -> impl Iterator<Item = &[Lanes]> {
        self.rows.chunks(self.rows.len() / self.count)
    }
}

/// The unit normal of the reflection that makes the first coordinate alone decide total demand.
/// That matters most to cost, and one coordinate is covered far more evenly than a sum of many.
fn mirror_for_total(system: &System) -> Vec<f64> {
    let (own, common) = system.correlation_weights();
    let shared = common * system.retailers().iter().map(Retailer::demand_sd).sum::<f64>();
    let mut mirror: Vec<f64> = system.retailers().iter().map(|retailer| own * retailer.demand_sd() + shared).collect();
    let length = |vector: &[f64]| vector.iter().map(|x| x * x).sum::<f64>().sqrt();
    mirror[0] += length(&mirror).copysign(mirror[0]);
    let scale = length(&mirror).max(f64::MIN_POSITIVE);
    mirror.iter().map(|x| x / scale).collect()
}

fn reflect(vector: &mut [f64], mirror: &[f64]) {
    let along: f64 = vector.iter().zip(mirror).map(|(x, unit)| x * unit).sum();
    for (x, unit) in vector.iter_mut().zip(mirror) {
        *x -= 2.0 * along * unit;
    }
}
