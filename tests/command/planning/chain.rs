//! Made-up sales, and a plain warehouse that follows `replenish`.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Dxsm;

use crate::folder::Folder;

pub const HISTORY: &str = "[history]\nfile = \"sales.csv\"\n[factors]\n";
/// With `stores.csv`.
pub const STORES: &str = "name,lead_time,holding_cost,shortage_cost\na,1,1,9\nb,2,0.5,12\nc,0,2,8\n";
const COSTS: [(&str, usize, f64, f64); 3] = [("a", 1, 1.0, 9.0), ("b", 2, 0.5, 12.0), ("c", 0, 2.0, 8.0)];

/// The known sales of each product at each store in each month, from 0.
#[derive(Clone)]
pub struct Sales(pub BTreeMap<(usize, &'static str, &'static str), f64>);

pub fn month(period: usize) -> String {
    format!("{}-{:02}", 2020 + period / 12, period % 12 + 1)
}

impl Sales {
    /// A seasonal product, a slow one, and one that starts in month 27. Store `c` opens in month 26, and some months are
    /// unknown.
    pub fn made_up(months: usize, seed: u64) -> Self {
        let (mut random, mut sales) = (Pcg64Dxsm::seed_from_u64(seed), BTreeMap::new());
        for period in 0..months {
            let season = if period % 12 < 3 { 2 } else { 1 };
            for (product, most, first) in [("tea", 40 * season, 0), ("saffron", 2, 0), ("rice", 15, 27)] {
                for (store, opens) in [("a", 0), ("b", 0), ("c", 26)] {
                    let (units, is_known) = (random.random_range(most / 3..=most), random.random_range(0..12) > 0);
                    if period >= first.max(opens) && (is_known || (product, store) == ("tea", "a")) {
                        sales.insert((period, product, store), f64::from(units));
                    }
                }
            }
        }
        Self(sales)
    }

    pub fn csv_before(&self, end: usize) -> String {
        let rows = self.0.iter().filter(|((period, ..), _)| *period < end);
        let rows =
            rows.map(|((period, product, store), units)| format!("{},{product},{store},{units}\n", month(*period)));
        "month,product,store,units\n".to_owned() + &rows.collect::<String>()
    }

    pub fn folder(&self, factors: &str) -> Folder {
        let study = format!("{HISTORY}retailers_file = \"stores.csv\"\n{factors}\n");
        Folder::with(&[("e.toml", &study), ("sales.csv", &self.csv_before(usize::MAX)), ("stores.csv", STORES)])
    }
}

/// What each place has on hand, and then what is due in each coming period.
#[derive(Default)]
pub struct Warehouse(BTreeMap<(String, String), [f64; 5]>);

impl Warehouse {
    /// With so many `units` of each product at each store.
    pub fn with_shelves(lines: &[(&str, &str)], units: f64) -> Self {
        let mut warehouse = Self::default();
        for (product, store) in lines {
            warehouse.at(product, store)[0] = units;
        }
        warehouse
    }

    pub fn on_hand(&mut self, product: &str, store: &str) -> f64 {
        self.at(product, store)[0]
    }

    pub fn csv(&self) -> String {
        let cells = |units: &[f64; 5]| units.map(|units| units.to_string()).join(",");
        let rows = self.0.iter().map(|((product, store), units)| format!("{product},{store},{}\n", cells(units)));
        "product,store,on_hand,due_1,due_2,due_3,due_4\n".to_owned() + &rows.collect::<String>()
    }

    fn at(&mut self, product: &str, store: &str) -> &mut [f64; 5] {
        self.0.entry((product.into(), store.into())).or_default()
    }

    /// Carries out the decisions in `out/`, and returns the period's cost with nothing for the warehouse.
    pub fn follow(&mut self, folder: &Folder, order_lead_time: usize, sales: &Sales, period: usize, least: f64) -> f64 {
        self.receive(folder, order_lead_time);
        self.sell(sales, period, least)
    }

    /// Places the orders and shipments in `out/`, and takes in what is due in this period.
    pub fn receive(&mut self, folder: &Folder, order_lead_time: usize) {
        for row in folder.rows("out/orders.csv") {
            self.at(row.text("product"), "warehouse")[order_lead_time + 1] += row.number("quantity");
        }
        for row in folder.rows("out/shipments.csv") {
            let (_, lead_time, ..) = COSTS.into_iter().find(|(store, ..)| *store == row.text("store")).unwrap();
            self.at(row.text("product"), row.text("store"))[lead_time + 1] += row.number("quantity");
            self.at(row.text("product"), "warehouse")[0] -= row.number("quantity");
        }
        self.0.values_mut().for_each(|units| *units = [units[0] + units[1], units[2], units[3], units[4], 0.0]);
        assert!(self.0.iter().all(|((_, place), units)| place != "warehouse" || units[0] >= 0.0));
    }

    /// Meets the period's demand, down to the `least` net stock, and returns the stores' cost.
    pub fn sell(&mut self, sales: &Sales, period: usize, least: f64) -> f64 {
        let mut cost = 0.0;
        for (&(_, product, store), demand) in sales.0.iter().filter(|((month, ..), _)| *month == period) {
            let (.., holding, shortage) = COSTS.into_iter().find(|(name, ..)| *name == store).unwrap();
            let net = self.at(product, store)[0] - demand;
            cost += holding * net.max(0.0) + shortage * (-net).max(0.0);
            self.at(product, store)[0] = net.max(least);
        }
        cost
    }

    pub fn kept(&self) -> f64 {
        self.0.iter().filter(|((_, place), _)| place == "warehouse").map(|(_, units)| units[0]).sum()
    }
}
