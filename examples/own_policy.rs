//! A policy of your own, compared with `tuned` on the same demands: `cargo run --release --example own_policy`.

use crossdock::{DecisionRule, DemandDistribution, Policy, Retailer, Simulation, System, UnitCosts, UnmetDemand, View};

/// Expected demand plus so many deviations, both for each store and for the chain.
#[derive(Clone)]
struct SafetyStock {
    deviations: f64,
}

impl SafetyStock {
    /// What `store` needs for its own lead time and so many more `periods`.
    fn level(&self, view: &View, store: usize, periods: u32) -> f64 {
        let (mean, sd) = view.expected_demand(store, view.system().retailers()[store].lead_time() + periods);
        mean + self.deviations * sd
    }
}

impl DecisionRule for SafetyStock {
    fn order(&mut self, view: &View) -> f64 {
        let system = view.system();
        let periods = system.order_lead_time() + system.cycle_length();
        let level: f64 = (0..system.retailers().len()).map(|store| self.level(view, store, periods)).sum();
        (level - view.system_position()).max(0.0)
    }

    fn ship(&mut self, view: &View, shipments: &mut [f64]) {
        for (store, (shipment, position)) in shipments.iter_mut().zip(view.positions()).enumerate() {
            *shipment = (self.level(view, store, view.system().allocation_interval()) - position).max(0.0);
        }
        // A shortage is shared in proportion, and a surplus stays in the warehouse.
        let wanted: f64 = shipments.iter().sum();
        if wanted > view.warehouse() {
            shipments.iter_mut().for_each(|shipment| *shipment *= view.warehouse() / wanted);
        }
    }
}

fn main() -> Result<(), crossdock::Error> {
    let costs = UnitCosts::new(1.0, 9.0)?;
    let stores = [Retailer::new(4.0, 3.0, 1, costs)?, Retailer::new(7.0, 4.0, 2, costs)?];
    let system = System::builder(stores)
        .order_lead_time(3)
        .warehouse_holding_cost(0.3)
        .unmet_demand(UnmetDemand::Lost)
        .demand_distribution(DemandDistribution::NegativeBinomial)
        .build()?;

    let compared = Simulation::new().policy(Policy::Tuned).compare(&system, &SafetyStock { deviations: 1.0 })?;
    for (name, estimate) in [
        ("safety stock", compared.rule.cost),
        ("tuned", compared.baseline.cost),
        ("difference", compared.cost_difference),
    ] {
        println!("{name:<12} {:6.2} ± {:.2} a cycle", estimate.mean, estimate.half_width.unwrap_or(f64::NAN));
    }
    Ok(())
}
