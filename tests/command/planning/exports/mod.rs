//! Stock files and open orders as stock systems write them, and `fit`'s reading of them.

mod advice;
mod arrivals;
mod setup;
mod stock;
mod systems;

use crate::folder::{Folder, Output, assert_mentions};

/// The stock that most tests write in another way.
const PLAIN: &str = "product,store,on_hand\nTea,North,15\nTea,South,30\nJam,North,8\nJam,South,15\nTea,warehouse,30\nJam,warehouse,15\n";
const FIT: &str = "fit sales.csv --out chain --order-lead-time 2";
const SETTINGS: &str = "chain/replenish.toml";

/// Two shops that sell about 30 Tea and 15 Jam a week between them. Today is Monday 2026-12-21.
fn shops(stock: &str) -> Folder {
    let mondays = ["10-19", "10-26", "11-02", "11-09", "11-16", "11-23", "11-30", "12-07", "12-14"];
    let mut sales = "week,store,product,units\n".to_owned();
    for (monday, change) in mondays.iter().zip([0, 1, -1].iter().cycle()) {
        for (series, mean) in [("North,Tea", 10), ("North,Jam", 5), ("South,Tea", 20), ("South,Jam", 10)] {
            sales += &format!("2026-{monday},{series},{}\n", mean + change);
        }
    }
    Folder::with(&[("sales.csv", &sales), ("stock.csv", stock)])
}

/// [`PLAIN`] with one more column, which is filled only for the warehouse's Tea.
fn plain_with(title: &str, cell: &str) -> String {
    let rows = PLAIN.replace('\n', ",\n").replacen("on_hand,", &format!("on_hand,{title}"), 1);
    rows.replace("Tea,warehouse,30,", &format!("Tea,warehouse,30,{cell}"))
}

/// What `replenish` wrote and said.
struct Today {
    folder: Folder,
    /// What `fit` said too.
    notes: String,
}

impl Today {
    /// After `fit` has seen the stock file, and has been given these `flags`.
    fn set_up(folder: Folder, flags: &str) -> Self {
        let notes = folder.succeeds(&format!("{FIT} --stock stock.csv {flags}")).err;
        Self::decide(folder, "", notes)
    }

    /// With settings that say nothing of the stock file, but for these `tables`.
    fn unprepared(folder: Folder, tables: &str) -> Self {
        folder.succeeds(&format!("{FIT} --warehouse-holding-cost 0.5"));
        folder.write(SETTINGS, folder.read(SETTINGS) + tables);
        Self::decide(folder, "--stock stock.csv", String::new())
    }

    fn decide(folder: Folder, flags: &str, notes: String) -> Self {
        let Output { err, .. } = folder.succeeds(&format!("replenish {SETTINGS} --out today {flags}"));
        Self { folder, notes: notes + &err }
    }

    fn plain() -> Self {
        Self::set_up(shops(PLAIN), "")
    }

    fn files(&self) -> [String; 2] {
        ["today/orders.csv", "today/shipments.csv"].map(|name| self.folder.read(name))
    }

    /// A cell of `orders.csv`.
    fn cell(&self, product: &str, column: &str) -> String {
        let rows = self.folder.rows("today/orders.csv");
        rows.iter().find(|row| row.text("product") == product).unwrap().text(column).into()
    }

    fn figure(&self, product: &str, column: &str) -> f64 {
        self.cell(product, column).parse().unwrap()
    }

    fn order(&self, product: &str) -> f64 {
        self.figure(product, "quantity")
    }

    /// The sum of a column of `shipments.csv`.
    fn at_stores(&self, product: &str, column: &str) -> f64 {
        let rows = self.folder.rows("today/shipments.csv");
        rows.iter().filter(|row| row.text("product") == product).map(|row| row.number(column)).sum()
    }

    #[track_caller]
    fn says(&self, phrases: &[&str]) {
        assert_mentions(&self.notes, phrases);
    }

    /// No warning names the stock file or the open orders.
    #[track_caller]
    fn has_no_warning(&self) {
        let is_warning = |line: &&str| ["stock.csv: warning", "orders.csv: warning"].iter().any(|it| line.contains(it));
        assert_eq!(self.notes.lines().find(is_warning), None);
    }
}
