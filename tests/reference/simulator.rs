//! The paper's model under the paper's policies, one period and one retailer at a time.
//! The order of events is that of `docs/method/model.md`.

use std::collections::VecDeque;

use crossdock::{Accounting, Policy, System};

use super::costs::{self, CostCurve, sum, total_cost};

/// Means over the measured cycles or periods.
#[derive(Debug, Default)]
pub struct Measured {
    pub cost: f64,
    /// The expected cost given each allocation, less that of the relaxed system on the same demands.
    pub excess_cost: f64,
    pub p_aa: f64,
    pub on_hand: f64,
    pub backorders: f64,
    pub ready_rate: f64,
}

/// The plain simulator's settings.
pub struct Plain<'a> {
    pub system: &'a System,
    pub policy: Policy,
    pub accounting: Accounting,
    pub base_stock: f64,
    /// Whether to work out [`Measured::excess_cost`], which is slow.
    pub conditional: bool,
    /// Periods by which deliveries run late. Anything but zero is a fault, planted to be caught.
    pub lateness: usize,
}

/// How a delivery is split.
enum Allocator {
    /// The paper's non-ranking algorithm, from μᵢ(λᵢ + m) and sᵢ.
    NonRanking {
        means: Vec<f64>,
        sds: Vec<f64>,
    },
    MarginalCost(Vec<CostCurve>),
}

impl Allocator {
    /// The positions after `quantity` is split with negative amounts allowed.
    fn relaxed(&self, positions: &[f64], quantity: f64) -> Vec<f64> {
        match self {
            Self::NonRanking { means, sds } => {
                equation_6(means, sds, &vec![true; positions.len()], positions, quantity)
            }
            Self::MarginalCost(curves) => costs::relaxed_positions(curves, sum(positions) + quantity),
        }
    }

    /// The positions after `quantity` is split with no negative amounts.
    fn feasible(&self, positions: &[f64], quantity: f64) -> Vec<f64> {
        match self {
            Self::NonRanking { means, sds } => non_ranking(means, sds, positions, quantity),
            Self::MarginalCost(curves) => costs::best_positions(curves, positions, sum(positions) + quantity),
        }
    }
}

fn non_ranking(means: &[f64], sds: &[f64], positions: &[f64], quantity: f64) -> Vec<f64> {
    let mut is_served = vec![true; positions.len()];
    loop {
        let after = equation_6(means, sds, &is_served, positions, quantity);
        if is_feasible(positions, &after) {
            return after;
        }
        for i in 0..positions.len() {
            is_served[i] &= after[i] >= positions[i];
        }
    }
}

/// Brings the served retailers to the same number of standard deviations above their mean demand.
fn equation_6(means: &[f64], sds: &[f64], is_served: &[bool], positions: &[f64], quantity: f64) -> Vec<f64> {
    let served = || (0..positions.len()).filter(|&i| is_served[i]);
    let safety_stock: f64 = served().map(|i| positions[i] - means[i]).sum();
    let total_sd: f64 = served().map(|i| sds[i]).sum();
    let level = (quantity + safety_stock) / total_sd;
    (0..positions.len()).map(|i| if is_served[i] { means[i] + sds[i] * level } else { positions[i] }).collect()
}

fn is_feasible(before: &[f64], after: &[f64]) -> bool {
    before.iter().zip(after).all(|(before, after)| after - before > -1e-9)
}

impl<'a> Plain<'a> {
    pub fn hybrid(system: &'a System, base_stock: f64) -> Self {
        Self {
            system,
            policy: Policy::Hybrid,
            accounting: Accounting::Paper,
            base_stock,
            conditional: false,
            lateness: 0,
        }
    }

    fn allocator(&self) -> Allocator {
        let followed = match self.policy {
            Policy::Hybrid => Accounting::Paper,
            Policy::FullHybrid => Accounting::Full,
            _ => self.accounting,
        };
        let retailers = self.system.retailers();
        let have_same_costs = retailers.iter().all(|retailer| retailer.costs() == retailers[0].costs());
        if followed == Accounting::Paper && have_same_costs {
            let (means, sds) = costs::protection_interval_demand(self.system);
            return Allocator::NonRanking { means, sds };
        }
        Allocator::MarginalCost(CostCurve::all(self.system, followed, 0))
    }

    /// `demand` gives each retailer's demand in turn. The optimal policy takes its orders from `plan`, and needs T ≤ m.
    pub fn run(&self, warm_up: u64, periods: u64, mut demand: impl FnMut(usize) -> f64) -> Measured {
        let mut run = Run::new(self);
        for period in 0..warm_up + periods {
            if period == warm_up {
                run.totals = Measured::default();
            }
            let positions_after = run.decide(period);
            run.meet_demand(period, &positions_after, &mut demand);
        }

        let totals = run.totals;
        let cycles = (periods / u64::from(self.system.cycle_length())) as f64;
        let periods = periods as f64;
        Measured {
            cost: totals.cost / cycles,
            excess_cost: totals.excess_cost / cycles,
            p_aa: totals.p_aa / cycles,
            on_hand: totals.on_hand / periods,
            backorders: totals.backorders / periods,
            ready_rate: totals.ready_rate / periods / self.system.retailers().len() as f64,
        }
    }
}

struct Order {
    quantity: f64,
    /// How far above the base stock it took the system.
    overshoot: f64,
}

/// One run in progress.
struct Run<'a> {
    settings: &'a Plain<'a>,
    order_lead_time: u64,
    cycle_length: u64,
    allocator: Allocator,
    curves: Vec<CostCurve>,
    /// The costs and base stocks of retailers that order for themselves.
    decentralized_curves: Vec<CostCurve>,
    decentralized_base_stocks: Vec<f64>,

    net_stock: Vec<f64>,
    positions: Vec<f64>,
    /// What is on its way to each retailer, earliest first.
    pipelines: Vec<VecDeque<f64>>,
    orders: VecDeque<Order>,
    totals: Measured,
}

impl<'a> Run<'a> {
    fn new(settings: &'a Plain) -> Self {
        let system = settings.system;
        let mut net_stock = Vec::new();
        let mut pipelines = Vec::new();
        for retailer in system.retailers() {
            let total_lead_time = system.order_lead_time() + retailer.lead_time();
            net_stock.push(retailer.demand_mean() * f64::from(total_lead_time));
            let lead_time =
                if settings.policy == Policy::Decentralized { total_lead_time } else { retailer.lead_time() };
            pipelines.push(VecDeque::from(vec![0.0; lead_time as usize + settings.lateness]));
        }
        let decentralized_curves = CostCurve::all(system, settings.accounting, system.order_lead_time());
        Self {
            settings,
            order_lead_time: system.order_lead_time().into(),
            cycle_length: system.cycle_length().into(),
            allocator: settings.allocator(),
            curves: CostCurve::all(system, settings.accounting, 0),
            decentralized_base_stocks: decentralized_curves.iter().map(|curve| curve.base_stock()).collect(),
            decentralized_curves,
            positions: net_stock.clone(),
            net_stock,
            pipelines,
            orders: VecDeque::new(),
            totals: Measured::default(),
        }
    }

    /// Orders and allocates, and returns the retailers' positions after that.
    fn decide(&mut self, period: u64) -> Vec<f64> {
        let mut positions = self.positions.clone();
        let is_order_day = period.is_multiple_of(self.cycle_length);
        if self.settings.policy == Policy::Decentralized {
            return if is_order_day { self.order_for_each_retailer() } else { positions };
        }

        // The optimal order is placed after the delivery of the same period, unless it is that delivery.
        let orders_after_delivery = self.settings.policy == Policy::Optimal && self.order_lead_time > 0;
        if is_order_day && !orders_after_delivery {
            self.order(&positions);
        }
        if period >= self.order_lead_time && (period - self.order_lead_time).is_multiple_of(self.cycle_length) {
            positions = self.allocate_delivery();
        }
        if is_order_day && orders_after_delivery {
            self.order(&positions);
        }
        positions
    }

    fn order_for_each_retailer(&mut self) -> Vec<f64> {
        let (curves, base_stocks) = (&self.decentralized_curves, &self.decentralized_base_stocks);
        let after: Vec<f64> = self.positions.iter().zip(base_stocks).map(|(now, level)| now.max(*level)).collect();
        if after != self.positions {
            self.totals.cost += self.settings.system.order_cost();
        }
        self.totals.excess_cost += total_cost(curves, &after) - total_cost(curves, base_stocks);
        after
    }

    fn order(&mut self, positions: &[f64]) {
        let Plain { system, policy, accounting, base_stock, .. } = *self.settings;
        let on_order: f64 = self.orders.iter().map(|order| order.quantity).sum();
        let shortfall = base_stock - sum(positions) - on_order;
        let quantity = match policy {
            Policy::Relaxed => shortfall,
            Policy::Optimal => crossdock::plan(system, accounting, positions).unwrap().optimal.order,
            _ => shortfall.max(0.0),
        };
        self.orders.push_back(Order { quantity, overshoot: quantity - shortfall });
        if quantity > 1e-9 || policy == Policy::Relaxed {
            self.totals.cost += system.order_cost();
        }
    }

    fn allocate_delivery(&mut self) -> Vec<f64> {
        let Order { quantity, overshoot } = self.orders.pop_front().unwrap();
        let mut after = self.allocator.relaxed(&self.positions, quantity);
        let assumption_held = is_feasible(&self.positions, &after);
        self.totals.p_aa += f64::from(assumption_held);
        if !assumption_held && self.settings.policy != Policy::Relaxed {
            after = self.allocator.feasible(&self.positions, quantity);
        }
        if self.settings.conditional {
            let relaxed = self.allocator.relaxed(&self.positions, quantity - overshoot);
            self.totals.excess_cost += total_cost(&self.curves, &after) - total_cost(&self.curves, &relaxed);
        }
        after
    }

    fn meet_demand(&mut self, period: u64, positions_after: &[f64], demand: &mut impl FnMut(usize) -> f64) {
        for (i, retailer) in self.settings.system.retailers().iter().enumerate() {
            self.pipelines[i].push_back(positions_after[i] - self.positions[i]);
            let arrival = self.pipelines[i].pop_front().unwrap();
            let demanded = demand(i);
            self.net_stock[i] += arrival - demanded;
            self.positions[i] = positions_after[i] - demanded;

            let on_hand = self.net_stock[i].max(0.0);
            let backorders = (-self.net_stock[i]).max(0.0);
            let total_lead_time = self.order_lead_time + u64::from(retailer.lead_time());
            let ends_cycle = (period + 1) % self.cycle_length == total_lead_time % self.cycle_length;
            self.totals.cost += if self.settings.accounting == Accounting::Full || ends_cycle {
                retailer.costs().holding() * on_hand + retailer.costs().shortage() * backorders
            } else {
                retailer.costs().holding() * self.net_stock[i]
            };
            self.totals.on_hand += on_hand;
            self.totals.backorders += backorders;
            self.totals.ready_rate += f64::from(backorders == 0.0);
        }
    }
}
