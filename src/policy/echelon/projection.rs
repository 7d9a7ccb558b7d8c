//! The stock that each retailer will have when today's shipment reaches it.
//!
//! With backorders that is the position less the demand in between. With lost sales the position misleads, because it
//! subtracts demand that will be lost. So each shelf is stepped through its lead time, as a normal with the right mean
//! and variance, of which only the positive part is kept. The idea is the projected inventory level of van Jaarsveld
//! and Arts (2024), who use the exact distribution.

use crate::model::{Retailer, System};
use crate::numeric::positive_part;
use crate::policy::View;

/// Past this lead time a projection costs much and adds little, since the best order is then nearly constant.
const MAX_PROJECTED_LEAD_TIME: u32 = 24;

/// Whether a retailer's shelf is stepped through its lead time. If not, its position serves.
pub fn is_stepped(system: &System, retailer: &Retailer) -> bool {
    system.loses_sales() && retailer.lead_time() <= MAX_PROJECTED_LEAD_TIME
}

pub struct Projection {
    pub means: Vec<f64>,
    pub variances: Vec<f64>,
    /// For each coming period, the retailers whose shelves are stepped through it.
    steps: Vec<Vec<usize>>,
    /// The retailers for which the position serves.
    by_position: Vec<usize>,
    table: positive_part::MomentTable,
    period: Option<u64>,
}

impl Projection {
    pub fn new(system: &System) -> Self {
        let count = system.retailers().len();
        let lead_time = |retailer: usize| system.retailers()[retailer].lead_time();
        let (stepped, by_position): (Vec<usize>, Vec<usize>) =
            (0..count).partition(|&retailer| is_stepped(system, &system.retailers()[retailer]));
        let waiting =
            |ahead| stepped.iter().copied().filter(|&retailer| lead_time(retailer) > ahead).collect::<Vec<_>>();
        Self {
            means: vec![0.0; count],
            variances: vec![0.0; count],
            steps: (0..).map(waiting).take_while(|retailers| !retailers.is_empty()).collect(),
            by_position,
            table: positive_part::MomentTable::new(),
            period: None,
        }
    }

    /// Projects from the stock in `view`, unless that has been done in this period.
    #[inline]
    pub fn update(&mut self, view: &View) {
        if self.period == Some(view.period()) {
            return;
        }
        self.period = Some(view.period());
        let forecast = view.forecast;
        self.means.copy_from_slice(view.on_hand());
        self.variances.fill(0.0);
        // Taking the retailers in turn within each period lets the processor overlap their steps.
        for (ahead, retailers) in (0..).zip(&self.steps) {
            let due = view.stock.due(ahead);
            let demand = forecast.span(ahead, 1.0);
            for &retailer in retailers {
                let mean = self.means[retailer] + (due[retailer] - demand.mean(retailer));
                let variance = self.variances[retailer] + demand.variance(retailer);
                (self.means[retailer], self.variances[retailer]) = self.table.moments(mean, variance);
            }
        }
        for &retailer in &self.by_position {
            let lead_time = view.system.retailers()[retailer].lead_time().into();
            self.means[retailer] = view.positions()[retailer] - forecast.mean(retailer, 0, lead_time);
            self.variances[retailer] = forecast.variance(retailer, 0, lead_time);
        }
    }
}
