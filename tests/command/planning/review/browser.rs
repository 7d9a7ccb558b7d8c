//! `review.html` in headless Chromium. `make test-browser` runs these, with the `chromium` on the path or `$CHROMIUM`.

use std::process::Command;

use super::page::{between, with_markup_for_names};
use crate::folder::{Folder, Output, assert_mentions};
use crate::planning::inputs::shop::replenish;

/// They keep it off the network.
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --user-data-dir=profile";

/// Put at the end of a copy of the page, it writes down what the browser has made of the rest.
const PROBE: &str = r#"<script>
const all = selector => [...document.querySelectorAll(selector)];
const box = element => element.getBoundingClientRect();
const spills = (inner, outer) => box(inner).left < box(outer).left - 1 || box(inner).right > box(outer).right + 1
    || box(inner).top < box(outer).top - 3 || box(inner).bottom > box(outer).bottom + 3;
const findings = {
    title: document.title,
    suppliers: all("h3").map(heading => heading.textContent),
    foreign: all("script, img, video, u").length - 1,
    fetched: performance.getEntriesByType("resource").length,
    charts: all("article svg").filter(svg => box(svg).width > 250 && box(svg).height > 70).length,
    clipped: all("svg text, svg path").filter(part => spills(part, part.closest("svg"))).length,
    spilt: all("article > *").filter(part => spills(part, part.parentElement)).length,
    scrollsSideways: document.documentElement.scrollWidth > document.documentElement.clientWidth,
};
document.body.textContent = "FINDINGS" + JSON.stringify(findings) + "END";
</script>"#;

/// What Chromium prints for a `page` in the `folder`.
fn chromium(folder: &Folder, page: &str, flags: &[&str]) -> String {
    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    command.current_dir(folder.path("")).args(FLAGS.split_whitespace()).args(flags).arg(folder.path(page));
    if is_root(folder) {
        command.arg("--no-sandbox");
    }
    let output = Output::of(command);
    assert_eq!(output.status, Some(0), "{}", output.err);
    output.out
}

/// Chromium does not start as root with its sandbox.
#[cfg(unix)]
fn is_root(own_folder: &Folder) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own_folder.path("").metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Folder) -> bool {
    false
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_fits_a_desk_and_a_phone_and_shows_names_as_they_were_typed() {
    let folder = with_markup_for_names();
    replenish(&folder);
    folder.write("probed.html", folder.read("out/review.html").replace("</body>", &format!("{PROBE}</body>")));
    for size in ["--window-size=1280,900", "--window-size=500,900"] {
        let document = chromium(&folder, "probed.html", &["--dump-dom", size]);
        let findings = between(&document, "FINDINGS", "END")[0];
        let findings = findings.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
        let expected = serde_json::json!({
            "title": "Orders for 53",
            "suppliers": ["</h3><script>document.title=1</script>", "A &amp; B"],
            "foreign": 0, "fetched": 0, "charts": 2, "clipped": 0, "spilt": 0, "scrollsSideways": false,
        });
        assert_eq!(serde_json::from_str::<serde_json::Value>(&findings).unwrap(), expected, "{size}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn two_products_print_on_at_most_two_sheets() {
    let folder = with_markup_for_names();
    replenish(&folder);
    chromium(&folder, "out/review.html", &["--print-to-pdf=review.pdf"]);
    let pdf = String::from_utf8_lossy(&std::fs::read(folder.path("review.pdf")).unwrap()).into_owned();
    assert_mentions(&pdf, &["/Title (Orders for 53)"]);
    assert!((1..=2).contains(&pdf.matches("/Type /Page\n").count()));
}
