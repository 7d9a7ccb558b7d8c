use super::*;

fn parse(content: &str, demand: DemandSource) -> Result<RetailersFile, Problem> {
    let text = Text { path: "r.csv".into(), content: content.into() };
    RetailersFile::parse(text, demand, DecimalSetting::by_flag(None), &mut Notes::default())
}

/// Each product, with its stores' lead times.
fn lead_times(rows: &str) -> Vec<(Option<String>, Vec<u32>)> {
    let files = parse(&format!("product,name,leg\n{rows}"), DemandSource::FromHistory).unwrap().by_product();
    let of_stores = |file: RetailersFile| file.stores.iter().map(|store| store.lead_time).collect();
    files.into_iter().map(|(product, file)| (product, of_stores(file))).collect()
}

#[test]
fn stores_that_repeat_are_split_by_product_each_with_its_own_route() {
    let found = lead_times("soap,A,1\nrice,A,1\nsoap,B,2\nrice,B,3\n");
    assert_eq!(found, [(Some("soap".into()), vec![1, 3]), (Some("rice".into()), vec![1, 4])]);
    let twice = parse("product,name,lead_time\nsoap,A,1\nrice,A,1\nsoap,A,1\n", DemandSource::FromHistory);
    assert!(twice.unwrap_err().cause.contains("duplicate name"));
}

#[test]
fn stores_that_do_not_repeat_are_one_system() {
    assert_eq!(lead_times("soap,A,1\nrice,B,2\n,C,3\n"), [(None, vec![1, 3, 6])]);
}

#[test]
fn a_faulty_shipping_rule_stops_only_what_uses_it() {
    let header = "name,demand_mean,demand_sd,lead_time,pack_size,max_position";
    let good = parse(&format!("{header}\nA,1,1,1,12,36\nB,1,1,1,0,\nC,1,1,1\n"), DemandSource::InFile).unwrap();
    let rules = good.stores.iter().map(|store| (store.pack_size, store.max_position));
    assert!(rules.eq([(Some(12.0), Some(36.0)), (None, None), (None, None)]));
    assert_eq!(good.check_shipping_rules(), Ok(()));
    for rules in ["dozen,36", "12,-1"] {
        let file = parse(&format!("{header}\nA,1,1,1,{rules}\n"), DemandSource::InFile).unwrap();
        assert!(file.check_shipping_rules().unwrap_err().to_string().contains("r.csv, line 2"));
    }
}
