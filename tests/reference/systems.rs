//! The paper's systems by number, and others like them.

use crossdock::{Retailer, System, SystemBuilder, UnitCosts};

/// N retailers with μ = 10, h = 1 and λᵢ = 2 + (i − 1) b.
pub fn identical(count: u32, transit: u32, cycle: u32, cv: f64, stop: u32, shortage: f64) -> SystemBuilder {
    let costs = UnitCosts::new(1.0, shortage).unwrap();
    let retailers = (0..count).map(|index| Retailer::new(10.0, 10.0 * cv, 2 + index * stop, costs).unwrap());
    System::builder(retailers).order_lead_time(transit).cycle_length(cycle)
}

/// A system of Table 2 or Table 6.
pub fn paper(number: u32) -> System {
    let index = number - 1;
    let builder = if number <= 60 {
        let (transit, cycle, shortage) = [(2, 2, 20.0), (2, 4, 40.0), (4, 4, 40.0)][index as usize / 10 % 3];
        identical(5 + 5 * (index / 30), transit, cycle, f64::from(index % 5 + 1) / 5.0, index / 5 % 2, shortage)
    } else {
        identical(10, 2, 2, f64::from(number - 65), 1, 4.0)
    };
    builder.build().unwrap()
}
