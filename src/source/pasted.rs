//! What copying from a PDF or a web page does to a program, in any language.

use unicode_normalization::UnicodeNormalization;

use super::Span;
use crate::error::Error;

/// The text with plain letters for its ligatures and mathematical letters, outside strings.
pub fn plain_letters(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut is_quoted = false;
    let mut is_escaped = false;
    for c in text.chars() {
        let is_typeset = matches!(c, 'ﬀ'..='ﬆ' | 'ℎ' | '\u{1d400}'..='\u{1d7ff}');
        if is_typeset && !is_quoted && !is_escaped {
            out.extend([c].into_iter().nfkc());
        } else {
            out.push(c);
        }
        is_quoted = c != '\n' && is_quoted != (c == '"' && !is_escaped);
        is_escaped = c == '\\' && !is_escaped && (is_quoted || out.ends_with("#\\"));
    }
    out
}

/// Fails if every line starts with its number, and code follows on some.
pub fn refuse_line_numbers(text: &str) -> Result<(), Error> {
    let mut next = None;
    let mut lines_of_code = 0;
    let mut count = 0;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = line[..line.len() - rest.len()].parse::<u32>().ok();
        let is_apart =
            rest.is_empty() || rest.starts_with([' ', '\t', '\u{a0}', '.', ':', '|', ')']);
        if number.is_none() || !is_apart || next.is_some_and(|next| Some(next) != number) {
            return Ok(());
        }
        next = number.map(|number| number.saturating_add(1));
        // `1 +` over `2` is a sum, and no listing.
        let code = rest.trim_start();
        lines_of_code +=
            usize::from(!code.is_empty() && !code.starts_with(['+', '-', '*', ';', '/']));
        count += 1;
    }
    if count < 2 || lines_of_code == 0 {
        return Ok(());
    }
    let start = text.len() - text.trim_start().len();
    let cause = "every line starts with its line number, as in a listing; delete the line numbers";
    Err(Error::syntax(Span::new(start, start + 1), cause))
}
