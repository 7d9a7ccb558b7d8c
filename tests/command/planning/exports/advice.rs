//! Each command and each line that a message suggests works.

use super::{FIT, PLAIN, SETTINGS, Today, plain_with, shops};
use crate::folder::assert_mentions;

/// Files that hold the plain stock, but do not say so plainly, each with what the refusal names.
fn unclear_files() -> Vec<(String, &'static str)> {
    let two_stocks = PLAIN.replace("on_hand", "Stock A,Stock B").replace("h,", "h,1,").replace("se,", "se,1,");
    vec![
        (PLAIN.replace("on_hand", "Bob's $HOME \\ `x`"), "no column is named `on_hand`"),
        (plain_with("Due", "0"), "does not say when"),
        (plain_with("Due", "28 Dec 2026"), "dates are read only from open orders"),
        (two_stocks, "could be any of `Stock A`, `Stock B`"),
        (plain_with("Crate", "").replace("North,15,", "North,9,A\nTea,North,6,B"), "they differ in `Crate`"),
    ]
}

#[cfg(unix)]
#[test]
fn a_refusal_by_fit_ends_in_a_command_that_works() {
    use crate::folder::Output;

    const NO_ORDERS: &str = "product,quantity\n";
    let two_warehouses = PLAIN.replace("warehouse", "Depot 1") + "Tea,Depot 2,500\n";
    let stocks = unclear_files().into_iter().chain([(two_warehouses, "the warehouse could be any of")]);
    let orders = [
        ("product,Ilość\nTea,20\n", "no column is named `quantity`"),
        ("product,Qty A,Qty B\nTea,20,3\n", "could be any of"),
        ("product,qty,Received A,Received B\nTea,25,5,1\n", "could be any of"),
        ("product,qty,eta\nTea,20,02/01/2027\n", "the day or the month first"),
    ];
    let stocks = stocks.map(|(stock, phrase)| (stock, NO_ORDERS, phrase, 0.0));
    for (stock, orders, phrase, due) in
        stocks.chain(orders.map(|(orders, phrase)| (PLAIN.into(), orders, phrase, 20.0)))
    {
        let folder = shops(&stock);
        folder.write("orders.csv", orders);
        let mut message = folder.expect(2, &format!("{FIT} --stock stock.csv --open-orders orders.csv")).err;
        assert_mentions(&message, &[phrase]);
        // `fit` then suggests the command for `replenish`.
        for _ in 0..2 {
            let script =
                format!("crossdock() {{ \"$0\" \"$@\"; }}; {}", message.split_once("run: ").expect(&message).1);
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(folder.path(""));
            let output = Output::of(shell);
            assert_eq!(output.status, Some(0), "{message}{}", output.err);
            message = output.err;
        }
        let today = Today { folder, notes: message };
        assert_eq!((today.figure("Tea", "on_hand"), today.figure("Tea", "due")), (75.0, due), "{phrase}");
    }
}

#[test]
fn a_message_from_replenish_gives_a_line_that_works() {
    let warned = [
        (PLAIN.replace("warehouse", "Leeds"), "no row for the warehouse"),
        (plain_with("Committed", "4").replace("warehouse,30", "warehouse,34"), "looks like reserved stock"),
        (plain_with("in_trnasit", "200"), "did you mean `in_transit`?"),
        (plain_with("Incoming", "200"), "looks like stock on its way"),
    ];
    for (stock, phrase) in unclear_files().into_iter().chain(warned) {
        let folder = shops(&stock);
        folder.succeeds(FIT);
        let command = folder.command(&format!("replenish {SETTINGS} --stock stock.csv --out today"));
        let message = crate::folder::Output::of(command).err;
        assert_mentions(&message, &[phrase]);
        let (_, advice) = message.split_once(phrase).unwrap().1.split_once("set `").expect(&message);
        let (line, _) = advice.split_once("` under a new heading [stock]").expect(&message);
        folder.write(SETTINGS, format!("{}[stock]\n{line}\n", folder.read(SETTINGS)));
        let today = Today::decide(folder, "--stock stock.csv", String::new());
        assert_eq!(today.figure("Tea", "on_hand"), 75.0, "{phrase}");
        today.has_no_warning();
    }
}
