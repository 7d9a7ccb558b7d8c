//! How to split a delivery.

use super::Situation;
use crate::diagnostics::{Notes, Problem};
use crate::model::{Clock, Rounded, Stock, System};
use crate::planning::stock::Holdings;
use crate::policy::allocation::shipping::{self, ShippingRule};
use crate::policy::{self, Forecast, Spec, View};
use crate::pool::Progress;

#[derive(Clone, Copy, Default)]
pub struct Splitting {
    /// The default is what the stock file gives the warehouse today.
    pub quantity: Option<f64>,
    pub whole_units: bool,
    /// Whether to give every store the same cover, whatever that costs.
    pub fair: bool,
}

#[derive(Clone, Copy)]
enum SplitMethod<'a> {
    Fair,
    /// The paper's: the least expected cost over the coming cycle.
    OneCycle,
    Rule(&'a Spec),
}

impl Situation<'_> {
    /// Each retailer's share, on the current pool. They add up to the quantity, unless a note says what is left.
    pub fn split(&self, splitting: Splitting, notes: &mut Notes, progress: Progress) -> Result<Vec<f64>, Problem> {
        let quantity = self.quantity(splitting, notes)?;
        let path = &self.design.path;
        let followed = self.policy_beyond_paper().filter(|_| !splitting.fair);
        let spec = followed.map(|policy| self.tune(policy, progress)).transpose()?;
        let method = match &spec {
            Some(spec) => SplitMethod::Rule(spec),
            None if splitting.fair => SplitMethod::Fair,
            None => SplitMethod::OneCycle,
        };
        let positions = self.positions();
        let has_rules = self.rules.iter().any(ShippingRule::binds);
        let whole_units = splitting.whole_units || self.system.demand_distribution().is_discrete();
        let shares = if matches!(method, SplitMethod::OneCycle) && whole_units && !has_rules {
            let units = policy::allocate_whole_units(&self.system, self.accounting, &positions, quantity as u64);
            units.map_err(|error| self.blame(error))?.into_iter().map(|units| units as f64).collect()
        } else {
            let rules: Vec<ShippingRule> = self.rules.iter().map(|rule| rule.in_units(whole_units)).collect();
            let mut shares = self.within_caps(method, quantity, &rules)?;
            self.round(&mut shares, method, quantity, &rules);
            shares
        };
        let left = quantity - shares.iter().sum::<f64>();
        if left > 1e-9 * quantity {
            let why = if self.keeps_back(method) { "" } else { ", because no store's pack and cap allow more" };
            notes.add(path, format_args!("{:.10} units stay in the warehouse{why}", Rounded(left)));
        }
        if matches!(method, SplitMethod::OneCycle) {
            let after: Vec<f64> = positions.iter().zip(&shares).map(|(position, share)| position + share).collect();
            if let Some(warning) = self.hoarding_warning(&after) {
                notes.warn(path, warning);
            }
        }
        Ok(shares)
    }

    fn quantity(&self, splitting: Splitting, notes: &mut Notes) -> Result<f64, Problem> {
        let listed = self.in_warehouse();
        let quantity = splitting.quantity.unwrap_or(listed);
        if splitting.whole_units && quantity.fract() != 0.0 {
            let cause = format!("a quantity of {quantity} cannot be split into whole units");
            return Err(Problem::new(cause, "give --quantity a whole number, or drop --whole-units"));
        } else if listed > 0.0 && listed != quantity {
            let (quantity, listed) = (Rounded(quantity), Rounded(listed));
            let note = format!("{quantity} units were split, though the stock file gives the warehouse {listed} today");
            notes.add(&self.design.path, note);
        }
        Ok(quantity)
    }

    fn keeps_back(&self, method: SplitMethod) -> bool {
        matches!(method, SplitMethod::Rule(_)) && self.system.keeps_stock()
    }

    /// Fills each store that its share would take past its cap, and splits the rest again among the others.
    fn within_caps(&self, method: SplitMethod, mut quantity: f64, rules: &[ShippingRule]) -> Result<Vec<f64>, Problem> {
        let rooms: Vec<f64> = rules.iter().zip(self.positions()).map(|(rule, position)| rule.room(position)).collect();
        let mut shares = vec![0.0; rules.len()];
        let mut open = Vec::from_iter(0..rules.len());
        while !open.is_empty() {
            for (&store, share) in open.iter().zip(self.among(&open, method, quantity)?) {
                shares[store] = share;
            }
            let (full, others): (Vec<usize>, _) = open.iter().partition(|&&store| shares[store] > rooms[store]);
            for &store in &full {
                shares[store] = rooms[store];
                quantity = (quantity - rooms[store]).max(0.0);
            }
            open = if full.is_empty() { Vec::new() } else { others };
        }
        Ok(shares)
    }

    /// The shares of some `stores`, as if there were no others.
    fn among(&self, stores: &[usize], method: SplitMethod, quantity: f64) -> Result<Vec<f64>, Problem> {
        let retailers = stores.iter().map(|&store| self.system.retailers()[store]).collect();
        let system = self.case.builder(retailers)?.build().map_err(|error| self.blame(error))?;
        let all_positions = self.positions();
        let positions: Vec<f64> = stores.iter().map(|&store| all_positions[store]).collect();
        match method {
            SplitMethod::Fair => Ok(policy::fair_shares(&system, &positions, quantity)),
            SplitMethod::OneCycle => {
                policy::allocate(&system, self.accounting, &positions, quantity).map_err(|it| self.blame(it))
            }
            SplitMethod::Rule(spec) => {
                let mut spec = *spec;
                if stores.len() < self.system.retailers().len() {
                    spec.parameters.tailoring = spec.parameters.tailoring.map(|tailoring| tailoring.without_slopes());
                }
                let forecast = Forecast::of(&system);
                let stock = self.at_delivery(&system, stores, quantity);
                let clock = Clock::at(&system, system.order_lead_time().into());
                let mut shares = vec![0.0; stores.len()];
                let view = View { system: &system, forecast: &forecast, stock: &stock, clock: &clock };
                spec.rule(&system, &forecast).ship(&view, &mut shares);
                Ok(shares)
            }
        }
    }

    /// The stock of a `system` of some `stores`, just after a delivery. An order that is not known is taken to be usual.
    fn at_delivery(&self, system: &System, stores: &[usize], quantity: f64) -> Stock {
        let (lead_time, cycle) = (system.order_lead_time(), system.cycle_length());
        let usual = system.total_mean() * f64::from(cycle);
        let mut warehouse = self.holdings.warehouse.clone();
        if !self.has_stock_file {
            warehouse.due = (0..lead_time).step_by(cycle as usize).map(|periods| (periods, usual)).collect();
        }
        let stores = stores.iter().map(|&store| self.holdings.stores[store].clone()).collect();
        let mut stock = Holdings { warehouse, stores }.stock(system);
        stock.order_and_receive(if lead_time % cycle == 0 { usual } else { 0.0 });
        stock.add_to_warehouse(-stock.warehouse());
        stock.add_to_warehouse(quantity);
        stock
    }

    /// Brings `shares` to whole packs. What that leaves of a delivery that must all go is offered to the lowest first.
    fn round(&self, shares: &mut [f64], method: SplitMethod, quantity: f64, rules: &[ShippingRule]) {
        if rules.iter().all(|rule| rule.pack_size.is_none()) {
            return;
        }
        let (positions, retailers) = (self.positions(), self.system.retailers());
        let tolerated = |store: usize, pack: f64| {
            let sd = retailers[store].demand_sd() * f64::from(retailers[store].lead_time() + 1).sqrt();
            if self.keeps_back(method) { shipping::tolerated_shortfall(&self.system, store, pack, sd) } else { 0.0 }
        };
        shipping::fit(shares, rules, &positions, quantity, &tolerated);
        if self.keeps_back(method) {
            return;
        }
        let cover =
            |store: usize| (positions[store] + shares[store]) / retailers[store].demand_mean().max(f64::MIN_POSITIVE);
        let mut lowest_first = Vec::from_iter(0..shares.len());
        lowest_first.sort_by(|&a, &b| cover(a).total_cmp(&cover(b)));
        let mut left = quantity - shares.iter().sum::<f64>();
        for store in lowest_first {
            let more = rules[store].round_down(left.max(0.0)).min(rules[store].room(positions[store] + shares[store]));
            shares[store] += more;
            left -= more;
        }
    }
}
