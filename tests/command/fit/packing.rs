//! Workbooks and archives.

use std::io::Write;

use flate2::write::{DeflateEncoder, GzEncoder};
use flate2::{Compression, Crc};

use super::Fit;
use crate::folder::{FROM_FILE, Folder, LOPSIDED};

const HISTORY: &str = "store,week,units\nA,1,1\nA,2,3\n";

fn gzip(content: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let (short, long) = (|number: usize| (number as u16).to_le_bytes(), |number: usize| (number as u32).to_le_bytes());
    for (name, content) in members {
        let (mut encoder, mut checksum) = (DeflateEncoder::new(Vec::new(), Compression::fast()), Crc::new());
        encoder.write_all(content.as_bytes()).unwrap();
        checksum.update(content.as_bytes());
        let data = encoder.finish().unwrap();
        let sizes = [checksum.sum() as usize, data.len(), content.len()].map(long).concat();
        let header = [&[20, 0, 0, 0, 8, 0, 0, 0, 33, 0][..], &sizes, &short(name.len()), &[0, 0]].concat();
        directory.extend([&b"PK\x01\x02\x14\0"[..], &header, &[0; 10], &long(archive.len()), name.as_bytes()].concat());
        archive.extend([&b"PK\x03\x04"[..], &header, name.as_bytes(), &data].concat());
    }
    let (count, size, start) = (short(members.len()), long(directory.len()), long(archive.len()));
    [&archive[..], &directory, b"PK\x05\x06\0\0\0\0", &count, &count, &size, &start, &[0, 0]].concat()
}

/// Sheets by name, as CSV. A number after `@` is a date cell.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |cell: &str| match cell.strip_prefix('@') {
        Some(serial) => format!("<c s=\"1\"><v>{serial}</v></c>"),
        None if cell.parse::<f64>().is_ok() => format!("<c><v>{cell}</v></c>"),
        None => format!("<c t=\"inlineStr\"><is><t>{cell}</t></is></c>"),
    };
    let (mut names, mut links, mut members) = (String::new(), String::new(), Vec::new());
    for (index, (name, csv)) in sheets.iter().enumerate() {
        names += &format!("<sheet name=\"{name}\" sheetId=\"{}\" r:id=\"r{index}\"/>", index + 1);
        links +=
            &format!("<Relationship Id=\"r{index}\" Type=\"{RELATION}/worksheet\" Target=\"worksheets/{index}.xml\"/>");
        let row = |line: &str| format!("<row>{}</row>", line.split_terminator(',').map(cell).collect::<String>());
        let rows: String = csv.lines().map(row).collect();
        members.push((
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!("<Relationship Id=\"r\" Type=\"{RELATION}/officeDocument\" Target=\"xl/workbook.xml\"/>");
    members.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!("<workbook xmlns:r=\"{RELATION}\"><sheets>{names}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        (
            "xl/styles.xml".into(),
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#.into(),
        ),
    ]);
    zip(&members.iter().map(|(name, content)| (name.as_str(), content.as_str())).collect::<Vec<_>>())
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><table:table table:name=\"Sales\">{rows}</table:table></office:document-content>"
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zip(&[("mimetype", kind), ("META-INF/manifest.xml", "<manifest:manifest/>"), ("content.xml", &content)])
}

#[test]
fn archives_hold_the_same_history() {
    let (start, end) = HISTORY.split_at(20);
    for packed in [gzip(HISTORY), [gzip(start), gzip(end)].concat(), zip(&[("sales.csv", HISTORY)])] {
        Fit::of(packed, "").has_demands("A", &[1.0, 3.0]);
    }
}

#[test]
fn a_workbook_has_date_cells_and_a_choice_of_sheet() {
    let workbook = xlsx(&[
        ("Notes", "Exported on Monday"),
        ("Recent", "Weekly sales\n\nStore,@45663,@45670,@45677\nA,1.125,3\nB,2,2,5"),
        ("Old", "week,A\n1,7\n2,9"),
        ("Faulty", "week,A\n\n1,7\n2,oops"),
    ]);
    let fit = Fit::of(&workbook, "");
    fit.has_demands("A", &[1.125, 3.0])
        .says(&["2025-01-06 to 2025-01-20", "only the sheet `Recent`"])
        .never_says("1.234");
    Fit::of(&workbook, "--sheet old").has_demands("A", &[7.0, 9.0]);
    let folder = Folder::with(&[]);
    folder.write("h.xlsx", workbook);
    folder.refuses("fit h.xlsx --out out --sheet Faulty", &["line 4", "`oops`"]);
    folder.refuses("fit h.xlsx --out out --sheet New", &["no sheet named `New`", "Notes, Recent"]);
}

#[test]
fn an_open_document_workbook() {
    let cell = |kind: &str, value: &str| format!("<table:table-cell office:value-type=\"{kind}\" office:{value}/>");
    let text = |text: &str| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    let sale = |day: u8, units: u8| {
        cell("date", &format!("date-value=\"2025-01-0{day}\"")) + &cell("float", &format!("value=\"{units}\""))
    };
    let rows = [text("date") + &text("A"), sale(6, 1), sale(7, 3)]
        .map(|row| format!("<table:table-row>{row}</table:table-row>"));
    // Spreadsheets end a sheet with a million empty rows.
    let padding = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>"#;
    Fit::of(ods(&(rows.concat() + padding)), "").has_demands("A", &[1.0, 3.0]).says(&["2025-01-06 to 2025-01-07"]);

    let folder = Folder::with(&[]);
    folder.write("h.ods", ods(&padding.replace("/>", r#" office:value-type="float" office:value="1"/>"#)));
    folder.refuses("fit h.ods --out out", &["limit of 20,000,000 cells"]);
}

#[test]
fn a_retailers_file_opens_in_the_same_ways() {
    let results = [LOPSIDED.into(), gzip(LOPSIDED), xlsx(&[("Notes", "Draft"), ("Stores", LOPSIDED)])].map(|file| {
        let folder = Folder::with(&[("e.toml", FROM_FILE)]);
        folder.write("r.csv", file);
        folder.succeeds("allocate e.toml --quantity 100").out
    });
    assert_eq!([&results[0], &results[0]], [&results[1], &results[2]]);
}

#[test]
fn what_cannot_be_unpacked_is_named() {
    let (workbook, packed) = (xlsx(&[("Sales", HISTORY)]), gzip(HISTORY));
    let mut vast = workbook.clone();
    let entry = vast.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    vast[entry + 27] = 0xf0;
    for (bytes, phrase) in [
        (&b"PAR1\x15\0\x15\x04PAR1"[..], "Parquet"),
        (&workbook[..workbook.len() / 2], "cut short"),
        (&packed[..packed.len() - 9], "cut short"),
        (&zip(&[("a.csv", HISTORY), ("b.csv", HISTORY)]), "`a.csv`, `b.csv`"),
        (b"\xd0\xcf\x11\xe0\0\0\0\0", "cannot be read as a workbook"),
        (&vast, "limit of 2,048 MiB"),
    ] {
        let folder = Folder::with(&[]);
        folder.write("h", bytes);
        folder.refuses("fit h --out out", &["error: h: ", phrase]);
    }
}
