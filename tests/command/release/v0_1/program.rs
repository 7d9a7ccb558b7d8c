//! A program that uses all of version 0.1.0's library. It must go on compiling unchanged, and giving what
//! `stored/written/program.txt` records from that version.

use crossdock::paper::{MOST_RETAILERS_FOR_SUBSETS, Methods, SubsetSum};
use crossdock::{
    Accounting, Bounds, Decision, DemandDistribution, Error, ErrorKind, Estimate, Estimator, Plan, Policy, Retailer,
    Simulation, Summary, System, SystemBuilder, UnitCosts, allocate, allocate_whole_units, bounds, plan,
};

fn has_the_released_traits() {
    fn plain<T: Copy + std::fmt::Debug + PartialEq + Send + Sync + Unpin + std::panic::UnwindSafe>() {}
    fn choice<T: Copy + Default + Eq + std::hash::Hash>() {}
    fn owned<T: Clone + std::fmt::Debug + Send + Sync>() {}
    fn settings<T: Copy + Default + Eq>() {}
    fn error<T: std::error::Error + PartialEq + 'static>() {}
    plain::<(Bounds, Decision, Plan, Estimate, Summary, Retailer, UnitCosts, ErrorKind, SubsetSum, Simulation)>();
    choice::<(Accounting, DemandDistribution, Estimator, Policy)>();
    owned::<(System, SystemBuilder, Error)>();
    settings::<Simulation>();
    error::<Error>();
}

pub fn report() -> Result<String, Error> {
    has_the_released_traits();
    let mut lines = Vec::new();
    let mut show = |name: &str, values: &[f64]| {
        let values: Vec<String> = values.iter().map(|value| format!("{value:.9e}")).collect();
        lines.push(format!("{name}: {}\n", values.join(" ")));
    };
    let costs = UnitCosts::new(0.5, 6.0)?;
    let stores =
        [Retailer::new(10.0, 8.0, 1, costs)?, Retailer::new(25.0, 9.0, 3, costs)?, Retailer::new(4.0, 4.0, 0, costs)?];
    let builder = System::builder(stores).order_lead_time(3).cycle_length(2).order_cost(5.0);
    let (system, positions) = (builder.clone().build()?, [90.0, 120.0, 5.0]);
    let store = system.retailers()[1];
    show(
        "store",
        &[store.demand_mean(), store.demand_sd(), store.lead_time().into(), store.costs().holding(), costs.shortage()],
    );
    show(
        "system",
        &[
            system.order_lead_time().into(),
            system.cycle_length().into(),
            system.order_cost(),
            system.demand_correlation(),
        ],
    );

    let mut simulate = |simulation: Simulation, system: &System| -> Result<(), Error> {
        let summary = simulation.seed(7).periods(2000).replications(2).without_vectors().run(system)?;
        let estimates = [summary.cost, summary.on_hand, summary.backorders, summary.ready_rate];
        let estimates = estimates.into_iter().chain(summary.gap_pct).chain(summary.p_aa);
        let mut values: Vec<f64> =
            estimates.flat_map(|it| [Some(it.mean), it.half_width, it.standard_error]).flatten().collect();
        values.extend(summary.base_stock.into_iter().chain(summary.bounds.map(|bounds| bounds.lower)));
        values.extend([summary.warm_up as f64, f64::from(summary.settled)]);
        show(&format!("{:?}", system.demand_distribution()), &values);
        Ok(())
    };
    for policy in [Policy::Hybrid, Policy::Optimal, Policy::Decentralized, Policy::Relaxed, Policy::FullHybrid] {
        simulate(Simulation::default().policy(policy).estimator(Estimator::Sampled), &system)?;
        simulate(
            Simulation::new().policy(policy).accounting(Accounting::Full).estimator(Estimator::Conditional),
            &system,
        )?;
    }
    simulate(Simulation::new(), &builder.clone().demand_correlation(0.4).build()?)?;
    simulate(Simulation::new(), &builder.demand_distribution(DemandDistribution::Gamma).build()?)?;
    show("demands", &Simulation::new().demands(&system, 1).nth(300).unwrap_or_default());

    for accounting in [Accounting::Paper, Accounting::Full] {
        let Bounds { base_stock, lower, upper, .. } = bounds(&system, accounting)?;
        show("bounds", &[base_stock, lower, upper]);
        let Plan { hybrid, optimal, decentralized, optimal_full_cost, precise, .. } =
            plan(&system, accounting, &positions)?;
        for Decision { order, cost, p_aa, .. } in [hybrid, optimal, decentralized] {
            show("plan", &[order, cost, p_aa.unwrap_or(-1.0), optimal_full_cost, f64::from(precise)]);
        }
        show("allocate", &allocate(&system, accounting, &positions, 60.0)?);
        let units = allocate_whole_units(&system, accounting, &positions, 60)?;
        show("whole units", &units.iter().map(|&units| units as f64).collect::<Vec<_>>());
    }

    let methods = Methods::new(&system, &positions)?;
    let SubsetSum { cost, total_probability, cost_with_true_probabilities, .. } = methods.subset_sum(90.0)?;
    show(
        "subsets",
        &[
            cost,
            total_probability,
            cost_with_true_probabilities,
            methods.subset_sum_order()?,
            MOST_RETAILERS_FOR_SUBSETS as f64,
        ],
    );
    show(
        "methods",
        &[
            methods.order_gap(),
            methods.cost_gap(),
            methods.assumption_probability(90.0)?,
            methods.robbins_monro_order(1),
        ],
    );
    show("splits", &[methods.ranking_allocation(60.0)?, methods.non_ranking_allocation(60.0)?].concat());
    let refusal = System::builder(stores).cycle_length(20).build().err().map(|error| error.kind());
    show("refused", &[f64::from(refusal == Some(ErrorKind::Invalid))]);
    Ok(lines.concat())
}
