//! One period and one retailer at a time, in the order of `docs/method/model.md`.

use std::collections::VecDeque;

use crossdock::{Accounting, Policy, System};

use super::costs::{self, Curve};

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
enum Splitter {
    /// The paper's non-ranking algorithm, from μᵢ(λᵢ + m) and sᵢ.
    NonRanking(Vec<f64>, Vec<f64>),
    Marginal(Vec<Curve>),
}

impl Splitter {
    /// The positions after `quantity` is split with negative amounts allowed.
    fn relaxed(&self, positions: &[f64], quantity: f64) -> Vec<f64> {
        match self {
            Self::NonRanking(..) => self.share_among(&vec![true; positions.len()], positions, quantity),
            Self::Marginal(curves) => costs::best_positions(
                curves,
                &vec![f64::MIN; positions.len()],
                positions.iter().sum::<f64>() + quantity,
            ),
        }
    }

    fn feasible(&self, positions: &[f64], quantity: f64) -> Vec<f64> {
        if let Self::Marginal(curves) = self {
            return costs::best_positions(curves, positions, positions.iter().sum::<f64>() + quantity);
        }
        let mut served = vec![true; positions.len()];
        loop {
            let after = self.share_among(&served, positions, quantity);
            if is_feasible(positions, &after) {
                return after;
            }
            (0..served.len()).for_each(|i| served[i] &= after[i] >= positions[i]);
        }
    }

    /// Equation (6).
    fn share_among(&self, served: &[bool], positions: &[f64], quantity: f64) -> Vec<f64> {
        let Self::NonRanking(centres, scales) = self else { unreachable!() };
        let members = || (0..served.len()).filter(|&i| served[i]);
        let level = (quantity + members().map(|i| positions[i] - centres[i]).sum::<f64>())
            / members().map(|i| scales[i]).sum::<f64>();
        (0..served.len()).map(|i| if served[i] { centres[i] + scales[i] * level } else { positions[i] }).collect()
    }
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

    fn splitter(&self) -> Splitter {
        let followed = match self.policy {
            Policy::Hybrid => Accounting::Paper,
            Policy::FullHybrid => Accounting::Full,
            _ => self.accounting,
        };
        let retailers = self.system.retailers();
        if followed == Accounting::Paper && retailers.iter().all(|retailer| retailer.costs() == retailers[0].costs()) {
            let (centres, scales) = costs::centres_and_scales(self.system);
            return Splitter::NonRanking(centres, scales);
        }
        Splitter::Marginal(Curve::all(self.system, followed, 0))
    }

    /// `demand` gives each retailer's demand in turn. The optimal policy takes its orders from `plan`, and needs T ≤ m.
    pub fn run(&self, warm_up: u64, periods: u64, mut demand: impl FnMut(usize) -> f64) -> Measured {
        let (system, retailers) = (self.system, self.system.retailers());
        let (transit, cycle) = (u64::from(system.order_lead_time()), u64::from(system.cycle_length()));
        let (splitter, charged) = (self.splitter(), Curve::all(system, self.accounting, 0));
        let alone = Curve::all(system, self.accounting, system.order_lead_time());
        let own_base_stocks: Vec<f64> = alone.iter().map(|curve| curve.position_at(0.0)).collect();

        let mut net: Vec<f64> =
            retailers.iter().map(|r| r.demand_mean() * f64::from(system.order_lead_time() + r.lead_time())).collect();
        let mut positions = net.clone();
        let mut roads: Vec<VecDeque<f64>> =
            retailers.iter().map(|r| vec![0.0; r.lead_time() as usize + self.lateness].into()).collect();
        if self.policy == Policy::Decentralized {
            roads.iter_mut().for_each(|road| road.extend((0..transit).map(|_| 0.0)));
        }
        // Each order, and how far above the base stock it took the system.
        let mut orders: VecDeque<(f64, f64)> = VecDeque::new();
        let mut sums = Measured::default();

        for period in 0..warm_up + periods {
            if period == warm_up {
                sums = Measured::default();
            }
            let mut after = positions.clone();
            let order = |positions: &[f64], orders: &mut VecDeque<(f64, f64)>| {
                let shortfall =
                    self.base_stock - positions.iter().sum::<f64>() - orders.iter().map(|order| order.0).sum::<f64>();
                let quantity = match self.policy {
                    Policy::Relaxed => shortfall,
                    Policy::Optimal => crossdock::plan(system, self.accounting, positions).unwrap().optimal.order,
                    _ => shortfall.max(0.0),
                };
                orders.push_back((quantity, quantity - shortfall));
                if quantity > 1e-9 || self.policy == Policy::Relaxed { system.order_cost() } else { 0.0 }
            };
            // The optimal order is placed after the delivery of the same period, unless it is that delivery.
            let orders_last = self.policy == Policy::Optimal && transit > 0;
            if self.policy == Policy::Decentralized {
                if period % cycle == 0 {
                    after = positions.iter().zip(&own_base_stocks).map(|(now, base)| now.max(*base)).collect();
                    sums.cost += if after != positions { system.order_cost() } else { 0.0 };
                    sums.excess_cost += costs::total_cost(&alone, &after) - costs::total_cost(&alone, &own_base_stocks);
                }
            } else {
                if period % cycle == 0 && !orders_last {
                    sums.cost += order(&positions, &mut orders);
                }
                if period >= transit && (period - transit) % cycle == 0 {
                    let (quantity, overshoot) = orders.pop_front().unwrap();
                    after = splitter.relaxed(&positions, quantity);
                    let held = is_feasible(&positions, &after);
                    sums.p_aa += f64::from(held);
                    if !held && self.policy != Policy::Relaxed {
                        after = splitter.feasible(&positions, quantity);
                    }
                    if self.conditional {
                        let control = splitter.relaxed(&positions, quantity - overshoot);
                        sums.excess_cost += costs::total_cost(&charged, &after) - costs::total_cost(&charged, &control);
                    }
                }
                if period % cycle == 0 && orders_last {
                    sums.cost += order(&after, &mut orders);
                }
            }
            for (i, retailer) in retailers.iter().enumerate() {
                roads[i].push_back(after[i] - positions[i]);
                let sold = demand(i);
                net[i] += roads[i].pop_front().unwrap() - sold;
                positions[i] = after[i] - sold;

                let ends_cycle = (period + 1) % cycle == (transit + u64::from(retailer.lead_time())) % cycle;
                let (on_hand, backorders) = (net[i].max(0.0), (-net[i]).max(0.0));
                sums.cost += match self.accounting == Accounting::Full || ends_cycle {
                    true => retailer.costs().holding() * on_hand + retailer.costs().shortage() * backorders,
                    false => retailer.costs().holding() * net[i],
                };
                sums.on_hand += on_hand;
                sums.backorders += backorders;
                sums.ready_rate += f64::from(backorders == 0.0);
            }
        }
        let (periods, cycles) = (periods as f64, (periods / cycle) as f64);
        Measured {
            cost: sums.cost / cycles,
            excess_cost: sums.excess_cost / cycles,
            p_aa: sums.p_aa / cycles,
            on_hand: sums.on_hand / periods,
            backorders: sums.backorders / periods,
            ready_rate: sums.ready_rate / periods / retailers.len() as f64,
        }
    }
}
