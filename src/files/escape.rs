//! Keeps users' text from being taken for a formula or for markup.

use super::names;
use crate::diagnostics::printable;

/// Text for a CSV cell. A leading apostrophe stops a spreadsheet from running it, and our readers remove it.
pub fn cell(text: &str) -> String {
    if names::needs_guard(text) { format!("'{text}") } else { text.to_owned() }
}

/// A CSV file of these rows, whose text has been through [`cell`].
pub fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory cannot fail");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

/// Text for a Markdown paragraph or table cell.
pub fn markdown(text: &str) -> String {
    let escape = |character: char| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '|' | '*' | '_' | '`' | '[' | ']' | '~' | '$' | '#' => format!("\\{character}"),
        other => other.to_string(),
    };
    printable(text).chars().map(escape).collect()
}

/// Text for an HTML element's content.
pub fn html(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text for a LaTeX paragraph or table cell.
pub fn latex(text: &str) -> String {
    let escape = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '`' => r"\textasciigrave{}".into(),
        // At the start of a row these would be read as options of the line break before them.
        '[' | ']' | '*' => format!("{{{character}}}"),
        other => other.to_string(),
    };
    let escaped: String = printable(text).chars().map(escape).collect();
    // Hyphens side by side would join into a dash. One pass parts only every other pair.
    escaped.replace("--", "-{}-").replace("--", "-{}-")
}

/// A path as the target of a Markdown link.
pub fn link(path: &str) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    path.bytes().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guarded_names_read_back_unchanged() {
        for name in ["=SUM(A1)", "+1", "-north", "@home", "'=quoted", "''-x", "'tis", "plain", "<b>", "a|b"] {
            assert!(!cell(name).starts_with(['=', '+', '-', '@']));
            assert_eq!(names::unguarded(&cell(name)), name);
        }
    }

    #[test]
    fn latex_has_no_live_markup() {
        assert_eq!(latex("[5%] a_b&c---d\n"), r"{[}5\%{]} a\_b\&c-{}-{}-d ");
        assert_eq!(latex(r"\input{$x^2$}"), r"\textbackslash{}input\{\$x\textasciicircum{}2\$\}");
    }

    #[test]
    fn markdown_has_no_live_markup() {
        assert_eq!(markdown("<b>a|b</b>\n*[x](y)*"), r"&lt;b&gt;a\|b&lt;/b&gt; \*\[x\](y)\*");
    }
}
