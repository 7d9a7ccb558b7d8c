//! What `review.html` says, read as text.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use super::flags::stocked;
use crate::folder::{Folder, assert_mentions};
use crate::planning::chain::Sales;
use crate::planning::inputs::shop::{REPLENISH, history, replenish, shop};

/// Each piece of `html` from a `start` to the next `end`.
pub fn between<'a>(html: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    html.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

fn page(folder: &Folder) -> String {
    replenish(folder);
    folder.read("out/review.html")
}

/// The words and the figure of each step, for each product.
fn ledgers(page: &str) -> Vec<Vec<(&str, f64)>> {
    fn step(row: &str) -> (&str, f64) {
        let cells = between(row, "<td>", "</td>");
        (cells[0], cells[1].replace('−', "-").replace([',', ' '], "").parse().unwrap())
    }
    let tables = between(page, "<table class=\"arithmetic\">", "</table>");
    tables.into_iter().map(|table| between(table, "<tr", "</tr>").into_iter().map(step).collect()).collect()
}

/// Names that a browser would act on, in every place where a user's text is shown.
pub fn with_markup_for_names() -> Folder {
    let folder = stocked("", "products_file = \"products.csv\"\norder_cost = 0 # DEFAULT: <u>free</u>");
    folder.write("products.csv", "product,supplier\nJam,</h3><script>document.title=1</script>\nTea,A &amp; B\n");
    folder.edit("stock.csv", "Jam,North,50,\n", "<video>,North,1,\n");
    for name in ["sales.csv", "stock.csv", "products.csv"] {
        let product = format!("<img src=x>{}", "W".repeat(200));
        folder.write(name, folder.read(name).replace("Jam", &product).replace("North", "<!--North"));
    }
    folder
}

#[test]
fn it_has_the_totals_then_the_assumptions_then_the_flags_then_each_supplier() {
    let factors =
        "products_file = \"p.csv\"\norder_cost = 0 # DEFAULT, not from your data: for each order\n# x = 1 # DEFAULT";
    let folder = stocked("", factors);
    folder.write("p.csv", "product,supplier\nJam,Orchard\nTea,Leaf\n");
    folder.edit("stock.csv", "Jam,North,50", "Jam,North,0");
    let page = page(&folder);
    let mut rest = page.as_str();
    for phrase in [
        "<h1>Orders for 53</h1>",
        "<strong>500</strong> units in 2 orders",
        "<code>order_cost = 0</code> for each order",
        "nothing says which shelves ran empty",
        "Short by 50 of the 150 forecast for the next period",
        "<h3>Leaf</h3>",
        "<h4>Tea</h4>",
        "<svg",
        "<h3>Orchard</h3>",
        "<h4>Jam</h4>",
    ] {
        rest = rest.split_once(phrase).unwrap_or_else(|| panic!("`{phrase}` is missing or out of order:\n{page}")).1;
    }
    assert!(!page.contains("x = 1"));
}

#[test]
fn an_order_is_worked_out_as_it_would_be_by_hand() {
    let folder = stocked("", "cover_periods = 4\nproducts_file = \"p.csv\"");
    folder.write("p.csv", "product,order_multiple\nJam,40\n");
    let expected = [
        ("Forecast for the next 3 periods", 450.0),
        ("Safety margin", 150.0),
        ("Stock to aim for", 600.0),
        ("On hand", -300.0),
        ("On its way", 0.0),
        ("To the supplier's multiple", 20.0),
        ("Order", 320.0),
    ];
    assert_eq!(ledgers(&page(&folder))[0], expected);

    // With nothing anywhere, the first two of the three periods' sales are lost whatever is ordered.
    let empty = stocked("", "");
    empty.edit("e.toml", "cover", "tuned");
    empty.write("stock.csv", "product,store,on_hand\n");
    assert_eq!(ledgers(&page(&empty))[0][1], ("Sales lost before it can arrive", -300.0));
}

#[test]
fn every_orders_arithmetic_adds_up_to_its_quantity() {
    let mut random = Pcg64Dxsm::seed_from_u64(3);
    for (round, policy) in ["tuned", "cover", "echelon", "optimal"].into_iter().cycle().take(16).enumerate() {
        let mut sales = Sales::made_up(29, round as u64);
        let scale = [1.0, 0.37, 1000.0][round % 3];
        sales.0.values_mut().for_each(|units| *units *= scale);
        let lost = if policy != "optimal" && random.random() { "unmet_demand = \"lost\"" } else { "" };
        let (lead_time, cycle) = (random.random_range(0..3), random.random_range(1..3));
        let factors = format!("T = {lead_time}\nm = {cycle}\nproducts_file = \"p.csv\"\npolicy = \"{policy}\"\n{lost}");
        let folder = sales.folder(&factors);
        let [least, multiple] = [random.random_range(0..200), random.random_range(0..12)];
        folder.write("p.csv", format!("product,min_order,order_multiple\ntea,,{multiple}\nrice,{least},\n"));
        let mut stock = String::from("product,store,on_hand,due_1\n");
        for (product, place) in
            ["tea", "rice", "saffron"].into_iter().flat_map(|it| ["warehouse", "a", "b"].map(|at| (it, at)))
        {
            let [on_hand, due] =
                [random.random_range(-5..40), random.random_range(0..9)].map(|it| scale * f64::from(it));
            stock += &format!("{product},{place},{on_hand:.2},{due:.2}\n");
        }
        folder.write("stock.csv", stock);
        folder.succeeds(&format!("{REPLENISH} --periods-since-order {}", round % 5 / 4));

        let (page, orders) = (folder.read("out/review.html"), folder.rows("out/orders.csv"));
        assert_eq!(ledgers(&page).len(), 3);
        for (ledger, order) in ledgers(&page).iter().zip(orders) {
            let mut total = 0.0;
            for &(words, figure) in ledger {
                if ["Stock to aim for", "Order"].contains(&words) {
                    assert!(f64::abs(total - figure) < 1e-6, "{factors}\n{ledger:?}");
                } else {
                    total += figure;
                }
            }
            assert!((total - order.number("quantity")).abs() <= 0.005 + 1e-6, "{factors}\n{ledger:?}");
        }
    }
}

#[test]
fn a_chart_shows_sold_out_and_unknown_periods_only_where_there_are_some() {
    let folder = stocked("", "");
    let keys = |page: &str| between(between(page, "<figcaption>", "</figcaption>")[0], "</i>", "<").join(", ");
    assert_eq!(keys(&page(&folder)), "Sales, Forecast, This order arrives");
    let cells = |period, usual| match period {
        40 => format!("{usual},0"),
        41 => "0,0".into(),
        _ => format!("{usual},9"),
    };
    folder.write("sales.csv", history("units,on_hand", cells));
    assert_eq!(keys(&page(&folder)), "Sales, Sold out, No stock or no data, Forecast, This order arrives");
}

#[test]
fn the_fitted_effects_are_told_on_the_page_and_in_the_notes() {
    let folder = shop("[forecast]\ncovariates = [\"feature\"]", "");
    let cells = |period: usize, usual: f64| {
        if period.is_multiple_of(5) { format!("{},1", 2.0 * usual) } else { format!("{usual},0") }
    };
    folder.write("sales.csv", history("units,feature", cells));
    let notes = replenish(&folder).err;
    let effect = between(&notes, "`feature` multiplies sales by ", " ")[0];
    assert!((effect.parse::<f64>().unwrap() - 2.0).abs() < 0.2, "{notes}");
    assert_mentions(&folder.read("out/review.html"), &[&format!("<i>feature</i> multiplies sales by {effect}")]);
}

#[test]
fn users_text_stays_text_and_nothing_is_fetched() {
    let page = page(&with_markup_for_names());
    assert_mentions(
        &page,
        &["&lt;script&gt;", "&lt;img src=x&gt;", "&lt;!--North", "&lt;u&gt;", "&lt;video&gt;", "&amp;amp;"],
    );
    for markup in ["<script", "<img", "<!--", "<u>", "<video", "<link", "url(", "@import"] {
        assert!(!page.contains(markup), "{markup}");
    }
    for target in between(&page, "href=\"", "\"") {
        assert!(page.contains(&format!("id=\"{}\"", target.strip_prefix('#').unwrap())));
    }
}

/// Each limit is reached, with names as long as the page shows and five times as long once escaped.
#[test]
fn a_large_page_keeps_the_largest_orders_and_says_what_it_leaves_out() {
    let folder = shop("", "products_file = \"p.csv\"");
    folder.edit("e.toml", "order_lead_time = 0", "order_lead_time = 365");
    folder.edit("e.toml", "hybrid", "cover");
    let name = |number: usize| format!("{}{number}", "&".repeat(90));
    let (mut sales, mut products) = (String::from("product,store,period,units\n"), String::from("product,supplier\n"));
    for number in 1..=3200 {
        sales.extend((1..=4).map(|period| format!("{},a,{period},{number}\n", name(number))));
        products += &format!("{},{}\n", name(number), name(number % 600));
    }
    folder.write("sales.csv", sales);
    folder.write("p.csv", products);
    let page = page(&folder);
    assert!(page.len() < 10_000_000, "{}", page.len());
    assert_mentions(&page, &["3200</h4>", "Of 3,200 products", "leaves out 100 suppliers", "And 2,950 smaller lines"]);
}

#[test]
fn threads_change_no_byte() {
    let folder = Sales::made_up(30, 4).folder("T = 2\nm = 1\npolicy = \"tuned\"");
    folder.write("stock.csv", "product,store,on_hand\ntea,a,9\n");
    let [one, three] = [1, 3].map(|threads| {
        folder.succeeds(&format!("{REPLENISH} --threads {threads}"));
        folder.read("out/review.html")
    });
    assert_eq!(one, three);
}
