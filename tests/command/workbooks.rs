//! Workbooks with errors, formulas, merged cells and damage.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::folder::{Folder, assert_mentions};

const FIT: &str = "fit h --out out";
const RECALCULATE: &str = r#"<calcPr fullCalcOnLoad="1"/>"#;

/// Not compressed, so that a test can change a figure in it.
fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        writer.start_file(*name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// A sheet from CSV, in which `=` is a formula with no saved value and `=7` one that has 7.
fn xlsx(csv: &str, merged: &[&str], settings: &str) -> Vec<u8> {
    let cell = |cell: &str| match cell.strip_prefix('=') {
        Some(saved) => format!("<c><f>1+1</f><v>{saved}</v></c>"),
        None if cell.is_empty() => "<c/>".into(),
        None if cell.starts_with('#') => format!(r#"<c t="e"><v>{cell}</v></c>"#),
        None if cell.parse::<f64>().is_ok() => format!("<c><v>{cell}</v></c>"),
        None => format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
    let rows: String = csv.lines().map(row).collect();
    let merged: String = merged.iter().map(|range| format!(r#"<mergeCell ref="{range}"/>"#)).collect();
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(r#"<Relationships><Relationship Id="r" Type="{schema}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = r#"<sheets><sheet name="Data" sheetId="1" r:id="r"/></sheets>"#;
    let sheet = format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>");
    zip(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &format!(r#"<workbook xmlns:r="{schema}">{sheets}{settings}</workbook>"#)),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/1.xml")),
        ("xl/worksheets/1.xml", &sheet),
    ])
}

/// The same as an OpenDocument sheet, in which `^` marks a cell that is merged with the one below.
fn ods(csv: &str) -> Vec<u8> {
    let element = |attributes: &str, text: &str| {
        format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
    };
    let cell = |cell: &str| match cell {
        "" => "<table:covered-table-cell/>".into(),
        "=" => r#"<table:table-cell table:formula="of:=1+1"/>"#.into(),
        _ if cell.starts_with('#') => {
            element(r#"office:value-type="float" office:value="0" calcext:value-type="error""#, cell)
        }
        _ if cell.starts_with('^') => {
            element(r#"office:value-type="string" table:number-rows-spanned="2""#, &cell[1..])
        }
        _ => element(r#"office:value-type="string""#, cell),
    };
    let row =
        |line: &str| format!("<table:table-row>{}</table:table-row>", line.split(',').map(cell).collect::<String>());
    let rows: String = csv.lines().map(row).collect();
    let table = format!(r#"<table:table table:name="Data">{rows}</table:table>"#);
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<office:document-content>{table}</office:document-content>")),
    ])
}

fn holding(bytes: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("h", bytes);
    folder
}

/// Each store's mean demand, and the notes.
fn fitted(history: impl AsRef<[u8]>) -> (Vec<f64>, String) {
    let folder = holding(history);
    let notes = folder.succeeds(FIT).err;
    (folder.rows("out/retailers.csv").iter().map(|row| row.number("demand_mean")).collect(), notes)
}

/// One store's history, with this in cell C3.
fn history_with(cell: &str) -> String {
    format!("store,week,units\nA,1,10\nA,2,{cell}\nA,3,20\n")
}

#[test]
fn a_changed_figure_fails_the_checksum() {
    let history = history_with("777");
    for mut bytes in [xlsx(&history, &[], ""), ods(&history), zip(&[("sales.csv", &history)])] {
        assert_eq!(fitted(&bytes).0, [269.0]);
        let figure = bytes.windows(3).position(|digits| digits == b"777").unwrap();
        bytes[figure] ^= 1;
        holding(bytes).refuses(FIT, &["error: h: ", "damaged"]);
    }
}

#[test]
fn a_formula_needs_a_saved_value() {
    for workbook in
        [xlsx(&history_with("="), &[], ""), xlsx(&history_with("=0"), &[], RECALCULATE), ods(&history_with("="))]
    {
        holding(workbook).refuses(FIT, &["line 3", "cell C3", "no saved value", "recalculate"]);
    }
    assert_eq!(fitted(xlsx(&history_with("=30"), &[], RECALCULATE)).0, [20.0]);
    assert_eq!(fitted(xlsx(&history_with("=0"), &[], "")).0, [10.0]);
    // One real result shows that the formulas were calculated.
    assert_eq!(fitted(xlsx(&history_with("=0").replace("20", "=20"), &[], RECALCULATE)).0, [10.0]);
}

#[test]
fn a_formula_in_an_unused_column_stops_nothing() {
    let (means, notes) = fitted(xlsx("store,week,units,remark\nA,1,10,=\nA,2,20,=\n", &[], ""));
    assert_eq!(means, [15.0]);
    assert_mentions(&notes, &["2 cells (D2, D3)"]);
}

#[test]
fn an_error_cell_is_named() {
    let history = history_with("#N/A");
    for file in [xlsx(&history, &[], ""), ods(&history), history.clone().into_bytes()] {
        let (means, notes) = fitted(file);
        assert_eq!(means, [15.0]);
        assert_mentions(&notes, &["warning: the error `#N/A`", "1 cell (C3)"]);
    }
    for workbook in [xlsx(&history_with("#DIV/0!"), &[], ""), ods(&history_with("#DIV/0!"))] {
        holding(workbook).refuses(FIT, &["line 3", "`units`", "not a finite number"]);
    }
    assert_mentions(&fitted("units\n10\n#N/A\n20\n").1, &["1 cell (A3)"]);
}

#[test]
fn an_error_in_a_stock_file_is_no_silent_zero() {
    let folder = holding("week,A\n1,10\n2,10\n3,10\n4,10\n");
    folder.succeeds("fit h --out out --order-lead-time 2");
    let replenish = "replenish out/replenish.toml --stock stock.xlsx --out today";
    folder.write("stock.xlsx", xlsx("store,on_hand,due_1\nwarehouse,0,#N/A\nA,5,0", &[], ""));
    folder.refuses(replenish, &["stock.xlsx, line 2", "cell C2", "`due_1`", "`#N/A`"]);
    folder.write("stock.xlsx", xlsx("store,on_hand,due_1\nwarehouse,0,=\nA,5,0", &[], ""));
    folder.refuses(replenish, &["stock.xlsx, line 2", "cell C2", "`due_1`", "no saved value"]);
}

#[test]
fn an_error_in_place_of_a_name_gets_a_warning() {
    let long = xlsx("week,store,units\n1,A,1\n2,A,2\n1,#N/A,3\n2,#N/A,4", &[], "");
    assert_mentions(&fitted(long).1, &["warning: a spreadsheet error", "2 cells (B4, B5)"]);
    let wide = xlsx("week,A,#REF!\n1,1,3\n2,2,4", &[], "");
    assert_mentions(&fitted(wide).1, &["warning: a spreadsheet error", "1 cell (C1)"]);
}

#[test]
fn a_merged_cell_holds_for_each_of_its_rows() {
    let dates = "Sales report\nweek,store,units\n2025-01-06,A,1\n,B,10\n2025-01-13,A,3\n,B,30";
    let (means, notes) = fitted(xlsx(dates, &["A5:A6", "A1:C1", "A3:A4"], ""));
    assert_eq!(means, [2.0, 20.0]);
    assert!(!notes.contains("merged"), "{notes}");
    assert_eq!(fitted(ods(&dates.replace("2025", "^2025"))).0, [2.0, 20.0]);

    let stores = "week,units,store\n1,1,A\n2,3\n1,10,B\n2,30";
    assert_eq!(fitted(xlsx(stores, &["C2:C3", "C4:C5"], "")).0, [2.0, 20.0]);

    let quantity = xlsx(&history_with(""), &["C2:C3"], "");
    assert_mentions(&fitted(quantity).1, &["warning: the number in 1 merged cell (C2)"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_unpacks_past_the_memory_is_refused() {
    use std::process::Command;

    use flate2::Compression;
    use flate2::write::GzEncoder;

    use crate::folder::Output;

    let mut mebibyte = GzEncoder::new(Vec::new(), Compression::fast());
    mebibyte.write_all(&vec![b'\n'; 1 << 20]).unwrap();
    let folder = holding(mebibyte.finish().unwrap().repeat(200));
    let mut command = Command::new("sh");
    let script = format!("ulimit -v 204800 && exec \"$0\" {FIT}");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_crossdock")]).current_dir(folder.path(""));
    command.env("RAYON_NUM_THREADS", "1");
    let output = Output::of(command);
    assert_eq!(output.status, Some(2), "{}", output.err);
    assert_mentions(&output.err, &["error: h: ", "not enough memory", "200 MiB", "split the file"]);
}
