//! A retailers file that repeats its stores under several products.

use crate::folder::{FROM_FILE, Folder};

const HEADER: &str = "product,name,demand_mean,demand_sd,lead_time,position\n";
const SOAP: &str = "soap,a,10,3,1,20\nsoap,b,20,5,2,50\n";
const RICE: &str = "rice,a,100,30,1,150\nrice,b,50,9,2,100\n";

fn selling(rows: &str, more_factors: &str) -> Folder {
    Folder::with(&[("e.toml", &format!("{FROM_FILE}{more_factors}")), ("r.csv", &format!("{HEADER}{rows}"))])
}

fn results(folder: &Folder, column: &str) -> Vec<String> {
    folder.succeeds("run e.toml");
    folder.rows("results/e.csv").iter().map(|row| row.text(column).to_owned()).collect()
}

#[test]
fn each_product_has_the_rows_that_it_would_have_alone() {
    let both = selling(&[SOAP, RICE].concat(), "K = [0, 5]");
    assert_eq!(results(&both, "product"), ["soap", "rice", "soap", "rice"]);
    let [soap, rice] = [SOAP, RICE].map(|rows| results(&selling(rows, "K = [0, 5]"), "cost"));
    assert_eq!(results(&both, "cost"), [&*soap[0], &rice[0], &soap[1], &rice[1]]);
    assert_eq!(results(&selling(&[SOAP, RICE].concat(), "product = \"rice\""), "cost"), [&*rice[0]]);
}

#[test]
fn stores_that_do_not_repeat_are_one_system() {
    assert_eq!(results(&selling("soap,a,10,3,1,20\nrice,b,20,5,2,50\n", ""), "retailers"), ["2"]);
}

#[test]
fn only_poisson_demand_needs_no_deviation() {
    let folder = selling("", "demand_distribution = \"poisson\"");
    folder.write("r.csv", "name,demand_mean,lead_time\na,9,1\n");
    assert_eq!(
        results(&folder, "cost"),
        results(&selling("soap,a,9,3,1,0\n", "demand_distribution = \"poisson\""), "cost")
    );
    folder.edit("e.toml", "poisson", "normal");
    folder.refuses("run e.toml", &["r.csv", "`demand_sd`"]);
}

#[test]
fn a_decision_asks_for_its_product() {
    let both = selling(&[SOAP, RICE].concat(), "");
    both.refuses("plan e.toml", &["`rice`, `soap`", "--product"]);
    both.refuses("allocate e.toml --quantity 9 --product soup", &["no product `soup`", "did you mean `soap`"]);
    let split = |folder: &Folder| folder.succeeds("allocate e.toml --quantity 90 --product rice").out;
    assert_eq!(split(&both), split(&selling(RICE, "")));
}
