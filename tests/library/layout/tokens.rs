//! Just enough of Rust's syntax to find the paths in a source file.

/// The words, each `::` and the other punctuation of `code`, without its comments and literals.
pub fn tokens(mut code: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        if let Some(length) = comment_length(code).or_else(|| literal_length(code)) {
            code = &code[length..];
            continue;
        }
        let length = if is_word(code) {
            code.find(|character| !is_in_word(character)).unwrap_or(code.len())
        } else if code.starts_with("::") {
            2
        } else {
            first.len_utf8()
        };
        let (token, rest) = code.split_at(length);
        if !first.is_whitespace() {
            tokens.push(token);
        }
        code = rest;
    }
    tokens
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn comment_length(code: &str) -> Option<usize> {
    if code.starts_with("//") {
        Some(code.find('\n').unwrap_or(code.len()))
    } else if code.starts_with("/*") {
        Some(code.find("*/")? + 2)
    } else {
        None
    }
}

/// The length of the string or character with which `code` starts, if it does.
fn literal_length(code: &str) -> Option<usize> {
    if let Some(raw) = code.strip_prefix('r').or_else(|| code.strip_prefix("br")) {
        let hashes = raw.len() - raw.trim_start_matches('#').len();
        let text = raw[hashes..].strip_prefix('"')?;
        let end = format!("\"{}", "#".repeat(hashes));
        return Some(code.len() - text.len() + text.find(&end)? + end.len());
    }
    let quote = code.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let is_lifetime = quote == '\'' && is_word(&code[1..]) && code.chars().nth(2) != Some('\'');
    if is_lifetime {
        return None;
    }
    let mut characters = code.char_indices().skip(1);
    while let Some((index, character)) = characters.next() {
        if character == quote {
            return Some(index + 1);
        } else if character == '\\' {
            characters.next();
        }
    }
    None
}
