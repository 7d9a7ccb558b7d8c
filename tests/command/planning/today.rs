//! `plan` and `allocate` with a stock file, packs and caps, and outside the paper's model.

use serde_json::Value;

use crate::folder::{Folder, assert_mentions, committed, rows};

const HEADER: &str = "name,demand_mean,demand_sd,lead_time,position";
const WEEKLY: &str = "T = 1\nm = 1\nshortage_ratio = 10\naccounting = \"full\"";

fn stores(factors: &str, more_columns: &str, rows: &str) -> Folder {
    let experiment = format!("[factors]\nretailers_file = \"r.csv\"\n{factors}\n");
    Folder::with(&[("e.toml", &experiment), ("r.csv", &format!("{HEADER}{more_columns}\n{rows}"))])
}

fn plan(folder: &Folder, options: &str) -> Value {
    serde_json::from_str(&folder.succeeds(&format!("plan e.toml --json {options}")).out).unwrap()
}

fn order(plan: &Value, policy: &str) -> f64 {
    plan[policy]["order"].as_f64().unwrap()
}

fn split(folder: &Folder, options: &str) -> Vec<f64> {
    rows(&folder.succeeds(&format!("allocate e.toml {options}")).out).iter().map(|row| row.number("quantity")).collect()
}

/// The base stock is 610 × 9 + 1.5179 × √(3 × 158² + 6 × 6622) = 6,003.9, and the system holds 2,450 + 2 × 1,220.
#[test]
fn orders_on_their_way_to_the_warehouse_are_counted() {
    let rows = "Harbour,129,28,1,520\nMarket,218,55,1,850\nOldTown,95,37,1,420\nStation,168,38,1,660\n";
    let folder = stores("T = 6\nm = 2\nholding_cost = 0.05\nshortage_ratio = 30", "", rows);
    let stock =
        "store,on_hand,due_3,due_5\nwarehouse,0,1220,1220\nHarbour,520,,\nMarket,850,,\nOldTown,420,,\nStation,660,,\n";
    folder.write("s.csv", stock);
    let told = plan(&folder, "--stock s.csv");
    assert!((order(&told, "hybrid") - 1113.9).abs() < 0.05 && (1113.85..1116.0).contains(&order(&told, "optimal")));
    assert!((order(&told, "tuned") - 1113.9).abs() < 25.0 && told["notes"] == Value::Array(Vec::new()), "{told}");
    assert_mentions(&plan(&folder, "--no-tuned")["notes"].to_string(), &["ordered twice", "--stock"]);
    folder.refuses("plan e.toml --stock s.csv --paper-methods", &["on its way", "drop --paper-methods"]);
}

#[test]
fn todays_delivery_is_counted_as_if_it_had_been_split() {
    let folder = Folder::with(&[("h.csv", &committed("examples/bakery/history.csv"))]);
    folder.write("s.csv", committed("examples/bakery/stock.csv"));
    folder.succeeds("fit h.csv --out . --order-lead-time 2 --cycle-length 2 --holding-cost 0.05 --shortage-ratio 30");
    folder.write("e.toml", folder.read("experiment.toml"));
    let (told, shares) =
        (order(&plan(&folder, "--stock s.csv --no-tuned"), "optimal"), split(&folder, "--stock s.csv"));
    let (retailers, positions) = (folder.read("retailers.csv"), committed("examples/bakery/positions.csv"));
    let after =
        positions.lines().skip(1).zip(shares).map(|(units, share)| (units.parse::<f64>().unwrap() + share).to_string());
    let rows = retailers.lines().zip(["position".to_owned()].into_iter().chain(after));
    folder.write("retailers.csv", rows.map(|(row, position)| format!("{row},{position}\n")).collect::<String>());
    assert!((order(&plan(&folder, "--no-tuned"), "optimal") - told).abs() < 0.01 && (told - 1305.0).abs() < 2.0);
}

#[test]
fn packs_and_caps_bind() {
    let rows = "Alder,10,3,1,0,12,36\nBirch,20,6,1,0,12,60\nCedar,50,15,1,0,12,108\n";
    for policy in ["hybrid", "tuned"] {
        let folder = stores(&format!("{WEEKLY}\npolicy = \"{policy}\""), ",pack_size,max_position", rows);
        assert_eq!(split(&folder, "--quantity 180"), [24.0, 48.0, 108.0]);
        assert_eq!(split(&folder, "--quantity 500"), [36.0, 60.0, 108.0]);
        assert_mentions(&folder.succeeds("allocate e.toml --quantity 185").err, &["5 units stay in the warehouse"]);
        // By the time of the delivery there is room for 36 + 72 + 156.
        assert_eq!(plan(&folder, "--no-tuned")["order"], 264.0);
    }
}

#[test]
fn a_fair_split_gives_every_store_the_same_cover() {
    let folder = stores(WEEKLY, "", "Alder,12,7,1,0\nBirch,24,7,1,0\nCedar,60,8,1,0\n");
    assert_eq!(split(&folder, "--quantity 56"), [0.0, 0.0, 56.0]);
    assert_eq!(split(&folder, "--quantity 56 --fair"), [7.0, 14.0, 35.0]);
    assert_eq!(split(&folder, "--quantity 9 --fair --whole-units"), [1.0, 2.0, 6.0]);
    folder.edit("r.csv", "24,7,1,0", "24,7,1,30");
    assert_eq!(split(&folder, "--quantity 72 --fair"), [12.0, 0.0, 60.0]);
}

#[test]
fn a_one_cycle_policy_warns_of_its_hoard_and_tuned_has_none() {
    let (factors, columns) = ("T = 2\nm = 2\naccounting = \"full\"", ",holding_cost,shortage_cost");
    let rows = "City,500,150,1,1100,0.10,1.5\nMall,300,90,1,700,0.10,1.5\nVillage,20,6,1,50,0.05,1.5\n";
    let remarks = |folder: &Folder| {
        [folder.succeeds("plan e.toml --no-tuned").out, folder.succeeds("allocate e.toml --quantity 1640").err]
    };
    remarks(&stores(factors, columns, rows))
        .iter()
        .for_each(|text| assert_mentions(text, &["hoard", "`Village`", "tuned"]));
    let tuned = stores(&format!("{factors}\npolicy = \"tuned\""), columns, rows);
    for folder in [&tuned, &stores(factors, columns, &rows.replace("0.05", "0.10"))] {
        assert!(remarks(folder).iter().all(|text| !text.contains("hoard")));
    }
    let village = |folder: &Folder| split(folder, "--quantity 1640")[2];
    assert!(village(&tuned) < 0.25 * village(&stores(factors, columns, rows)));
}

#[test]
fn outside_the_papers_model_tuned_answers() {
    let factors = "T = 1\nm = 1\nshortage_ratio = 10\nwarehouse_holding_cost = 0.2\ndemand_distribution = \"poisson\"";
    let folder = stores(factors, "", "a,4,2,1,3\nb,9,3,1,5\n");
    let found = plan(&folder, "");
    assert!(found["optimal"].is_null() && found["policy"] == "tuned" && order(&found, "tuned").fract() == 0.0);
    // Three periods' demand is 39, less the 8 in stock, and then some safety stock.
    assert!((31.0..50.0).contains(&order(&found, "tuned")), "{found}");
    assert!(split(&folder, "--quantity 500").iter().sum::<f64>() < 250.0);
    assert_eq!(split(&folder, "--quantity 10").iter().sum::<f64>(), 10.0);
}
