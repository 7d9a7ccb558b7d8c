//! Finding a policy's parameters by simulation.
//!
//! Every candidate meets the same demands (common random numbers), which are the search's own: no run that is reported
//! ever meets them. The tuned policy is then held against our other policies on further demands, and gives way to any
//! that beats it.

mod descent;
mod fill_rate;
mod tailoring;
mod trials;
mod workers;

pub use self::workers::{OneThread, Workers};

use fearless_simd::Level;

use self::trials::Trials;
use super::demand::Demand;
use super::schedule::Schedule;
use super::{Digest, Simulation};
use crate::model::{Accounting, Policy, System};
use crate::numeric::minimise::least;
use crate::policy::{Levels, Spec};

/// Raise this with any change that alters what `tuned` or `echelon` finds. A journal's runs of those two are then
/// computed again, and its other runs are still reused. The first version was not recorded.
pub const VERSION: u32 = 2;

/// The optimal policy is slow, and is tried only up to this many retailers × orders in transit.
const MAX_FOR_OPTIMAL: usize = 40;
/// The policies that `tuned` is compared with, at their default levels. A tie goes to the earlier one.
const RIVALS: [Policy; 5] = [Policy::Echelon, Policy::FullHybrid, Policy::Hybrid, Policy::Decentralized, Policy::Cover];
/// That comparison is this many times as long as a full trial.
const RIVAL_TRIAL_LENGTHS: u64 = 2;
/// A rival is left out of it if, on a full trial divided by this,
const SCREENING_PART: u64 = 8;
/// it costs this share more than the projected rule.
const SCREENING_MARGIN: f64 = 0.05;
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

/// `start` with its parameters found. Its demands derive from `seed`.
pub fn tune(
    system: &System,
    start: Spec,
    seed: Digest,
    instructions: Level,
    workers: &dyn Workers,
    progress: &(dyn Fn(f64) + Sync),
) -> Spec {
    let trials = Trials::new(system, seed, instructions, workers, size(system, start.policy), progress);
    let mut spec = fitted(&trials, start);
    if start.policy == Policy::Tuned {
        spec = best_of_all(&trials, spec, &trials.demand_for("rivals"));
    }
    trials.finish();
    Spec { search_version: start.policy.traits().is_searched.then_some(VERSION), ..spec }
}

fn fitted(trials: &Trials, start: Spec) -> Spec {
    let has_target = trials.system.target_fill_rate().is_some();
    match (start.policy.traits().is_searched, has_target) {
        (false, false) => start,
        (false, true) => fill_rate::meet(trials, start),
        (true, false) => refined(trials, descent::roughly(trials, start)),
        // With a fixed cost, a price is a poor guide: at any one, it may be best to meet most of the demand or none.
        (true, true) if start.policy == Policy::Tuned && trials.system.order_cost() > 0.0 => {
            let mut starts = descent::batch_starts(trials.system, descent::first_guess(trials.system, start)).concat();
            starts.extend(fill_rate::with_pauses(trials.system, &starts));
            fill_rate::cheapest_that_meets(trials, &starts)
        }
        // The best shape depends on the shortage cost, and the cost that meets the target on the shape.
        (true, true) => {
            let rough = descent::refine(trials, descent::roughly(trials, fill_rate::meet(trials, start)));
            fill_rate::meet(trials, refined(trials, fill_rate::meet(trials, rough)))
        }
    }
}

/// Improves a `spec` that is already near its best.
fn refined(trials: &Trials, spec: Spec) -> Spec {
    if tailoring::applies(trials, &spec) {
        tailoring::tailor(trials, descent::narrow(trials, spec))
    } else {
        descent::refine(trials, spec)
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
    // This hybrid's levels allow for shortages of any rarity. The others have only the trial to show that theirs do.
    let trusted = if projected.accounting == Accounting::Full { Policy::FullHybrid } else { Policy::Hybrid };
    let costs = |specs: &[Spec], periods: u64| {
        trials.workers.map(specs.len(), &|index| {
            let risk = if specs[index].policy == trusted { 0.0 } else { trials.unseen_cost(periods) };
            trials.cost(&specs[index], price, demand, periods) + risk
        })
    };
    let rough = costs(&specs, trials.part(SCREENING_PART));
    let ceiling = rough[0] + SCREENING_MARGIN * rough[0].abs();
    let close: Vec<Spec> =
        specs.into_iter().zip(rough).filter(|&(_, cost)| cost <= ceiling).map(|(spec, _)| spec).collect();
    let best =
        if close.len() > 1 { close[least(&costs(&close, RIVAL_TRIAL_LENGTHS * trials.periods))] } else { projected };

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
