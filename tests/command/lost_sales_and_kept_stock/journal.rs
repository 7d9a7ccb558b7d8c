use super::{results, with_factors};
use crate::folder::{Folder, assert_mentions};

#[test]
fn a_record_is_reused_only_by_the_same_system_and_levels() {
    let folder = with_factors("#");
    folder.edit("e.toml", "#", "accounting = 'full'\n#");
    let run = || folder.succeeds("run e.toml").err;
    run();
    for (old, new, is_new) in [
        ("#", "allocation_interval = 2\nunmet_demand = 'backordered'\ncover_periods = 3\n#", false),
        ("'backordered'", "'lost'", true),
        ("interval = 2", "interval = 1", true),
        ("#", "warehouse_holding_cost = 0\n#", true),
        ("cost = 0", "cost = 0.5", true),
        ("#", "base_stock = 120\n#", true),
        ("120", "121", true),
        ("#", "reorder_point = 90\n#", true),
        ("90", "91", true),
        ("periods = 4000", "periods = 4000\ncommon_demands = true", true),
        ("#", "policy = 'cover'\n#", true),
        ("121", "122", false),
        ("cover_periods = 3", "cover_periods = 4", true),
        ("cover_periods = 4", "target_fill_rate = 0.8", true),
        ("0.8", "0.85", true),
    ] {
        folder.edit("e.toml", old, new);
        assert_mentions(&run(), &[if is_new { "computing 1 run" } else { "computing 0 missing runs" }]);
    }
}

#[test]
fn a_run_from_a_format_1_journal_has_no_fill_rate_until_it_is_computed_afresh() {
    let folder = Folder::with(&[("e.toml", include_str!("../release/v0_1/stored/every_policy.toml"))]);
    folder.write(
        "results/.journal/e.runs/main.journal",
        include_str!("../release/v0_1/stored/written/every_policy.journal"),
    );
    for row in results(&folder) {
        assert_eq!([row.text("fill_rate"), row.text("fill_rate_ci")], ["", ""]);
        assert!((2.0 * row.number("cost_per_period") - row.number("cost")).abs() < 1e-6);
    }
    assert_mentions(&folder.succeeds("run e.toml").err, &["fill_rate", "--fresh"]);
    assert!(!folder.succeeds("run e.toml --fresh").err.contains("fill_rate"));
    assert!(results(&folder).iter().all(|row| row.number("fill_rate") > 0.5));
}
