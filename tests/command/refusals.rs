//! Bad input is refused before any work, with the file, the line, the cause and the fix.

use crate::folder::{FROM_FILE, Folder, LOPSIDED, SYSTEM_5, assert_mentions};

#[track_caller]
fn refused(experiment: &str, retailers: &str, phrases: &[&str]) {
    let folder = Folder::with(&[("e.toml", experiment), ("r.csv", retailers)]);
    folder.refuses("run e.toml", &[phrases, &["fix: "]].concat());
    assert!(!folder.path("results").exists());
}

#[test]
fn faults_in_an_experiment() {
    for (old, new, phrases) in [
        ("retailers", "retialers", &["e.toml, line 3", "`retialers`", "did you mean `retailers`"][..]),
        ("periods", "period", &["line 1", "did you mean `periods`"]),
        ("= 5", "= \"five\"", &["line 3", "should be a number"]),
        ("= 5", "= []", &["line 3", "empty list"]),
        ("= 5", "= 5.5", &["line 3", "whole number"]),
        ("= 5", "= 5\nN = 6", &["line 4", "`retailers` is given twice, on lines 3 and 4"]),
        ("= 5", "= 5\nretailers = 6", &["line 4", "given twice"]),
        ("= 5", "= 5\nlink = [{ b = 1 }, { N = 6 }]", &["line 4", "given twice"]),
        ("= 5", "= 5\nlink = [{ b = 1 }, 7]", &["line 4", "should be a table"]),
        ("= 5", "= 5\nseed = 6", &["line 4", "above [factors]"]),
        ("[factors]\n", "", &["line 2", "outside [factors]"]),
        ("= 20", "= [20,\n1]", &["line 8", "system 2", "p > h(m−1)"]),
        ("= 1.0", "= nan", &["line 6", "not a finite number"]),
        ("= 1.0", "= 1e999", &["line 6", "not a finite number"]),
        ("= 1.0", "= -1", &["line 6", "negative"]),
        ("= 1.0", "=\u{a0}1.0", &["line 6", "non-breaking space"]),
        ("shortage_ratio", "p/h", &["line 7", "in quotes, like \"p/h\""]),
        ("= 1.0", "= 1,5", &["line 6", "no comma"]),
        ("= 4000", "= 99999999999999999999999", &["line 1", "limit"]),
        ("demand_cv = 1.0\n", "", &["`demand_cv` is missing"]),
        ("= 20\n", "= 20\npolicy = \"optimum\"", &["line 8", "did you mean `optimal`"]),
        ("= 20\n", "= 20\nrho = -0.3", &["line 8", "5 retailers cannot", "-0.25"]),
        (
            "= 20\n",
            "= 20\nestimator = \"conditional\"\ndemand_distribution = \"gamma\"",
            &["line 9", "conditional", "gamma"],
        ),
        ("= 20\n", "= 20\nretailers_file = \"r.csv\"", &["line 3", "cannot be given with `retailers_file`"]),
        ("= 20\n", "= [20, ", &["line 7", "cut short"]),
    ] {
        refused(&SYSTEM_5.replacen(old, new, 1), LOPSIDED, phrases);
    }
}

#[test]
fn a_name_is_suggested_only_if_it_is_close() {
    for line in ["service_level = 0.95", "colour = 1", "x = 1", "policy = \"newsvendor\""] {
        let message = Folder::with(&[("e.toml", &format!("{SYSTEM_5}{line}"))]).expect(2, "run e.toml").err;
        assert!(message.contains("the choices are") && !message.contains("did you mean"), "{message}");
    }
}

#[test]
fn a_windows_path_in_double_quotes_gets_a_hint() {
    for path in [r"C:\Users\me\r.csv", r"C:\new\table.csv", r"data\retailers.csv", r"C:\data\"] {
        refused(&FROM_FILE.replace("r.csv", path), "", &["line 3", "backslash", "single quotes"]);
    }
}

#[test]
fn faults_in_a_table_or_a_figure() {
    for (exhibit, phrase) in [
        ("[[table]]\nname = \"../escape\"", "not a plain file name"),
        ("[[figure]]\nname = \"/tmp/escape\"", "not a plain file name"),
        ("[[table]]\nname = 'a\\b'", "not a plain file name"),
        ("[[table]]\nname = \"comparison\"", "reserved"),
        ("[[table]]\nname = \"t\"\n[[table]]\nname = \"T\"", "duplicate name"),
        ("[[table]]\nname = \"t\"\nsort = \"gap\"", "did you mean `gap_pct`"),
        ("[[table]]\nname = \"t\"\nwhere = { cost = 1 }", "is a result"),
        ("[[figure]]\nname = \"f\"\ny = \"cost\"", "has no `x`"),
        ("[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"policy\"", "not a number"),
        (
            "K = [1,2,3,4,5,6,7,8,9,10,11,12,13]\n[[figure]]\nname = \"f\"\nx = \"N\"\ny = \"cost\"\nseries = \"K\"",
            "12 series",
        ),
    ] {
        refused(&format!("{SYSTEM_5}{exhibit}"), "", &["e.toml, line", phrase]);
    }
}

#[test]
fn faults_in_a_retailers_file() {
    for (old, new, phrases) in [
        ("b,10,10", "a,10,10", &["r.csv, line 3", "duplicate name"][..]),
        ("b,10,10", "b,NaN,10", &["line 3", "`NaN`", "demand_mean"]),
        ("b,10,10", "b,10,1e999", &["line 3", "not a finite number"]),
        ("b,10,10", "b,10,-1", &["line 3", "negative"]),
        ("b,10,10", "b,\"1,234\",10", &["line 3", "ambiguous", "decimal_mark"]),
        ("b,10,10,2", "b,10,10,2.5", &["line 3", "whole number"]),
        ("b,10,10", "b,10,,", &["line 3", "6 cells"]),
        ("e,10,10,2,46\n", "e,10", &["line 6", "cut short"]),
        ("c,10", "\"c,10", &["line 4", "never closes"]),
        ("demand_sd,lead_time", "demand_sd (weekly),Lead Time (days)", &["line 1", "different units of time"]),
        ("demand_sd", "demand_s", &["line 1", "`demand_sd`"]),
        ("position", "holding_cots", &["line 1", "did you mean `holding_cost`"]),
        ("name", "\0\u{1}\u{2}", &["r.csv", "binary"]),
        (LOPSIDED, "", &["r.csv", "empty"]),
        ("position\na,10,10,2,126", "shortage_cost\na,10,10,2,1", &["line 2", "`a`", "p > h(m−1)"]),
    ] {
        refused(FROM_FILE, &LOPSIDED.replacen(old, new, 1), phrases);
    }
    refused(&FROM_FILE.replace("r.csv", "absent.csv"), "", &["e.toml, line 3", "absent.csv was not found"]);
}

#[test]
fn the_setting_that_a_message_names_settles_an_ambiguous_number() {
    for (mark, mean) in [("point", 1234.0), ("comma", 1.234)] {
        let experiment = format!("decimal_mark = \"{mark}\"\n{FROM_FILE}");
        let folder =
            Folder::with(&[("e.toml", &experiment), ("r.csv", "name;demand_mean;demand_sd;lead_time\na;1,234;0;0")]);
        folder.succeeds("run e.toml");
        assert_eq!(folder.rows("results/e.csv")[0].number("base_stock"), 4.0 * mean);
    }
}

#[test]
fn jobs_past_a_limit_alone_or_as_a_product() {
    let levels = |count: u32| format!("{:?}", Vec::from_iter(1..=count));
    let with =
        |retailers: &str, more: &str| SYSTEM_5.replace("retailers = 5", &format!("retailers = {retailers}")) + more;
    let explosion = ["b", "lambda", "mu", "h", "K"].map(|factor| format!("{factor} = {}\n", levels(10_000))).concat();
    for (experiment, phrase) in [
        (with("100_001", ""), "retailers cannot be"),
        (with("10_000", "b = 100"), "the last retailer's lead time"),
        (with("100_000", "lambda = 100_000"), "retailers × (order_lead_time"),
        (with("5", &explosion), "the number of systems"),
        (with("100_000", &format!("K = {}", levels(1000))), "retailers × systems"),
        (format!("replications = 100_000\n{}", with(&levels(11), "")), "systems × replications"),
        (with("100_000", "").replace("4000", "1e10"), "retailers × periods"),
    ] {
        refused(&experiment, "", &[phrase, "limit"]);
    }
}

#[test]
fn the_promised_sizes_work() {
    let folder = Folder::with(&[]);
    let many = format!("K = {:?}\nh = {:?}", Vec::from_iter(0..1000), Vec::from_iter(1..=100));
    for (retailers, more, systems) in [("10_000", "", 1), ("3", "lambda = 10_000", 1), ("1", &many, 100_000)] {
        folder.write("e.toml", SYSTEM_5.replace("= 5", &format!("= {retailers}")) + more);
        folder.succeeds("run e.toml --periods 10");
        assert_eq!(folder.read("results/e.csv").lines().count(), systems + 1);
    }
}

#[test]
fn bad_flags() {
    let folder = Folder::with(&[("e.toml", SYSTEM_5)]);
    for flag in
        ["--threads 0", "--periods 0", "--periods -5", "--replications 1.5", "--shard 4/4", "--shard 1", "--seed x"]
    {
        folder.refuses(&format!("run e.toml {flag}"), &[flag.split(' ').next().unwrap()]);
    }
    folder.refuses("run absent.toml", &["absent.toml: cannot read it"]);
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let folder = Folder::with(&[]);
    for command in ["replicate", "run", "compare", "plan", "allocate", "fit", "completions"] {
        assert_mentions(
            &folder.succeeds(&format!("{command} --help")).out,
            &["Example", &format!("  crossdock {command}")],
        );
        assert_mentions(&folder.succeeds("completions zsh").out, &[command]);
    }
}
