//! Stock and retailers files with totals, repeats and misspelt columns.

use crate::folder::{FROM_FILE, Folder, assert_mentions};

const REPLENISH: &str = "replenish e.toml --stock stock.csv --out out";

/// One store that sells 10 of each product in every period, and is to have three periods of cover.
fn chain(products: [&str; 2], stock: &str) -> Folder {
    let settings = "[history]\nfile = \"sales.csv\"\n[factors]\nT = 1\nm = 1\nfirst_lead_time = 1\n\
                    shortage_ratio = 9\nwarehouse_holding_cost = 0.5\npolicy = \"cover\"";
    let rows = products.map(|product| format!("{product},A,10,10,10,10\n"));
    let sales = format!("product,store,1,2,3,4\n{}", rows.concat());
    Folder::with(&[("e.toml", settings), ("sales.csv", &sales), ("stock.csv", stock)])
}

fn ordered(folder: &Folder, product: &str) -> f64 {
    let orders = folder.rows("out/orders.csv");
    orders.iter().find(|row| row.text("product") == product).unwrap().number("quantity")
}

#[test]
fn a_product_may_be_named_like_a_total() {
    for other in ["Sensodyne", "Colgate"] {
        let stock = format!("product,store,on_hand\n{other},A,12\nColgate Total,A,25\n");
        let folder = chain(["Colgate Total", other], &stock);
        assert!(!folder.succeeds(REPLENISH).err.contains("totals"));
        assert_eq!([ordered(&folder, "Colgate Total"), ordered(&folder, other)], [5.0, 18.0]);
    }
}

#[test]
fn real_totals_are_left_out() {
    for total in ["Tea Total,,25", "Tea Total,A,25", "Total,A,37", "Grand Total,,37", ",A Total,37", "Tea,Average,25"] {
        let folder = chain(["Tea", "Jam"], &format!("product,store,on_hand\nJam,A,12\nTea,A,25\n{total}\n"));
        let notes = folder.succeeds(REPLENISH).err;
        assert_mentions(&notes, &["rows of totals were left out"]);
        assert!(!notes.contains("not in the history"), "{total}: {notes}");
        assert_eq!([ordered(&folder, "Tea"), ordered(&folder, "Jam")], [5.0, 18.0]);
    }
}

#[test]
fn a_product_is_listed_once_at_each_location() {
    for location in ["warehouse", "A"] {
        let stock = format!("product,store,on_hand\nTea,{location},500\nTEA,{location},1\nJam,A,5\n");
        chain(["Tea", "Jam"], &stock).refuses(REPLENISH, &["stock.csv, line 3", "`TEA` at", "on line 2 too"]);
    }
}

/// Version 0.2.0 read these files, so they are not refused.
#[test]
fn a_misspelt_column_of_a_stock_file_is_caught() {
    for (header, meant) in [
        ("product,store,on_hand,in_trasnit", "in_transit"),
        ("product,store,on_hand,On Ordr", "on_order"),
        ("product,store,on_hand,deu_1", "due_1"),
        ("product,store,stock,on_hnad", "on_hand"),
    ] {
        let folder = chain(["Tea", "Jam"], &format!("{header}\nTea,A,1,2\n"));
        assert_mentions(&folder.succeeds(REPLENISH).err, &["stock.csv: warning", &format!("did you mean `{meant}`?")]);
    }
    // A column of the history's stores or products is known by the names in it.
    for header in ["product,stoer,on_hand", "prodcut,store,on_hand"] {
        let folder = chain(["Tea", "Jam"], &format!("{header}\nTea,A,25\n"));
        folder.succeeds(REPLENISH);
        assert_eq!([ordered(&folder, "Tea"), ordered(&folder, "Jam")], [5.0, 30.0]);
    }
    let unrelated = chain(["Tea", "Jam"], "product,store,on_hand,score,reorder,due_date,week_1\nTea,A,25,1,1,1,1\n");
    unrelated.succeeds(REPLENISH);
    assert_eq!(ordered(&unrelated, "Tea"), 5.0);
}

#[test]
fn a_misspelt_column_of_a_retailers_file_is_refused() {
    let with_column = |title: &str| {
        let retailers = format!("name,demand_mean,demand_sd,leg,position,{title}\na,10,3,1,5,12\nb,10,3,1,5,12\n");
        Folder::with(&[("e.toml", FROM_FILE), ("r.csv", &retailers)])
    };
    for (title, meant) in [
        ("pack_sise", "pack_size"),
        ("Max Postion", "max_position"),
        ("lead_tme", "lead_time"),
        ("rout", "route"),
        ("prodcut", "product"),
        ("holding_cots", "holding_cost"),
    ] {
        let fix = format!("did you mean `{meant}`?");
        with_column(title).refuses("allocate e.toml --quantity 10", &["r.csv, line 1", title, &fix]);
    }
    with_column("min_position").succeeds("allocate e.toml --quantity 10");
}
