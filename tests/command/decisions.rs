//! `plan` and `allocate`.

use serde_json::Value;

use crate::folder::{FROM_FILE, Folder, LOPSIDED, SYSTEM_5, assert_mentions, rows};

fn stores(more_factors: &str, retailers: &str) -> Folder {
    Folder::with(&[("in/e.toml", &format!("{FROM_FILE}{more_factors}")), ("in/r.csv", retailers)])
}

fn plan(folder: &Folder, options: &str) -> Value {
    serde_json::from_str(&folder.succeeds(&format!("plan in/e.toml --json --no-tuned {options}")).out).unwrap()
}

fn split(folder: &Folder, options: &str) -> Vec<f64> {
    rows(&folder.succeeds(&format!("allocate in/e.toml {options}")).out)
        .iter()
        .map(|row| row.number("quantity"))
        .collect()
}

/// `tests/library/plan.rs` and `paper_methods.rs` derive these values for the same positions.
#[test]
fn a_plan_has_the_released_keys_and_the_known_values() {
    let found = plan(&stores("", LOPSIDED), "--paper-methods");
    for (pointer, expected, tolerance) in [
        ("/hybrid/order", 57.31, 0.01),
        ("/hybrid/cost", 598.1, 0.2),
        ("/hybrid/p_aa", 0.0, 0.001),
        ("/optimal/order", 109.0, 0.15),
        ("/optimal/cost", 497.1, 0.15),
        ("/decentralized/order", 118.20, 0.01),
        ("/decentralized/cost", 532.01, 0.01),
        ("/paper_methods/p_aa_hybrid", 0.003, 0.001),
        ("/paper_methods/subset_sum/cost_with_true_probabilities", 607.0, 1.0),
    ] {
        assert!(
            (found.pointer(pointer).unwrap().as_f64().unwrap() - expected).abs() <= tolerance,
            "{pointer} in {found}"
        );
    }
    assert!(found["optimal"]["p_aa"].is_number() && found["decentralized"].get("p_aa").is_none());
}

#[test]
fn a_plan_says_what_to_do_and_when_the_accounting_hides_cost() {
    let text =
        |more_factors: &str, retailers: &str| stores(more_factors, retailers).succeeds("plan in/e.toml --no-tuned").out;
    assert_mentions(&text("", LOPSIDED), &["Order 109.", "is hiding"]);
    assert_mentions(&text("K = 5000", LOPSIDED), &["Order nothing now", "fixed cost of 5000"]);
    assert!(
        !text("accounting = \"full\"", LOPSIDED).contains("hiding")
            && !text("", &LOPSIDED.replace("10,10", "10,1")).contains("hiding")
    );
}

#[test]
fn both_commands_follow_the_files_accounting_costs_and_correlation() {
    let staggered = LOPSIDED.replace("e,10,10,2,46", "e,10,10,9,116");
    let answers = |more_factors: &str, retailers: &str| {
        let folder = stores(more_factors, retailers);
        (plan(&folder, "")["optimal"]["order"].as_f64().unwrap(), split(&folder, "--quantity 100")[4])
    };
    let (usual, full) = (answers("", &staggered), answers("accounting = \"full\"", &staggered));
    assert!(full.0 > usual.0 + 1.0 && full.1 > usual.1 + 1.0);
    assert!(answers("rho = 0.74", &staggered).0 > usual.0 + 1.0);
    let dear = staggered.replace('\n', ",\n").replace("position,", "position,shortage_cost").replace("116,", "116,200");
    assert!(answers("", &dear).1 > usual.1 + 10.0);
}

#[test]
fn legs_add_up_along_each_route() {
    let direct = "name,demand_mean,demand_sd,lead_time,position\na,10,5,1,9\nb,20,5,4,9\nc,30,5,3,9\nd,40,5,4,9";
    let by_route = "Store,demand_mean,demand_sd,route,leg,position\na,10,5,north,1,9\nb,20,5,south,4,9\nc,30,5,north,2,9\nd,40,5,south,0,9";
    assert_eq!(plan(&stores("", by_route), ""), plan(&stores("", direct), ""));
}

#[test]
fn a_delivery_goes_to_the_lowest_stores() {
    let folder = stores("", LOPSIDED);
    assert_eq!(split(&folder, "--quantity 70"), [0.0, 0.0, 10.0, 30.0, 30.0]);
    assert_eq!(split(&folder, "--quantity 3 --whole-units"), [0.0, 0.0, 0.0, 2.0, 1.0]);
    assert_eq!(split(&folder, "--quantity 0"), [0.0; 5]);
}

#[test]
fn the_papers_methods_say_what_they_cannot_do() {
    let thirteen: String = (0..8).map(|index| format!("more{index},10,10,2,66\n")).collect();
    let output = stores("", &(LOPSIDED.to_owned() + &thirteen)).succeeds("plan in/e.toml --paper-methods --no-tuned");
    assert_mentions(&output.out, &["refused above 12 retailers", "Robbins–Monro"]);
    stores("rho = 0.5", LOPSIDED)
        .refuses("plan in/e.toml --paper-methods", &["line 7", "demand_correlation", "drop --paper-methods"]);
    stores("accounting = \"full\"", LOPSIDED).refuses("plan in/e.toml --paper-methods", &["line 7", "accounting"]);
}

#[test]
fn a_decision_needs_one_system_positions_and_a_real_quantity() {
    for command in ["plan in/e.toml", "allocate in/e.toml --quantity 5"] {
        stores("K = [0, 1]", LOPSIDED).refuses(command, &["2 systems", "exactly one"]);
        stores("", &LOPSIDED.replace("position", "note")).refuses(command, &["r.csv", "`position` is missing"]);
        stores("", &LOPSIDED.replace(",96", ",")).refuses(command, &["line 3", "`b` has no position"]);
        Folder::with(&[("in/e.toml", SYSTEM_5)]).refuses(command, &["no inventory positions", "retailers_file"]);
    }
    for (quantity, phrase) in
        [("-5", "negative"), ("nan", "cannot be NaN"), ("1,234", "no comma"), ("2.5 --whole-units", "whole")]
    {
        stores("", LOPSIDED).refuses(&format!("allocate in/e.toml --quantity {quantity}"), &[phrase]);
    }
}
