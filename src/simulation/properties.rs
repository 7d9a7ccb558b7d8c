//! What must hold for any system, tried on seeded random ones.

use fearless_simd::Level;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::engine::block;
use super::engine::candidates::{self, CANDIDATES};
use super::engine::period_loop::{self, Measurement};
use super::schedule::Schedule;
use super::{Operation, Simulation, Totals, search};
use crate::model::{
    Accounting, Choice, DemandDistribution, Estimator, Policy, Retailer, Stock, System, UnitCosts, UnmetDemand,
};
use crate::policy::echelon::parameters::Tailoring;
use crate::policy::{Forecast, Levels, Parameters, Spec};

fn one_of<T: Copy>(random: &mut Pcg64Dxsm, options: &[T]) -> T {
    options[random.random_range(0..options.len())]
}

fn paper_system(random: &mut Pcg64Dxsm) -> System {
    let count = one_of(random, &[1, 2, 5]);
    let cycle = one_of(random, &[1, 2, 3]);
    let costs_differ: bool = random.random();
    let retailer = |_| {
        let shortage = if costs_differ { random.random_range(3.0..30.0) } else { 9.0 };
        let mean = random.random_range(3.0..30.0);
        let lead_time = one_of(random, &[0, 1, 4]);
        Retailer::new(mean, mean * random.random_range(0.2..1.0), lead_time, UnitCosts::new(1.0, shortage).unwrap())
    };
    System::builder((0..count).map(retailer).map(Result::unwrap).collect::<Vec<_>>())
        .cycle_length(cycle)
        .order_lead_time(one_of(random, &[0, 1, 2, 3, 7]))
        .allocation_interval(one_of(random, &[1, cycle]))
        .order_cost(one_of(random, &[0.0, 25.0]))
        .demand_correlation(one_of(random, &[0.0, 0.5, -0.2]))
        .build()
        .unwrap()
}

#[test]
fn the_period_loop_and_the_block_engine_agree_on_the_same_demands() {
    let mut random = Pcg64Dxsm::seed_from_u64(1);
    for &policy in Policy::ALL.iter().filter(|policy| policy.is_from_paper()) {
        for round in 0..if policy == Policy::Optimal { 12 } else { 40 } {
            let accounting = Accounting::ALL[round % 2];
            let estimator = Estimator::ALL[round / 2 % 2];
            let system = paper_system(&mut random);
            let mut spec = Spec::new(policy, accounting);
            let own = spec.relaxation(&system).base_stock;
            let (base_stock, reorder_point) =
                one_of(&mut random, &[(None, None), (Some(0.9 * own), None), (Some(1.2 * own), Some(0.8 * own))]);
            spec.levels = Levels { base_stock, reorder_point, cover_periods: None }.for_policy(policy);
            let paper_rule = block::rule_for(&system, &spec).unwrap();

            let measurement = Measurement { accounting, estimator, schedule: Schedule::new(&system, 300) };
            let demand = Simulation::new().demand(&system, 0);
            let fast = block::run(&system, measurement, &spec, paper_rule, demand.clone(), &|_| {});
            let mut rule = spec.rule(&system, &Forecast::of(&system));
            let looped = period_loop::run(&system, measurement, &mut *rule, demand, &|_| {}).unwrap();
            // The block engine's control is the policy itself relaxed, and the loop's is always the lower bound's.
            // Where those differ, two conditional costs agree only in expectation.
            let is_centralized = policy != Policy::Decentralized;
            let same_control =
                is_centralized && policy.follows(accounting) == accounting && spec.levels.base_stock.is_none();
            let [fast, looped] = [fast, looped].map(|run| {
                let p_aa = if policy == Policy::Decentralized { 0.0 } else { run.p_aa.mean };
                let means = [run.on_hand, run.backorders, run.ready_rate, run.fill_rate.unwrap()].map(|it| it.mean);
                let cost = if estimator == Estimator::Sampled || same_control { run.cost.mean } else { 0.0 };
                [[cost, p_aa, run.base_stock.unwrap_or(0.0)].as_slice(), &means].concat()
            });
            let agree = fast.iter().zip(&looped).all(|(a, b)| (a - b).abs() <= 1e-6 * (1.0 + a.abs()));
            assert!(agree, "{fast:?}\n{looped:?}\n{estimator:?} {spec:?}\n{system:?}");
        }
    }
}

/// Certain and absent demand, extreme scales and costs, and every timetable.
fn awkward_system(random: &mut Pcg64Dxsm) -> Option<System> {
    let distribution = one_of(random, DemandDistribution::ALL);
    let scale = if distribution.is_discrete() { 1.0 } else { one_of(random, &[1.0, 1.0, 1e-9, 1e9]) };
    let count = one_of(random, &[1, 2, 3, 9]);
    let costs_differ = random.random();
    let costs = |random: &mut Pcg64Dxsm| {
        let holding = one_of(random, &[0.01, 1.0, 1.0, 7.0]);
        UnitCosts::new(holding, holding * one_of(random, &[0.01, 0.5, 4.0, 9.0, 99.0, 1e8])).unwrap()
    };
    let common = costs(random);
    let retailer = |_| {
        let mean: f64 = one_of(random, &[0.0, 0.03, 1.0, 7.3, 400.0]);
        let cv = one_of(random, &[0.0, 0.01, 0.5, 3.0]);
        let sd = if distribution.is_discrete() { (mean * (1.0 + cv)).sqrt() } else { mean * cv };
        let costs = if costs_differ { costs(random) } else { common };
        Retailer::new(scale * mean, scale * sd, one_of(random, &[0, 0, 1, 3, 30]), costs)
    };
    let builder = System::builder((0..count).map(retailer).collect::<Result<Vec<_>, _>>().ok()?)
        .demand_distribution(distribution)
        .demand_correlation(one_of(random, &[0.0, 0.0, 0.0, 1.0, -1.0 / f64::from(count.max(2) - 1)]))
        .order_lead_time(one_of(random, &[0, 1, 2, 7]))
        .cycle_length(one_of(random, &[1, 1, 2, 5]))
        .order_cost(one_of(random, &[0.0, 50.0 * scale]))
        .unmet_demand(one_of(random, UnmetDemand::ALL))
        .allocation_interval(one_of(random, &[1, 1, 2, 7]));
    let holding = one_of(random, &[None, None, Some(0.0), Some(0.3), Some(50.0)]);
    match holding {
        Some(cost) => builder.warehouse_holding_cost(cost).build().ok(),
        None => builder.build().ok(),
    }
}

/// Anywhere that a search may go.
fn any_parameters(random: &mut Pcg64Dxsm) -> Parameters {
    Parameters {
        order_safety: random.random_range(-3.0..3.0),
        shipping_safety: random.random_range(-3.0..3.0),
        lead_time_tilt: random.random_range(-0.5..0.5),
        damping: random.random_range(-0.3..3.0),
        surplus_discount: random.random_range(-0.5..1.5),
        release: random.random_range(-0.3..1.0),
        cycles: one_of(random, &[1.0, 1.0, 6.0]),
        reorder_safety: random.random_range(-3.0..3.0),
        pause: one_of(random, &[0.0, 0.0, 2.5]),
        tailoring: random.random::<bool>().then(|| any_tailoring(random, 1.0)),
    }
}

/// With each coefficient within `reach` of zero.
fn any_tailoring(random: &mut Pcg64Dxsm, reach: f64) -> Tailoring {
    let mut any = || random.random_range(-reach..reach);
    Tailoring {
        safety: std::array::from_fn(|_| any()),
        advance: std::array::from_fn(|_| any()),
        cutback: std::array::from_fn(|_| any()),
        top_up: std::array::from_fn(|_| any()),
        shortage_weight: std::array::from_fn(|_| any()),
        surplus_weight: std::array::from_fn(|_| any()),
        surplus_discount: std::array::from_fn(|_| any()),
        shortfall_discount: std::array::from_fn(|_| any()),
        threshold: std::array::from_fn(|_| any()),
        reserve: any(),
        early_reserve: any(),
        next_order_weight: any(),
        later_order_weight: any(),
    }
}

/// Unlike retailers with ordinary demand, under every timetable and every way to treat stock and shortages.
fn ordinary_system(random: &mut Pcg64Dxsm) -> System {
    let distribution = one_of(random, DemandDistribution::ALL);
    let count = one_of(random, &[1, 2, 3, 7]);
    let costs_differ: bool = random.random();
    let retailer = |_| {
        let holding = if costs_differ { random.random_range(0.5..3.0) } else { 1.0 };
        let ratio = if costs_differ { random.random_range(5.0..40.0) } else { 9.0 };
        let mean = random.random_range(6.0..30.0);
        let costs = UnitCosts::new(holding, ratio * holding).unwrap();
        Retailer::new(mean, mean * random.random_range(0.45..0.9), one_of(random, &[0, 1, 4, 30]), costs).unwrap()
    };
    let builder = System::builder((0..count).map(retailer).collect::<Vec<_>>())
        .demand_distribution(distribution)
        .order_lead_time(one_of(random, &[0, 1, 2, 7]))
        .cycle_length(one_of(random, &[1, 2, 5]))
        .order_cost(one_of(random, &[0.0, 0.0, 200.0]))
        .unmet_demand(one_of(random, UnmetDemand::ALL));
    match one_of(random, &[None, None, Some(1), Some(1), Some(2), Some(7)]) {
        Some(interval) => builder.warehouse_holding_cost(0.6).allocation_interval(interval).build().unwrap(),
        None => builder.build().unwrap(),
    }
}

/// A vector's worth of candidates, as far apart as those of one round of a search.
fn some_candidates(random: &mut Pcg64Dxsm, system: &System, policy: Policy) -> Vec<Spec> {
    let can_credit = system.needs_full_accounting().is_none();
    let accounting = if can_credit { one_of(random, Accounting::ALL) } else { Accounting::Full };
    let candidate = |_| {
        let mut parameters = Parameters {
            order_safety: random.random_range(-1.0..1.0),
            shipping_safety: random.random_range(-0.5..0.5),
            lead_time_tilt: random.random_range(-0.2..0.2),
            ..Parameters::NEUTRAL
        };
        if policy == Policy::Tuned {
            parameters.damping = random.random_range(0.0..1.0);
            parameters.surplus_discount = random.random_range(0.0..0.8);
            parameters.release = random.random_range(0.0..0.5);
            parameters.cycles = if system.order_cost() > 0.0 { one_of(random, &[1.0, 3.0]) } else { 1.0 };
            parameters.reorder_safety = random.random_range(-1.0..1.0);
            parameters.tailoring = random.random_bool(0.8).then(|| any_tailoring(random, 0.15));
        }
        Spec { parameters, ..Spec::new(policy, accounting) }
    };
    (0..CANDIDATES).map(candidate).collect()
}

fn costs_in_lanes(system: &System, specs: &[Spec], periods: u64, instructions: Level) -> Vec<f64> {
    let demands = candidates::draw(system, periods, &mut Simulation::new().demand(system, 0));
    candidates::costs(system, specs, Schedule::without_hoarding(system, periods), &demands, instructions)
}

#[test]
fn the_lanes_and_the_period_loop_agree_on_the_same_demands() {
    let mut random = Pcg64Dxsm::seed_from_u64(3);
    for round in 0..120 {
        let system = ordinary_system(&mut random);
        let specs = some_candidates(&mut random, &system, if round % 4 == 0 { Policy::Echelon } else { Policy::Tuned });
        let schedule = Schedule::without_hoarding(&system, 200);
        let demand = Simulation::new().demand(&system, 0);
        // The lanes' projection is approximate, and can tip a shipment to the next whole unit.
        let tolerance = if system.demand_distribution().is_discrete() && system.loses_sales() { 1e-3 } else { 1e-4 };
        for (spec, in_lanes) in specs.iter().zip(costs_in_lanes(&system, &specs, 200, Level::new())) {
            let measurement = Measurement { accounting: spec.accounting, estimator: Estimator::Sampled, schedule };
            let mut rule = spec.rule(&system, &Forecast::of(&system));
            let looped = period_loop::run(&system, measurement, &mut *rule, demand.clone(), &|_| {}).unwrap().cost.mean;
            assert!((in_lanes / looped - 1.0).abs() < tolerance, "{in_lanes} {looped}\n{spec:?}\n{system:?}");
        }
    }
}

#[test]
fn a_candidate_has_the_same_cost_on_every_instruction_set_and_beside_any_others() {
    let mut random = Pcg64Dxsm::seed_from_u64(4);
    let mut levels = vec![Level::new()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(Level::new().as_avx2().map(Level::Avx2));
    let mut tried = 0;
    for round in 0..150 {
        let system = if round % 3 == 0 { Some(ordinary_system(&mut random)) } else { awkward_system(&mut random) };
        let Some(system) = system.filter(|system| candidates::covers(system, &Parameters::NEUTRAL, 50)) else {
            continue;
        };
        let specs = some_candidates(&mut random, &system, Policy::Tuned);
        let plain = costs_in_lanes(&system, &specs, 50, Level::fallback());
        assert!(plain.iter().all(|cost| cost.is_finite()), "{system:?}");
        for &level in &levels {
            assert_eq!(costs_in_lanes(&system, &specs, 50, level), plain, "{level:?} {system:?}");
        }
        assert_eq!(costs_in_lanes(&system, &specs[5..6], 50, Level::new()), plain[5..6], "{system:?}");
        tried += 1;
    }
    assert!(tried > 80);
}

/// Runs `spec`, and says what first went wrong.
fn audit(system: &System, spec: &Spec) -> Result<(), String> {
    let forecast = Forecast::of(system);
    let mut demand = Simulation::new().demand(system, 0);
    let mut rule = spec.rule(system, &forecast);
    let mut operation = Operation::new(system, Stock::opening(system), 0);
    let mut expected: f64 = operation.stock.on_hand().iter().sum();
    let mut turnover = expected;
    for period in 0..100 {
        operation.decide(system, &forecast, &mut *rule).map_err(|error| error.to_string())?;
        let demands = demand.next_period();
        let mut totals = Totals::default();
        operation.sell(system, demands.iter().copied().map(Some), &mut totals);
        let lost = if system.loses_sales() { totals.retailers.short } else { 0.0 };
        expected += operation.order - demands.iter().sum::<f64>() + lost;
        turnover += operation.order.abs() + totals.retailers.demand;

        let stock = &operation.stock;
        let due = (0..=system.longest_lead_time() - system.order_lead_time()).flat_map(|periods| stock.due(periods));
        let mut places: Vec<f64> = stock.orders().iter().chain(due).chain(stock.on_hand()).copied().collect();
        places.push(stock.warehouse());
        let booked = stock.positions().iter().sum::<f64>() + stock.warehouse() + stock.on_order();
        let is_conserved =
            [places.iter().sum(), booked].iter().all(|units| (units - expected).abs() <= 1e-8 * turnover);
        let is_whole = !operation.whole_units || places.iter().all(|units| units.fract() == 0.0);
        let is_stored =
            (stock.warehouse() >= 0.0 || rule.is_relaxed()) && (system.keeps_stock() || stock.warehouse() == 0.0);
        if !(is_conserved && is_whole && is_stored) {
            return Err(format!("in period {period}, {expected} units were expected in {stock:?}"));
        }
    }
    Ok(())
}

#[test]
fn every_policy_decides_what_can_be_done_and_conserves_units_in_awkward_systems() {
    let mut random = Pcg64Dxsm::seed_from_u64(2);
    let mut faults = Vec::new();
    for round in 0..600 {
        let Some(system) = awkward_system(&mut random) else { continue };
        for &policy in Policy::ALL {
            let spec = Spec { parameters: any_parameters(&mut random), ..Spec::new(policy, Accounting::Full) };
            let is_allowed =
                Simulation::new().policy(policy).accounting(Accounting::Full).check_policy(&system).is_ok();
            if is_allowed
                && (!policy.is_from_paper() || round % 4 == 0)
                && (policy != Policy::Optimal || round % 20 == 0)
            {
                faults.extend(audit(&system, &spec).err().map(|fault| format!("{policy:?} {fault}: {system:?}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// On the search's own demands a run of the same length would meet the target every time, and all but exactly.
#[test]
fn a_search_does_not_meet_the_demands_that_it_is_scored_on() {
    let store = Retailer::new(10.0, 3.0, 0, UnitCosts::new(1.0, 9.0).unwrap()).unwrap();
    let system = System::builder([store]).target_fill_rate(0.9).build().unwrap();
    let periods = search::trial_size(&system) - Schedule::new(&system, 1).warm_up_cycles;
    let miss = |seed| {
        let fill_rate = Simulation::new().seed(seed).periods(periods).run(&system).unwrap().fill_rate.unwrap();
        (fill_rate.mean - 0.9) / fill_rate.standard_error.unwrap()
    };
    assert!((0..20).map(miss).any(|errors| errors < -0.5));
}
