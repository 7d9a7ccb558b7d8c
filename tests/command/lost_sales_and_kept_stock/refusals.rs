use super::with_factors;

/// Each case has its factors, phrases of the message, and the edit that the message asks for.
#[test]
fn each_refusal_names_a_fix_that_works() {
    let cases: [(&str, &[&str], [&str; 2]); 16] = [
        (
            "unmet_demand = 'lost'\naccounting = 'paper'",
            &["line 9", "use accounting = \"full\""],
            ["'paper'", "'full'"],
        ),
        (
            "warehouse_holding_cost = 1\naccounting = 'paper'",
            &["line 9", "a warehouse_holding_cost"],
            ["'paper'", "'full'"],
        ),
        ("target_fill_rate = 0.9\naccounting = 'paper'", &["line 9", "a target_fill_rate"], ["'paper'", "'full'"]),
        (
            "unmet_demand = 'lost'\nestimator = 'conditional'",
            &["line 8", "conditional", "remove unmet_demand"],
            ["unmet_demand = 'lost'", ""],
        ),
        (
            "demand_distribution = 'poisson'\nestimator = 'conditional'",
            &["line 8", "use demand_distribution = \"normal\""],
            ["'poisson'", "'normal'"],
        ),
        ("unmet_demand = 'lost'\npolicy = 'relaxed'", &["line 9", "choose another policy"], ["'relaxed'", "'cover'"]),
        (
            "allocation_interval = 3",
            &["line 8", "give a warehouse_holding_cost"],
            ["= 3", "= 3\nwarehouse_holding_cost = 1"],
        ),
        ("allocation_interval = 0", &["line 8", "whole number from 1"], ["interval = 0", "interval = 1"]),
        ("reorder_point = 50", &["line 8", "give both"], ["= 50", "= 50\nbase_stock = 100"]),
        ("reorder_point = 120\nbase_stock = 100", &["line 8", "above the base_stock", "lower it"], ["120", "100"]),
        ("warehouse_holding_cost = -1", &["line 8", "use 0, or a positive"], ["-1", "0"]),
        ("target_fill_rate = 95", &["line 8", "0.01 to 0.9999"], ["95", "0.95"]),
        ("policy = 'cover'\ncover_periods = -2", &["line 9", "negative"], ["-2", "2"]),
        (
            "demand_distribution = 'negative-binomial'\ndemand_mean = 2",
            &["line 6", "variance of 1, below its mean of 2", "\"poisson\""],
            ["'negative-binomial'", "'poisson'"],
        ),
        (
            "demand_distribution = 'negative-binomial'\ndemand_mean = 1e7",
            &["line 8", "past the limit", "\"clipped-normal\""],
            ["'negative-binomial'", "'clipped-normal'"],
        ),
        ("unmet_demand = 'lose'", &["line 8", "lost"], ["'lose'", "'lost'"]),
    ];
    for (factors, phrases, [old, new]) in cases {
        let folder = with_factors(factors);
        folder.refuses("run e.toml", phrases);
        assert!(!folder.path("results/e.csv").exists());
        folder.edit("e.toml", old, new);
        folder.succeeds("run e.toml");
    }
}

#[test]
fn a_shortage_cost_too_low_for_the_papers_accounting_stops_only_the_hybrid_under_lost_sales() {
    let folder = with_factors("unmet_demand = 'lost'");
    folder.edit("e.toml", "m = 2", "m = 10");
    folder.refuses("run e.toml", &["p > h(m−1)", "policy = \"full-hybrid\""]);
    folder.edit("e.toml", "m = 10", "m = 10\npolicy = 'full-hybrid'");
    folder.edit("e.toml", "ratio = 9", "ratio = 9.01");
    assert!(super::results(&folder)[0].number("cost_ci") > 0.0);
}

#[test]
fn a_search_too_large_is_refused_at_once() {
    let folder = with_factors("policy = 'tuned'\nfirst_lead_time = 50000");
    folder.edit("e.toml", "N = 2", "N = 100");
    folder.refuses("run e.toml", &["line 8", "search", "past the limit"]);
}
