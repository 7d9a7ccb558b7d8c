use std::path::Path;

use super::*;
use crate::diagnostics::{Notes, Problem};
use crate::files::document;
use crate::files::source::Source;
use crate::files::text::Text;

fn text(content: &str) -> Text {
    Text { path: "history".into(), content: content.into() }
}

fn table(content: &str) -> Result<(Option<Source>, Options), Problem> {
    Options::from_table(&document::parse(&text(content))?, Path::new("chain"))
}

#[test]
fn a_table_has_the_flags_as_keys() {
    let (file, options) =
        table("file = 'sales.csv'\nproduct = 77\nlast = 2\nmissing_as_zero = true\nwhere = { kind = 'sale' }").unwrap();
    assert!(matches!(file, Some(Source::File(path)) if path == Path::new("chain/sales.csv")));
    let sales = "week,sku,kind,units\n1,77,sale,4\n1,78,sale,1\n2,78,sale,1\n3,77,sale,6\n3,77,gift,1\n";
    let history = History::read(Source::Text(text(sales)), &options, &mut Notes::default()).unwrap();
    assert_eq!((history.series.len(), history.calendar.label(0)), (1, "2".into()));
    assert_eq!([0, 1, 2].map(|period| history.series[0].demand(period)), [Some(0.0), Some(6.0), None]);
    assert_eq!(table("where = ['kind=sale']").unwrap().1.filters, options.filters);
    for faulty in ["peroid = 'week'", "period = 'year'", "last = 0", "sum_products = 'yes'", "where = 'kind'"] {
        assert!(table(faulty).is_err(), "{faulty}");
    }
}

#[test]
fn advice_for_a_table_names_keys_that_work() {
    let read = |options: &Options| {
        let mut notes = Notes::default();
        let sales = text("week,\"The \"\"shop\"\" at\",Ilość\n1,A,1\n1,B,2\n2,A,3\n4,B,4\n4,A,5\n2,B,1\n");
        History::read(Source::Text(sales), options, &mut notes).map(|_| notes.without_paths().concat())
    };
    let message = read(&Options::default()).unwrap_err().to_string();
    let keys = message.split_once(", set ").expect(&message).1.replace(" and ", "\n");
    let notes = read(&table(&keys).unwrap().1).unwrap();
    assert!(notes.contains("missing_as_zero = true") && !notes.contains("--"), "{notes}");
}
