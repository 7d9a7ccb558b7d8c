//! Figures: what they plot, and what they say of it.

use std::sync::LazyLock;

use crate::folder::{Folder, Row, SYSTEM_5, assert_mentions, committed, rows};

/// The paper's figures, as the command draws them now.
struct PaperFigures {
    figure1_csv: String,
    figure2b_csv: String,
    figure2b_svg: String,
}

static PAPER_FIGURES: LazyLock<PaperFigures> = LazyLock::new(|| {
    let folder = Folder::with(&[]);
    folder.succeeds("replicate");
    PaperFigures {
        figure1_csv: folder.read("figures/figure1.csv"),
        figure2b_csv: folder.read("figures/figure2b.csv"),
        figure2b_svg: folder.read("figures/figure2b.svg"),
    }
});

pub fn drawn(factors: &str, keys: &str) -> (Folder, String) {
    let folder = Folder::with(&[("e.toml", &format!("{SYSTEM_5}{factors}\n[[figure]]\nname = \"f\"\n{keys}"))]);
    let notes = folder.succeeds("run e.toml").err;
    (folder, notes)
}

fn plotted(figure: &[Row], [panel, source, series]: [&str; 3]) -> Vec<f64> {
    let is_wanted =
        |row: &&Row| ["panel", "source", "series"].map(|column| row.text(column)) == [panel, source, series];
    figure.iter().filter(is_wanted).map(|row| row.number("y")).collect()
}

/// The length that an SVG element gives for `name`, in pixels. The file has ten units to a pixel.
pub fn attribute(element: &str, name: &str) -> f64 {
    let (_, rest) = element.split_once(&format!(" {name}=\"")).unwrap();
    let (number, _) = rest.split_once('"').unwrap();
    number.parse::<f64>().unwrap() / 10.0
}

#[test]
fn the_csv_holds_what_is_plotted_in_the_order_drawn() {
    let (folder, _) = drawn("K = [0, 9]\nb = [2, 0]", "x = \"b\"\ny = \"cost\"\nseries = \"K\"");
    let results = folder.rows("results/e.csv");
    let line = |index: usize| {
        let [order_cost, stop, cost, half] =
            ["order_cost", "stop_lead_time", "cost", "cost_ci"].map(|column| results[index].text(column));
        format!("stop_lead_time,crossdock,K = {order_cost},{stop},{cost},{half}\n")
    };
    assert_eq!(
        folder.read("figures/f.csv"),
        format!("panel,source,series,x,y,y_ci\n{}", [1, 0, 3, 2].map(line).concat())
    );
    assert_mentions(
        &folder.read("figures/f.svg"),
        &["1 run of 4,000 periods, from seed 1998, with the sampled estimator"],
    );
}

#[test]
fn the_base_stock_is_a_factor_to_chart_against_and_one_column_of_a_table() {
    let (folder, _) = drawn("base_stock = [400, 440]", "x = \"base_stock\"\ny = \"cost\"\n[[table]]\nname = \"t\"");
    assert_eq!(folder.rows("figures/f.csv").iter().map(|row| row.text("x")).collect::<Vec<_>>(), ["400", "440"]);
    assert_eq!(folder.read("results/t.csv").matches("base_stock").count(), 1);
}

#[test]
fn figure_1_has_the_papers_curves_beside_ours_on_the_papers_scale() {
    let figure = rows(&PAPER_FIGURES.figure1_csv);
    let mut table: Vec<[f64; 3]> = rows(&committed("experiments/published/table2.csv"))
        .iter()
        .map(|row| [row.number("demand_cv"), 1.0 - row.number("p_aa"), row.number("gap_pct")])
        .collect();
    table.sort_by(|a, b| a.partial_cmp(b).unwrap());
    // The paper's text gives the largest values.
    for (index, (series, largest)) in
        [("demand_cv", 1.0), ("p_violated", 1.0 - 0.4121), ("gap_pct", 0.778)].into_iter().enumerate()
    {
        let [ours, theirs] = [("crossdock", "crossdock"), ("published, worked out from Table 2", "published")]
            .map(|(panel, source)| plotted(&figure, [panel, source, series]));
        assert_eq!((ours.len(), theirs.len()), (60, 60));
        assert!(theirs.iter().zip(&table).all(|(y, row)| (y - row[index] / largest).abs() < 1e-9), "{series}");
        assert!(ours.iter().all(|y| (-0.001..=1.0).contains(y)), "{series}");
    }
}

#[test]
fn figure_2b_falls_with_every_factor_and_its_whiskers_are_short() {
    let figure = rows(&PAPER_FIGURES.figure2b_csv);
    for panel in ["retailers", "order_lead_time", "cycle_length", "stop_lead_time"] {
        for source in ["crossdock", "published"] {
            assert!(matches!(plotted(&figure, [panel, source, "gap_pct"])[..], [low, high] if high < low), "{panel}");
        }
    }
    let ours = figure.iter().filter(|row| row.text("source") == "crossdock");
    assert!(ours.into_iter().all(|row| row.number("y_ci") < 0.05 * row.number("y")));
    assert_mentions(&PAPER_FIGURES.figure2b_svg, &["worked out from Table 2", "conditional estimator"]);
}

#[test]
fn a_logarithmic_axis_leaves_out_what_is_not_positive_and_says_so() {
    let (folder, notes) = drawn("K = [0, 1, 10, 100]", "x = \"K\"\ny = \"cost\"\nx_scale = \"log\"\ny_scale = \"log\"");
    let svg = folder.read("figures/f.svg");
    assert!(notes.contains("1 point is left out") && svg.contains("1 point is left out"));
    assert_eq!(folder.rows("figures/f.csv").iter().map(|row| row.text("x")).collect::<Vec<_>>(), ["1", "10", "100"]);
    let x: Vec<f64> = svg.lines().filter(|line| line.starts_with("<circle")).map(|dot| attribute(dot, "cx")).collect();
    assert!(x.len() == 3 && (x[1] - x[0].midpoint(x[2])).abs() <= 0.1, "{x:?}");

    folder.edit("e.toml", "name = \"f\"", "name = \"f\"\nkind = \"bars\"");
    folder.refuses("run e.toml", &["x cannot be logarithmic", "remove x_scale"]);
}

#[test]
fn crowded_bars_turn_their_labels_and_then_drop_them() {
    for (levels, labels, are_upright) in [(4, 4, false), (20, 20, true), (70, 0, false)] {
        let factors = format!("K = {:?}", (0..levels).collect::<Vec<_>>());
        let svg = drawn(&factors, "kind = \"bars\"\nx = \"K\"\ny = \"lower_bound\"").0.read("figures/f.svg");
        let values: Vec<&str> = svg.lines().filter(|line| line.contains("font-size=\"100\"")).collect();
        assert_eq!(values.len(), labels);
        // "422.9" is 29 pixels long and 10 high.
        let room = if are_upright { 10.0 } else { 29.0 };
        assert!(values.iter().all(|value| value.contains("rotate") == are_upright));
        assert!(values.windows(2).all(|pair| attribute(pair[1], "x") - attribute(pair[0], "x") > room));
    }
}

#[test]
fn published_values_follow_named_levels_and_say_when_their_systems_differ() {
    let (folder, notes) = drawn(
        "policy = [\"hybrid\", \"relaxed\"]\nb = [0, 1]",
        "x = \"policy\"\ny = \"cost\"\npublished = \"p.csv\"\npublished_label = \"Smith\"",
    );
    assert_mentions(&notes, &["drawn without published values"]);
    for (published, means, caution) in [
        ("Policy;b;Cost\nhybrid;0;400\nhybrid;1;500,5\n", [450.25], None),
        ("policy,b,cost\nhybrid,0,400\nhybrid,2,500\n", [450.0], Some("the levels of stop_lead_time differ")),
        ("policy,cost\nhybrid,400\n", [400.0], Some("2 systems against 1")),
    ] {
        folder.write("p.csv", published);
        folder.succeeds("run e.toml");
        let svg = folder.read("figures/f.svg");
        assert_eq!(plotted(&folder.rows("figures/f.csv"), ["policy", "published", "cost"]), means);
        assert_mentions(&svg, &[">Smith<", caution.unwrap_or_default()]);
        assert_eq!(svg.contains("Caution"), caution.is_some());
    }
}
