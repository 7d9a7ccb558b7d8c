//! What `fit` says, and that its advice works.

use super::Fit;
use crate::folder::{Folder, assert_mentions};

#[cfg(unix)]
#[test]
fn one_refusal_gives_a_command_that_works_when_pasted() {
    use crate::folder::Output;

    let long = |header: &str| format!("{header}\n1,A,1\n1,B,5\n2,A,3\n2,B,6\n");
    for (history, options, phrases) in [
        (
            long("Tydzień,Bob's $HOME,-Ilość `x`"),
            "",
            &["no units", "no period", "no store", "`Tydzień`, `Bob's $HOME`"][..],
        ),
        (long("week,Sklep,Ilość"), "", &["no units", "no store"]),
        (long("week,Sklep,units"), "", &["no store column", "`Sklep`"]),
        (long("Tydzień,store,units"), "", &["no period"]),
        (long("week,store,Ilość"), "--lead-time 2", &["no units", "--lead-time 2"]),
        (long("week,Sklep,Ilość"), "--store-column Skelp --units-column Ilośc", &["`Skelp`", "`Ilośc`"]),
        ("week,store,units\n1,A,-1\n2,A,-3\n".into(), "", &["negative", "--negate"]),
        ("week,Location,A\n1,Shop,1\n2,,3\n".into(), "--units-column A", &["line 3", "names no store"]),
        ("Site,Key figure,W1,W2\nA,Actuals,1,3\nA,Forecast,2,2\n".into(), "", &["differ in `Key figure`"]),
        ("Site,2025-01-06 08:00,2025-01-06 15:00,2025-01-07 08:00\nA,1,0,3\n".into(), "", &["for one period"]),
    ] {
        let folder = Folder::with(&[("h.csv", &history)]);
        let message = folder.expect(2, &format!("fit h.csv --out out {options}")).err;
        assert_mentions(&message, phrases);
        let script = format!("crossdock() {{ \"$0\" \"$@\"; }}; {}", message.split_once("run: ").expect(&message).1);
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(folder.path(""));
        let output = Output::of(shell);
        assert_eq!(output.status, Some(0), "{message}{}", output.err);
        let first = &folder.rows("out/retailers.csv")[0];
        assert_eq!((first.text("name"), first.number("demand_mean")), ("A", 2.0), "{message}");
    }
}

#[test]
fn the_first_line_says_what_was_understood() {
    let history = b"Day,Shop,SKU,Qty,Note\n2025-01-06,K\xf6ln,x,1,\n2025-01-07,K\xf6ln,x,2,\n";
    let first = "note: h.csv: read as a long history of `Qty`: 1 store (`Shop`), 1 product (`SKU`), \
                 2 periods of 1 day (`Day`), 2025-01-06 to 2025-01-07";
    assert_eq!(Fit::of(history, "").notes.lines().next(), Some(first));
}

#[test]
fn thousands_of_series_are_summed_up() {
    let rows: String = (0..3000).map(|row| format!("{},{},0,,{}\n", row % 30, row / 30, row + 1)).collect();
    let fit = Fit::of(format!("store,sku,W1,W2,W3\n{rows}"), "");
    fit.says(&["30 stores", "100 products", "3,000 store-products (`0` at `0`, ", "and 2,995 more"]);
    assert!(fit.notes.len() < 2000, "{}", fit.notes);
}

#[test]
fn choices_that_cannot_be_met() {
    let folder = Folder::with(&[("h.csv", "week,item,units\n1,soap,1\n2,soap,2\n"), ("one.csv", "week,A\n1,1\n2,2\n")]);
    for (arguments, phrase) in [
        ("h.csv --product saop", "did you mean `soap`"),
        ("one.csv --product soap", "no product column"),
        ("h.csv --product soap --sum-products", "cannot be given with"),
        ("h.csv --last 0", "--last cannot be 0"),
        ("h.csv --where item", "COLUMN=VALUE"),
        ("h.csv --where colour=red", "no column named `colour`"),
        ("h.csv --store-column item --product-column item", "two jobs"),
    ] {
        folder.refuses(&format!("fit {arguments} --out out"), &[phrase]);
    }
}
