//! A run's first periods, one by one.

use crate::model::{Error, Flows, Stock, System, Traced};
use crate::policy::{Forecast, Spec};
use crate::simulation::schedule::Schedule;
use crate::simulation::{Operation, Simulation, Totals};

impl Simulation {
    /// The first measured `periods` of the first replication, under the `spec` that [`tune`](Self::tune) gave.
    pub(crate) fn trace(&self, system: &System, spec: &Spec, periods: u64) -> Result<Vec<Traced>, Error> {
        let forecast = Forecast::of(system);
        let mut rule = spec.rule(system, &forecast);
        let mut demand = self.demand(system, 0);
        let mut operation = Operation::new(system, Stock::opening(system), 0);
        let warm_up = Schedule::new(system, periods).warm_up_cycles * u64::from(system.cycle_length());
        let mut trace = Vec::new();
        for period in 0..warm_up + periods {
            let delivery = operation.stock.orders().front().copied();
            operation.decide(system, &forecast, &mut *rule)?;
            let demands = demand.next_period();
            if period >= warm_up {
                trace.push(traced(&operation, delivery.unwrap_or(operation.order), demands));
            }
            operation.sell(system, demands.iter().copied().map(Some), &mut Totals::default());
        }
        Ok(trace)
    }
}

/// From an `operation` that has decided, and is about to meet `demands`.
fn traced(operation: &Operation, delivery: f64, demands: &[f64]) -> Traced {
    let stock = &operation.stock;
    let warehouse = Flows {
        ordered: operation.order,
        received: delivery,
        outflow: operation.shipments.iter().sum(),
        on_hand: stock.warehouse(),
        short: 0.0,
        due: stock.on_order(),
    };
    let retailer = |(index, &demand): (usize, &f64)| {
        let received = stock.due(0)[index];
        let net = stock.on_hand()[index] + received - demand;
        Flows {
            ordered: operation.shipments[index],
            received,
            outflow: demand,
            on_hand: net.max(0.0),
            short: (-net).max(0.0),
            due: stock.positions()[index] - stock.on_hand()[index] - received,
        }
    };
    Traced { warehouse, retailers: demands.iter().enumerate().map(retailer).collect() }
}
