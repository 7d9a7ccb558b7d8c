//! The paper's systems by number, and others like them.

use crossdock::{Retailer, System, SystemBuilder, UnitCosts};

/// N retailers with μ = 10, h = 1 and λᵢ = 2 + (i − 1) b. The arguments are N, T, m, σ/μ, b and p.
pub fn identical(
    count: u32,
    order_lead_time: u32,
    cycle_length: u32,
    cv: f64,
    stop_lead_time: u32,
    shortage_cost: f64,
) -> SystemBuilder {
    let costs = UnitCosts::new(1.0, shortage_cost).unwrap();
    let retailers = (0..count).map(|index| Retailer::new(10.0, 10.0 * cv, 2 + index * stop_lead_time, costs).unwrap());
    System::builder(retailers).order_lead_time(order_lead_time).cycle_length(cycle_length)
}

/// A system of Table 2, which has those up to 60, or of Table 6.
pub fn paper(number: u32) -> System {
    if number > 60 {
        let cv = f64::from(number - 65);
        return identical(10, 2, 2, cv, 1, 4.0).build().unwrap();
    }
    // Table 2 crosses its factors in this order, with the last varying fastest.
    let index = number as usize - 1;
    let count = [5, 10][index / 30];
    let (order_lead_time, cycle_length, shortage_cost) = [(2, 2, 20.0), (2, 4, 40.0), (4, 4, 40.0)][index / 10 % 3];
    let stop_lead_time = [0, 1][index / 5 % 2];
    let cv = [0.2, 0.4, 0.6, 0.8, 1.0][index % 5];
    identical(count, order_lead_time, cycle_length, cv, stop_lead_time, shortage_cost).build().unwrap()
}
