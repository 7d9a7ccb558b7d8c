//! Finding a policy's parameters by simulation.
//!
//! Every candidate meets the same demands (common random numbers), which are the search's own: no run that is reported
//! ever meets them. The tuned policy is then held against our other policies on further demands, and gives way to any
//! that beats it.

mod descent;
mod fill_rate;
mod trials;
mod workers;

pub use self::workers::{OneThread, Workers};

use self::trials::Trials;
use super::Simulation;
use super::demand::Demand;
use super::schedule::Schedule;
use crate::model::{Policy, System};
use crate::numeric::minimise::least;
use crate::policy::{Levels, Spec};

/// The optimal policy is slow, and is tried only up to this many retailers × orders in transit.
const MAX_FOR_OPTIMAL: usize = 40;
/// The policies that `tuned` is compared with, at their default levels. A tie goes to the earlier one.
const RIVALS: [Policy; 5] = [Policy::Echelon, Policy::FullHybrid, Policy::Hybrid, Policy::Decentralized, Policy::Cover];
/// That comparison is this many times as long as a full trial.
const RIVAL_TRIAL_LENGTHS: u64 = 2;
/// About how many full trials it takes to meet a fill rate, or to run the rivals. Only scheduling and progress use it.
const MINOR_SEARCH_TRIALS: u64 = 10;

pub fn is_needed(system: &System, simulation: &Simulation) -> bool {
    let has_own_levels = simulation.levels_in_force() == Levels::default();
    simulation.policy.traits().is_searched || (system.target_fill_rate().is_some() && has_own_levels)
}

/// The retailer-periods in a trial run of full length.
pub fn trial_size(system: &System) -> u64 {
    Schedule::new(system, trials::periods(system)).retailer_periods(system)
}

/// About the retailer-periods in a whole search.
pub fn size(system: &System, policy: Policy) -> u64 {
    let own = if policy.traits().is_searched { descent::full_trials(system, policy) } else { MINOR_SEARCH_TRIALS };
    let rivals =
        if policy == Policy::Tuned { descent::full_trials(system, Policy::Echelon) + MINOR_SEARCH_TRIALS } else { 0 };
    let passes = if system.target_fill_rate().is_some() { 2 } else { 1 };
    (own + rivals) * trial_size(system) * passes
}

/// `start` with its parameters found. `demand` gives a separate stream for each purpose.
pub fn tune(
    system: &System,
    start: Spec,
    demand: impl Fn(&str) -> Demand,
    workers: &dyn Workers,
    progress: &(dyn Fn(f64) + Sync),
) -> Spec {
    let trials = Trials::new(system, demand("parameters"), workers, size(system, start.policy), progress);
    let mut spec = fitted(&trials, start);
    if start.policy == Policy::Tuned {
        spec = best_of_all(&trials, spec, &demand("rivals"));
    }
    trials.finish();
    spec
}

fn fitted(trials: &Trials, start: Spec) -> Spec {
    let has_target = trials.system.target_fill_rate().is_some();
    match (start.policy.traits().is_searched, has_target) {
        (false, false) => start,
        (false, true) => fill_rate::meet(trials, start),
        (true, false) => descent::from_scratch(trials, start),
        // With a fixed cost, a price is a poor guide: at any one, it may be best to meet most of the demand or none.
        (true, true) if start.policy == Policy::Tuned && trials.system.order_cost() > 0.0 => {
            let starts = descent::batch_starts(trials.system, descent::first_guess(trials.system, start));
            fill_rate::cheapest_that_meets(trials, &starts.concat())
        }
        // The best shape depends on the shortage cost, and the cost that meets the target on the shape.
        (true, true) => {
            let rough = descent::from_scratch(trials, fill_rate::meet(trials, start));
            fill_rate::meet(trials, descent::refine(trials, fill_rate::meet(trials, rough)))
        }
    }
}

/// The cheapest of `projected` and our other policies, on a `demand` that none of them was fitted to.
fn best_of_all(trials: &Trials, projected: Spec, demand: &Demand) -> Spec {
    let system = trials.system;
    let rival = |policy: Policy| Spec::new(policy, projected.accounting);
    let can_decide = |&policy: &Policy| {
        let simulation = Simulation::new().policy(policy).accounting(projected.accounting);
        simulation.check_policy(system).is_ok()
    };

    let mut specs = vec![projected];
    specs.extend(RIVALS.into_iter().filter(can_decide).map(|policy| fitted(trials, rival(policy))));
    // With a target fill rate, one price for all allows for each one's chance miss of it.
    let price = projected.shortage_cost;
    let periods = RIVAL_TRIAL_LENGTHS * trials.periods;
    let costs = trials.workers.map(specs.len(), &|index| trials.cost(&specs[index], price, demand, periods));
    let best = specs[least(&costs)];

    // Where holding costs differ the optimal policy can hoard, too slowly for a short run to show it.
    let holding = system.retailers()[0].costs().holding();
    let holds_alike = system.retailers().iter().all(|retailer| retailer.costs().holding() == holding);
    let orders_in_transit = system.order_lead_time().div_ceil(system.cycle_length()).max(1) as usize;
    let is_affordable = system.retailers().len() * orders_in_transit <= MAX_FOR_OPTIMAL;
    let is_its_model = !system.loses_sales() && price.is_none();
    let optimal = rival(Policy::Optimal);
    if holds_alike && is_affordable && is_its_model && trials.clearly_beats(&optimal, &best, demand) {
        optimal
    } else {
        best
    }
}
